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

/** RGBA in 0..1 as four bytes, red lowest. No colours mean white. */
export function packBytes(colors: Float32Array | null, vertex: number): number {
  if (!colors) return 0xffffffff;
  let packed = 0;
  for (let i = 0; i < 4; i++) packed |= Math.round(Math.min(1, Math.max(0, colors[vertex * 4 + i])) * 255) << (i * 8);
  return packed;
}
