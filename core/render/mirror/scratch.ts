/** One block of memory, seen both ways. */
export interface Words {
  words: Uint32Array;
  floats: Float32Array;
}

/** Memory up to this many words is kept between uploads. */
const KEPT_WORDS = 1 << 19;

let kept = new ArrayBuffer(0);

/** Memory to pack an upload in, holding anything. It is valid until the next call. */
export function scratch(length: number): Words {
  if (length * 4 > kept.byteLength && length <= KEPT_WORDS)
    kept = new ArrayBuffer(Math.min(KEPT_WORDS, length * 2) * 4);
  const buffer = length <= KEPT_WORDS ? kept : new ArrayBuffer(length * 4);
  return { words: new Uint32Array(buffer, 0, length), floats: new Float32Array(buffer, 0, length) };
}

/** A vertex's four numbers as bytes, the first lowest. By default they are RGBA in 0..1, and none mean white. */
export function packBytes(values: Float32Array | null, vertex: number, scale = 255, zero = 0): number {
  if (!values) return 0xffffffff;
  let packed = 0;
  for (let i = 0; i < 4; i++)
    packed |= Math.round(Math.min(255, Math.max(0, values[vertex * 4 + i] * scale + zero))) << (i * 8);
  return packed;
}
