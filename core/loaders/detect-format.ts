import { headOf } from "./text";

export type Format = "glTF" | "OBJ" | "STL" | "IFC";

const EXTENSIONS = new Map<string, Format>([
  ["gltf", "glTF"],
  ["glb", "glTF"],
  ["obj", "OBJ"],
  ["stl", "STL"],
  ["ifc", "IFC"],
]);

/** The first that matches the start of a file decides. */
const SIGNS: [RegExp, Format][] = [
  [/^glTF|^\s*\{[^]*"(asset|accessors|bufferViews|buffers|meshes|nodes|scenes|extensionsUsed)"\s*:/, "glTF"],
  [/^\s*ISO-10303-21\s*;[^]*FILE_SCHEMA[\s(']*IFC/i, "IFC"],
  [/^\s*solid\b[^]*\b(facet|endsolid)\b/i, "STL"],
  [/^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/m, "OBJ"],
];

const WEB_PAGE = /^\s*<(!doctype html|html|head|body|h1|title|!--)/i;

/** What gets mistaken for a model, and what to do about it. */
const STRANGERS: [RegExp, string][] = [
  [/^\s*$/, "the file is empty"],
  [WEB_PAGE, "this is an HTML page, not a model; check the URL, and whether it needs a login"],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the model; run "git lfs pull"'],
  [/^PK[^\n -~]{2}/, "this is a ZIP archive; unpack it first"],
  [/^\s*ISO-10303-21\s*;[^]*FILE_SCHEMA(?![\s(']*IFC)/i, "this is a STEP file but not IFC; export it as glTF"],
];

/** The format that a file's name suggests. */
export function formatOfName(name: string): Format | undefined {
  return EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "");
}

/** Tells a format from the start of a file and its whole size. */
export function formatOfContent(bytes: Uint8Array, size = bytes.length): Format | undefined {
  // A binary STL has no signature, and its header may say anything; but its size follows from its triangle count.
  const triangles = bytes.length >= 84 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true) : 0;
  const head = headOf(bytes);
  if (triangles > 0 && size === 84 + 50 * triangles && !head.startsWith("glTF")) return "STL";
  return WEB_PAGE.test(head) ? undefined : SIGNS.find(([sign]) => sign.test(head))?.[1];
}

/** Servers answer with one in place of a file that they lack, or that needs a login. */
export function isWebPage(bytes: Uint8Array): boolean {
  return WEB_PAGE.test(headOf(bytes, 256));
}

/**
 * The format of a file, or an error that says what it is instead. Content decides. Where it is too damaged to,
 * `presumed` or the name does, so that the format's reader gets to say what is wrong.
 */
export function detectFormat(name: string, bytes: Uint8Array, presumed?: Format): Format {
  const format = formatOfContent(bytes);
  if (format) return format;
  const head = headOf(bytes);
  const stranger = STRANGERS.find(([sign]) => sign.test(head))?.[1];
  const guess = presumed ?? formatOfName(name) ?? (/^\s*\{/.test(head) ? "glTF" : undefined);
  if (stranger || !guess) throw new Error(stranger ?? "this is not a glTF, IFC, OBJ or STL file");
  return guess;
}
