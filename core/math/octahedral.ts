/**
 * A direction as a point on an octahedron, unfolded into two whole numbers about 0. `zero` is added to
 * each, and they are packed in `bits` bits each, the first lowest.
 */
export function packOctahedral(x: number, y: number, z: number, bits: number, zero: number): number {
  const range = (1 << (bits - 1)) - 1;
  const scale = range / (Math.abs(x) + Math.abs(y) + Math.abs(z) || 1);
  let u = x * scale;
  let v = y * scale;
  if (z < 0) {
    const foldedU = (range - Math.abs(v)) * (u < 0 ? -1 : 1);
    v = (range - Math.abs(u)) * (v < 0 ? -1 : 1);
    u = foldedU;
  }
  const mask = (1 << bits) - 1;
  return ((Math.round(u) + zero) & mask) | (((Math.round(v) + zero) & mask) << bits);
}
