/** More on quaternions and turns, on top of wgpu-matrix. Angles are in radians. */
import { quatn, vec3n } from "wgpu-matrix";
import { normalizeVec4 } from "./arithmetic";
import type { Numbers, Vector } from "./types";
import { cross3Vec3, dotVec3, lenVec3, normalizeVec3, setVec4, vec3, vec4 } from "./vector";

/** Negates the axis, in place unless `dest` is given. */
export function conjugateQuaternion<T extends Numbers = Float64Array>(q: Vector, dest = q as T): T {
  return quatn.conjugate(q as Numbers, dest);
}

/** The opposite turn, in place unless `dest` is given. */
export function inverseQuaternion<T extends Numbers = Float64Array>(q: Vector, dest?: T): T {
  return normalizeVec4<T>(conjugateQuaternion(q, dest));
}

/** The shortest turn from one direction to another. */
export function vec3PairToQuaternion<T extends Numbers = Float64Array>(u: Vector, v: Vector, dest = vec4() as T): T {
  // wgpu-matrix's `rotationTo` gives no turn at all for directions within 0.08 degrees of each other.
  const lengths = lenVec3(u) * lenVec3(v);
  const w = lengths + dotVec3(u, v);
  const opposite = w <= 1e-15 * lengths;
  const across = Math.abs(u[0]) > Math.abs(u[2]) ? [0, 0, -1] : [-1, 0, 0];
  const [x, y, z] = cross3Vec3(u, opposite ? across : v, vec3());
  return normalizeVec4<T>(setVec4(dest, x, y, z, opposite ? 0 : w));
}

/** Gives [x, y, z, radians]. The axis is zero where there is no turn. */
export function quaternionToAngleAxis<T extends Numbers = Float64Array>(q: Vector, dest = vec4() as T): T {
  const [x, y, z] = normalizeVec3(q, vec3());
  return setVec4(dest, x, y, z, 2 * Math.atan2(lenVec3(q), q[3]));
}

/** Turns a point about the line through `center` that is parallel to an axis. */
export type AxisTurn = <T extends Numbers = Float64Array>(
  point: Vector,
  center: Vector,
  radians: number,
  dest?: T,
) => T;

export const rotateVec3X = vec3n.rotateX as AxisTurn;
export const rotateVec3Y = vec3n.rotateY as AxisTurn;
export const rotateVec3Z = vec3n.rotateZ as AxisTurn;
