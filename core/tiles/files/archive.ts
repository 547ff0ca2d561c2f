import { crc32 } from "../../loaders/archives/crc32";
import {
  DAMAGED,
  type Entry,
  LOCAL_HEADER,
  SEE_ZIP64,
  STORED,
  checkMethod,
  entriesOf,
  readDirectory,
  viewOf,
} from "../../loaders/archives/zip-directory";
import { type Limits, checkLimit } from "../../loaders/limits";
import { segmentsOf } from "../../loaders/paths";
import { NotFound } from "../../loaders/transfer";
import { joinChunks, pipeBytes } from "./chunks";
import type { ByteSource } from "./remote-file";

/** What is read of each end of an archive at once: about a round trip's worth on a slow line. */
export const END_BYTES = 1 << 17;

const HEADER_BYTES = 30;
/** A local header with the longest name and extra fields. */
const LONGEST_HEADER = HEADER_BYTES + 2 * 0xffff;
/** The flag of an entry whose sizes come after its data. */
const HAS_DESCRIPTOR = 8;

const DAMAGED_ENTRY = "is damaged in the archive, or the archive has changed; get it again";

interface Located extends Entry {
  /** Where the next record starts. */
  end: number;
  /** Of its data, once that is known. */
  start?: number;
}

/**
 * A .3tz, or any ZIP archive, of which only what is asked for is read: one range for each file.
 *
 * Files that start within its head are found by their local headers, so a tileset that is packed first shows without
 * waiting for the directory. The rest are found in the directory, which unlike the 3TZ index also gives their sizes.
 */
export class Archive {
  private readonly leading: Map<string, Located>;
  private directory: Promise<Map<string, Located>> | undefined;
  /** The two ends, which were read anyway. */
  private readonly kept: { start: number; bytes: Uint8Array }[];
  /** The latest file that could not be sliced in place. */
  private unpacked: { entry: Located; bytes: Uint8Array } | undefined;

  /** @param head Its first bytes. */
  constructor(
    private readonly source: ByteSource,
    head: Uint8Array,
    private readonly limits: Limits,
  ) {
    this.kept = [{ start: 0, bytes: head }];
    this.leading = new Map(leadingEntries(head));
  }

  async has(path: string, signal: AbortSignal): Promise<boolean> {
    return this.leading.has(path) || (await this.list(signal)).has(path);
  }

  /** Its files by their paths. */
  async list(signal: AbortSignal): Promise<Map<string, Located>> {
    const shared = this.directory;
    // The read that is under way ends with another caller's signal.
    if (shared) return shared.catch(() => this.list(signal));
    signal.throwIfAborted();
    return (this.directory = this.readEntries(signal).catch((error: unknown) => {
      this.directory = undefined;
      throw error instanceof RangeError ? new Error(DAMAGED, { cause: error }) : error;
    }));
  }

  async read(path: string, signal: AbortSignal): Promise<Uint8Array> {
    const entry = await this.find(path, signal);
    const { offset, size, packedSize } = entry;
    checkLimit(this.limits, "bytes", Math.max(size, packedSize), "it");
    const record = await this.bytesAt(offset, Math.min(entry.end, offset + LONGEST_HEADER + packedSize), signal);
    const start = headerLength(record);
    const packed = record.subarray(start, start + packedSize);
    const bytes = entry.method === STORED ? packed.slice() : await inflateTo(packed, size);
    if (bytes?.length !== size || crc32(bytes) !== entry.crc) throw new Error(DAMAGED_ENTRY);
    return bytes;
  }

  async slice(path: string, start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    const entry = await this.find(path, signal);
    if (entry.method !== STORED) {
      const bytes = this.unpacked?.entry === entry ? this.unpacked.bytes : await this.read(path, signal);
      this.unpacked = { entry, bytes };
      return bytes.slice(start, end);
    }
    entry.start ??= entry.offset + headerLength(await this.bytesAt(entry.offset, entry.offset + HEADER_BYTES, signal));
    const length = Math.max(0, Math.min(end, entry.size) - start);
    checkLimit(this.limits, "bytes", length, "it");
    const bytes = await this.bytesAt(entry.start + start, entry.start + start + length, signal);
    if (bytes.length !== length) throw new Error(DAMAGED_ENTRY);
    return bytes;
  }

  private async find(path: string, signal: AbortSignal): Promise<Located> {
    const entry = this.leading.get(path) ?? (await this.list(signal)).get(path);
    if (!entry) throw new NotFound("is not in the archive");
    checkMethod(entry);
    return entry;
  }

  private async readEntries(signal: AbortSignal): Promise<Map<string, Located>> {
    const size = await this.source.size(signal);
    const tailStart = Math.max(0, size - END_BYTES);
    this.kept[1] = { start: tailStart, bytes: await this.bytesAt(tailStart, size, signal) };
    const directory = await readDirectory(size, (start, end) => {
      checkLimit(this.limits, "bytes", end - start, "the archive's directory");
      return this.bytesAt(start, end, signal);
    });
    const entries = [...entriesOf(directory, undefined)].sort((a, b) => a.offset - b.offset);
    return new Map(
      entries.map((entry, i) => {
        const end = entries[i + 1]?.offset ?? size - directory.length;
        // With no room for extra fields, the local header need not be read to find the data.
        const isBare = end - entry.offset === HEADER_BYTES + entry.path.length + entry.packedSize;
        return [
          segmentsOf(entry.path).join("/"),
          { ...entry, end, start: isBare ? end - entry.packedSize : undefined },
        ];
      }),
    );
  }

  /** Asks the source only for what the kept ends lack. The result is the caller's own. */
  private async bytesAt(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    const [head, tail] = this.kept;
    const from = Math.min(end, Math.max(start, head.bytes.length));
    const to = Math.max(from, Math.min(end, tail?.start ?? end));
    const middle = from < to ? await this.source.slice(from, to, signal) : new Uint8Array(0);
    if (from === start && to === end) return middle;
    const after = to < end ? [tail.bytes.subarray(to - tail.start, end - tail.start)] : [];
    return joinChunks([head.bytes.subarray(start, from), middle, ...after]);
  }
}

function headerLength(record: Uint8Array): number {
  const view = viewOf(record);
  if (record.length < HEADER_BYTES || view.getUint32(0, true) !== LOCAL_HEADER) throw new Error(DAMAGED_ENTRY);
  return HEADER_BYTES + view.getUint16(26, true) + view.getUint16(28, true);
}

/** The entries whose local headers lie in `head`, as far as those give their sizes. */
function* leadingEntries(head: Uint8Array): Generator<[string, Located]> {
  const view = viewOf(head);
  for (let offset = 0; offset + HEADER_BYTES <= head.length && view.getUint32(offset, true) === LOCAL_HEADER;) {
    const [flags, method, nameLength] = [6, 8, 26].map((at) => view.getUint16(offset + at, true));
    const [crc, packedSize, size] = [14, 18, 22].map((at) => view.getUint32(offset + at, true));
    const start = offset + headerLength(head.subarray(offset));
    if (flags & HAS_DESCRIPTOR || size === SEE_ZIP64 || packedSize === SEE_ZIP64 || start > head.length) return;
    const path = new TextDecoder().decode(head.subarray(offset + HEADER_BYTES, offset + HEADER_BYTES + nameLength));
    const end = start + packedSize;
    const isEncrypted = (flags & 1) === 1;
    yield [segmentsOf(path).join("/"), { path, isEncrypted, method, crc, size, packedSize, offset, start, end }];
    offset = end;
  }
}

/** Gives nothing for data that is not sound, or that unpacks to more than it should. */
function inflateTo(packed: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  return pipeBytes(packed, new DecompressionStream("deflate-raw"), (length) => {
    if (length > size) throw new RangeError();
  }).catch(() => undefined);
}
