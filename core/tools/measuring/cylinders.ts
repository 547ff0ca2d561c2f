/** Finds the cylinder that some triangles were made from. A mesher puts vertices on the true surface, so it is exact. */
import { DEGTORAD } from "../../math/scalar";
import type { Vector } from "../../math/types";
import { addScaledVec3, addVec3, cross3Vec3, dotVec3, lenVec3, normalizeVec3, subVec3 } from "../../math/vector";
import type { Surface } from "./surface";
import type { Triangles } from "./triangles";

export interface Fit {
  center: number[];
  axis: number[];
  radius: number;
}

/** How far a vertex may lie from the cylinder, as a share of its radius. */
const ROUNDNESS = 0.02;
/** The sine of the angle by which a triangle may lean along the axis. */
const LEAN = 0.1;
/** A prism of eight sides or more is a cylinder: a nut's hexagon is none. */
const WIDEST_FACET = 47 * DEGTORAD;
/** On a plain mesh, any curved surface is like a cylinder over less than this. */
const LEAST_TURN = 60 * DEGTORAD;

const HALF_TURN = 150 * DEGTORAD;
/** As a share of the radius, and of a tenth of the part, to whose size its coordinates are rounded. */
const CLOSE_FIT = 3e-4;

const zero = (): number[] => [0, 0, 0];
const normalOf = (triangles: Triangles, triangle: number): number[] => normalizeVec3(triangles.areaVector(triangle));

/** From the nearest point of the axis to a point. */
export function radialOf({ center, axis }: Fit, point: Vector): number[] {
  const offset = subVec3(point, center, zero());
  return addScaledVec3(offset, axis, -dotVec3(offset, axis), offset);
}

function errorsOf(cylinder: Fit, points: Vector[]): number[] {
  return points.map((point) => Math.abs(lenVec3(radialOf(cylinder, point)) - cylinder.radius));
}

/** The direction that stands most nearly square to all normals: the longest column of their covariance's adjugate. */
function axisOf(triangles: Triangles, patch: number[]): number[] {
  const rows = [zero(), zero(), zero()];
  for (const triangle of patch) {
    const weighted = triangles.areaVector(triangle);
    normalOf(triangles, triangle).forEach((x, i) => addScaledVec3(rows[i], weighted, x, rows[i]));
  }
  const columns = rows.map((row, i) => cross3Vec3(row, rows[(i + 1) % 3], zero()));
  return normalizeVec3(columns.reduce((best, column) => (lenVec3(column) > lenVec3(best) ? column : best)));
}

/** The least-squares solution of equations whose last term is their right side, by Gauss-Jordan elimination. */
function solve(equations: number[][]): number[] {
  const [first] = equations;
  const rows = first.slice(1).map((_, i) => first.map((_, j) => equations.reduce((sum, e) => sum + e[i] * e[j], 0)));
  rows.forEach((pivot, i) => {
    // A little stiffness holds at zero what the points leave open.
    pivot[i] += 1e-12;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      pivot.forEach((x, j) => (row[j] -= factor * x));
    }
  });
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** Kåsa's circle fit about an axis. With `tilts`, the circle's centre may drift along the axis, which turns that. */
function refine({ center, axis, radius }: Fit, points: number[][], tilts: boolean): Fit {
  const u = normalizeVec3(cross3Vec3(axis, Math.abs(axis[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], zero()));
  const v = cross3Vec3(axis, u, zero());
  const equations = points.map((point) => {
    const [x, y, z] = [u, v, axis].map((way) => dotVec3(subVec3(point, center, zero()), way) / radius);
    return [2 * x, 2 * y, 1, ...(tilts ? [2 * x * z, 2 * y * z] : []), x * x + y * y];
  });
  const [a, b, c, da = 0, db = 0] = solve(equations);
  return {
    center: addScaledVec3(addScaledVec3(center, u, a * radius), v, b * radius, zero()),
    axis: normalizeVec3(addScaledVec3(addScaledVec3(axis, u, da), v, db, zero())),
    radius: radius * Math.sqrt(c + a * a + b * b),
  };
}

function fit(triangles: Triangles, patch: number[]): Fit {
  const vertices = new Set(
    patch.flatMap((triangle) => [...triangles.indices.subarray(triangle * 3, triangle * 3 + 3)]),
  );
  let points = [...vertices].map((vertex) => triangles.point(vertex));
  const center = points.reduce((sum, point) => addScaledVec3(sum, point, 1 / vertices.size, sum), zero());
  let best = refine(
    { center, axis: axisOf(triangles, patch), radius: Math.sqrt(triangles.area(patch)) },
    points,
    false,
  );
  for (let pass = 0; pass < 4; pass++) {
    best = refine(best, points, true);
    if (pass !== 1 && pass !== 2) continue;
    // Where another face was cut through the mesh, vertices lie on chords. They would make the circle too small.
    const errors = errorsOf(best, points);
    const median = errors.toSorted((a, b) => a - b)[errors.length >> 1];
    points = points.filter((_, i) => !(errors[i] > Math.max(3 * median, 1e-4 * best.radius)));
  }
  return best;
}

function liesOn(cylinder: Fit, triangles: Triangles, triangle: number): boolean {
  const { axis, radius } = cylinder;
  const radials = triangles.cornersOf(triangle).map((corner) => radialOf(cylinder, corner));
  if (!radials.every((radial) => Math.abs(lenVec3(radial) - radius) <= radius * ROUNDNESS)) return false;
  const normal = normalOf(triangles, triangle);
  const facing = (radial: number[]): number => Math.abs(dotVec3(normalizeVec3(radial, zero()), normal));
  const middle = radials.reduce((sum, radial) => addVec3(sum, radial), zero());
  return (
    Math.abs(dotVec3(normal, axis)) < LEAN &&
    facing(middle) > Math.cos(WIDEST_FACET / 4) &&
    radials.every((radial) => facing(radial) > Math.cos(WIDEST_FACET / 2))
  );
}

/** The cylinder that nearly all of a patch lies on, if there is one. Slivers have normals of no meaning. */
export function cylinderThrough(triangles: Triangles, patch: number[]): Fit | null {
  const cylinder = fit(triangles, patch);
  const lying = patch.filter((triangle) => liesOn(cylinder, triangles, triangle));
  return triangles.area(lying) > triangles.area(patch) * 0.95 ? cylinder : null;
}

/**
 * Whether a patch turns far enough, and in enough steps, to be told from a chamfer or a piece of a cone. Less than half
 * a turn must also fit closely, since any curve is near its circle of curvature for a while.
 */
function isRound(cylinder: Fit, triangles: Triangles, patch: number[]): boolean {
  const ways: number[][] = [];
  for (const normal of patch.map((triangle) => normalOf(triangles, triangle))) {
    if (ways.every((way) => dotVec3(way, normal) < Math.cos(3 * DEGTORAD))) ways.push(normal);
  }
  const turnsBy = (radians: number): boolean => ways.some((a) => ways.some((b) => dotVec3(a, b) < Math.cos(radians)));
  if (ways.length < 4 || !turnsBy(LEAST_TURN)) return false;
  const errors = errorsOf(
    cylinder,
    patch.flatMap((triangle) => triangles.cornersOf(triangle)),
  ).sort((a, b) => a - b);
  return (
    turnsBy(HALF_TURN) ||
    errors[Math.floor(errors.length * 0.75)] <= CLOSE_FIT * (cylinder.radius + triangles.size / 10)
  );
}

/** On a mesh that names no faces: the cylinder that a flat facet is a side of, and all its triangles. */
export function cylinderAround(surface: Surface, facet: number[]): { cylinder: Fit; patch: number[] } | null {
  const { triangles } = surface;
  const normal = normalizeVec3(facet.reduce((sum, each) => addVec3(sum, triangles.areaVector(each)), zero()));
  const isGentle = (a: Vector, b: Vector): boolean => dotVec3(a, b) > Math.cos(WIDEST_FACET);
  const within = new Set(facet);
  const beside = [...new Set(facet.flatMap((triangle) => surface.neighboursOf(triangle)))]
    .filter((triangle) => !within.has(triangle) && isGentle(normal, normalOf(triangles, triangle)))
    .sort((a, b) => triangles.area([b]) - triangles.area([a]));

  for (const neighbour of beside.slice(0, 4)) {
    const axis = normalizeVec3(cross3Vec3(normal, normalOf(triangles, neighbour), zero()));
    const band = surface.flood([neighbour], (triangle, from) => {
      if (within.has(triangle)) return false;
      const own = normalOf(triangles, triangle);
      return Math.abs(dotVec3(own, axis)) < 3 * LEAN && isGentle(own, normalOf(triangles, from));
    });
    // The band runs on into any plane that the cylinder is tangent to, as in a slot, so its beginnings are tried too.
    for (const more of [Infinity, 32, 12, 4]) {
      let cylinder = cylinderThrough(triangles, [...facet, ...band.slice(0, more)]);
      let patch: number[] = [];
      for (let pass = 0; cylinder && pass < 4; pass++) {
        const known: Fit = cylinder;
        const grown = surface.flood(facet, (triangle) => liesOn(known, triangles, triangle));
        if (grown.length <= patch.length) break;
        cylinder = cylinderThrough(triangles, (patch = grown));
      }
      const holdsFacet = cylinder && facet.some((triangle) => liesOn(cylinder, triangles, triangle));
      if (cylinder && holdsFacet && isRound(cylinder, triangles, patch)) return { cylinder, patch };
    }
  }
  return null;
}
