import { toBytes } from "./source";

/** Awaited between steps of work. It throws to stop them. */
export type Pace = () => Promise<void> | undefined;

/** A file that can be read without a request: one that was given, or one in an archive. */
export interface StoredFile {
  /** Unpacked, in bytes. */
  size: number;
  /** Reads its first `length` bytes, or all of it. */
  read(length?: number, pace?: Pace): Promise<Uint8Array>;
  /** Reads any part. A file in an archive lacks this. */
  slice?: ReadRange;
}

export type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

export function storedBlob(blob: Blob): StoredFile {
  const slice: ReadRange = async (start, end) => toBytes(await blob.slice(start, end).arrayBuffer());
  return { size: blob.size, slice, read: (length = blob.size) => slice(0, length) };
}
