import type { Vector } from "../store/types";

/** A ray, and the cone of one pixel around it. Distances along it are in units of `direction`. */
export class Ray {
  private readonly inverse: number[];

  constructor(
    readonly origin: Vector,
    readonly direction: Vector,
    /** What one CSS pixel covers at the origin, and how much more for each unit along. */
    readonly pixelSize = 0,
    readonly pixelGrowth = 0,
  ) {
    this.inverse = [1 / direction[0], 1 / direction[1], 1 / direction[2]];
  }

  pointAt(distance: number): Float64Array {
    const { origin: o, direction: d } = this;
    return Float64Array.of(o[0] + d[0] * distance, o[1] + d[1] * distance, o[2] + d[2] * distance);
  }

  pixelSizeAt(distance: number): number {
    return this.pixelSize + this.pixelGrowth * distance;
  }

  /** The most that one pixel covers anywhere in a box. */
  pixelSizeIn(boxes: Vector, at: number): number {
    let farthest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const along = this.direction[axis];
      farthest += along * (boxes[at + axis + (along > 0 ? 3 : 0)] - this.origin[axis]);
    }
    return this.pixelSizeAt(Math.max(0, farthest));
  }

  meetsBox(boxes: Vector, at: number, margin: number, limit: number): boolean {
    return this.enterBox(boxes, at, margin, limit) < Infinity;
  }

  /** Where it enters a box, grown by `margin`, or Infinity if not within `limit` (the slab method). */
  enterBox(boxes: Vector, at: number, margin: number, limit: number): number {
    let enter = 0;
    let leave = limit;
    for (let axis = 0; axis < 3; axis++) {
      const inverse = this.inverse[axis];
      const low = (boxes[at + axis] - margin - this.origin[axis]) * inverse;
      const high = (boxes[at + axis + 3] + margin - this.origin[axis]) * inverse;
      // A NaN, from a ray that lies in a face of the box, fails both tests and so counts as within.
      const near = inverse < 0 ? high : low;
      const far = inverse < 0 ? low : high;
      if (near > enter) enter = near;
      if (far < leave) leave = far;
    }
    return enter <= leave * (1 + 1e-9) ? enter : Infinity;
  }
}

/** Where a ray meets a primitive. The functions below fill one in, to spare the garbage collector. */
export interface Meeting {
  distance: number;
  /** The weights of the primitive's second and third corners. */
  u: number;
  v: number;
  /** Of a triangle: whether the ray sees it wound anticlockwise. */
  isAnticlockwise: boolean;
  /** Of a segment: how far from it the ray passes. */
  gap: number;
}

/** Rays along an edge that two triangles share must not slip between them. */
const EDGE_SLACK = 1e-9;

/** Möller and Trumbore, 1997. `c` holds the three corners, measured from the ray's origin. */
export function meetTriangle(d: Vector, c: Float64Array, meeting: Meeting): boolean {
  const [ax, ay, az] = [c[3] - c[0], c[4] - c[1], c[5] - c[2]];
  const [bx, by, bz] = [c[6] - c[0], c[7] - c[1], c[8] - c[2]];
  const [px, py, pz] = [d[1] * bz - d[2] * by, d[2] * bx - d[0] * bz, d[0] * by - d[1] * bx];
  const determinant = ax * px + ay * py + az * pz;
  const u = -(c[0] * px + c[1] * py + c[2] * pz) / determinant;
  if (!(u >= -EDGE_SLACK && u <= 1 + EDGE_SLACK)) return false;
  const [qx, qy, qz] = [c[2] * ay - c[1] * az, c[0] * az - c[2] * ax, c[1] * ax - c[0] * ay];
  const v = (d[0] * qx + d[1] * qy + d[2] * qz) / determinant;
  if (!(v >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK)) return false;
  meeting.distance = (bx * qx + by * qy + bz * qz) / determinant;
  meeting.u = u;
  meeting.v = v;
  meeting.isAnticlockwise = determinant > 0;
  return meeting.distance >= 0;
}

/** Finds the point of a segment that passes nearest the ray. `c` holds its two ends, which may be the same. */
export function meetSegment(d: Vector, c: Float64Array, meeting: Meeting): boolean {
  const start = c[0] * d[0] + c[1] * d[1] + c[2] * d[2];
  const run = c[3] * d[0] + c[4] * d[1] + c[5] * d[2] - start;
  // Seen along the ray, the ray is a point and the segment runs from `from` by `by`.
  let fromFrom = 0;
  let fromBy = 0;
  let byBy = 0;
  for (let axis = 0; axis < 3; axis++) {
    const from = c[axis] - d[axis] * start;
    const by = c[axis + 3] - c[axis] - d[axis] * run;
    fromFrom += from * from;
    fromBy += from * by;
    byBy += by * by;
  }
  const u = byBy > 0 ? Math.min(1, Math.max(0, -fromBy / byBy)) : Number(run < 0);
  meeting.distance = start + run * u;
  meeting.u = u;
  meeting.v = 0;
  meeting.gap = Math.sqrt(Math.max(0, fromFrom + u * (2 * fromBy + u * byBy)));
  return meeting.distance >= 0;
}
