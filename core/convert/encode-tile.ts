/** Writes parts as a tile's .glb. core/tiles/decode-tile.ts is its other half. */
import { determinantMat4, isIdentityMat4, normalMat4 } from "../math/matrix";
import { EDGE_THRESHOLD, MODES } from "../tiles/tile-format";
import type { PartsExtension, TileNode, TilePrimitive } from "../tiles/tile-format";
import type { Assembly } from "./assembly";
import { GlbWriter } from "./glb-writer";
import { GltfMaterials } from "./gltf-materials";
import type { PlainShape } from "./shape-table";
import { type Group, type Instance, type Piece, groupPieces } from "./tile-groups";

/** A little off a half, so that noise cannot send two coordinates of, say, 12.35 mm to different steps. */
const ROUNDING = 0.523;

/** Calls back for each piece, with the number of its first vertex. */
function eachPiece({ pieces }: Group, visit: (piece: Group["pieces"][number], first: number) => void): void {
  let first = 0;
  for (const piece of pieces) {
    visit(piece, first);
    first += piece.shape.positions.length / 3;
  }
}

function positionsOf(group: Group, vertexCount: number): Float32Array {
  const values = new Float32Array(vertexCount * 3);
  const isOnGrid = "step" in group.frame;
  eachPiece(group, ({ shape: { positions: p }, matrix: m }, first) => {
    for (let at = 0; at < p.length; at += 3) {
      for (let i = 0; i < 3; i++) {
        const value = m[i] * p[at] + m[4 + i] * p[at + 1] + m[8 + i] * p[at + 2] + m[12 + i];
        values[first * 3 + at + i] = isOnGrid ? Math.floor(value + ROUNDING) : value;
      }
    }
  });
  return values;
}

/** Four numbers each: a unit vector, and a tangent's handedness. */
function directionsOf(group: Group, vertexCount: number, name: "normals" | "tangents"): Float32Array {
  const values = new Float32Array(vertexCount * 4);
  const width = name === "normals" ? 3 : 4;
  eachPiece(group, ({ shape, matrix }, first) => {
    const d = shape[name] as Float32Array;
    const determinant = determinantMat4(matrix);
    const m = name === "normals" && determinant !== 0 ? normalMat4(matrix) : matrix;
    for (let at = 0, to = first * 4; at < d.length; at += width, to += 4) {
      const x = m[0] * d[at] + m[4] * d[at + 1] + m[8] * d[at + 2];
      const y = m[1] * d[at] + m[5] * d[at + 1] + m[9] * d[at + 2];
      const z = m[2] * d[at] + m[6] * d[at + 1] + m[10] * d[at + 2];
      const length = Math.sqrt(x * x + y * y + z * z) || 1;
      values[to] = x / length;
      values[to + 1] = y / length;
      values[to + 2] = z / length;
      if (width === 4) values[to + 3] = d[at + 3] < 0 === determinant < 0 ? 1 : -1;
    }
  });
  return values;
}

function copiesOf(group: Group, length: number, width: number, read: (shape: PlainShape) => Float32Array | null) {
  const values = new Float32Array(length * width);
  eachPiece(group, ({ shape }, first) => values.set(read(shape) ?? [], first * width));
  return values;
}

function indicesOf(group: Group, name: "indices" | "edgeIndices"): Uint32Array {
  const values = new Uint32Array(group.pieces.reduce((sum, { shape }) => sum + (shape[name]?.length ?? 0), 0));
  let start = 0;
  eachPiece(group, ({ shape, matrix }, first) => {
    const indices = shape[name] ?? [];
    for (let i = 0; i < indices.length; i++) values[start + i] = first + indices[i];
    if (name === "indices" && shape.topology === "triangles" && determinantMat4(matrix) < 0) {
      for (let at = start; at < start + indices.length; at += 3) values.subarray(at + 1, at + 3).reverse();
    }
    start += indices.length;
  });
  // An accessor cannot be empty, and no edges at all would mean that they are to be found by angle.
  return values.length > 0 ? values : Uint32Array.of(0, 0);
}

class TileEncoder {
  readonly writer = new GlbWriter();
  readonly materials: GltfMaterials;
  private readonly meshes: { primitives: TilePrimitive[] }[] = [];
  private readonly nodes: TileNode[] = [];
  private readonly shown: number[] = [];
  private readonly hidden: number[] = [];
  /** The mesh of the merged groups that have one frame. */
  private readonly meshOfFrame = new Map<string, number>();

  constructor(private readonly assembly: Assembly) {
    this.materials = new GltfMaterials(assembly.materials.materials, this.writer.extensions);
  }

  add(group: Group): void {
    const { frame, instances, isHidden } = group;
    const primitive = this.primitiveOf(group);
    const key = "step" in frame && !instances ? `${frame.translation} ${isHidden}` : "";
    const known = this.meshOfFrame.get(key);
    if (known !== undefined) return void this.meshes[known].primitives.push(primitive);
    const node: TileNode = { mesh: this.meshes.push({ primitives: [primitive] }) - 1 };
    if (key) this.meshOfFrame.set(key, node.mesh);
    if ("step" in frame) Object.assign(node, { translation: frame.translation, scale: Array(3).fill(frame.step) });
    else node.matrix = isIdentityMat4(frame.matrix) ? undefined : Array.from(frame.matrix);
    if (instances) node.extensions = this.instancesOf(instances);
    (isHidden ? this.hidden : this.shown).push(this.nodes.push(node) - 1);
  }

  finish(): Uint8Array<ArrayBuffer> {
    const { nodes, meshes, shown, hidden } = this;
    const scenes = [
      shown.length > 0 ? { nodes: shown } : {},
      ...(hidden.length > 0 ? [{ name: "hidden", nodes: hidden }] : []),
    ];
    const { json, exact } = this.materials;
    const extensions = Object.keys(exact).length > 0 ? { CUTAWAY_materials: exact } : {};
    return this.writer.finish({ scenes, nodes, meshes, ...json, extensions });
  }

  private primitiveOf(group: Group): TilePrimitive {
    const { writer, assembly } = this;
    const [{ shape }] = group.pieces;
    const count = group.pieces.reduce((sum, piece) => sum + piece.shape.positions.length / 3, 0);
    const attributes: Record<string, number> = {
      POSITION: writer.add("step" in group.frame ? "steps" : "exactPositions", positionsOf(group, count)),
    };
    if (shape.normals) attributes.NORMAL = writer.add("normals", directionsOf(group, count, "normals"));
    if (shape.tangents) attributes.TANGENT = writer.add("tangents", directionsOf(group, count, "tangents"));
    // glTF demands the coordinates that a material reads. Missing ones are made as the renderer takes them.
    const maps = Object.values(assembly.materials.materials[group.material].maps ?? {});
    const copy = (name: "uv" | "uv2" | "colors", width: number): number =>
      writer.add(
        name,
        copiesOf(group, count, width, (each) => each[name] ?? each.uv),
      );
    if (shape.uv || shape.uv2 || maps.length > 0) attributes.TEXCOORD_0 = copy("uv", 2);
    if (shape.uv2 || maps.some(({ texCoord }) => texCoord)) attributes.TEXCOORD_1 = copy("uv2", 2);
    if (shape.colors) attributes.COLOR_0 = copy("colors", 4);

    const primitive: TilePrimitive = { attributes, material: this.materials.indexOf(group.material) };
    if (shape.topology !== "points") primitive.indices = writer.add(shape.topology, indicesOf(group, "indices"));
    if (shape.topology !== "triangles") primitive.mode = MODES[shape.topology];
    const extensions: TilePrimitive["extensions"] = {};
    if (!group.instances) {
      const features = new Float32Array(count);
      eachPiece(group, (piece, first) =>
        features.fill(assembly.parts.rows[piece.part], first, first + piece.shape.positions.length / 3),
      );
      attributes._FEATURE_ID_0 = writer.add("features", features);
      extensions.EXT_mesh_features = { featureIds: [{ featureCount: group.pieces.length, attribute: 0 }] };
    }
    const own = this.edgesAndFacesOf(group);
    if (Object.keys(own).length > 0) extensions.CUTAWAY_parts = own;
    for (const name in extensions) {
      writer.extensions.add(name);
      primitive.extensions = extensions;
    }
    return primitive;
  }

  private edgesAndFacesOf(group: Group): PartsExtension {
    const [{ shape }] = group.pieces;
    const extension: PartsExtension = {};
    if (shape.edgeThreshold !== EDGE_THRESHOLD) extension.edgeThreshold = shape.edgeThreshold;
    if (shape.edgeIndices) extension.edges = this.writer.add("edges", indicesOf(group, "edgeIndices"));
    if (!shape.faces) return extension;
    const counts: number[] = [];
    for (const { faces = [] } of group.pieces.map((piece) => piece.shape)) {
      counts.push(faces.length);
      for (const { name, indexCount } of faces) {
        if (name) (extension.faceNames ??= {})[counts.length] = name;
        counts.push(indexCount / 3);
      }
    }
    return { ...extension, faces: this.writer.add("faces", Uint32Array.from(counts)) };
  }

  private instancesOf(instances: Instance[]): TileNode["extensions"] {
    const { writer } = this;
    const column = (name: "translation" | "rotation" | "scale"): Float64Array =>
      Float64Array.from(instances.flatMap((instance) => instance[name]));
    const features = Float32Array.from(instances, ({ part }) => this.assembly.parts.rows[part]);
    const attributes: Record<string, number> = {
      TRANSLATION: writer.add("translations", column("translation")),
      _FEATURE_ID_0: writer.add("instanceFeatures", features),
    };
    const [rotations, scales] = [column("rotation"), column("scale")];
    if (rotations.some((value, i) => value !== Number(i % 4 === 3)))
      attributes.ROTATION = writer.add("rotations", rotations);
    if (scales.some((value) => value !== 1)) attributes.SCALE = writer.add("scales", scales);
    writer.extensions.add("EXT_mesh_gpu_instancing").add("EXT_instance_features");
    return {
      EXT_mesh_gpu_instancing: { attributes },
      EXT_instance_features: { featureIds: [{ featureCount: instances.length, attribute: 0 }] },
    };
  }
}

/**
 * @param step No vertex moves farther than this.
 * @param listedMaterials So many of the conversion's materials come first, in order, whether it uses them or not.
 */
export function encodeTile(
  assembly: Assembly,
  pieces: readonly Piece[],
  step: number,
  listedMaterials = 0,
): Uint8Array<ArrayBuffer> {
  const encoder = new TileEncoder(assembly);
  for (let material = 0; material < listedMaterials; material++) encoder.materials.indexOf(material);
  for (const group of groupPieces(assembly, pieces, step)) encoder.add(group);
  return encoder.finish();
}
