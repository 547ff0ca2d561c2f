import type { MeshConfig } from "../../objects/mesh";
import type { Values } from "./accessors";
import type { Asset } from "./asset";
import type { Materials } from "./materials";
import { instanceCount, quaternionOf } from "./node-graph";
import type { NodeInfo, PrimitiveInfo } from "./schema";

/** The place and colour of each primitive in each copy that EXT_mesh_gpu_instancing gives a node's mesh. */
export function* instancesOf(
  { json, accessors, options }: Asset,
  materials: Materials,
  node: NodeInfo,
  primitives: PrimitiveInfo[],
): Generator<[PrimitiveInfo, MeshConfig]> {
  const count = instanceCount(json, node) ?? 1;
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const column = (role: string, least: number, most = least): ((i: number) => Values | undefined) => {
    const accessor = attributes[role];
    if (accessor === undefined) return () => undefined;
    const width = accessors.widthOf(accessor, role, least, most);
    const values = accessors.readFinite(accessor, role, width);
    if (values.length !== count * width) {
      throw new Error(`accessors[${accessor}] (${role}) has ${values.length / width} elements for ${count} instances`);
    }
    return (i) => values.subarray(i * width, (i + 1) * width);
  };
  const [position, rotation, scale] = [column("TRANSLATION", 3), column("ROTATION", 4), column("SCALE", 3)];
  const color = column("_COLOR_0", 3, 4);
  const tint = (primitive: PrimitiveInfo, rgba: Values): MeshConfig => {
    const { colorize = [1, 1, 1], opacity = 1 } = options.lambertMaterials ? materials.lookOf(primitive) : {};
    // As with the colours of vertices, alpha counts only where the material blends.
    const alpha = json.materials[primitive.material ?? -1]?.alphaMode === "BLEND" ? (rgba[3] ?? 1) : 1;
    return {
      colorize: colorize.map((factor, i) => factor * Math.max(rgba[i], 0)),
      ...(alpha < 1 && { opacity: opacity * Math.max(alpha, 0) }),
    };
  };
  for (let i = 0; i < count; i++) {
    const placement = { position: position(i), quaternion: quaternionOf(rotation(i)), scale: scale(i) };
    const rgba = color(i);
    for (const primitive of primitives) yield [primitive, { ...placement, ...(rgba && tint(primitive, rgba)) }];
  }
}
