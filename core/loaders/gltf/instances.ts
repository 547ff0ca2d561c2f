import type { MeshConfig } from "../../scene/mesh";
import type { Values } from "./accessors";
import type { Asset } from "./asset";
import { instanceCount, quaternionOf } from "./node-graph";
import type { NodeInfo } from "./schema";

/** The place and colour of each copy that EXT_mesh_gpu_instancing gives a node's mesh. */
export function* instancesOf({ json, accessors }: Asset, node: NodeInfo): Generator<MeshConfig> {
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
  for (let i = 0; i < count; i++) {
    const cfg: MeshConfig = { position: position(i), quaternion: quaternionOf(rotation(i)), scale: scale(i) };
    const rgba = color(i);
    if (rgba) cfg.colorize = Array.from(rgba.subarray(0, 3), (value) => Math.max(value, 0));
    if (rgba && rgba[3] < 1) cfg.opacity = Math.max(rgba[3], 0);
    yield cfg;
  }
}
