import type { LoadContext } from "../load-context";
import { addAreaNormal, angleAt, normalizeAt } from "../parts/corners";
import type { NumberList } from "../parts/number-list";
import { pacedLoop } from "../parts/paced-loop";
import { TripleIndex } from "../parts/triple-index";
import { NONE, type ObjFile } from "./obj-file";

/** Normals that lean further than this from their face, about 87 degrees, were not meant for it. */
const LEAST_COSINE = 0.05;

/** Cutting up a concave face takes quadratic time at worst: a second or so at this size. */
const MOST_CONCAVE_CORNERS = 20_000;

/** Stands for the smoothing group in the key of a normal that is the file's, turned round. */
const REVERSED = -1;

type Earcut = (points: number[]) => number[];

/** The polygons of a file: their normals, and their triangles. */
export class Faces {
  private readonly normal = new Float64Array(3);
  private readonly turn = new Float64Array(3);
  private readonly concave = new Set<number>();
  private earcut: Earcut | undefined;
  /** The normals that are added after the file's own, by vertex and smoothing group. */
  private added: TripleIndex | undefined;
  private readonly givenNormals: number;

  private constructor(private readonly file: ObjFile) {
    this.givenNormals = file.normals.length / 3;
  }

  /** Mends the file's normals. Afterwards a face has one at every corner, or none, and then it is flat. */
  static async of(context: LoadContext, file: ObjFile): Promise<Faces> {
    const faces = new Faces(file);
    for (const { primitive, elements } of file.parts()) {
      if (primitive === "triangles") await pacedLoop(context, elements.length, (i) => faces.inspect(elements[i]));
    }
    await pacedLoop(context, faces.added?.size ?? 0, (i) => {
      normalizeAt(file.normals.data, (faces.givenNormals + i) * 3);
    });
    if (faces.concave.size > 0) faces.earcut = (await context.wait(import("earcut"))).default;
    return faces;
  }

  /** One long, or zero for a face with no area. The next call overwrites it. */
  normalOf(face: number): Float64Array {
    const { positions, corners, starts } = this.file;
    const start = starts.data[face];
    const normal = this.normal.fill(0);
    for (let at = start + 6; at < starts.data[face + 1]; at += 3) {
      addAreaNormal(positions.data, corners.data[start], corners.data[at - 3], corners.data[at], normal);
    }
    normalizeAt(normal, 0);
    return normal;
  }

  /** Adds a face's triangles to `indices`, given the vertex that each of its corners has become. */
  triangulate(face: number, vertices: number[], count: number, indices: NumberList<Uint32Array>): void {
    if (count === 3 || !this.earcut || !this.concave.has(face)) {
      for (let i = 2; i < count; i++) indices.push3(vertices[0], vertices[i - 1], vertices[i]);
      return;
    }
    const points = this.flatten(face);
    const triangles = this.earcut(points);
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = triangles.slice(i, i + 3);
      const [x, y] = [points[a * 2], points[a * 2 + 1]];
      const area = (points[b * 2] - x) * (points[c * 2 + 1] - y) - (points[c * 2] - x) * (points[b * 2 + 1] - y);
      indices.push3(vertices[a], vertices[area < 0 ? c : b], vertices[area < 0 ? b : c]);
    }
  }

  /** The face as it is seen from the front, along the axis that is nearest to its normal. */
  private flatten(face: number): number[] {
    const { positions, corners, starts } = this.file;
    const normal = this.normalOf(face);
    const lengths = normal.map(Math.abs);
    const axis = lengths.indexOf(Math.max(...lengths));
    const points = [];
    for (let at = starts.data[face]; at < starts.data[face + 1]; at += 3) {
      const position = corners.data[at] * 3;
      points.push(
        positions.data[position + ((axis + 1) % 3)],
        positions.data[position + ((axis + 2) % 3)] * Math.sign(normal[axis]),
      );
    }
    return points;
  }

  private inspect(face: number): void {
    const { corners, starts, smoothing, positions } = this.file;
    const { data } = corners;
    const start = starts.data[face];
    const end = starts.data[face + 1];
    const normal = this.normalOf(face);
    if (end - start > 9 && !this.isConvex(start, end)) {
      const count = (end - start) / 3;
      if (count > MOST_CONCAVE_CORNERS) {
        throw new Error(
          `a concave face has ${count} corners, over the limit of ${MOST_CONCAVE_CORNERS}; export it as triangles`,
        );
      }
      this.concave.add(face);
    }

    const cosine = this.meanCosine(start, end);
    if (cosine >= LEAST_COSINE) return;
    const group = smoothing.data[face];
    for (let at = start; at < end; at += 3) {
      if (cosine <= -LEAST_COSINE) {
        // A mirrored part. Which side is its front stays as the winding says.
        const given = data[at + 2];
        data[at + 2] = this.addToNormal(given, REVERSED, this.file.normals.data, given * 3, -1);
      } else if (group) {
        const angle = angleAt(
          positions.data,
          data[at],
          data[at > start ? at - 3 : end - 3],
          data[at + 3 < end ? at + 3 : start],
        );
        data[at + 2] = this.addToNormal(data[at], group, normal, 0, angle);
      } else {
        data[at + 2] = NONE;
      }
    }
  }

  /** How well the file's normals agree with `normal`. NaN if a corner has none. */
  private meanCosine(start: number, end: number): number {
    const { corners, normals } = this.file;
    const { normal } = this;
    let sum = 0;
    for (let at = start; at < end; at += 3) {
      const index = corners.data[at + 2];
      if (index === NONE || index >= this.givenNormals) return NaN;
      const x = normals.data[index * 3];
      const y = normals.data[index * 3 + 1];
      const z = normals.data[index * 3 + 2];
      if (x === 0 && y === 0 && z === 0) return NaN;
      sum += x * normal[0] + y * normal[1] + z * normal[2];
    }
    return (sum * 3) / (end - start);
  }

  /** Whether it turns about `normal` the same way at every corner. A corner that is there twice counts once. */
  private isConvex(start: number, end: number): boolean {
    const { positions, corners } = this.file;
    const { normal, turn } = this;
    let before = NONE;
    let middle = NONE;
    for (let at = start; at < end * 2 - start; at += 3) {
      const after = corners.data[at < end ? at : at - end + start];
      if (after === middle) continue;
      if (before !== NONE) {
        addAreaNormal(positions.data, before, middle, after, turn.fill(0));
        if (turn[0] * normal[0] + turn[1] * normal[1] + turn[2] * normal[2] < 0) return false;
        if (at > end) break;
      }
      before = middle;
      middle = after;
    }
    return true;
  }

  /** Adds a multiple of a vector to the normal that has a key, and gives that normal's index. */
  private addToNormal(key: number, group: number, vectors: ArrayLike<number>, at: number, weight: number): number {
    const { normals, corners } = this.file;
    const index = this.givenNormals + (this.added ??= new TripleIndex(corners.length / 3)).indexOf(key, group, 0);
    if (index * 3 === normals.length) normals.push3(0, 0, 0);
    for (let axis = 0; axis < 3; axis++) normals.data[index * 3 + axis] += vectors[at + axis] * weight;
    return index;
  }
}
