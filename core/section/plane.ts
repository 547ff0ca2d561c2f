import { cross3Vec3, normalizeVec3 } from "../math/vector";

/** A plane with coordinates of its own. Seen from the side that is cut away, x runs right and y up. */
export class SectionPlane {
  /** `[a, b, c, d]` in the world, with a unit normal. */
  readonly equation: Float64Array;
  readonly xAxis: ArrayLike<number>;
  readonly yAxis: ArrayLike<number>;

  /** @param up What y runs along, as nearly as the plane allows. */
  constructor(
    equation: ArrayLike<number>,
    up: ArrayLike<number> = Math.abs(equation[1]) > 0.9 ? [0, 0, -1] : [0, 1, 0],
  ) {
    const normal = (this.equation = Float64Array.from(equation));
    this.xAxis = normalizeVec3(cross3Vec3(up, normal, [0, 0, 0]));
    this.yAxis = cross3Vec3(normal, this.xAxis, [0, 0, 0]);
  }

  equals(equation: ArrayLike<number>): boolean {
    return this.equation.every((value, i) => value === equation[i]);
  }

  toWorld(x: number, y: number): Float64Array {
    const { equation, xAxis, yAxis } = this;
    return new Float64Array(3).map((_, i) => x * xAxis[i] + y * yAxis[i] - equation[3] * equation[i]);
  }

  /** Of the point of the plane that is nearest a point of the world. */
  fromWorld(point: ArrayLike<number>): [x: number, y: number] {
    return [dotAt(this.xAxis, point, 0), dotAt(this.yAxis, point, 0)];
  }
}

export function dotAt(vector: ArrayLike<number>, vectors: ArrayLike<number>, at: number): number {
  return vector[0] * vectors[at] + vector[1] * vectors[at + 1] + vector[2] * vectors[at + 2];
}
