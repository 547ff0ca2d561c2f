/** An AABB is its minimum and then its maximum. An OBB is its corners, each as x, y, z, 1. A sphere is x, y, z, radius. */
import { boxCenter, boxCorners } from "./bounds";
import { MAX_DOUBLE } from "./scalar";
import type { Numbers, Vector } from "./types";
import { distVec3, setVec3, setVec4, vec2, vec3, vec4 } from "./vector";

export type Maker = (values?: Vector) => Float64Array;

function maker(length: number): Maker {
  return (values) => (values ? new Float64Array(values) : new Float64Array(length));
}

export const AABB3: Maker = /* @__PURE__ */ maker(6);
export const AABB2: Maker = /* @__PURE__ */ maker(4);
export const OBB3: Maker = /* @__PURE__ */ maker(32);
export const OBB2: Maker = /* @__PURE__ */ maker(16);

function collapse<T extends Numbers>(aabb: T, axes: number): T {
  for (let i = 0; i < axes * 2; i++) aabb[i] = i < axes ? MAX_DOUBLE : -MAX_DOUBLE;
  return aabb;
}

/** Grows a box to take in a minimum and a maximum, which lie in `source` at the given places. */
function expand<T extends Numbers>(aabb: T, axes: number, source: Vector, min: number, max = min): T {
  for (let axis = 0; axis < axes; axis++) {
    aabb[axis] = Math.min(aabb[axis], source[min + axis]);
    aabb[axes + axis] = Math.max(aabb[axes + axis], source[max + axis]);
  }
  return aabb;
}

function enclose<T extends Numbers>(aabb: T, positions: Vector, stride: number): T {
  collapse(aabb, 3);
  for (let i = 0; i < positions.length; i += stride) expand(aabb, 3, positions, i);
  return aabb;
}

function cornersOf(obb: Vector): number[][] {
  return Array.from({ length: obb.length / 4 }, (_, i) => [0, 1, 2, 3].map((axis) => obb[i * 4 + axis]));
}

/** Makes a box empty, ready to be expanded. */
export const collapseAABB3 = <T extends Numbers = Float64Array>(aabb = AABB3() as T): T => collapse(aabb, 3);
/** Makes a rectangle empty, ready to be expanded. */
export const collapseAABB2 = <T extends Numbers = Float64Array>(aabb = AABB2() as T): T => collapse(aabb, 2);
/** Grows a box to take in another. */
export const expandAABB3 = <T extends Numbers>(aabb: T, other: Vector): T => expand(aabb, 3, other, 0, 3);
/** Grows a rectangle to take in another. */
export const expandAABB2 = <T extends Numbers>(aabb: T, other: Vector): T => expand(aabb, 2, other, 0, 2);
/** Grows a box to take in a point. */
export const expandAABB3Point3 = <T extends Numbers>(aabb: T, point: Vector): T => expand(aabb, 3, point, 0);
/** Grows a rectangle to take in a point. */
export const expandAABB2Point2 = <T extends Numbers>(aabb: T, point: Vector): T => expand(aabb, 2, point, 0);

/** The length of a box's diagonal. */
export function getAABB3Diag(aabb: Vector): number {
  return Math.hypot(aabb[3] - aabb[0], aabb[4] - aabb[1], aabb[5] - aabb[2]);
}

/** The diagonal of a box whose every side is lengthened by the distance from a point to that side's farther end. */
export function getAABB3DiagPoint(aabb: Vector, p: Vector): number {
  return Math.hypot(...[0, 1, 2].map((i) => aabb[i + 3] - aabb[i] + Math.max(p[i] - aabb[i], aabb[i + 3] - p[i])));
}

/** The middle of a box. */
export function getAABB3Center<T extends Numbers = Float64Array>(aabb: Vector, dest = vec3() as T): T {
  const [x, y, z] = boxCenter(aabb);
  return setVec3(dest, x, y, z);
}

/** The middle of a rectangle. */
export function getAABB2Center<T extends Numbers = Float64Array>(aabb: Vector, dest = vec2() as T): T {
  [dest[0], dest[1]] = [(aabb[0] + aabb[2]) / 2, (aabb[1] + aabb[3]) / 2];
  return dest;
}

/** The corners of a box. */
export function AABB3ToOBB3<T extends Numbers = Float64Array>(aabb: Vector, obb = OBB3() as T): T {
  boxCorners(aabb).forEach((value, i) => (obb[i] = value));
  return obb;
}

/** The box around a flat array of x, y, z. Quantised positions come with the matrix that scales and moves them back. */
export function positions3ToAABB3<T extends Numbers = Float64Array>(
  positions: Vector,
  aabb?: T | null,
  decode?: Vector | null,
): T {
  const box = enclose(aabb ?? (AABB3() as T), positions, 3);
  if (decode) for (let i = 0; i < 6; i++) box[i] = box[i] * decode[(i % 3) * 5] + decode[12 + (i % 3)];
  return box;
}

/** The box around an OBB. */
export function OBB3ToAABB3<T extends Numbers = Float64Array>(obb: Vector, aabb = AABB3() as T): T {
  return enclose(aabb, obb, 4);
}

/** The box around a list of points. */
export function points3ToAABB3<T extends Numbers = Float64Array>(points: readonly Vector[], aabb?: T): T {
  return points.reduce<T>((box, point) => expandAABB3Point3(box, point), collapseAABB3(aabb));
}

/** The rectangle around an OBB in clip space, in normalised device coordinates. */
export function OBB3ToAABB2<T extends Numbers = Float64Array>(obb: Vector, aabb?: T): T {
  const rectangle = collapseAABB2(aabb);
  for (const [x, y, , w] of cornersOf(obb)) expandAABB2Point2(rectangle, [x / (w || 1), y / (w || 1)]);
  return rectangle;
}

/** Converts a rectangle from normalised device coordinates to whole pixels, in place unless `dest` is given. */
export function AABB2ToCanvas<T extends Numbers = Float64Array>(
  aabb: Vector,
  width: number,
  height: number,
  dest = aabb as T,
): T {
  const pixel = (i: number): number => Math.floor(((aabb[i] + 1) / 2) * (i % 2 ? height : width));
  return setVec4(dest, pixel(0), height - pixel(3), pixel(2), height - pixel(1));
}

/** The sphere around a list of points that is centred on their mean. */
export function points3ToSphere3<T extends Numbers = Float64Array>(points: readonly Vector[], sphere = vec4() as T): T {
  const [x, y, z] = [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const radius = points.reduce((most, point) => Math.max(most, distVec3(point, [x, y, z])), 0);
  return setVec4(sphere, x, y, z, radius);
}

/** The sphere around an OBB. */
export function OBB3ToSphere3<T extends Numbers = Float64Array>(obb: Vector, sphere?: T): T {
  return points3ToSphere3(cornersOf(obb), sphere);
}

/** The middle of a sphere. */
export function getSphere3Center<T extends Numbers = Float64Array>(sphere: Vector, dest = vec3() as T): T {
  return setVec3(dest, sphere[0], sphere[1], sphere[2]);
}
