/** The part of the schema that a file of plain shapes and colours never needs. */
import {
  type Rule,
  among,
  count,
  flag,
  indexInto,
  listOf,
  mapOf,
  object,
  real,
  reals,
  text,
  unchecked,
} from "./checks";
import { attributes, color, named, range, toAccessor, toMaterial, toNode, toView } from "./shared-rules";

export type TextureInfo = ReturnType<typeof textureInfo>;

const meshopt = object(
  { byteOffset: count, filter: among("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR") },
  { ...range, byteStride: count, count, mode: among("ATTRIBUTES", "TRIANGLES", "INDICES") },
);

export const viewExtensions = object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt });

export const sparse = object(
  {},
  {
    count,
    indices: object({ byteOffset: count }, { bufferView: toView, componentType: among(5121, 5123, 5125) }),
    values: object({ byteOffset: count }, { bufferView: toView }),
  },
);

export const primitiveExtensions = object({
  KHR_draco_mesh_compression: object({}, { bufferView: toView, attributes: mapOf(count) }),
  KHR_materials_variants: object({
    mappings: listOf(object({}, { material: toMaterial, variants: listOf(count) })),
  }),
});

export const nodeExtensions = object({
  EXT_mesh_gpu_instancing: object({ attributes }),
  KHR_lights_punctual: object({}, { light: count }),
  KHR_materials_common: object({ light: unchecked }),
});

export const textureInfo = object(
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

export const materialExtensions = object({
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

export const image = object({ name: text, uri: text, bufferView: toView });
export const sampler = object({ magFilter: count, minFilter: count, wrapS: count, wrapT: count });
export const skin = object({ inverseBindMatrices: toAccessor }, { joints: listOf(toNode) });

const source = object({ source: indexInto("images") });

export const texture = object({
  sampler: indexInto("samplers"),
  source: indexInto("images"),
  extensions: object({ KHR_texture_basisu: source, EXT_texture_webp: source }),
});

export const camera = object({
  ...named,
  perspective: object({ zfar: real }, { yfov: real, znear: real }),
  orthographic: object({}, { xmag: real, ymag: real, znear: real, zfar: real }),
});

export const animation = object(named, {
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

export const rootExtensions = object({
  KHR_lights_punctual: object({ lights: listOf(light) }),
  KHR_materials_variants: object({ variants: listOf(object({ name: text })) }),
});
