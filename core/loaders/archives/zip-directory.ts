/** The records of a ZIP archive, as PKWARE's APPNOTE describes them, with ZIP64. */
import type { ReadRange } from "../stored-file";

export const END_RECORD = 0x06054b50;
export const ZIP64_LOCATOR = 0x07064b50;
export const DIRECTORY_ENTRY = 0x02014b50;
export const LOCAL_HEADER = 0x04034b50;
export const ZIP64_FIELD = 0x0001;
const UNICODE_PATH_FIELD = 0x7075;
/** In place of a number that is in the ZIP64 field. */
export const SEE_ZIP64 = 0xffffffff;
/** A ZIP64 locator, the end record and the longest comment. */
const LONGEST_TAIL = 20 + 22 + 0xffff;
export const STORED = 0;
export const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "XZ" };

/** The upper half of code page 437, which a name is in unless it is UTF-8, as far as it holds letters. */
const CP437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº";
const CP437_SHARP_S = 0xe1;

export const DAMAGED = "the ZIP archive is damaged or has been cut short; get it again";

export interface Entry {
  path: string;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  /** Of its local header. */
  offset: number;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const getUint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

export async function readDirectory(size: number, slice: ReadRange): Promise<Uint8Array> {
  const tail = viewOf(await slice(Math.max(0, size - LONGEST_TAIL), size));
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== END_RECORD) at--;
  if (at < 0) throw new Error(DAMAGED);
  let [length, start] = [tail.getUint32(at + 12, true), tail.getUint32(at + 16, true)];
  if (at >= 20 && tail.getUint32(at - 20, true) === ZIP64_LOCATOR) {
    const offset = getUint64(tail, at - 12);
    const record = viewOf(await slice(offset, offset + 56));
    [length, start] = [getUint64(record, 40), getUint64(record, 48)];
  }
  if (start + length > size) throw new Error(DAMAGED);
  return slice(start, start + length);
}

export function* entriesOf(directory: Uint8Array, encoding: string | undefined): Generator<Entry> {
  const view = viewOf(directory);
  for (let at = 0; at < directory.length;) {
    if (view.getUint32(at, true) !== DIRECTORY_ENTRY) throw new Error(DAMAGED);
    const nameEnd = at + 46 + view.getUint16(at + 28, true);
    const fieldsEnd = nameEnd + view.getUint16(at + 30, true);
    const entry: Entry = {
      path: decodeName(directory.subarray(at + 46, nameEnd), encoding),
      isEncrypted: (view.getUint16(at + 8, true) & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      packedSize: view.getUint32(at + 20, true),
      size: view.getUint32(at + 24, true),
      offset: view.getUint32(at + 42, true),
    };
    for (let field = nameEnd; field + 4 <= fieldsEnd;) {
      const [id, end] = [view.getUint16(field, true), field + 4 + view.getUint16(field + 2, true)];
      if (id === UNICODE_PATH_FIELD) entry.path = decodeName(directory.subarray(field + 9, end), encoding);
      if (id === ZIP64_FIELD) {
        const wide = (["size", "packedSize", "offset"] as const).filter((key) => entry[key] === SEE_ZIP64);
        for (const [i, key] of wide.entries()) entry[key] = getUint64(view, field + 4 + i * 8);
      }
      field = end;
    }
    yield entry;
    at = fieldsEnd + view.getUint16(at + 32, true);
  }
}

/** Many programs write UTF-8 without setting the flag that says so. */
function decodeName(bytes: Uint8Array, encoding: string | undefined): string {
  const name = new TextDecoder().decode(bytes);
  if (!name.includes("\ufffd")) return name;
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  const letterOf = (code: number): string =>
    code < 0x80 ? String.fromCharCode(code) : code === CP437_SHARP_S ? "ß" : (CP437[code - 0x80] ?? "_");
  return Array.from(bytes, letterOf).join("");
}

/** Throws if an entry is packed in a way that cannot be undone here. */
export function checkMethod({ path, method, isEncrypted }: Entry): void {
  if (isEncrypted) throw new Error(`"${path}" in the archive needs a password; unpack it first`);
  if (method !== STORED && method !== DEFLATED) {
    const name = OTHER_METHODS[method] ?? `method ${method}`;
    throw new Error(`"${path}" in the archive is packed with ${name}; unpack it first, or pack it with Deflate`);
  }
}
