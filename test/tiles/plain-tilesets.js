/** Tilesets as other tools write them. */
import { createCipheriv } from "node:crypto";
import { pack3tz } from "../../core/tiles/files/write-3tz";

/** A box from -`half` to `half` around a point, with Z up. */
export const boxAt = ([x, y, z], half = 1) => ({ box: [x, y, z, half, 0, 0, 0, half, 0, 0, 0, half] });

export const tile = (uri, more) => ({
  boundingVolume: boxAt([0, 0, 0]),
  geometricError: 0,
  ...(uri && { content: { uri } }),
  ...more,
});

export const tileset = (root, more) => ({
  asset: { version: "1.1" },
  geometricError: 100,
  root: { refine: "REPLACE", ...root },
  ...more,
});

export const bytesOf = (content) =>
  new Uint8Array(ArrayBuffer.isView(content) ? content : Buffer.from(JSON.stringify(content)));

/** Bytes that do not compress, the same for the same seed. */
export const noise = (length, seed = 0) =>
  new Uint8Array(createCipheriv("aes-128-ctr", Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(length)));

export async function archiveOf(files) {
  const chunks = [];
  const entries = (files instanceof Map ? [...files] : Object.entries(files)).map(([path, it]) => [path, bytesOf(it)]);
  for await (const chunk of pack3tz(entries)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

export function b3dm(glb, table) {
  const json = Buffer.from(JSON.stringify({ BATCH_LENGTH: 0, ...table }).padEnd(100));
  return Buffer.concat([Buffer.from("b3dm"), words(1, 128 + glb.length, 100, 0, 0, 0), json, glb]);
}

export function composite(...tiles) {
  const inner = Buffer.concat(tiles);
  return Buffer.concat([Buffer.from("cmpt"), words(1, 16 + inner.length, tiles.length), inner]);
}

/** Each availability is 0 or 1 for all, or a list of the bits that are set. */
export function subtree({ tiles, contents, children }) {
  const binary = Buffer.alloc(3 * 16);
  const [tileAvailability, content, childSubtreeAvailability] = [tiles, contents, children].map((bits, view) => {
    if (!Array.isArray(bits)) return { constant: bits };
    for (const bit of bits) binary[view * 16 + (bit >> 3)] |= 1 << (bit & 7);
    return { bitstream: view };
  });
  const json = JSON.stringify({
    buffers: [{ byteLength: binary.length }],
    bufferViews: [0, 16, 32].map((byteOffset) => ({ buffer: 0, byteOffset, byteLength: 16 })),
    tileAvailability,
    contentAvailability: [content],
    childSubtreeAvailability,
  }).padEnd(512);
  return Buffer.concat([Buffer.from("subt"), words(1, 512, 0, binary.length, 0), Buffer.from(json), binary]);
}
