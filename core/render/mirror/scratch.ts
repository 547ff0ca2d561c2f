/** One block of memory, seen both ways. */
export interface Words {
  words: Uint32Array;
  floats: Float32Array;
}

let kept = new ArrayBuffer(0);

/** Memory to pack an upload in, holding anything. It is valid until the next call. */
export function scratch(length: number): Words {
  if (length * 4 > kept.byteLength) kept = new ArrayBuffer(Math.ceil(length * 1.1) * 4);
  return { words: new Uint32Array(kept, 0, length), floats: new Float32Array(kept, 0, length) };
}

let spare: Uint32Array = new Uint32Array(0);

/** Memory for a list that is built over several turns. Growing a new one each time would take longer than filling it. */
export function borrowWords(): Uint32Array {
  const words = spare;
  spare = new Uint32Array(0);
  return words;
}

export function returnWords({ buffer }: Uint32Array): void {
  if (buffer.byteLength > spare.byteLength) spare = new Uint32Array(buffer);
}

export function freeScratch(): void {
  kept = new ArrayBuffer(0);
  spare = new Uint32Array(0);
}

/** A vertex's four numbers as bytes, the first lowest. By default they are RGBA in 0..1, and none mean white. */
export function packBytes(values: Float32Array | null, vertex: number, scale = 255, zero = 0): number {
  if (!values) return 0xffffffff;
  let packed = 0;
  for (let i = 0; i < 4; i++)
    packed |= Math.round(Math.min(255, Math.max(0, values[vertex * 4 + i] * scale + zero))) << (i * 8);
  return packed;
}
