import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";

const BLOCK_BYTES = 1 << 20;
const GZIP_SIGNATURE = 0x1f8b08;

/** The viewer's own limit, past which it refuses the file. */
const MOST_BYTES = 2 ** 32;

/** The content of a file, a block at a time, and unpacked if it is gzip. */
export async function* blocksOf(path) {
  const isPacked = await isGzip(path);
  const file = createReadStream(path, { highWaterMark: BLOCK_BYTES });
  // A failure ends the loop below with its error.
  const stream = isPacked ? pipeline(file, createGunzip({ chunkSize: BLOCK_BYTES }), () => {}) : file;
  let length = 0;
  for await (const block of stream) {
    if ((length += block.length) > MOST_BYTES) return;
    yield block;
  }
}

/** The first `length` bytes of the content, or all that there are. */
export async function readStart(path, length) {
  const blocks = [];
  let total = 0;
  for await (const block of blocksOf(path)) {
    blocks.push(block);
    if ((total += block.length) >= length) break;
  }
  return Buffer.concat(blocks, Math.min(length, total));
}

async function isGzip(path) {
  const file = await open(path);
  try {
    return (await file.read(Buffer.alloc(3), 0, 3, 0)).buffer.readUIntBE(0, 3) === GZIP_SIGNATURE;
  } finally {
    await file.close();
  }
}
