import { type Entity, Unfit, isLength, numberOf } from "../attributes";
import type { IfcFile } from "../ifc-file";
import { type CurveReader, aroundBy } from "./curves";
import { type Curve, cut, lengthOf, sum } from "./spans";

export interface Directrix {
  curve: Curve;
  /** Whether it is less than the whole of the curve that the sweep names. */
  isTrimmed: boolean;
}

const measure = (curve: Curve): number => sum(curve.map(lengthOf));
const isNear = (a: number, b: number, size: number): boolean => Math.abs(a - b) < 1e-4 * size;

/** The parameter of a trimmed curve starts at 0, but Revit gives that of the curve that it was trimmed from. */
function byBasis(curves: CurveReader, trimmed: Entity, start: number, end: number): Curve | undefined {
  const { basis, from, to } = curves.trimsOf(trimmed);
  const extent = Math.abs(to - from);
  const isAt = (a: number, b: number): boolean =>
    isNear(basis.period ? Math.sin(((a - b) / basis.period) * Math.PI) * basis.period : a - b, 0, extent);
  if (isAt(start, from) && isAt(end, to)) return basis.between(from, to);
  const fits = (low: number, high: number): boolean =>
    [start, end].every((value) => value > low - 1e-4 * extent && value < high + 1e-4 * extent);
  return !fits(0, extent) && fits(Math.min(from, to), Math.max(from, to)) ? basis.between(start, end) : undefined;
}

function trim(file: IfcFile, curves: CurveReader, sweep: Entity, entity: Entity): Directrix {
  const { whole, between, period, speed } = curves.parametric(entity);
  // Raw, since most of web-ifc's classes call them parameters even where they are marked as lengths.
  const limits = file.rawAttributes(sweep.expressID).slice(3, 5);
  const [start, end] = limits.map(numberOf);
  if (start === undefined && end === undefined) return { curve: whole, isTrimmed: false };
  const byLength = limits.some(isLength);

  // A line or a conic has no ends of its own.
  if (speed || (period && !byLength)) {
    const step = byLength ? (speed as number) : 1;
    const [from, to] = [(start ?? 0) / step, end === undefined ? (period ?? 1) : end / step];
    return { curve: between(from, period ? from + aroundBy(to - from, period) : to), isTrimmed: true };
  }
  const length = measure(whole);
  const partOf = (curve: Curve): Directrix => ({ curve, isTrimmed: !isNear(measure(curve), length, length) });
  if (byLength) return partOf(cut(whole, start ?? 0, end ?? Infinity, "length"));

  const [from, to] = [start ?? -Infinity, end ?? Infinity];
  const curve =
    (file.classOf(entity) === "IfcTrimmedCurve" ? byBasis(curves, entity, from, to) : undefined) ?? between(from, to);
  // For the whole of any curve, some exporters write 0 to its length, or 0 to 1, which would leave a stub.
  const meansWhole =
    start === 0 && (isNear(to, length, length) || to === 0 || (to === 1 && measure(curve) < 0.099 * length));
  return partOf(meansWhole ? whole : curve);
}

/** The part of its curve that a sweep follows: from its StartParam to its EndParam, be they parameters or lengths. */
export function readDirectrix(file: IfcFile, curves: CurveReader, sweep: Entity, entity: Entity): Directrix {
  const directrix = trim(file, curves, sweep, entity);
  if (!(measure(directrix.curve) > 0)) {
    throw new Unfit(`the sweep #${sweep.expressID} starts and ends at one point of its path, or beyond it`);
  }
  return directrix;
}
