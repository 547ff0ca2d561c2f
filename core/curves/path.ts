import { InvalidValue, type Kind, expected } from "../component/kinds";
import { type Given, instanceOf, property } from "../component/property";
import { component } from "../component/registry";
import { clamp } from "../math/scalar";
import { Curve, type CurveConfig, locate } from "./curve";

export interface PathConfig extends CurveConfig {
  curves?: Given<Curve>[];
}

function contains(curve: Curve, wanted: unknown): boolean {
  return curve === wanted || (curve instanceof Path && curve.curves.some((part) => contains(part, wanted)));
}

const curveList: Kind<Curve[]> = (value, path) => {
  if (!Array.isArray(value)) expected("a list of curves", value);
  const curves = value.map((given) => instanceOf<Curve>(() => Curve)(given ?? "", path));
  const circular = curves.find((curve) => contains(curve, path));
  if (circular) throw new InvalidValue(`cannot include "${circular.id}": the path would be a part of itself`);
  return curves;
};

/** Curves joined end to end. Its t runs evenly along the whole length. */
@component("Path")
export class Path extends Curve<PathConfig> {
  /** Its parts, in order. One that is destroyed leaves the list. */
  @property(curveList, null) declare curves: Curve[];

  declare private _watched: Curve[] | undefined;

  override init(cfg: PathConfig): void {
    super.init(cfg);
    this._changed("curves");
  }

  /** Appends a curve. */
  addCurve(curve: Given<Curve>): void {
    this.curves = [...this.curves, curve as Curve];
  }

  override getPoint(t: number): Float64Array | null {
    const [index, covered] = locate(this._pieceEnds(), t * this.length);
    return this.curves[index]?.getPointAt(covered) ?? null;
  }

  override getUToTMapping(u: number, distance?: number): number {
    return clamp(distance ? distance / this.length : u, 0, 1);
  }

  /** @internal */
  override _pieceEnds(): number[] {
    let distance = 0;
    return this.curves.map((curve) => (distance += curve.length));
  }

  /** @internal The name that it depends on its curves by. A curve sets it to null when it is destroyed. */
  set _part(_: null) {
    this.curves = this.curves.filter((curve) => !curve.destroyed);
  }

  /** @internal */
  override _changed(name: string): void {
    if (!this.curves) {
      this.curves = [];
      return;
    }
    if (name === "curves") this._watch(this.curves);
    super._changed(name);
  }

  /** @internal */
  override _dispose(): void {
    this._watch([]);
  }

  private _watch(curves: Curve[]): void {
    for (const curve of this._watched ?? []) curve._removeDependent(this, "_part");
    this._watched = [...new Set(curves)];
    for (const curve of this._watched) curve._addDependent(this, "_part");
  }
}
