/** From the bytes of a .gltf or .glb to checked JSON. */
import type { LoadContext } from "../load-context";
import { markedEncoding } from "../text";
import { readTextBlocks } from "../text-blocks";
import { messageOf } from "../transfer";
import { type Gltf, checkSchema } from "./schema";

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

/** So much UTF-8 is decoded in about 20 ms. */
const MOST_BYTES_AT_ONCE = 1 << 24;

const MATERIALS =
  "unlit pbrSpecularGlossiness common emissive_strength ior specular clearcoat sheen transmission volume anisotropy iridescence";

const SUPPORTED = new Set([
  ...MATERIALS.split(" ").map((name) => `KHR_materials_${name}`),
  "KHR_materials_variants",
  "KHR_draco_mesh_compression",
  "EXT_meshopt_compression",
  "KHR_meshopt_compression",
  "KHR_mesh_quantization",
  "EXT_mesh_gpu_instancing",
  "KHR_texture_basisu",
  "EXT_texture_webp",
  "KHR_texture_transform",
  "KHR_lights_punctual",
]);

/** Likely reasons why JSON does not parse. Half of a character in Shift JIS or GBK can be read as a backslash. */
const HINTS: [RegExp, string][] = [
  [/":\s*-?\d+,\d/, "; it has decimal commas, so export it with decimal points"],
  [/[^ -~\s]\\/, "; if its text is not UTF-8, set encoding"],
];

function oldVersion(version: unknown): Error {
  return new Error(`this is glTF ${version}, and only glTF 2 can be read; convert it or export it again`);
}

function splitGlb(bytes: Uint8Array): { json: Uint8Array; binary?: Uint8Array } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 4 || view.getUint32(0, true) !== GLB_MAGIC) return { json: bytes };
  const need = (length: number): number => {
    if (length <= bytes.length) return length;
    throw new Error(`the file is truncated: it has ${bytes.length} bytes, and needs ${length}`);
  };
  need(20);
  if (view.getUint32(4, true) !== 2) throw oldVersion(view.getUint32(4, true));
  const length = need(view.getUint32(8, true));
  let json: Uint8Array | undefined;
  let binary: Uint8Array | undefined;
  for (let at = 12; at + 8 <= length && !(json && binary);) {
    const end = need(at + 8 + view.getUint32(at, true));
    const type = view.getUint32(at + 4, true);
    if (type === JSON_CHUNK) json = bytes.subarray(at + 8, end);
    if (type === BINARY_CHUNK) binary = bytes.subarray(at + 8, end);
    // A chunk's length should count its padding. Some exporters leave that out of the count, and some out of the file.
    const isBinaryNext = end + 8 <= length && view.getUint32(end + 4, true) === BINARY_CHUNK;
    at = isBinaryNext ? end : Math.ceil(end / 4) * 4;
  }
  if (!json) throw new Error("the .glb has no JSON chunk");
  // It should be padded with spaces, but some exporters use zeros.
  return { json: json.subarray(0, json.findLastIndex((byte) => byte !== 0) + 1), binary };
}

async function readText(context: LoadContext, bytes: Uint8Array): Promise<string> {
  try {
    const isPlain = bytes.length < MOST_BYTES_AT_ONCE && !markedEncoding(bytes);
    if (isPlain) return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // It has some other encoding.
  }
  return (await readTextBlocks(context, bytes)).reduce((text, block) => text + block, "");
}

function parseJson(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    const fault = /^\s*\{/.test(text) && !text.trimEnd().endsWith("}") ? "is truncated" : "is not valid JSON";
    const hint = HINTS.find(([sign]) => sign.test(text))?.[1] ?? "";
    throw new Error(`the file ${fault} (${messageOf(error).replace(/\s+/g, " ")})${hint}`, { cause: error });
  }
}

/** `binary` is the buffer that a .glb holds. */
export async function openContainer(context: LoadContext): Promise<{ json: Gltf; binary?: Uint8Array }> {
  const { json: bytes, binary } = splitGlb(context.file.bytes);
  const parsed = parseJson(await readText(context, bytes));
  await context.pace();
  const version = (parsed.asset as { version?: unknown } | undefined)?.version;
  if (typeof version !== "string" && typeof version !== "number") {
    throw new Error("this is JSON, but not glTF: it has no asset.version");
  }
  if (parseInt(String(version)) !== 2) throw oldVersion(version);

  // Before the schema, since an unknown extension may be the reason why the rest looks wrong.
  const unknown = [parsed.extensionsRequired ?? []].flat().filter((name) => !SUPPORTED.has(name as string));
  if (unknown.length > 0) {
    throw new Error(`it needs the extension ${JSON.stringify(unknown).slice(1, -1)}, which is not supported`);
  }
  const json = await checkSchema(parsed, context);
  for (const name of json.extensionsUsed ?? []) {
    if (!SUPPORTED.has(name)) context.warn(`the extension "${name}" is not supported; the model is shown without it`);
  }
  return { json, binary };
}
