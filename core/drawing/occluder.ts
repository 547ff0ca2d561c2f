import Flatbush from "flatbush";
import type { Body } from "./bodies";
import { type Plane, trimPolygon, trimSegment } from "./half-spaces";

/** A triangle is three lines `a, b, c`, positive inside it; a plane `a, b, c, d`, positive behind it; and its corners. */
const PLANE = 9;
const CORNERS = 13;
const STRIDE = 22;

/** Up to this many triangles are quicker to go through than to index. */
const FEW = 24;

/** Of the corners of one triangle, behind the plane of another. */
const depths = new Float64Array(3);

/**
 * The triangles of a body, each as the prism of space that it hides. All four sides of a prism are measured in true
 * distances, so one tolerance serves a face seen square on and one seen almost from its edge.
 */
export class Occluder {
  readonly count: number;
  private readonly prisms: Float64Array;
  private readonly index: Flatbush | null = null;
  private readonly all: number[] = [];
  private readonly tolerance: number;

  constructor(body: Body) {
    const { triangles, planes } = body;
    const points = body.points();
    const prisms: number[] = [];
    const extents: number[] = [];
    this.tolerance = body.tolerance;
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = [triangles[i] * 3, triangles[i + 1] * 3, triangles[i + 2] * 3];
      if (planes.length === 0) {
        addPrism(prisms, extents, points, a, b, c, body.tolerance);
        continue;
      }
      const corners: number[] = [];
      for (const at of [a, b, c]) corners.push(points[at], points[at + 1], points[at + 2]);
      const kept = trimPolygon(corners, planes);
      for (let at = 6; at < kept.length; at += 3) addPrism(prisms, extents, kept, 0, at - 3, at, body.tolerance);
    }
    this.prisms = Float64Array.from(prisms);
    const count = (this.count = extents.length / 4);
    if (count <= FEW) {
      this.all = Array.from({ length: count }, (_, i) => i);
      return;
    }
    this.index = new Flatbush(count, 8);
    for (let i = 0; i < extents.length; i += 4)
      this.index.add(extents[i], extents[i + 1], extents[i + 2], extents[i + 3]);
    this.index.finish();
  }

  /** The triangles that may overlap a rectangle. */
  near(left: number, bottom: number, right: number, top: number): readonly number[] {
    const margin = this.tolerance;
    return this.index?.search(left - margin, bottom - margin, right + margin, top + margin) ?? this.all;
  }

  /**
   * Finds the stretch of a segment that a triangle hides, from 0 to 1, and returns whether there is one. What lies
   * straight behind the triangle's border is hidden. What lies in its plane is not.
   */
  hides(triangle: number, ends: Float64Array, ownTolerance: number, stretch: Float64Array): boolean {
    const { prisms: p } = this;
    const tolerance = this.tolerance + ownTolerance;
    let from = 0;
    let to = 1;
    for (let side = 0, at = triangle * STRIDE; side < 4; side++, at += 3) {
      const isPlane = side === 3;
      let start = p[at] * ends[0] + p[at + 1] * ends[1] + (isPlane ? p[at + 2] * ends[2] + p[at + 3] : p[at + 2]);
      let end = p[at] * ends[3] + p[at + 1] * ends[4] + (isPlane ? p[at + 2] * ends[5] + p[at + 3] : p[at + 2]);
      if (Math.abs(start) <= tolerance) start = 0;
      if (Math.abs(end) <= tolerance) end = 0;
      if (start <= 0 && end <= 0 && (isPlane || start + end < 0)) return false;
      if (start < 0) from = Math.max(from, start / (start - end));
      else if (end < 0) to = Math.min(to, start / (start - end));
    }
    stretch[0] = from;
    stretch[1] = to;
    return from < to;
  }

  /** `x, y, z` three times. */
  cornersOf(triangle: number): Float64Array {
    return this.prisms.subarray(triangle * STRIDE + CORNERS, (triangle + 1) * STRIDE);
  }

  /**
   * Finds the segment along which another triangle passes through one of its own, and returns whether there is one.
   * Triangles that only touch have none: the edge at which they do is drawn already.
   */
  meets(triangle: number, corners: Float64Array, ownTolerance: number, ends: Float64Array): boolean {
    const { prisms: p } = this;
    const tolerance = this.tolerance + ownTolerance;
    const at = triangle * STRIDE;
    for (let i = 0, q = at + PLANE; i < 3; i++)
      depths[i] = p[q] * corners[i * 3] + p[q + 1] * corners[i * 3 + 1] + p[q + 2] * corners[i * 3 + 2] + p[q + 3];
    if (
      Math.min(depths[0], depths[1], depths[2]) >= -tolerance ||
      Math.max(depths[0], depths[1], depths[2]) <= tolerance
    )
      return false;
    for (let from = 2, to = 0, end = 0; to < 3; from = to++) {
      if (depths[from] > 0 === depths[to] > 0) continue;
      const t = depths[from] / (depths[from] - depths[to]);
      for (let i = 0; i < 3; i++) ends[end++] = corners[from * 3 + i] * (1 - t) + corners[to * 3 + i] * t;
    }
    const sides: Plane[] = [];
    for (let side = at; side < at + PLANE; side += 3) {
      const inside = (end: number): number => p[side] * ends[end] + p[side + 1] * ends[end + 1] + p[side + 2];
      if (Math.max(inside(0), inside(3)) <= tolerance) return false;
      sides.push([-p[side], -p[side + 1], 0, -p[side + 2]]);
    }
    return trimSegment(ends, sides);
  }

  /** Whether one triangle hides the whole of a box. */
  hidesBox(box: ArrayLike<number>, tolerance: number): boolean {
    const { prisms: p } = this;
    const least = (at: number): number => p[at] * box[p[at] > 0 ? 0 : 3] + p[at + 1] * box[p[at + 1] > 0 ? 1 : 4];
    return this.near(box[0], box[1], box[0], box[1]).some((triangle) => {
      const at = triangle * STRIDE;
      for (let side = at; side < at + PLANE; side += 3) if (least(side) + p[side + 2] < 0) return false;
      return least(at + PLANE) + p[at + PLANE + 2] * box[5] + p[at + PLANE + 3] > this.tolerance + tolerance;
    });
  }
}

/** Passes over a triangle that is seen from its edge. */
function addPrism(
  prisms: number[],
  extents: number[],
  p: ArrayLike<number>,
  a: number,
  b: number,
  c: number,
  tolerance: number,
): void {
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const nz = ux * vy - uy * vx;
  if (!(Math.abs(nz) > (tolerance / 8) * (Math.abs(ux) + Math.abs(uy) + Math.abs(vx) + Math.abs(vy)))) return;
  const turn = Math.sign(nz);
  addSide(prisms, p, a, b, turn);
  addSide(prisms, p, b, c, turn);
  addSide(prisms, p, c, a, turn);
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const scale = -turn / Math.sqrt(nx * nx + ny * ny + nz * nz);
  prisms.push(nx * scale, ny * scale, nz * scale, -(nx * p[a] + ny * p[a + 1] + nz * p[a + 2]) * scale);
  prisms.push(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2]);
  extents.push(Math.min(p[a], p[b], p[c]), Math.min(p[a + 1], p[b + 1], p[c + 1]));
  extents.push(Math.max(p[a], p[b], p[c]), Math.max(p[a + 1], p[b + 1], p[c + 1]));
}

function addSide(prisms: number[], p: ArrayLike<number>, from: number, to: number, turn: number): void {
  const dx = p[to] - p[from];
  const dy = p[to + 1] - p[from + 1];
  const scale = turn / Math.sqrt(dx * dx + dy * dy);
  prisms.push(-dy * scale, dx * scale, (dy * p[from] - dx * p[from + 1]) * scale);
}
