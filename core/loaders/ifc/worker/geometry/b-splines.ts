import { type Entity, Unfit, linesIn, needNumber, numbersOf } from "../attributes";
import type { IfcFile } from "../ifc-file";
import { type Point, pointAt } from "./frames";
import { type Curve, sum } from "./spans";

/** Exporters stay far below this, and the work for each point grows with its square. */
const MOST_DEGREE = 32;

/** A B-spline with knots, rational or not: a span between each two knots, and the parameter at which the first starts. */
export function readBSpline(file: IfcFile, spline: Entity): { curve: Curve; start: number } {
  const degree = needNumber(spline, "Degree");
  const weights = numbersOf(spline.WeightsData);
  const controls = linesIn(spline.ControlPointsList).map((line, i) =>
    [...pointAt(file, line), 1].map((value) => value * (weights[i] ?? 1)),
  );
  const repeats = numbersOf(spline.KnotMultiplicities);
  const isSound = [degree, ...repeats].every((count) => Number.isInteger(count) && count > 0 && count <= MOST_DEGREE);
  if (!isSound || sum(repeats) !== controls.length + degree + 1) {
    throw new Unfit(`the knots of the spline #${spline.expressID} do not fit its points`);
  }
  const knots = numbersOf(spline.Knots).flatMap((knot, i) => Array<number>(repeats[i] ?? 0).fill(knot));

  /** De Boor's algorithm, after the knot `k`. */
  const evaluate = (k: number, u: number): Point => {
    const points = controls.slice(k - degree, k + 1);
    for (let round = 1; round <= degree; round++) {
      for (let j = degree; j >= round; j--) {
        const share = (u - knots[j + k - degree]) / (knots[j + 1 + k - round] - knots[j + k - degree]);
        points[j] = points[j].map((value, axis) => points[j - 1][axis] * (1 - share) + value * share);
      }
    }
    const [x, y, z, weight] = points[degree];
    return [x / weight, y / weight, z / weight];
  };
  const curve: Curve = [];
  for (let k = degree; k < controls.length; k++) {
    const extent = knots[k + 1] - knots[k];
    if (extent > 0) curve.push({ at: (t) => evaluate(k, knots[k] + t * extent), extent });
  }
  return { curve, start: knots[degree] };
}
