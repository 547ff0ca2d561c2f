import type { Shape } from "./shape";

/** The fraction of a surface's flux that may leak before it counts as open. */
const LEAK = 2e-4;

/** ∮ x nᵀ dA, column by column, and then ∮ n dA. */
const flux = new Float64Array(12);

/**
 * The share of its box that a shape's triangles enclose: negative if they are wound inside out, and NaN if they are
 * not closed.
 *
 * By the divergence theorem a closed surface has ∮ n dA = 0 and ∮ x nᵀ dA = V·I. Testing that, and not the pairing
 * of edges, accepts the T-junctions that Boolean operations leave in building models.
 */
function enclosedShare({ slab: p, boundsAt: low, positionsAt, indices }: Shape): number {
  // In the unit cube, so that a thin plate is judged like any other solid.
  const sx = 1 / (p[low + 3] - p[low]);
  const sy = 1 / (p[low + 4] - p[low + 1]);
  const sz = 1 / (p[low + 5] - p[low + 2]);
  let area = 0;
  const add = (at: number, normal: number, x: number, y: number, z: number): void => {
    area += Math.abs(normal);
    flux[at * 3] += normal * x;
    flux[at * 3 + 1] += normal * y;
    flux[at * 3 + 2] += normal * z;
    flux[9 + at] += normal;
  };
  flux.fill(0);
  for (let i = 0; i < indices.length; i += 3) {
    const a = positionsAt + indices[i] * 3;
    const b = positionsAt + indices[i + 1] * 3;
    const c = positionsAt + indices[i + 2] * 3;
    const [ux, uy, uz] = [(p[b] - p[a]) * sx, (p[b + 1] - p[a + 1]) * sy, (p[b + 2] - p[a + 2]) * sz];
    const [vx, vy, vz] = [(p[c] - p[a]) * sx, (p[c + 1] - p[a + 1]) * sy, (p[c + 2] - p[a + 2]) * sz];
    const x = (p[a] - p[low]) * sx - 0.5 + (ux + vx) / 3;
    const y = (p[a + 1] - p[low + 1]) * sy - 0.5 + (uy + vy) / 3;
    const z = (p[a + 2] - p[low + 2]) * sz - 0.5 + (uz + vz) / 3;
    add(0, (uy * vz - uz * vy) / 2, x, y, z);
    add(1, (uz * vx - ux * vz) / 2, x, y, z);
    add(2, (ux * vy - uy * vx) / 2, x, y, z);
  }
  const volume = (flux[0] + flux[4] + flux[8]) / 3;
  return flux.every((value, i) => Math.abs(value - (i % 4 === 0 ? volume : 0)) <= area * LEAK) ? volume : NaN;
}

/** Whether a shape's triangles enclose a volume by themselves. */
export function isClosed(shape: Shape): boolean {
  return !Number.isNaN(enclosedShare(shape));
}

/** Whether they do, and face outwards, so that their backs show only from within. */
export function isSolid(shape: Shape): boolean {
  return enclosedShare(shape) > LEAK;
}
