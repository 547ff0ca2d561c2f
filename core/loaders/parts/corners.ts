/** Measuring the faces of a mesh. A vertex is given by its number among `positions`. */

/** Adds to `sum` the normal of a triangle, whose length is twice its area. */
export function addAreaNormal(positions: Float64Array, a: number, b: number, c: number, sum: Float64Array): void {
  const x = positions[a * 3];
  const y = positions[a * 3 + 1];
  const z = positions[a * 3 + 2];
  const ux = positions[b * 3] - x;
  const uy = positions[b * 3 + 1] - y;
  const uz = positions[b * 3 + 2] - z;
  const vx = positions[c * 3] - x;
  const vy = positions[c * 3 + 1] - y;
  const vz = positions[c * 3 + 2] - z;
  sum[0] += uy * vz - uz * vy;
  sum[1] += uz * vx - ux * vz;
  sum[2] += ux * vy - uy * vx;
}

/** The angle at a vertex, in radians. As the weight of a face's normal, it does not depend on how faces are cut up. */
export function angleAt(positions: Float64Array, vertex: number, previous: number, next: number): number {
  let dot = 0;
  let toPrevious = 0;
  let toNext = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = positions[previous * 3 + axis] - positions[vertex * 3 + axis];
    const v = positions[next * 3 + axis] - positions[vertex * 3 + axis];
    dot += u * v;
    toPrevious += u * u;
    toNext += v * v;
  }
  return Math.acos(Math.max(-1, Math.min(1, dot / Math.sqrt(toPrevious * toNext)))) || 0;
}

/** Makes the vector at `at` one long. One that has no direction becomes zero, and gives false. */
export function normalizeAt(vectors: Float64Array | Float32Array, at: number): boolean {
  const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
  const hasDirection = length > 0 && length < Infinity;
  for (let axis = at; axis < at + 3; axis++) vectors[axis] = hasDirection ? vectors[axis] / length : 0;
  return hasDirection;
}
