/** The escapes of ISO 10303-21 strings. web-ifc gives up a whole string for one that is faulty. */

/** Text whose escapes are all of the common kinds, and well formed. */
const COMMON = /\\\\|''|\\X\\[\dA-F]{2}|\\X2\\(?:(?!D[89A-F]|0000)[\dA-F]{4})+\\X0\\/g;

/** An escape, or else a stray backslash. Exporters leave off the `\X0\`, and wrap lines in the middle of the digits. */
const ESCAPE =
  /\\(?:\\|X2\\((?:(?:\n*[\da-fA-F]){4})+)\n*(?:\\X0\\|\\X0$)?|X4\\((?:(?:\n*[\da-fA-F]){8})+)\n*(?:\\X0\\|\\X0$)?|X[24]\\\\X0\\|X\\([\da-fA-F]{2})|S\\([ -~])|P([A-I])\\)?/g;

const WINDOWS_PATH = /^([a-z]:|\\)\\[^\\]/i;

const escapeBackslashes = (text: string): string => text.replaceAll("\\", "\\\\");

function fromHex(digits: string, width: 4 | 8): string {
  const codes = (digits.replaceAll("\n", "").match(width === 4 ? /.{4}/g : /.{8}/g) ?? []).map((hex) =>
    parseInt(hex, 16),
  );
  return codes.map((code) => (code === 0 ? "" : String.fromCodePoint(code > 0x10ffff ? 0xfffd : code))).join("");
}

/**
 * Rewrites what stands between a string's quotes so that web-ifc reads all of it. A backslash that starts no escape
 * stands for itself, and so does a lone apostrophe.
 */
export function mendString(written: string): string {
  if (!/[\\']/.test(written.replace(COMMON, ""))) return written;
  const text = written.replaceAll("''", "'");
  // In a path that was written as it is, "\S\" is a folder and "\\" starts a server's name.
  const isRawPath = WINDOWS_PATH.test(text) && [...text.matchAll(ESCAPE)].some(([escape]) => escape === "\\");
  let codePage = 1;
  const mend = (
    escape: string,
    utf16?: string,
    utf32?: string,
    byte?: string,
    high?: string,
    page?: string,
  ): string => {
    if (utf16) return escapeBackslashes(fromHex(utf16, 4));
    if (utf32) return escapeBackslashes(fromHex(utf32, 8));
    if (byte) return escape.toUpperCase();
    if (isRawPath || escape === "\\") return escapeBackslashes(escape);
    if (high) return new TextDecoder(`iso-8859-${codePage}`).decode(Uint8Array.of(high.charCodeAt(0) + 128));
    if (page) codePage = page.charCodeAt(0) - 64;
    return escape === "\\\\" ? escape : "";
  };
  return text.replace(ESCAPE, mend).replaceAll("'", "''");
}
