/** The JSON of a converted model's tile, as far as it is used. docs/converted-models.md describes it. */

export const GLB_MAGIC = 0x46546c67;
export const JSON_CHUNK = 0x4e4f534a;
export const BINARY_CHUNK = 0x004e4942;

/** glTF's numbers for the topologies. */
export const MODES = { points: 0, lines: 1, triangles: 4 } as const;

export const [BYTE, UNSIGNED_BYTE, SHORT, UNSIGNED_INT, FLOAT] = [5120, 5121, 5122, 5125, 5126];

/** What a primitive has where it says nothing. */
export const EDGE_THRESHOLD = 20;

/** The optional vertex arrays of a shape: their glTF attributes, and the numbers that a vertex has in each. */
export const ATTRIBUTES = [
  { array: "normals", name: "NORMAL", width: 3 },
  { array: "tangents", name: "TANGENT", width: 4 },
  { array: "uv", name: "TEXCOORD_0", width: 2 },
  { array: "uv2", name: "TEXCOORD_1", width: 2 },
  { array: "colors", name: "COLOR_0", width: 4 },
] as const;

export interface Packing {
  buffer: number;
  byteOffset: number;
  byteLength: number;
  byteStride: number;
  count: number;
  mode: "ATTRIBUTES" | "TRIANGLES" | "INDICES";
  filter?: "EXPONENTIAL" | "OCTAHEDRAL";
}

export interface TileView {
  buffer: number;
  byteOffset: number;
  byteLength: number;
  byteStride?: number;
  target?: number;
  extensions: { EXT_meshopt_compression: Packing };
}

export interface TileAccessor {
  bufferView: number;
  byteOffset?: number;
  componentType: number;
  normalized?: boolean;
  count: number;
  type: string;
  min?: number[];
  max?: number[];
}

export interface FeatureIds {
  featureIds: { featureCount: number; attribute: number }[];
}

/** What glTF has no place for. */
export interface PartsExtension {
  edgeThreshold?: number;
  /** An accessor of pairs of vertices: the true edges of its parts, one part after another. */
  edges?: number;
  /** An accessor that has, for each part, the number of its faces and then the number of triangles in each. */
  faces?: number;
  /** By a face's place in that accessor. */
  faceNames?: Record<number, string>;
}

/** Its parts lie one after another, among both its vertices and its indices. */
export interface TilePrimitive {
  attributes: Record<string, number>;
  indices?: number;
  mode?: number;
  material: number;
  extensions?: { EXT_mesh_features?: FeatureIds; CUTAWAY_parts?: PartsExtension };
}

/** It has a translation and a uniform scale, which is the step of its grid; or, on no grid, a matrix at most. */
export interface TileNode {
  mesh: number;
  matrix?: number[];
  translation?: number[];
  scale?: number[];
  extensions?: { EXT_mesh_gpu_instancing: { attributes: Record<string, number> }; EXT_instance_features: FeatureIds };
}

/** A Texture's config, with the path of its image from the tileset's folder. */
export interface StoredTexture {
  image: string;
  [option: string]: unknown;
}

/** A material as Cutaway has it: the name of its class, its config, and its maps by their properties. */
export interface StoredMaterial {
  type: string;
  config: Record<string, unknown>;
  maps?: Record<string, StoredTexture>;
}

export interface TileMaterial {
  pbrMetallicRoughness: { baseColorFactor: number[]; metallicFactor: number; roughnessFactor: number };
  alphaMode?: string;
  doubleSided?: boolean;
}

export interface TileJson {
  /** By their indices, the materials that glTF's own fields do not describe in full. */
  extensions?: { CUTAWAY_materials?: Record<number, StoredMaterial> };
  /** The first has what shows at the start, and the second what is hidden. */
  scenes: { name?: string; nodes?: number[] }[];
  nodes: TileNode[];
  meshes: { primitives: TilePrimitive[] }[];
  materials: TileMaterial[];
  accessors: TileAccessor[];
  bufferViews: TileView[];
}

/** `DecodedTile.materials`. A root tile also lists materials that it does not use, whose images can wait. */
export type MaterialList = { material: StoredMaterial; isUsed: boolean }[];

/** What a glTF material's own fields say. */
export function storedMaterialOf(material: TileMaterial): StoredMaterial {
  const { pbrMetallicRoughness: pbr, alphaMode = "OPAQUE", doubleSided = false } = material;
  const config = {
    baseColor: pbr.baseColorFactor.slice(0, 3),
    alpha: pbr.baseColorFactor[3],
    alphaMode: alphaMode.toLowerCase(),
    metallic: pbr.metallicFactor,
    roughness: pbr.roughnessFactor,
    backfaces: doubleSided,
  };
  return { type: "MetallicMaterial", config };
}
