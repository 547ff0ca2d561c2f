/** What ZIP and gzip have in common: DEFLATE data (RFC 1951), checked by a CRC-32. */
import { Inflate } from "fflate";
import type { Pace } from "../stored-file";
import { crc32 } from "./crc32";

/** No byte of DEFLATE data unpacks to more. */
export const HIGHEST_RATIO = 1032;

/** So a step makes 8 MB at most, whatever size the data claims. */
const STEP_BYTES = 8192;

/** A stored block of 64 kB comes out only when it is whole. Nothing that is sound stays silent for twice that. */
const MOST_SILENT_BYTES = 1 << 17;

/** The pieces that DEFLATE data unpacks to, a step at a time. They stop early where it is not sound. */
export function* inflate(packed: Uint8Array): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((piece) => piece.length > 0 && pieces.push(piece));
  for (let at = 0, silent = 0; at < packed.length && silent <= MOST_SILENT_BYTES; at += STEP_BYTES) {
    try {
      inflater.push(packed.subarray(at, at + STEP_BYTES));
    } catch {
      return;
    }
    silent = pieces.length > 0 ? 0 : silent + STEP_BYTES;
    yield* pieces.splice(0);
  }
}

/** Fills `bytes` and takes no more pieces than that needs. Resolves to their CRC, or to NaN if there are too few. */
export async function fill(bytes: Uint8Array, pieces: Iterable<Uint8Array>, pace?: Pace): Promise<number> {
  let [length, crc] = [0, 0];
  for (const piece of pieces) {
    const part = piece.subarray(0, bytes.length - length);
    bytes.set(part, length);
    crc = crc32(part, crc);
    if ((length += part.length) === bytes.length) break;
    await pace?.();
  }
  return length === bytes.length ? crc : NaN;
}

/** Memory for an unpacked file. Browsers give out no more than 2 to 4 GiB in one piece. */
export function allocate(size: number): Uint8Array {
  try {
    return new Uint8Array(size);
  } catch (cause) {
    throw new Error(`there is no memory for the ${size} bytes that it unpacks to; split the model`, { cause });
  }
}
