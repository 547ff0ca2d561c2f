/** The curves that IFC 4x3 lays roads and railways along. */
import { type Entity, numberOf, numbersOf } from "../attributes";
import { type Frame, type Point, WORLD, cross, dot, placed, subtract } from "./frames";
import { type Curve, type Span, cut, lengthOf, sum, tangentOf } from "./spans";

/** The terms of a spiral's curvature, by their power of the distance along it. */
const TERMS = ["Constant", "Linear", "Quadratic", "Cubic", "Quartic", "Quintic", "Sextic", "Septic"];

/** Of Simpson's rule, and so even. */
const INTEGRATION_STEPS = 32;

/** The heading of a spiral, in radians, at a distance along it. Its waves are as long as the segment that uses it. */
function headingOf(spiral: Entity, segmentLength: number): (s: number) => number {
  const terms = TERMS.map((name) => numberOf(spiral[`${name}Term`]) ?? 0);
  terms[1] ||= numberOf(spiral.ClothoidConstant) ?? 0;
  const [cosine, sine] = [numberOf(spiral.CosineTerm), numberOf(spiral.SineTerm)];
  const wave = Math.PI / segmentLength;
  return (s) =>
    sum(terms.map((term, i) => term && (Math.sign(term) * (s / Math.abs(term)) ** (i + 1)) / (i + 1))) +
    (cosine ? Math.sin(wave * s) / (wave * cosine) : 0) +
    (sine ? (1 - Math.cos(2 * wave * s)) / (2 * wave * sine) : 0);
}

/** A clothoid or another IfcSpiral, from `start` on for a length that may be negative. It has its shape, not its place. */
export function spiralSpan(spiral: Entity, start: number, length: number): Span {
  const heading = headingOf(spiral, Math.abs(length));
  const at = (t: number): Point => {
    const step = (t * length) / INTEGRATION_STEPS;
    const point = [0, 0, 0];
    for (let i = 0; i <= INTEGRATION_STEPS; i++) {
      const weight = ((i % INTEGRATION_STEPS === 0 ? 1 : i % 2 ? 4 : 2) * step) / 3;
      const angle = heading(start + i * step);
      point[0] += weight * Math.cos(angle);
      point[1] += weight * Math.sin(angle);
    }
    return point;
  };
  return { at, extent: Math.abs(length), length: Math.abs(length) };
}

/** An IfcPolynomialCurve between two values of its parameter. It too has its shape, not its place. */
export function polynomialSpan(polynomial: Entity, from: number, to: number): Span {
  const axes = ["X", "Y", "Z"].map((axis) => numbersOf(polynomial[`Coefficients${axis}`]));
  const at = (t: number): Point =>
    axes.map((factors) => factors.reduceRight((value, factor) => value * (from + t * (to - from)) + factor, 0));
  return { at, extent: Math.abs(to - from) };
}

/** Moves a plane curve so that it starts at a frame's origin, along its X axis. */
export function startingAt(frame: Frame, curve: Curve): Curve {
  if (curve.length === 0) return curve;
  const [start, x] = [curve[0].at(0), tangentOf(curve[0], 0)];
  const axes = [x, cross(WORLD.z, x), WORLD.z];
  const move = (point: Point): Point =>
    placed(
      frame,
      axes.map((axis) => dot(subtract(point, start), axis)),
    );
  return curve.map((span) => ({ ...span, at: (t) => move(span.at(t)) }));
}

/** The height of a span of a vertical alignment, whose X is the distance along the plan. */
function heightAt({ at }: Span, along: number): number {
  const run = at(1)[0] - at(0)[0];
  let t = (along - at(0)[0]) / run;
  // X is nearly even in t, so each round gains a digit or more.
  for (let round = 0; round < 12; round++) t += (along - at(t)[0]) / run;
  return at(t)[1];
}

/** Lifts a curve in plan to the heights of a vertical alignment. Distances along the result are still those in plan. */
export function withGradient(plan: Curve, heights: Curve): Curve {
  return heights.flatMap((height) => {
    const [from, to] = [height.at(0)[0], height.at(1)[0]];
    if (!(to > from)) return [];
    let reached = Math.max(from, 0);
    return cut(plan, from, to, "length").map((span) => {
      const [start, length] = [reached, lengthOf(span)];
      reached += length;
      const at = (t: number): Point => span.at(t).with(2, heightAt(height, start + t * length));
      return { at, extent: length, length, isStraight: span.isStraight && height.isStraight };
    });
  });
}
