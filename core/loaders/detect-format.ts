import { FORMATS, FORMAT_NAMES, type Format, hasBinaryStlSize } from "./formats";
import { headOf } from "./text";

const NAMES = Object.keys(FORMATS) as Format[];

const WEB_PAGE = /^\s*<(!doctype html|html|head|body|h1|title|!--)/i;

/** What gets mistaken for a model, and what to do about it. */
const STRANGERS: [RegExp, string][] = [
  [/^\s*$/, "the file is empty"],
  [WEB_PAGE, "this is an HTML page, not a model; check the URL, and whether it needs a login"],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the model; run "git lfs pull"'],
  [/^(7z\ufffd|Rar!)/, "this is a 7z or RAR archive; unpack it first, or pack it as .zip"],
];

/** The format that a file's name suggests. */
export function formatOfName(name: string): Format | undefined {
  if (/(^|[\\/])tileset\.json$/i.test(name)) return "3D Tiles";
  const extension = /\.(\w+)$/.exec(name.replace(/\.gz$/i, ""))?.[1].toLowerCase() ?? "";
  return NAMES.find((format) => FORMATS[format].extensions.includes(extension));
}

/** Tells a format from the start of a file and its whole size. */
export function formatOfContent(bytes: Uint8Array, size = bytes.length): Format | undefined {
  const start = { text: headOf(bytes), bytes, size };
  // Its header may look like the start of any other format.
  if (hasBinaryStlSize(start) && !start.text.startsWith("glTF")) return "STL";
  return WEB_PAGE.test(start.text) ? undefined : NAMES.find((format) => FORMATS[format].matches(start));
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
  const head = headOf(bytes);
  // A long schema or list of files may come before all that tells a tileset from a glTF file.
  if (/^\s*\{/.test(head) && formatOfName(name) === "3D Tiles") return "3D Tiles";
  if (format) return format;
  const stranger = STRANGERS.find(([sign]) => sign.test(head))?.[1];
  const guess = presumed ?? formatOfName(name) ?? (/^\s*\{/.test(head) ? "glTF" : undefined);
  if (stranger || !guess) throw new Error(stranger ?? `this is not a ${FORMAT_NAMES} file`);
  return guess;
}
