import { type Kind, expected, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { clamp } from "../math/scalar";
import { catmullRomInterpolate } from "../math/splines";
import type { Numbers } from "../math/types";
import { Curve, type CurveConfig } from "./curve";

export interface SplineCurveConfig extends CurveConfig {
  points?: Numbers[];
}

const pointList: Kind<Numbers[]> = (value, owner) =>
  Array.isArray(value) ? value.map((point) => [...vec3(point, owner)]) : expected("a list of points", value);

/** A smooth Curve through a list of points, which it passes at even steps of t: a Catmull-Rom spline. */
@component("SplineCurve")
export class SplineCurve extends Curve<SplineCurveConfig> {
  /** The points that it passes through. After changing the list, set it again. */
  @property(pointList, null) declare points: Numbers[];

  override init(cfg: SplineCurveConfig): void {
    super.init(cfg);
    this.points ??= [];
  }

  override getPoint(t: number): Float64Array | null {
    const last = this.points.length - 1;
    if (last < 0) return null;
    const place = clamp(t || 0, 0, 1) * last;
    const index = Math.floor(place);
    const [a, b, c, d] = [-1, 0, 1, 2].map((step) => this.points[clamp(index + step, 0, last)]);
    return Float64Array.from([0, 1, 2], (i) => catmullRomInterpolate(a[i], b[i], c[i], d[i], place - index));
  }

  /** A config that makes the same curve. */
  getJSON(): SplineCurveConfig {
    return { points: this.points.map((point) => [...point]), t: this.t };
  }

  /** @internal */
  override _changed(name: string): void {
    if (this.points) super._changed(name);
    else this.points = [];
  }
}
