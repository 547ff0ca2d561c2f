/** The parts of glTF 2.0 that are read. Once a file has passed, every value has its type and every index is in range. */
import type { LoadContext } from "../load-context";
import { Malformed, type Rule, among, array, count, flag, indexInto, listOf, mapOf, metAt } from "./checks";
import { object, real, reals, text, unchecked } from "./checks";

const named = { name: text, extras: unchecked };
const toAccessor = indexInto("accessors");
const toMaterial = indexInto("materials");
const toNode = indexInto("nodes");
const toView = indexInto("bufferViews");
const attributes = mapOf(toAccessor);
const color = reals(3, 4);
const range = { buffer: indexInto("buffers"), byteLength: count };

const meshopt = object(
  { byteOffset: count, filter: among("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR") },
  { ...range, byteStride: count, count, mode: among("ATTRIBUTES", "TRIANGLES", "INDICES") },
);

const viewExtensions = object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt });

const sparse = object(
  {},
  {
    count,
    indices: object({ byteOffset: count }, { bufferView: toView, componentType: among(5121, 5123, 5125) }),
    values: object({ byteOffset: count }, { bufferView: toView }),
  },
);

const primitiveExtensions = object({
  KHR_draco_mesh_compression: object({}, { bufferView: toView, attributes: mapOf(count) }),
  KHR_materials_variants: object({
    mappings: listOf(object({}, { material: toMaterial, variants: listOf(count) })),
  }),
});

const nodeExtensions = object({
  EXT_mesh_gpu_instancing: object({ attributes }),
  KHR_lights_punctual: object({}, { light: count }),
  KHR_materials_common: object({ light: unchecked }),
});

const textureInfo = object(
  {
    texCoord: count,
    scale: real,
    strength: real,
    extensions: object({
      KHR_texture_transform: object({ offset: reals(2), rotation: real, scale: reals(2), texCoord: count }),
    }),
  },
  { index: indexInto("textures") },
);

/** KHR_materials_common was never finished, and exporters spell a number as itself or as a list of one. */
const commonNumber: Rule<number> = (value, root) => real(Array.isArray(value) ? value[0] : value, root);
const commonColor: Rule<number[] | TextureInfo> = (value, root) => {
  if (Array.isArray(value) && value.length > 1) return color(value, root);
  return textureInfo(typeof value === "number" || Array.isArray(value) ? { index: [value].flat()[0] } : value, root);
};

const materialExtensions = object({
  KHR_materials_unlit: unchecked,
  KHR_materials_emissive_strength: object({ emissiveStrength: real }),
  KHR_materials_ior: object({ ior: real }),
  KHR_materials_specular: object({
    specularFactor: real,
    specularTexture: textureInfo,
    specularColorFactor: reals(3),
    specularColorTexture: textureInfo,
  }),
  KHR_materials_clearcoat: object({
    clearcoatFactor: real,
    clearcoatTexture: textureInfo,
    clearcoatRoughnessFactor: real,
    clearcoatRoughnessTexture: textureInfo,
    clearcoatNormalTexture: textureInfo,
  }),
  KHR_materials_sheen: object({
    sheenColorFactor: reals(3),
    sheenColorTexture: textureInfo,
    sheenRoughnessFactor: real,
    sheenRoughnessTexture: textureInfo,
  }),
  KHR_materials_transmission: object({ transmissionFactor: real, transmissionTexture: textureInfo }),
  KHR_materials_volume: object({
    thicknessFactor: real,
    thicknessTexture: textureInfo,
    attenuationColor: color,
    attenuationDistance: real,
  }),
  KHR_materials_anisotropy: object({
    anisotropyStrength: real,
    anisotropyRotation: real,
    anisotropyTexture: textureInfo,
  }),
  KHR_materials_iridescence: object({
    iridescenceFactor: real,
    iridescenceTexture: textureInfo,
    iridescenceIor: real,
    iridescenceThicknessMinimum: real,
    iridescenceThicknessMaximum: real,
    iridescenceThicknessTexture: textureInfo,
  }),
  KHR_materials_pbrSpecularGlossiness: object({
    diffuseFactor: color,
    diffuseTexture: textureInfo,
    specularFactor: reals(3),
    glossinessFactor: real,
    specularGlossinessTexture: textureInfo,
  }),
  KHR_materials_common: object({
    technique: text,
    doubleSided: flag,
    transparent: flag,
    values: object({
      ...{ ambient: commonColor, diffuse: commonColor, emission: commonColor, specular: commonColor },
      ...{ shininess: commonNumber, transparency: commonNumber },
    }),
  }),
});

const image = object({ name: text, uri: text, bufferView: toView });
const sampler = object({ magFilter: count, minFilter: count, wrapS: count, wrapT: count });
const skin = object({ inverseBindMatrices: toAccessor }, { joints: listOf(toNode) });

const source = object({ source: indexInto("images") });

const texture = object({
  sampler: indexInto("samplers"),
  source: indexInto("images"),
  extensions: object({ KHR_texture_basisu: source, EXT_texture_webp: source }),
});

const camera = object({
  ...named,
  perspective: object({ zfar: real }, { yfov: real, znear: real }),
  orthographic: object({}, { xmag: real, ymag: real, znear: real, zfar: real }),
});

const animation = object(named, {
  channels: listOf(object({}, { sampler: count, target: object({ node: toNode }, { path: text }) })),
  samplers: listOf(
    object({ interpolation: among("LINEAR", "STEP", "CUBICSPLINE") }, { input: toAccessor, output: toAccessor }),
  ),
});

const light = object(
  {
    ...{ color: reals(3), intensity: real, range: real },
    spot: object({ innerConeAngle: real, outerConeAngle: real }),
  },
  { type: among("directional", "point", "spot") },
);

const rootExtensions = object({
  KHR_lights_punctual: object({ lights: listOf(light) }),
  KHR_materials_variants: object({ variants: listOf(object({ name: text })) }),
});

const componentType = among(5120, 5121, 5122, 5123, 5125, 5126);

const bufferView = object(
  {
    byteOffset: count,
    byteStride: count,
    extensions: viewExtensions,
  },
  range,
);

const accessor = object(
  { bufferView: toView, byteOffset: count, normalized: flag, sparse },
  { componentType, count, type: among("SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4") },
);

const primitive = object(
  {
    indices: toAccessor,
    material: toMaterial,
    mode: among(0, 1, 2, 3, 4, 5, 6),
    targets: listOf(attributes),
    extensions: primitiveExtensions,
  },
  { attributes },
);

const node = object({
  ...named,
  children: listOf(toNode),
  mesh: indexInto("meshes"),
  skin: indexInto("skins"),
  camera: indexInto("cameras"),
  matrix: reals(16),
  translation: reals(3),
  rotation: reals(4),
  scale: reals(3),
  weights: listOf(real),
  extensions: nodeExtensions,
});

const material = object({
  ...named,
  alphaMode: among("OPAQUE", "MASK", "BLEND"),
  alphaCutoff: real,
  doubleSided: flag,
  emissiveFactor: reals(3),
  emissiveTexture: textureInfo,
  normalTexture: textureInfo,
  occlusionTexture: textureInfo,
  pbrMetallicRoughness: object({
    baseColorFactor: color,
    baseColorTexture: textureInfo,
    metallicFactor: real,
    roughnessFactor: real,
    metallicRoughnessTexture: textureInfo,
  }),
  extensions: materialExtensions,
});

const LISTS = {
  buffers: object({ uri: text }, { byteLength: count }),
  bufferViews: bufferView,
  accessors: accessor,
  images: image,
  samplers: sampler,
  textures: texture,
  materials: material,
  meshes: object({ ...named, weights: listOf(real) }, { primitives: listOf(primitive) }),
  nodes: node,
  scenes: object({ ...named, nodes: listOf(toNode) }),
  cameras: camera,
  skins: skin,
  animations: animation,
};

const rest = object({
  scene: count,
  extensionsUsed: listOf(text),
  extensionsRequired: listOf(text),
  extensions: rootExtensions,
});

/** A checked file. Its top-level lists are all there, if only empty. */
export type Gltf = { [Name in keyof typeof LISTS]: ReturnType<(typeof LISTS)[Name]>[] } & ReturnType<typeof rest>;
export type AccessorInfo = ReturnType<typeof accessor>;
export type AnimationInfo = ReturnType<typeof animation>;
export type CameraInfo = ReturnType<typeof camera>;
export type MaterialInfo = ReturnType<typeof material>;
export type NodeInfo = ReturnType<typeof node>;
export type PrimitiveInfo = ReturnType<typeof primitive>;
export type TextureInfo = ReturnType<typeof textureInfo>;

/** How many items are checked between two looks at the clock. */
const BATCH = 512;

function checkBatch(rule: Rule<unknown>, items: unknown[], start: number, root: Record<string, unknown>): void {
  const end = Math.min(items.length, start + BATCH);
  let i = start;
  try {
    for (; i < end; i++) rule(items[i], root);
  } catch (error) {
    throw metAt(i, error);
  }
}

/** Throws an error that gives the path to the first wrong value. */
export async function checkSchema(json: Record<string, unknown>, context: LoadContext): Promise<Gltf> {
  let list = "";
  try {
    rest(json, json);
    for (list in LISTS) json[list] = array(json[list] ?? [], json);
    for (list in LISTS) {
      const items = json[list] as unknown[];
      const rule: Rule<unknown> = LISTS[list as keyof typeof LISTS];
      for (let start = 0; start < items.length; start += BATCH) {
        checkBatch(rule, items, start, json);
        await context.pace();
      }
    }
  } catch (error) {
    if (error instanceof Malformed) error.message = list ? list + error.message : error.message.slice(1);
    throw error;
  }
  return json as Gltf;
}
