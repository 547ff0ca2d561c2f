import type { LoadContext } from "../load-context";
import { angleAt, normalizeAt } from "../parts/corners";
import { pacedLoop } from "../parts/paced-loop";
import { Polygons } from "../parts/polygons";
import { TripleIndex } from "../parts/triple-index";
import { NONE, type ObjFile } from "./obj-file";

/** Normals that lean further than this from their face, about 87 degrees, were not meant for it. */
const LEAST_COSINE = 0.05;

/** Stands for the smoothing group in the key of a normal that is the file's, turned round. */
const REVERSED = -1;

/** The polygons of a file, with the normals of their corners. */
export class Faces extends Polygons {
  /** The normals that are added after the file's own, by vertex and smoothing group. */
  private added: TripleIndex | undefined;
  private readonly givenNormals: number;

  private constructor(private readonly file: ObjFile) {
    super(file.positions.data, file.corners.data, file.starts.data, 3);
    this.givenNormals = file.normals.length / 3;
  }

  /** Mends the file's normals. Afterwards a face has one at every corner, or none, and then it is flat. */
  static async of(context: LoadContext, file: ObjFile): Promise<Faces> {
    const faces = new Faces(file);
    for (const { primitive, elements } of file.parts()) {
      if (primitive === "triangles") await pacedLoop(context, elements.length, (i) => faces.mend(elements[i]));
    }
    await pacedLoop(context, faces.added?.size ?? 0, (i) => {
      normalizeAt(file.normals.data, (faces.givenNormals + i) * 3);
    });
    return faces;
  }

  private mend(face: number): void {
    const { corners, starts, smoothing, positions } = this.file;
    const { data } = corners;
    const start = starts.data[face];
    const end = starts.data[face + 1];
    const normal = this.inspect(face);
    const cosine = this.meanCosine(start, end, normal);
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
  private meanCosine(start: number, end: number, normal: Float64Array): number {
    const { corners, normals } = this.file;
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

  /** Adds a multiple of a vector to the normal that has a key, and gives that normal's index. */
  private addToNormal(key: number, group: number, vectors: ArrayLike<number>, at: number, weight: number): number {
    const { normals, corners } = this.file;
    const index = this.givenNormals + (this.added ??= new TripleIndex(corners.length / 3)).indexOf(key, group, 0);
    if (index * 3 === normals.length) normals.push3(0, 0, 0);
    for (let axis = 0; axis < 3; axis++) normals.data[index * 3 + axis] += vectors[at + axis] * weight;
    return index;
  }
}
