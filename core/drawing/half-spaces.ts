/** Trims points, given as `x, y, z`, by planes `[a, b, c, d]` that are positive on the side that is cut away. */

export type Plane = readonly number[];

function heightOf(plane: Plane, points: ArrayLike<number>, at: number): number {
  return plane[0] * points[at] + plane[1] * points[at + 1] + plane[2] * points[at + 2] + plane[3];
}

/** What is kept of a convex polygon (Sutherland and Hodgman). */
export function trimPolygon(polygon: number[], planes: readonly Plane[]): number[] {
  for (const plane of planes) {
    const kept: number[] = [];
    for (let to = 0, from = polygon.length - 3; to < polygon.length; from = to, to += 3) {
      const before = heightOf(plane, polygon, from);
      const after = heightOf(plane, polygon, to);
      if (before > 0 !== after > 0) {
        const t = before / (before - after);
        for (let i = 0; i < 3; i++) kept.push(polygon[from + i] + (polygon[to + i] - polygon[from + i]) * t);
      }
      if (after <= 0) kept.push(polygon[to], polygon[to + 1], polygon[to + 2]);
    }
    polygon = kept;
  }
  return polygon;
}

/** Shortens a segment in place, and returns whether any of it is kept. */
export function trimSegment(ends: Float64Array, planes: readonly Plane[]): boolean {
  for (const plane of planes) {
    const start = heightOf(plane, ends, 0);
    const end = heightOf(plane, ends, 3);
    if (start > 0 && end > 0) return false;
    if (start <= 0 && end <= 0) continue;
    const t = start / (start - end);
    for (let i = 0; i < 3; i++) ends[start > 0 ? i : i + 3] = ends[i] + (ends[i + 3] - ends[i]) * t;
  }
  return true;
}
