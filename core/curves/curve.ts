import { Component, type ComponentConfig } from "../component/component";
import { fraction } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { clamp } from "../math/scalar";
import { distVec3, normalizeVec3, subVec3, vec3 } from "../math/vector";

export interface CurveConfig extends ComponentConfig {
  t?: number;
}

/** How many straight pieces stand in for a curve when it is measured. */
const PIECES = 200;
/** A tangent is the direction between the points this far before and after t. */
const TANGENT_SPAN = 1e-4;

/** Given the distance up to the end of each piece: the piece that a distance falls in, and how much of it is covered. */
export function locate(ends: readonly number[], distance: number): [index: number, fraction: number] {
  let [low, high] = [0, ends.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle] < distance) low = middle + 1;
    else high = middle;
  }
  const start = ends[low - 1] ?? 0;
  return [low, clamp((distance - start) / (ends[low] - start) || 0, 0, 1)];
}

/**
 * A line through space, from t = 0 to t = 1. A subclass gives `getPoint`, and gets the rest.
 *
 * Setting `t`, or changing the shape, fires `point` and `tangent`:
 *
 * ```ts
 * curve.on("point", (point) => (mesh.position = point));
 * scene.on("tick", ({ time, startTime }) => (curve.t = (time - startTime) / 5000));
 * ```
 */
@component("Curve")
export class Curve<Config extends CurveConfig = CurveConfig> extends Component<Config> {
  /** The current place along it, clamped to 0..1. */
  @property(fraction, 0) declare t: number;

  declare private _ends: number[] | undefined;

  /** The point at `t`. */
  get point(): Float64Array | null {
    return this.getPoint(this.t);
  }

  /** The direction at `t`. */
  get tangent(): Float64Array {
    return this.getTangent();
  }

  /** Its length in world units. */
  get length(): number {
    return this._pieceEnds().at(-1) ?? 0;
  }

  /** The point at a given t. Null for a curve that has no shape yet. */
  getPoint(_t: number): Float64Array | null {
    return null;
  }

  /** The direction at a given t, of length 1. Zero where the curve does not move. */
  getTangent(t = this.t): Float64Array {
    const [before, after] = [-1, 1].map((side) => this.getPoint(clamp(clamp(t, 0, 1) + side * TANGENT_SPAN, 0, 1)));
    return before && after ? normalizeVec3(subVec3(after, before, vec3())) : vec3();
  }

  /** The point at a fraction of its length. */
  getPointAt(u: number): Float64Array | null {
    return this.getPoint(this.getUToTMapping(u));
  }

  /** Points at even steps of t, both ends included. */
  getPoints(divisions?: number): Float64Array[] {
    return this._sample(divisions, (t) => this.getPoint(t));
  }

  /** Points at even steps of its length, both ends included. */
  getSpacedPoints(divisions?: number): Float64Array[] {
    return this._sample(divisions, (u) => this.getPointAt(u));
  }

  /** The t at a fraction of its length, or else at a distance along it. */
  getUToTMapping(u: number, distance?: number): number {
    const ends = this._pieceEnds();
    const [index, covered] = locate(ends, distance || u * this.length);
    return ends.length ? (index + covered) / ends.length : 0;
  }

  /** @internal The distance from the start to the end of each piece. */
  _pieceEnds(): number[] {
    if (!this._ends?.length) {
      const points = this.getPoints(PIECES);
      let distance = 0;
      this._ends = points.slice(1).map((point, i) => (distance += distVec3(points[i], point)));
    }
    return this._ends;
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "meta") return;
    if (name !== "t") {
      this._ends = undefined;
      this._notifyDependents();
    }
    this._announce("point");
    this._announce("tangent");
  }

  private _sample(divisions: number | undefined, pointAt: (fraction: number) => Float64Array | null): Float64Array[] {
    const steps = Math.max(1, Math.round(divisions || 5));
    return Array.from({ length: steps + 1 }, (_, i) => pointAt(i / steps)).filter((point) => point !== null);
  }
}
