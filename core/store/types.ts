/** What API objects tell the store. Everything here is plain data. */
import type { BindGroupLayout, ImageSource, SamplerDescriptor, Shader } from "../../backends/device";
import type { Vector } from "../math/types";

export type { Vector };

/** Strips, fans and loops are turned into these lists before they reach the store. */
export type Topology = "triangles" | "lines" | "points";

/** The arrays of a Shape, already checked: finite numbers, matching lengths, indices in range. They are copied. */
export interface ShapeArrays {
  topology: Topology;
  /** Doubles far from zero keep their precision. */
  positions: Vector;
  indices: Vector;
  /** Without them, triangles are shaded flat. */
  normals?: Vector | null;
  /** The way that u runs, and then 1 or -1 for the side that the bitangent is on. */
  tangents?: Vector | null;
  uv?: Vector | null;
  uv2?: Vector | null;
  /** Linear RGBA in 0..1. */
  colors?: Vector | null;
  /** Degrees between two faces beyond which their common edge is drawn. */
  edgeThreshold?: number;
  /** Pairs of vertices, drawn in place of those edges. */
  edgeIndices?: Vector | null;
}

export type VertexArrayName = "positions" | "normals" | "tangents" | "uv" | "uv2" | "colors";

/** Pixels that are already decoded. A 16-bit float is one element of a Uint16Array. */
export interface PixelData {
  width: number;
  height: number;
  data: Uint8Array | Uint16Array;
}

/** An image, a cube of images or a chain of mip levels. Raise `version` after changing what it holds. */
export interface TextureData {
  /**
   * `[level][face]`, with one face or six (+X, -X, +Y, -Y, +Z, -Z), top row first. Empty while there is nothing to
   * show. Given one level of 8-bit pixels, the others are made where the sampler wants them.
   */
  levels: (ImageSource | PixelData)[][];
  sampler: SamplerDescriptor;
  version: number;
}

/** What a texture is used for. "roughness" holds glossiness where the shading is "specular". */
export type MapRole =
  | "base"
  | "alpha"
  | "normal"
  | "occlusion"
  | "emissive"
  | "metallic"
  | "roughness"
  | "specular"
  | "specularStrength"
  | "ambient"
  | "reflectivity"
  | "clearcoat"
  | "clearcoatRoughness"
  | "clearcoatNormal"
  | "sheenColor"
  | "sheenRoughness"
  | "transmission"
  | "thickness"
  | "anisotropy"
  | "iridescence"
  | "iridescenceThickness";

export interface MapBinding {
  texture: TextureData;
  /** For a role that is one number: 0 to 3, for red to alpha. */
  channel?: number;
  /** `[a, b, c, d, e, f]`: u' = a u + b v + c, v' = d u + e v + f, where v' = 0 is the image's top row. */
  transform?: Vector;
  /** Reads `uv2` in place of `uv`. */
  secondUv?: boolean;
  /** Whether its colours are gamma-encoded. Left out, a colour role follows the scene's `gammaInput`. */
  encoded?: boolean;
}

export type FresnelRole = "diffuse" | "specular" | "emissive" | "alpha" | "reflectivity";

export interface FresnelData {
  edgeColor: Vector;
  centerColor: Vector;
  edgeBias: number;
  centerBias: number;
  power: number;
}

/** A replacement for the surface shader, with the same entry points and one more bind group. */
export interface CustomProgram {
  /** In the device's language. Null while it is being made, or when it failed: the plain material then draws. */
  shader: Shader | null;
  /** Group 3: a uniform buffer, then a texture and a sampler for each of `textures`. */
  layout: BindGroupLayout;
  uniforms: Uint8Array;
  /** Four at most. */
  textures: (TextureData | null)[];
  /** Raised when `uniforms` or `textures` change. */
  version: number;
  /** Whether it may put vertices elsewhere than the geometry has them. */
  movesVertices: boolean;
  /** Whether shadow and depth passes run it too. */
  castsOwnShadow: boolean;
  /** Receives the message of a pipeline that did not compile. */
  onError(message: string): void;
}

export type Shading = "unlit" | "lambert" | "phong" | "metallic" | "specular";

/** The look of a surface. Colours are linear. */
export interface SurfaceData {
  shading: Shading;
  color: Vector;
  alpha: number;
  /** "opaque" ignores `alpha`, though not a mesh's opacity. */
  alphaMode: "opaque" | "mask" | "blend";
  alphaCutoff?: number;
  emissive?: Vector;
  /** Of "lambert" and "phong": how much of the ambient light is reflected. */
  ambient?: Vector;
  /** The reflectance seen head on. For "metallic" it is that of the non-metal part, 0.04 by default. */
  specular?: Vector;
  /** Of "metallic": scales the non-metal part's reflection. */
  specularStrength?: number;
  metallic?: number;
  /** Of "metallic". It is the glossiness of "specular" and the shininess of "phong". */
  roughness?: number;
  reflectivity?: number;
  /** In CSS pixels. */
  lineWidth?: number;
  pointSize?: number;
  backfaces?: boolean;
  clockwise?: boolean;
  /** Eight different textures at most. */
  maps?: Partial<Record<MapRole, MapBinding>>;
  fresnels?: Partial<Record<FresnelRole, FresnelData>>;
  normalScale?: number;
  occlusionStrength?: number;
  clearcoat?: number;
  clearcoatRoughness?: number;
  sheenColor?: Vector;
  sheenRoughness?: number;
  transmission?: number;
  /** Of what transmits: 1 or more. */
  ior?: number;
  /** Of the volume under a surface that transmits, in the shape's units. 0 for a thin wall. */
  thickness?: number;
  /** The volume's attenuation coefficients, per world unit. */
  absorption?: Vector;
  anisotropy?: number;
  /** Radians from the tangent towards the bitangent. */
  anisotropyRotation?: number;
  iridescence?: number;
  iridescenceIor?: number;
  /** Nanometres, where its map is 0 and where it is 1 or missing. */
  iridescenceThickness?: readonly [number, number];
  custom?: CustomProgram | null;
}

/** Gets the world box and the switches of a part, or of many alike. The box is valid only during the call. */
export type BoxVisitor = (boxes: Float64Array, at: number, states: number) => void;

/** What an object does to its material's colour. It is never changed in place, so that many can share one. */
export interface Tint {
  /** Stands in place of that colour. */
  readonly color: readonly number[] | null;
  /** Factors for it, and for its alpha. */
  readonly colorize: readonly number[];
  readonly opacity: number;
}

/** One part of a Style. An alpha of 0 turns it off. */
export interface StyleElement {
  color: Vector;
  alpha: number;
  /** In CSS pixels. A fill has none. */
  width?: number;
}

/** The look of an emphasis. Edges and outlines use `edges` alone. */
export interface StyleData {
  fill?: StyleElement;
  edges?: StyleElement;
  vertices?: StyleElement;
  backfaces?: boolean;
}

export interface LightData {
  kind: "ambient" | "directional" | "point" | "spot";
  /** Linear, times the intensity. A white surface that faces a light of 1 is white. */
  color: Vector;
  space?: "view" | "world";
  position?: Vector;
  /** The way that it shines. */
  direction?: Vector;
  /** Constant, linear and quadratic terms. The light is divided by their sum, unless that is 0. */
  attenuation?: Vector;
  /** The distance at which it has faded out, or 0 for none. */
  range?: number;
  /** Of a spot: radians from its axis to where it starts to fade, and to where it ends. */
  cone?: Vector;
  shadow?: { resolution: number; intensity: number } | null;
}

/** Light from all around, as a cube. */
export interface EnvironmentMap {
  texture: TextureData;
  intensity: number;
  /** Whether its colours are gamma-encoded. */
  encoded: boolean;
}

/** Cuts away what lies on the side that `direction` points to. */
export interface ClipData {
  active: boolean;
  position: Vector;
  direction: Vector;
  cap: boolean;
  /** Null for each part's own colour. */
  capColor: Vector | null;
}

export type ToneMapping = "none" | "neutral" | "aces";

/** What holds for the whole picture. */
export interface Settings {
  gammaInput: boolean;
  gammaOutput: boolean;
  gammaFactor: number;
  toneMapping: ToneMapping;
  exposure: number;
  /** The strength of ambient occlusion, 0 for none. */
  ambientOcclusion: number;
  occlusionCulling: boolean;
  levelOfDetail: boolean;
  /** Milliseconds that a frame may take while the camera moves, 0 for no limit. */
  frameBudget: number;
  /** As shown, with straight alpha. */
  backgroundColor: Vector;
  backgroundImage: TextureData | null;
  /** What a white matt surface would show, by its normal. */
  lightMap: EnvironmentMap | null;
  /** What a mirror would show. Its levels go from roughness 0 at the first to 1 at the last, in even steps. */
  reflectionMap: EnvironmentMap | null;
}

/** A camera and the part of the canvas that it fills. */
export interface Viewpoint {
  /** Column-major doubles. */
  viewFromWorld: Vector;
  /** Column-major, in OpenGL's convention, with depth in -1..1. */
  clipFromView: Vector;
  /** `[x, y, width, height]` in CSS pixels from the canvas's top left. */
  viewport: Vector;
}
