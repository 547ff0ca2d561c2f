/** Reads ZIP archives. Only the files that are asked for are unpacked. */
import { segmentsOf } from "../paths";
import type { Pace, ReadRange, StoredFile } from "../stored-file";
import { HIGHEST_RATIO, allocate, fill, inflate } from "./inflate";
import {
  DAMAGED,
  DEFLATED,
  type Entry,
  LOCAL_HEADER,
  checkMethod,
  entriesOf,
  readDirectory,
  viewOf,
} from "./zip-directory";

/**
 * The files of an archive by their paths, which have no ".." and no leading slash.
 *
 * @param encoding The code page of names that are not UTF-8.
 */
export async function listZip(
  size: number,
  slice: ReadRange,
  { encoding, pace }: { encoding?: string; pace?: Pace } = {},
): Promise<Map<string, StoredFile>> {
  const files = new Map<string, StoredFile>();
  let count = 0;
  try {
    for (const entry of entriesOf(await readDirectory(size, slice), encoding)) {
      if (++count % 512 === 0) await pace?.();
      if (/[\\/]$/.test(entry.path)) continue;
      const read: StoredFile["read"] = (length = entry.size, pace) => extract(entry, slice, length, pace);
      files.set(segmentsOf(entry.path).join("/"), { size: entry.size, read });
    }
  } catch (cause) {
    // A record that runs past the end of its bytes.
    throw cause instanceof RangeError ? new Error(DAMAGED, { cause }) : cause;
  }
  return files;
}

async function extract(entry: Entry, slice: ReadRange, wanted: number, pace: Pace | undefined): Promise<Uint8Array> {
  const { path, method, size, packedSize, offset } = entry;
  checkMethod(entry);
  const damaged = (): Error => new Error(`"${path}" in the archive is damaged; get the archive again`);
  const header = viewOf(await slice(offset, offset + 30));
  if (header.byteLength < 30 || header.getUint32(0, true) !== LOCAL_HEADER) throw damaged();
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);

  const isWhole = wanted >= size;
  // No code of DEFLATE is longer than two bytes for each that it gives.
  const packed = await slice(start, start + (isWhole ? packedSize : Math.min(packedSize, wanted * 2 + 1024)));
  if (isWhole && size > packed.length * HIGHEST_RATIO) throw damaged();
  const bytes = allocate(Math.min(wanted, size));
  const crc = await fill(bytes, method === DEFLATED ? inflate(packed) : inPieces(packed), pace);
  if (isWhole && crc !== entry.crc) throw damaged();
  return bytes;
}

function* inPieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += 1 << 20) yield bytes.subarray(at, at + (1 << 20));
}
