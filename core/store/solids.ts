import { IN_OPAQUE, IS_CLIPPABLE } from "./layout";
import type { ObjectTable } from "./object-table";
import type { Shape } from "./shape";

/** The share of a surface's flux that may leak before it counts as open. */
const LEAK = 2e-4;

/**
 * The volume that a shape encloses, negative when it is wound inside out, or 0 when it is not closed.
 *
 * By the divergence theorem a closed surface has ∮ n dA = 0 and ∮ x nᵀ dA = V·I. Testing that, and not the pairing
 * of edges, accepts the T-junctions that Boolean operations leave in building models.
 */
export function enclosedVolume({ positions, indices, bounds, topology }: Shape): number {
  if (topology !== "triangles") return 0;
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
  const isClosed = flux.every((value, i) => Math.abs(value - (i % 4 === 0 ? volume : 0)) <= area * LEAK);
  return isClosed ? volume * size[0] * size[1] * size[2] : 0;
}

/** Whether a clip's cap fills the cut of a row: an opaque, closed solid whose front faces look outwards. */
export function takesCap(objects: ObjectTable, row: number): boolean {
  const wanted = IN_OPAQUE | IS_CLIPPABLE;
  if ((objects.flags[row] & wanted) !== wanted || objects.placements[row]) return false;
  return objects.shape(row).derive(enclosedVolume) * (objects.surface(row).variant.clockwise ? -1 : 1) > 0;
}
