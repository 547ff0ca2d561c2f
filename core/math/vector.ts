/** Vectors of two and three elements. Without a `dest`, the result replaces the first vector, unless said otherwise. */
import { clamp } from "./scalar";
import type { Numbers, Vector } from "./types";

/** A new vector: zeros, or a copy of the values. */
export function vec2(values?: Vector): Float64Array {
  return values ? new Float64Array(values) : new Float64Array(2);
}

/** A new vector: zeros, or a copy of the values. */
export function vec3(values?: Vector): Float64Array {
  return values ? new Float64Array(values) : new Float64Array(3);
}

/** A new vector: zeros, or a copy of the values. */
export function vec4(values?: Vector): Float64Array {
  return values ? new Float64Array(values) : new Float64Array(4);
}

/** Writes three elements. All are computed before any is written, so a result may replace an operand. */
export function setVec3<T extends Numbers>(dest: T, x: number, y: number, z: number): T {
  dest[0] = x;
  dest[1] = y;
  dest[2] = z;
  return dest;
}

/** Writes four elements. */
export function setVec4<T extends Numbers>(dest: T, x: number, y: number, z: number, w: number): T {
  dest[3] = w;
  return setVec3(dest, x, y, z);
}

/** u + v */
export function addVec3<T extends Numbers = Float64Array>(u: Vector, v: Vector, dest = u as T): T {
  return setVec3(dest, u[0] + v[0], u[1] + v[1], u[2] + v[2]);
}

/** u - v */
export function subVec3<T extends Numbers = Float64Array>(u: Vector, v: Vector, dest = u as T): T {
  return setVec3(dest, u[0] - v[0], u[1] - v[1], u[2] - v[2]);
}

/** v s */
export function mulVec3Scalar<T extends Numbers = Float64Array>(v: Vector, s: number, dest = v as T): T {
  return setVec3(dest, v[0] * s, v[1] * s, v[2] * s);
}

/** u + v s, as a new vector unless `dest` is given. */
export function addScaledVec3<T extends Numbers = Float64Array>(
  u: Vector,
  v: Vector,
  s: number,
  dest = vec3() as T,
): T {
  return setVec3(dest, u[0] + v[0] * s, u[1] + v[1] * s, u[2] + v[2] * s);
}

/** u × v */
export function cross3Vec3<T extends Numbers = Float64Array>(u: Vector, v: Vector, dest = u as T): T {
  return setVec3(dest, u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]);
}

/** u · v */
export function dotVec3(u: Vector, v: Vector): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

/** The square of the length. */
export function sqLenVec3(v: Vector): number {
  return dotVec3(v, v);
}

/** The length. */
export function lenVec3(v: Vector): number {
  return Math.sqrt(dotVec3(v, v));
}

/** The distance between two points. */
export function distVec3(p: Vector, q: Vector): number {
  return Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

/** The distance between two points. */
export function distVec2(p: Vector, q: Vector): number {
  return Math.hypot(p[0] - q[0], p[1] - q[1]);
}

/** Scales to a length of 1. Zero stays zero. */
export function normalizeVec3<T extends Numbers = Float64Array>(v: Vector, dest = v as T): T {
  return mulVec3Scalar(v, 1 / (lenVec3(v) || 1), dest);
}

/** The angle between two directions, in radians. */
export function angleVec3(u: Vector, v: Vector): number {
  return Math.acos(clamp(dotVec3(u, v) / (lenVec3(u) * lenVec3(v)), -1, 1));
}

/** Where a point is at time t, if it moves evenly from p1 at t1 to p2 at t2. A new vector unless `dest` is given. */
export function lerpVec3<T extends Numbers = Float64Array>(
  t: number,
  t1: number,
  t2: number,
  p1: Vector,
  p2: Vector,
  dest = vec3() as T,
): T {
  return addScaledVec3(p1, subVec3(p2, p1, vec3()), (t - t1) / (t2 - t1), dest);
}
