/** The parts of glTF 2.0 that are read. Once a file has passed, every value has its type and every index is in range. */
import type { LoadContext } from "../load-context";
import { Malformed, type Rule, among, array, count, flag, indexInto, listOf, metAt } from "./checks";
import { object, real, reals, text } from "./checks";
import type * as RareRules from "./rare-rules";
import { attributes, color, named, range, toAccessor, toMaterial, toNode, toView } from "./shared-rules";

let rareRules: typeof RareRules | undefined;

class RareRulesNeeded extends Error {}

/** Stands for a rule that is fetched when a file first has something for it to check. */
function rare<Name extends keyof typeof RareRules>(name: Name): (typeof RareRules)[Name] {
  const rule: Rule<unknown> = (value, root) => {
    if (!rareRules) throw new RareRulesNeeded();
    return rareRules[name](value, root);
  };
  return rule as (typeof RareRules)[Name];
}

const componentType = among(5120, 5121, 5122, 5123, 5125, 5126);

const bufferView = object(
  {
    byteOffset: count,
    byteStride: count,
    extensions: rare("viewExtensions"),
  },
  range,
);

const accessor = object(
  { bufferView: toView, byteOffset: count, normalized: flag, sparse: rare("sparse") },
  { componentType, count, type: among("SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4") },
);

const primitive = object(
  {
    indices: toAccessor,
    material: toMaterial,
    mode: among(0, 1, 2, 3, 4, 5, 6),
    targets: listOf(attributes),
    extensions: rare("primitiveExtensions"),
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
  extensions: rare("nodeExtensions"),
});

const textureInfo = rare("textureInfo");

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
  extensions: rare("materialExtensions"),
});

const LISTS = {
  buffers: object({ uri: text }, { byteLength: count }),
  bufferViews: bufferView,
  accessors: accessor,
  images: rare("image"),
  samplers: rare("sampler"),
  textures: rare("texture"),
  materials: material,
  meshes: object({ ...named, weights: listOf(real) }, { primitives: listOf(primitive) }),
  nodes: node,
  scenes: object({ ...named, nodes: listOf(toNode) }),
  cameras: rare("camera"),
  skins: rare("skin"),
  animations: rare("animation"),
};

const rest = object({
  scene: count,
  extensionsUsed: listOf(text),
  extensionsRequired: listOf(text),
  extensions: rare("rootExtensions"),
});

/** A checked file. Its top-level lists are all there, if only empty. */
export type Gltf = { [Name in keyof typeof LISTS]: ReturnType<(typeof LISTS)[Name]>[] } & ReturnType<typeof rest>;
export type AccessorInfo = ReturnType<typeof accessor>;
export type AnimationInfo = ReturnType<typeof RareRules.animation>;
export type CameraInfo = ReturnType<typeof RareRules.camera>;
export type MaterialInfo = ReturnType<typeof material>;
export type NodeInfo = ReturnType<typeof node>;
export type PrimitiveInfo = ReturnType<typeof primitive>;
export type TextureInfo = RareRules.TextureInfo;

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
    if (error instanceof RareRulesNeeded) {
      rareRules = await context.wait(import("./rare-rules"));
      return checkSchema(json, context);
    }
    if (error instanceof Malformed) error.message = list ? list + error.message : error.message.slice(1);
    throw error;
  }
  return json as Gltf;
}
