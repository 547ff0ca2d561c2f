/** Writes the 3D Tiles Archive Format: a ZIP archive whose last file is an index of the others. */
import { md5 } from "@noble/hashes/legacy.js";
import { crc32 } from "../../loaders/archives/crc32";
import {
  DEFLATED,
  DIRECTORY_ENTRY,
  END_RECORD,
  LOCAL_HEADER,
  SEE_ZIP64,
  STORED,
  ZIP64_FIELD,
  ZIP64_LOCATOR,
  viewOf,
} from "../../loaders/archives/zip-directory";
import { joinChunks, pipeBytes } from "./chunks";

/** A file's path from the tileset's folder, with forward slashes, and its content. */
export type PackedFile = readonly [path: string, bytes: Uint8Array];

const INDEX = "@3dtilesIndex1@";
const ZIP64_END_RECORD = 0x06064b50;
const UTF8_NAMES = 0x0800;
/** 1 January 1980, so that the same files make the same archive. */
const DATE = 0x21;
/** The versions of the format that a reader needs. */
const [PLAIN, ZIP64] = [20, 45];
/** Tables are read by ranges, and images are packed already. */
const NEVER_DEFLATED = /\.(parquet|png|jpe?g|webp|ktx2)$/i;

interface Written {
  name: Uint8Array;
  offset: number;
  /** From the flags to the length of the name: what a local header and the directory have in common. */
  description: Uint8Array;
}

/**
 * The chunks of a .3tz, each file's as soon as it comes. A stored file's bytes are passed on, not copied.
 *
 * A reader saves a round trip if tileset.json comes first, and the root tile next.
 */
export async function* pack3tz(files: Iterable<PackedFile> | AsyncIterable<PackedFile>): AsyncGenerator<Uint8Array> {
  const written = new Map<string, Written>();
  let offset = 0;
  function* add(path: string, bytes: Uint8Array, packed: Uint8Array): Generator<Uint8Array> {
    if (written.has(path)) throw new Error(`"${path}" is given twice; an archive holds a path once`);
    if (bytes.length >= SEE_ZIP64) throw new Error(`"${path}" has 4 GiB or more, which a .3tz cannot hold`);
    const name = new TextEncoder().encode(path);
    const description = joinChunks([
      uint16(UTF8_NAMES, packed === bytes ? STORED : DEFLATED, 0, DATE),
      uint32(crc32(bytes), packed.length, bytes.length),
      uint16(name.length),
    ]);
    written.set(path, { name, offset, description });
    const header = joinChunks([uint32(LOCAL_HEADER), uint16(PLAIN), description, uint16(0), name]);
    offset += header.length + packed.length;
    yield* [header, packed];
  }

  for await (const [path, bytes] of files) {
    const packed = NEVER_DEFLATED.test(path) ? bytes : await pipeBytes(bytes, new CompressionStream("deflate-raw"));
    yield* add(path, bytes, packed.length < bytes.length ? packed : bytes);
  }
  if (!written.has("tileset.json")) throw new Error("a .3tz needs a tileset.json at its top");
  const index = indexOf([...written.values()]);
  yield* add(INDEX, index, index);
  yield directoryOf([...written.values()], offset);
}

/** The MD5 of each path and where its header is, in the order of the hash as two little-endian numbers. */
function indexOf(entries: Written[]): Uint8Array {
  const rows = entries.map(({ name, offset }) => joinChunks([md5(name), uint64(offset)]));
  const compare = (a: Uint8Array, b: Uint8Array, at: number): number =>
    Number(viewOf(a).getBigUint64(at, true) - viewOf(b).getBigUint64(at, true));
  return joinChunks(rows.sort((a, b) => compare(a, b, 0) || compare(a, b, 8)));
}

/** The central directory, which lies at `start`, and the records that end the archive. */
export function directoryOf(entries: Written[], start: number): Uint8Array {
  const directory = joinChunks(
    entries.flatMap(({ name, offset, description }) => {
      const isFar = offset >= SEE_ZIP64;
      return [
        uint32(DIRECTORY_ENTRY),
        uint16(ZIP64, isFar ? ZIP64 : PLAIN),
        description,
        uint16(isFar ? 12 : 0, 0, 0, 0),
        uint32(0, Math.min(offset, SEE_ZIP64)),
        name,
        ...(isFar ? [uint16(ZIP64_FIELD, 8), uint64(offset)] : []),
      ];
    }),
  );
  const [count, length] = [entries.length, directory.length];
  const wide = [
    ...[uint32(ZIP64_END_RECORD), uint64(44), uint16(ZIP64, ZIP64), uint32(0, 0), uint64(count, count, length, start)],
    ...[uint32(ZIP64_LOCATOR, 0), uint64(start + length), uint32(1)],
  ];
  const shortCount = Math.min(count, 0xffff);
  return joinChunks([
    directory,
    ...(count >= 0xffff || start >= SEE_ZIP64 ? wide : []),
    uint32(END_RECORD),
    uint16(0, 0, shortCount, shortCount),
    uint32(length, Math.min(start, SEE_ZIP64)),
    uint16(0),
  ]);
}

const uint16 = (...values: number[]): Uint8Array => new Uint8Array(Uint16Array.from(values).buffer);
const uint32 = (...values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
const uint64 = (...values: number[]): Uint8Array => new Uint8Array(BigUint64Array.from(values, BigInt).buffer);
