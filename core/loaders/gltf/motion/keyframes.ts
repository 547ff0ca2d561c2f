import type { Values } from "../accessors";

export type Interpolation = "LINEAR" | "STEP" | "CUBICSPLINE";

/** A value over time, as an animation sampler of glTF defines it. Before and after its keys, it holds still. */
export class Keyframes {
  private readonly value: Float64Array;

  /**
   * @param times In seconds, never falling.
   * @param values `width` numbers for each key; for a spline, its in-tangent, its value and its out-tangent.
   */
  constructor(
    readonly times: Values,
    private readonly values: Values,
    private readonly width: number,
    private readonly interpolation: Interpolation,
    private readonly isRotation: boolean,
  ) {
    this.value = new Float64Array(width);
  }

  /** The next call overwrites the result. A rotation may need normalising. */
  at(time: number): Float64Array {
    const { times, values, width, value } = this;
    const key = this.keyBefore(time);
    const next = Math.min(key + 1, times.length - 1);
    const span = times[next] - times[key];
    const t = span > 0 && this.interpolation !== "STEP" ? Math.max(0, (time - times[key]) / span) : 0;
    if (this.interpolation === "CUBICSPLINE") {
      const [from, to] = [(key * 3 + 1) * width, (next * 3 + 1) * width];
      // The cubic Hermite basis.
      const rise = t * t * (3 - 2 * t);
      const [leaving, arriving] = [span * t * (1 - t) ** 2, span * t * t * (t - 1)];
      for (let i = 0; i < width; i++) {
        value[i] = (1 - rise) * values[from + i] + rise * values[to + i];
        value[i] += leaving * values[from + width + i] + arriving * values[to - width + i];
      }
    } else {
      const [a, b] = this.isRotation ? this.slerpWeights(key * 4, next * 4, t) : [1 - t, t];
      for (let i = 0; i < width; i++) value[i] = a * values[key * width + i] + b * values[next * width + i];
    }
    return value;
  }

  private keyBefore(time: number): number {
    let [low, high] = [0, this.times.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Of two quaternions, for a steady turn the short way round. */
  private slerpWeights(from: number, to: number, t: number): [number, number] {
    let dot = 0;
    for (let i = 0; i < 4; i++) dot += this.values[from + i] * this.values[to + i];
    const sign = dot < 0 ? -1 : 1;
    if (Math.abs(dot) > 0.99999) return [1 - t, sign * t];
    const angle = Math.acos(Math.abs(dot));
    return [Math.sin((1 - t) * angle) / Math.sin(angle), (sign * Math.sin(t * angle)) / Math.sin(angle)];
  }
}
