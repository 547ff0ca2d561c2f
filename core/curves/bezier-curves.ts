import { vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { b2, b3 } from "../math/splines";
import type { Numbers } from "../math/types";
import { Curve, type CurveConfig } from "./curve";

export interface QuadraticBezierCurveConfig extends CurveConfig {
  v0?: Numbers;
  v1?: Numbers;
  v2?: Numbers;
}

/** A Curve from `v0` to `v2` that bends towards `v1`. */
@component("QuadraticBezierCurve")
export class QuadraticBezierCurve extends Curve<QuadraticBezierCurveConfig> {
  /** The start. */
  @property(vec3, [0, 0, 0]) declare v0: Numbers;
  /** The control point. */
  @property(vec3, [0, 0, 0]) declare v1: Numbers;
  /** The end. */
  @property(vec3, [0, 0, 0]) declare v2: Numbers;

  override getPoint(t: number): Float64Array {
    return Float64Array.from([0, 1, 2], (axis) => b2(t, this.v0[axis], this.v1[axis], this.v2[axis]));
  }

  /** A config that makes the same curve. */
  getJSON(): QuadraticBezierCurveConfig {
    return { v0: [...this.v0], v1: [...this.v1], v2: [...this.v2], t: this.t };
  }
}

export interface CubicBezierCurveConfig extends QuadraticBezierCurveConfig {
  v3?: Numbers;
}

/** A Curve that leaves `v0` towards `v1`, and arrives at `v3` from `v2`. */
@component("CubicBezierCurve")
export class CubicBezierCurve extends Curve<CubicBezierCurveConfig> {
  /** The start. */
  @property(vec3, [0, 0, 0]) declare v0: Numbers;
  /** The first control point. */
  @property(vec3, [0, 0, 0]) declare v1: Numbers;
  /** The second control point. */
  @property(vec3, [0, 0, 0]) declare v2: Numbers;
  /** The end. */
  @property(vec3, [0, 0, 0]) declare v3: Numbers;

  override getPoint(t: number): Float64Array {
    return Float64Array.from([0, 1, 2], (axis) => b3(t, this.v0[axis], this.v1[axis], this.v2[axis], this.v3[axis]));
  }

  /** A config that makes the same curve. */
  getJSON(): CubicBezierCurveConfig {
    return { v0: [...this.v0], v1: [...this.v1], v2: [...this.v2], v3: [...this.v3], t: this.t };
  }
}
