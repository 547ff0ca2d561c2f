/** Curves as chains of smooth spans, and what can be done with them whatever class they were written as. */
import { type Point, add, addScaled, angleBetween, distance, dot, lerp, subtract, unit } from "./frames";

export interface Span {
  /** The point at `t`, which runs from 0 to 1. */
  at(t: number): Point;
  /** How much of its curve's parameter it takes up. */
  extent: number;
  /** Known for a span that `t` runs along at an even speed. */
  length?: number;
  isStraight?: boolean;
}

export type Curve = Span[];

/** A point of a curve, with the directions in which the curve arrives and leaves. They differ at a corner. */
export interface Station {
  point: Point;
  before: Point;
  after: Point;
}

/** How closely chords must follow a curve. */
export interface Fineness {
  /** The most that it may turn along one chord, in radians. */
  turn: number;
  /** The farthest that a chord may lie from it. */
  sag: number;
}

/** The steps in which a span is searched or measured. */
const PROBES = 32;
const LENGTH_PROBES = 512;
const MOST_CHORDS = 1024;

/** The `count` + 1 evenly spaced numbers from 0 to 1. */
export const fractions = (count: number): number[] => Array.from({ length: count + 1 }, (_, i) => i / count);

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function straight(from: Point, to: Point, extent = 1): Span {
  return { at: (t) => lerp(from, to, t), extent, length: distance(from, to), isStraight: true };
}

/** From `centre` + `x`, towards `centre` + `y`. The two are at right angles, and as long as the radius. */
export function arc(centre: Point, x: Point, y: Point, angle: number): Span {
  const at = (t: number): Point => addScaled(addScaled(centre, x, Math.cos(t * angle)), y, Math.sin(t * angle));
  return { at, extent: 1, length: Math.hypot(...x) * angle };
}

export function polyline(points: Point[]): Curve {
  return points.slice(1).map((point, i) => straight(points[i], point));
}

/** Runs backwards if `to` is less than `from`. */
export function partOf(span: Span, from: number, to: number): Span {
  const share = Math.abs(to - from);
  const length = span.length === undefined ? undefined : span.length * share;
  return { ...span, at: (t) => span.at(from + t * (to - from)), extent: span.extent * share, length };
}

export function reversed(curve: Curve): Curve {
  return curve.map((span) => partOf(span, 1, 0)).reverse();
}

export function tangentOf({ at, isStraight }: Span, t: number): Point {
  if (isStraight) return unit(subtract(at(1), at(0)));
  // A difference of the second order that never leaves the span.
  const step = t < 0.5 ? 1e-4 : -1e-4;
  const [here, near, far] = [at(t), at(t + step), at(t + 2 * step)];
  return unit(here.map((_, i) => (4 * (near[i] - here[i]) - (far[i] - here[i])) * step));
}

function chordLengths({ at }: Span): number[] {
  const points = fractions(LENGTH_PROBES).map(at);
  return points.slice(1).map((point, i) => distance(points[i], point));
}

export function lengthOf(span: Span): number {
  return span.length ?? sum(chordLengths(span));
}

/** The `t` at which a share of a span's length has gone by. */
function reach(span: Span, share: number): number {
  if (span.length !== undefined || share === 0 || share === 1) return share;
  const lengths = chordLengths(span);
  let [left, i] = [share * sum(lengths), 0];
  while (i < lengths.length - 1 && left > lengths[i]) left -= lengths[i++];
  return (i + left / lengths[i]) / lengths.length;
}

/** The part between two values of the parameter, or two distances along it. What lies past its ends is left out. */
export function cut(curve: Curve, from: number, to: number, by: "extent" | "length"): Curve {
  if (from > to) return reversed(cut(curve, to, from, by));
  let start = 0;
  return curve.flatMap((span) => {
    const size = by === "extent" ? span.extent : lengthOf(span);
    const [first, last] = [from, to].map((value) => Math.min(Math.max((value - start) / size, 0), 1));
    start += size;
    if (!(last - first > 1e-9)) return [];
    return by === "extent" ? partOf(span, first, last) : partOf(span, reach(span, first), reach(span, last));
  });
}

function nearestOnSpan(span: Span, point: Point): number {
  if (span.isStraight) {
    const along = dot(subtract(point, span.at(0)), tangentOf(span, 0)) / (distance(span.at(0), span.at(1)) || 1);
    return Math.min(Math.max(along, 0), 1);
  }
  const distances = fractions(PROBES).map((t) => distance(span.at(t), point));
  // Each end is tried too, since on a closed span they are equally near.
  const candidates = [distances.indexOf(Math.min(...distances)), 0, PROBES].map((probe) => {
    let [low, high] = [Math.max(probe - 1, 0) / PROBES, Math.min(probe + 1, PROBES) / PROBES];
    while (high - low > 1e-12) {
      const middle = (low + high) / 2;
      if (dot(subtract(point, span.at(middle)), tangentOf(span, middle)) > 0) low = middle;
      else high = middle;
    }
    return low;
  });
  return candidates.reduce((a, b) => (distance(span.at(b), point) < distance(span.at(a), point) ? b : a));
}

/** The place on a curve that is nearest to a point. */
export function nearest(curve: Curve, target: Point): { point: Point; tangent: Point; parameter: number } {
  let best = { span: curve[0], t: 0, start: 0, gap: Infinity };
  let start = 0;
  for (const span of curve) {
    const t = nearestOnSpan(span, target);
    const gap = distance(span.at(t), target);
    if (gap < best.gap && span.length !== 0) best = { span, t, start, gap };
    start += span.extent;
  }
  const { span, t } = best;
  return { point: span.at(t), tangent: tangentOf(span, t), parameter: best.start + t * span.extent };
}

function countChords(span: Span, { turn, sag }: Fineness): number {
  if (span.isStraight) return 1;
  const tangents = fractions(PROBES).map((t) => tangentOf(span, t));
  // As if it turned everywhere as it does where it turns most.
  const angle = PROBES * Math.max(...tangents.slice(1).map((tangent, i) => angleBetween(tangents[i], tangent)));
  const count = Math.max(angle / turn, Math.sqrt((lengthOf(span) * angle) / (8 * sag)));
  return Math.min(Math.max(Math.ceil(count - 0.01) || 1, 1), MOST_CHORDS);
}

/** The ends of the chords that stand for a curve. A gap between two spans is bridged. */
export function stationsOf(curve: Curve, fineness: Fineness): Station[] {
  const lengths = curve.map(lengthOf);
  const noLength = sum(lengths) * 1e-9;
  const stations: Station[] = [];
  const append = (span: Span, count: number): void => {
    for (const t of fractions(count)) {
      const tangent = tangentOf(span, t);
      const last = stations.at(-1);
      if (t === 0 && last) last.after = tangent;
      else stations.push({ point: span.at(t), before: tangent, after: tangent });
    }
  };
  for (const [i, span] of curve.entries()) {
    if (!(lengths[i] > noLength)) continue;
    const end = stations.at(-1)?.point;
    if (end && distance(end, span.at(0)) > lengths[i] / 100) append(straight(end, span.at(0)), 1);
    append(span, countChords(span, fineness));
  }
  return stations;
}

/** Moves a point along the way that a curve arrives, into the plane that halves the corner at a station. */
export function mitred({ point, before, after }: Station, offset: Point, along = before): Point {
  const normal = add(before, after);
  const slant = dot(along, normal);
  // A curve that doubles back has no such plane.
  return addScaled(add(point, offset), along, slant > 1e-3 ? -dot(offset, normal) / slant : 0);
}
