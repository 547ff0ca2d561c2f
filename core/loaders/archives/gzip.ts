/** Reads gzip files (RFC 1952). */
import type { LoadContext } from "../load-context";
import { allocate, fill, inflate } from "./inflate";
import { DeflateMeter } from "./measure-deflate";
import { archiveKindOf } from "./signatures";

const DAMAGED = "the gzip data is damaged or has been cut short; get the file again";

const HEADER_BYTES = 10;
/** The CRC, and the size modulo 4 GiB. */
const TRAILER_BYTES = 8;
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

/** A file is one or more of these, end to end. */
interface Member {
  /** Of its DEFLATE data. */
  start: number;
  end: number;
  /** Unpacked. */
  size: number;
}

export async function gunzip(context: LoadContext, packed: Uint8Array): Promise<Uint8Array> {
  const members = await measureMembers(context, packed).catch((cause: unknown) => {
    throw cause instanceof RangeError ? new Error(DAMAGED, { cause }) : cause;
  });
  const total = members.reduce((sum, { size }) => sum + size, 0);
  context.countUnpacked(total);
  const bytes = allocate(total);
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  let at = 0;
  for (const { start, end, size } of members) {
    const crc = await fill(bytes.subarray(at, (at += size)), inflate(packed.subarray(start, end)), () =>
      context.pace(),
    );
    if (crc !== view.getUint32(end, true)) throw new Error(DAMAGED);
    await context.pace();
  }
  return bytes;
}

/** As much of the start of a file as the start of its gzip gives in one step. */
export function gunzipStart(packed: Uint8Array): Uint8Array {
  const [start = new Uint8Array(0)] = inflate(packed.subarray(skipHeader(packed, 0)));
  return start;
}

/** The sizes in the trailers cannot be found, nor trusted, without going through the data. */
async function measureMembers(context: LoadContext, packed: Uint8Array): Promise<Member[]> {
  const members: Member[] = [];
  let total = 0;
  // What follows the last member, such as padding, is passed over, as gzip does.
  for (let at = 0; archiveKindOf(packed.subarray(at)) === "gzip";) {
    const start = skipHeader(packed, at);
    const meter = new DeflateMeter(packed, start);
    for (const steps = meter.steps(); !steps.next().done; await context.pace()) {
      context.limitUnpacked(total + meter.size);
    }
    const { end, size } = meter;
    at = end + TRAILER_BYTES;
    if (at > packed.length) throw new Error(DAMAGED);
    members.push({ start, end, size });
    total += size;
  }
  return members;
}

function skipHeader(packed: Uint8Array, start: number): number {
  const flags = packed[start + 3];
  let at = start + HEADER_BYTES;
  if (flags & HAS_EXTRA) at += 2 + (packed[at] | (packed[at + 1] << 8));
  for (const text of [HAS_NAME, HAS_COMMENT]) if (flags & text) at = packed.indexOf(0, at) + 1 || packed.length;
  return flags & HAS_HEADER_CRC ? at + 2 : at;
}
