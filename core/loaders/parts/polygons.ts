import earcut from "earcut";
import { addAreaNormal, normalizeAt } from "./corners";
import type { NumberList } from "./number-list";

/** Cutting up a concave face takes quadratic time at worst: a second or so at this size. */
const MOST_CONCAVE_CORNERS = 20_000;

/** Faces with any number of corners, and their triangles. `inspect` each, then `prepare`, and then `triangulate`. */
export class Polygons {
  private readonly normal = new Float64Array(3);
  private readonly turn = new Float64Array(3);
  private readonly concave = new Set<number>();

  /**
   * @param corners `stride` numbers for each corner, of which the first is its vertex.
   * @param starts Where each face starts in `corners`, and where the last ends.
   */
  constructor(
    private readonly positions: Float64Array,
    private readonly corners: ArrayLike<number>,
    private readonly starts: Uint32Array,
    private readonly stride: number,
  ) {}

  /** One long, or zero for a face with no area. The next call overwrites it. */
  normalOf(face: number): Float64Array {
    const { positions, corners, starts, stride } = this;
    const start = starts[face];
    const normal = this.normal.fill(0);
    for (let at = start + stride * 2; at < starts[face + 1]; at += stride) {
      addAreaNormal(positions, corners[start], corners[at - stride], corners[at], normal);
    }
    normalizeAt(normal, 0);
    return normal;
  }

  /** Notes whether a face is concave, and gives its normal. */
  inspect(face: number): Float64Array {
    const start = this.starts[face];
    const end = this.starts[face + 1];
    const count = (end - start) / this.stride;
    const normal = this.normalOf(face);
    if (count <= 3 || this.isConvex(start, end)) return normal;
    if (count > MOST_CONCAVE_CORNERS) {
      throw new Error(
        `a concave face has ${count} corners, over the limit of ${MOST_CONCAVE_CORNERS}; export it as triangles`,
      );
    }
    this.concave.add(face);
    return normal;
  }

  /** Adds a face's triangles to `indices`, given the vertex that each of its corners has become. */
  triangulate(face: number, vertices: number[], count: number, indices: NumberList<Uint32Array>): void {
    if (count === 3 || !this.concave.has(face)) {
      for (let i = 2; i < count; i++) indices.push3(vertices[0], vertices[i - 1], vertices[i]);
      return;
    }
    const points = this.flatten(face);
    const triangles = earcut(points);
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = triangles.slice(i, i + 3);
      const [x, y] = [points[a * 2], points[a * 2 + 1]];
      const area = (points[b * 2] - x) * (points[c * 2 + 1] - y) - (points[c * 2] - x) * (points[b * 2 + 1] - y);
      indices.push3(vertices[a], vertices[area < 0 ? c : b], vertices[area < 0 ? b : c]);
    }
  }

  /** The face as it is seen from the front, along the axis that is nearest to its normal. */
  private flatten(face: number): number[] {
    const { positions, corners, starts, stride } = this;
    const normal = this.normalOf(face);
    const lengths = normal.map(Math.abs);
    const axis = lengths.indexOf(Math.max(...lengths));
    const points = [];
    for (let at = starts[face]; at < starts[face + 1]; at += stride) {
      const position = corners[at] * 3;
      points.push(
        positions[position + ((axis + 1) % 3)],
        positions[position + ((axis + 2) % 3)] * Math.sign(normal[axis]),
      );
    }
    return points;
  }

  /** Whether it turns about `normal` the same way at every corner. A corner that is there twice counts once. */
  private isConvex(start: number, end: number): boolean {
    const { positions, corners, normal, turn } = this;
    let before = -1;
    let middle = -1;
    for (let at = start; at < end * 2 - start; at += this.stride) {
      const after = corners[at < end ? at : at - end + start];
      if (after === middle) continue;
      if (before >= 0) {
        addAreaNormal(positions, before, middle, after, turn.fill(0));
        if (turn[0] * normal[0] + turn[1] * normal[1] + turn[2] * normal[2] < 0) return false;
        if (at > end) break;
      }
      before = middle;
      middle = after;
    }
    return true;
  }
}
