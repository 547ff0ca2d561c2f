import type { Vector } from "../../math/types";
import type { ObjectTable } from "../../store/object-table";

/** The step between floats, as a share of their size, with room for a few roundings. */
const FLOAT_ERROR = 4e-7;

/** Triangles in the world, in doubles. A mirrored mesh's are wound as they were before the mirror. */
export class Triangles {
  /** Measured from `origin`, so that a part far from zero loses no precision. */
  readonly positions: Float64Array;
  readonly indices: Uint32Array;
  readonly count: number;
  /** The longest side of their box. */
  readonly size: number;
  /** How far a vertex may lie from where it was meant to be. */
  readonly rounding: number;

  /** @param rows Of the store, each with triangles. */
  constructor(
    objects: ObjectTable,
    rows: number[],
    readonly origin: Vector,
  ) {
    const shapes = rows.map((row) => objects.shape(row));
    const positions = new Float64Array(shapes.reduce((sum, shape) => sum + shape.vertexCount * 3, 0));
    const indices = new Uint32Array(shapes.reduce((sum, shape) => sum + shape.indices.length, 0));
    let [at, corner, magnitude] = [0, 0, 0];
    rows.forEach((row, i) => {
      const { positions: p, indices: own, bounds } = shapes[i];
      const m = objects.axes.subarray(row * 9, row * 9 + 9);
      const order = objects.isMirrored(row) ? [0, 1, -1] : [0, 0, 0];
      for (let k = 0; k < own.length; k++) indices[corner++] = own[k + order[k % 3]] + at / 3;
      for (let k = 0; k < p.length; k += 3) {
        for (let axis = 0; axis < 3; axis++) {
          const shift = objects.translations[row * 3 + axis] - origin[axis];
          positions[at++] = m[axis] * p[k] + m[3 + axis] * p[k + 1] + m[6 + axis] * p[k + 2] + shift;
        }
      }
      magnitude = Math.max(magnitude, Math.max(...bounds.map(Math.abs)) * objects.scaleOf(row));
    });
    const extents = [0, 1, 2].map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let k = axis; k < positions.length; k += 3) {
        low = Math.min(low, positions[k]);
        high = Math.max(high, positions[k]);
      }
      return high - low;
    });
    this.positions = positions;
    this.indices = indices;
    this.count = Math.floor(indices.length / 3);
    this.size = Math.max(0, ...extents);
    this.rounding = Math.max(magnitude, this.size) * FLOAT_ERROR;
  }

  point(vertex: number): number[] {
    const { positions } = this;
    return [positions[vertex * 3], positions[vertex * 3 + 1], positions[vertex * 3 + 2]];
  }

  cornersOf(triangle: number): number[][] {
    return [0, 1, 2].map((i) => this.point(this.indices[triangle * 3 + i]));
  }

  /** Its normal, as long as its area is large. */
  areaVector(triangle: number): number[] {
    const { positions: p, indices } = this;
    const a = indices[triangle * 3] * 3;
    const b = indices[triangle * 3 + 1] * 3;
    const c = indices[triangle * 3 + 2] * 3;
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    return [(uy * vz - uz * vy) / 2, (uz * vx - ux * vz) / 2, (ux * vy - uy * vx) / 2];
  }

  /** Of some, or of all. */
  area(triangles: Iterable<number> = new Uint8Array(this.count).keys()): number {
    let sum = 0;
    for (const triangle of triangles) {
      const [x, y, z] = this.areaVector(triangle);
      sum += Math.sqrt(x * x + y * y + z * z);
    }
    return sum;
  }
}
