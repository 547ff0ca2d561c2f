import type { Shape } from "../store/shape";

/** The fraction of a surface's flux that may leak before it counts as open. */
const LEAK = 2e-4;

/**
 * Whether a shape's triangles enclose a volume by themselves.
 *
 * By the divergence theorem a closed surface has ∮ n dA = 0 and ∮ x nᵀ dA = V·I. Testing that, and not the pairing
 * of edges, accepts the T-junctions that Boolean operations leave in building models.
 */
export function isClosed({ positions, indices, bounds }: Shape): boolean {
  const flux = new Float64Array(12);
  const size = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
  const [u, v, center] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  let area = 0;
  // In the unit cube, so that a thin plate is judged like any other solid.
  for (let i = 0; i < indices.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[indices[i] * 3 + axis];
      u[axis] = (positions[indices[i + 1] * 3 + axis] - a) / size[axis];
      v[axis] = (positions[indices[i + 2] * 3 + axis] - a) / size[axis];
      center[axis] = (a - bounds[axis]) / size[axis] - 0.5 + (u[axis] + v[axis]) / 3;
    }
    for (let axis = 0; axis < 3; axis++) {
      const normal = (u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]) / 2;
      area += Math.abs(normal);
      flux[9 + axis] += normal;
      for (let other = 0; other < 3; other++) flux[axis * 3 + other] += normal * center[other];
    }
  }
  const volume = (flux[0] + flux[4] + flux[8]) / 3;
  return flux.every((value, i) => Math.abs(value - (i % 4 === 0 ? volume : 0)) <= area * LEAK);
}
