const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** The bits of the nearest 16-bit float to a number, which is first clamped to 0..65504. */
export function toHalfFloat(value: number): number {
  float[0] = Math.min(value, 65504);
  if (!(value >= 2 ** -14)) return value > 0 ? Math.round(value * 2 ** 24) : 0;
  return (bits[0] - (112 << 23) + (1 << 12)) >>> 13;
}
