/** The geometry of each kind of measurement: its value, and the lines that show it. All is in the world. */
import { RADTODEG } from "../../math/scalar";
import type { Vector } from "../../math/types";
import { addScaledVec3, cross3Vec3, distVec3, dotVec3, lenVec3, normalizeVec3, subVec3, vec3 } from "../../math/vector";

export type MeasurementKind = "distance" | "angle" | "gap" | "diameter" | "area" | "face" | "part";

/** How many points each kind needs. An area may have more. */
export const POINT_COUNTS: Record<MeasurementKind, number> = {
  distance: 2,
  angle: 3,
  gap: 2,
  diameter: 3,
  area: 3,
  face: 1,
  part: 1,
};

export const KINDS = Object.keys(POINT_COUNTS) as MeasurementKind[];

export interface Figure {
  /** NaN while there is nothing to tell. */
  value: number;
  quantity: "length" | "angle" | "area";
  /** Polylines: solid, dashed, and the rings of a tinted polygon. */
  lines: Vector[][];
  guides?: Vector[][];
  fill?: Vector[][];
  dots: Vector[];
  /** The label lies at the middle of this line, or above it if it is short. */
  labelOn: [Vector, Vector];
}

/** Faces within this sine of each other, a quarter of a degree, are parallel. */
const PARALLEL = 0.0044;

const between = (from: Vector, to: Vector): Float64Array => subVec3(to, from, vec3());
const along = (from: Vector, way: Vector, length: number): Float64Array => addScaledVec3(from, way, length, vec3());
const cross = (u: Vector, v: Vector): Float64Array => cross3Vec3(u, v, vec3());

export const closed = (ring: Vector[]): Vector[] => [...ring, ...ring.slice(0, 1)];

/** From the unit vector `u` towards `v`, which stands square to it. */
function arc(center: Vector, u: Vector, v: Vector, radius: number, radians: number): Vector[] {
  const steps = Math.max(1, Math.ceil(radians * 10));
  return Array.from({ length: steps + 1 }, (_, i) => {
    const turn = (radians * i) / steps;
    return along(along(center, u, radius * Math.cos(turn)), v, radius * Math.sin(turn));
  });
}

/** Points that do not make their figure yet. */
export function unfinishedFigure(points: Vector[]): Figure {
  return { value: NaN, quantity: "length", lines: [points], dots: points, labelOn: [points[0], points[0]] };
}

export function distanceFigure([from, to]: Vector[]): Figure {
  return { value: distVec3(from, to), quantity: "length", lines: [[from, to]], dots: [from, to], labelOn: [from, to] };
}

export function angleFigure(points: Vector[]): Figure {
  const [from, corner, to] = points;
  const radius = Math.min(distVec3(corner, from), distVec3(corner, to)) * 0.35;
  if (radius === 0) return unfinishedFigure(points);
  const [u, w] = [from, to].map((end) => normalizeVec3(between(corner, end)));
  // Unlike the arc cosine, this keeps its precision near 0 and 180 degrees.
  const radians = Math.atan2(lenVec3(cross(u, w)), dotVec3(u, w));
  const bow = arc(corner, u, normalizeVec3(along(w, u, -dotVec3(u, w))), radius, radians);
  const middle = bow[bow.length >> 1];
  const shapes = { lines: [points, bow], fill: [[corner, ...bow]], dots: points };
  return { value: radians * RADTODEG, quantity: "angle", ...shapes, labelOn: [middle, middle] };
}

/** The distance between two planes, or their angle if they meet. Each is a point and a unit normal. */
export function gapFigure([a, b]: Vector[], [m, n]: Vector[]): Figure {
  const hinge = cross(m, n);
  if (lenVec3(hinge) < PARALLEL) {
    const foot = along(b, m, dotVec3(between(b, a), m));
    return { ...distanceFigure([foot, b]), guides: [[a, foot]] };
  }
  // The angle is drawn in the plane through `b` that stands square to both faces.
  normalizeVec3(hinge);
  const start = along(a, hinge, dotVec3(between(a, b), hinge));
  const inFirst = cross(hinge, m);
  const corner = along(start, inFirst, dotVec3(between(start, b), n) / dotVec3(inFirst, n));
  return { ...angleFigure([start, corner, b]), guides: [[a, start]], dots: [a, b] };
}

/** The circle through three points. */
export function diameterFigure(points: Vector[]): Figure {
  const [a, b, c] = points;
  const [u, v] = [between(a, b), between(a, c)];
  const normal = cross(u, v);
  const toCenter = cross(along(along(vec3(), v, dotVec3(u, u)), u, -dotVec3(v, v)), normal);
  const center = along(a, toCenter, 0.5 / dotVec3(normal, normal));
  const radius = distVec3(center, a);
  if (!Number.isFinite(radius)) return unfinishedFigure(points);
  const first = normalizeVec3(between(center, a));
  const circle = arc(center, first, normalizeVec3(cross(normal, first)), radius, 2 * Math.PI);
  const across = distanceFigure([a, along(center, first, -radius)]);
  return { ...across, lines: [...across.lines, circle] };
}

/** By Newell's method. Of a polygon that is not flat, it is the largest area that it shows from any side. */
export function areaFigure(points: Vector[]): Figure {
  const [twice, middle] = [vec3(), vec3()];
  points.forEach((point, i) => {
    addScaledVec3(twice, cross(between(points[0], points.at(i - 1) as Vector), between(points[0], point)), 1, twice);
    addScaledVec3(middle, point, 1 / points.length, middle);
  });
  const shapes = { lines: [closed(points)], fill: [points], dots: points };
  return { value: lenVec3(twice) / 2, quantity: "area", ...shapes, labelOn: [middle, middle] };
}
