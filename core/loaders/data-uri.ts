import { unescapePath } from "./paths";

/** A multiple of four, so that no block ends within a group of base64 digits. */
const BASE64_BLOCK = 1 << 20;

/** Decodes a data URI here rather than by `fetch`, which a content security policy may forbid. */
export async function decodeDataUri(uri: string, pace: () => unknown): Promise<Uint8Array> {
  const comma = uri.indexOf(",");
  let data = uri.slice(comma + 1);
  if (!/;base64$/i.test(uri.slice(0, comma))) {
    const binary = data.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  }
  if (/[%\s]/.test(data)) data = unescapePath(data).replace(/\s/g, "");
  const bytes = new Uint8Array(Math.ceil(data.length * 0.75));
  let length = 0;
  for (let at = 0; at < data.length; at += BASE64_BLOCK) {
    let binary: string;
    try {
      binary = atob(data.slice(at, at + BASE64_BLOCK));
    } catch {
      throw new Error("is not valid base64");
    }
    for (let i = 0; i < binary.length; i++) bytes[length++] = binary.charCodeAt(i);
    await pace();
  }
  return bytes.subarray(0, length);
}
