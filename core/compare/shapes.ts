/** Tells a part that has stayed from one that has moved, and both from one that has changed its shape. */
import { identityMat4, inverseMat4, mat4, mulMat4, transformPoint3 } from "../math/matrix";
import { addVec3, cross3Vec3, distVec3, lenVec3, normalizeVec3, subVec3, vec3 } from "../math/vector";
import type { Pace } from "../query/pace";
import { Neighbourhood } from "./nearness";
import type { Surface } from "./surface";

export type Verdict = "same" | "moved" | "reshaped";

/** A round part fits itself in many ways, and each is tried until one fits all of it. */
const MOST_TURNS = 256;

/** Two lengths may be one if they differ by this many tolerances. */
const SLACK = 2;

const IDENTITY = identityMat4();

function areIdentical(a: Surface, b: Surface, tolerance: number): boolean {
  return (
    a.positions.length === b.positions.length &&
    a.indices.length === b.indices.length &&
    a.positions.every((at, i) => Math.abs(at - b.positions[i]) <= tolerance / 2) &&
    a.indices.every((vertex, i) => vertex === b.indices[i])
  );
}

/** The corners of a surface, and what does not depend on how it is cut into triangles. */
interface Extent {
  corners: Float64Array[];
  /** The least coordinates. */
  low: Float64Array;
  /** The centre of its area. */
  centre: Float64Array;
}

function extentOf({ positions, indices }: Surface): Extent {
  const cornerAt = (vertex: number): Float64Array => positions.subarray(vertex * 3, vertex * 3 + 3);
  const corners = Array.from(new Set(indices), cornerAt);
  const low = vec3().map((_, axis) => corners.reduce((least, corner) => Math.min(least, corner[axis]), Infinity));
  const [sum, u, v] = [vec3(), vec3(), vec3()];
  let total = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [cornerAt(indices[i]), cornerAt(indices[i + 1]), cornerAt(indices[i + 2])];
    // Lines and points have no area, and then count alike.
    const weight = lenVec3(cross3Vec3(subVec3(b, a, u), subVec3(c, a, v), vec3())) + 1e-30;
    for (let axis = 0; axis < 3; axis++) sum[axis] += weight * ((a[axis] + b[axis] + c[axis]) / 3 - low[axis]);
    total += weight;
  }
  return { corners, low, centre: sum.map((moment, axis) => low[axis] + moment / total) };
}

const furthest = (points: Float64Array[], measure: (point: Float64Array) => number): Float64Array =>
  points.reduce((best, point) => (measure(point) > measure(best) ? point : best));

const across = (centre: Float64Array, p: Float64Array, q: Float64Array): Float64Array =>
  cross3Vec3(subVec3(p, centre, vec3()), subVec3(q, centre, vec3()), vec3());

/** The frame at a centre whose X axis points at p, and whose XY plane holds q. */
function frameOf(centre: Float64Array, p: Float64Array, q: Float64Array): Float64Array {
  const x = normalizeVec3(subVec3(p, centre, vec3()));
  const z = normalizeVec3(across(centre, p, q));
  return mat4([...x, 0, ...cross3Vec3(z, x, vec3()), 0, ...z, 0, ...centre, 1]);
}

/** Leaves out the corners that repeat an earlier one, as those of flat faces do. */
function distinct(points: Float64Array[]): Float64Array[] {
  return [...new Map(points.map((point) => [point.join(), point])).values()];
}

/**
 * The rigid motions that might take one shape to another. After a plain shift come those that take two outermost
 * corners, which any triangulation has, to corners that lie alike.
 */
function* motions(a: Extent, b: Extent, slack: number): Generator<Float64Array> {
  const shift = identityMat4();
  shift.set(subVec3(b.low, a.low, vec3()), 12);
  yield shift;

  const p = furthest(a.corners, (corner) => distVec3(corner, a.centre));
  const q = furthest(a.corners, (corner) => lenVec3(across(a.centre, p, corner)));
  if (!(lenVec3(across(a.centre, p, q)) > 0)) return;
  const fromFrame = inverseMat4(frameOf(a.centre, p, q));
  const isAbout = (length: number, wanted: number): boolean => Math.abs(length - wanted) <= slack;
  const [likeP, likeQ] = [p, q].map((anchor) => {
    const radius = distVec3(anchor, a.centre);
    return distinct(b.corners.filter((corner) => isAbout(distVec3(corner, b.centre), radius)));
  });
  let count = 0;
  for (const p2 of likeP.slice(0, MOST_TURNS)) {
    for (const q2 of likeQ) {
      if (!isAbout(distVec3(p2, q2), distVec3(p, q))) continue;
      if (++count > MOST_TURNS) return;
      yield mulMat4(frameOf(b.centre, p2, q2), fromFrame);
    }
  }
}

/**
 * For a sheet, the points in its plane just beyond the edges of its triangles. A closed shape needs none, as its holes
 * have walls: it is told by its faces' areas, which cancel out.
 */
function* pointsBeyondEdges({ positions, indices }: Surface, gap: number): Generator<Float64Array> {
  const cornerAt = (i: number): Float64Array => positions.subarray(indices[i] * 3, indices[i] * 3 + 3);
  const normalAt = (i: number): Float64Array => across(cornerAt(i), cornerAt(i + 1), cornerAt(i + 2));
  const sum = vec3();
  let area = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const normal = normalAt(i);
    addVec3(sum, normal);
    area += lenVec3(normal);
  }
  if (lenVec3(sum) <= area / 1000) return;
  for (let i = 0; i < indices.length; i += 3) {
    const normal = normalAt(i);
    for (let k = 0; k < 3 && lenVec3(normal) > 0; k++) {
      const [from, to] = [cornerAt(i + k), cornerAt(i + ((k + 1) % 3))];
      const outward = normalizeVec3(cross3Vec3(subVec3(to, from, vec3()), normal, vec3()));
      yield outward.map((step, axis) => (from[axis] + to[axis]) / 2 + gap * step);
    }
  }
}

/** Whether the holes of a sheet are open in another too, once a matrix has moved it. */
async function keepsHoles(sheet: Surface, other: Neighbourhood, motion: Float64Array, pace: Pace): Promise<boolean> {
  let own: Neighbourhood | undefined;
  let count = 0;
  for (const point of pointsBeyondEdges(sheet, 4 * other.reach)) {
    const [x, y, z] = transformPoint3(motion, point);
    // What is within reach of the other is within twice that of the sheet, if the two are the same.
    if (
      other.holds(x, y, z) &&
      !(own ??= new Neighbourhood(sheet, 2 * other.reach)).holds(point[0], point[1], point[2])
    )
      return false;
    if (++count % 1024 === 0) await pace();
  }
  return true;
}

export async function compareShapes(a: Surface, b: Surface, tolerance: number, pace: Pace): Promise<Verdict> {
  if (areIdentical(a, b, tolerance)) return "same";
  if (a.indices.length === 0 || b.indices.length === 0) return "reshaped";
  const [nearA, nearB] = [new Neighbourhood(a, tolerance), new Neighbourhood(b, tolerance)];
  const fits = async (motion: Float64Array): Promise<boolean> => {
    const back = inverseMat4(motion, mat4());
    const overlie = (await nearB.covers(a, motion, pace)) && (await nearA.covers(b, back, pace));
    return overlie && (await keepsHoles(a, nearB, motion, pace)) && keepsHoles(b, nearA, back, pace);
  };
  if (await fits(IDENTITY)) return "same";
  for (const motion of motions(extentOf(a), extentOf(b), SLACK * tolerance)) {
    if (motion.every(Number.isFinite) && (await fits(motion))) return "moved";
    await pace();
  }
  return "reshaped";
}
