/** Ways to make a 4x4 matrix. A name that ends in v takes a vector, in c its elements, and in s one number for all. */
import { mat4n } from "wgpu-matrix";
import { composeMat4 } from "./compose";
import { identityMat4, mat4, mulMat4 } from "./matrix";
import type { Numbers, Vector } from "./types";
import { frustumMat4, lookAtMat4v } from "./view";

/** A copy. */
export function dupMat4(m: Vector): Float64Array {
  return mat4n.copy(m as Numbers, mat4());
}

/** A matrix that is one number throughout. */
export function m4s(s: number): Float64Array {
  return mat4().fill(s);
}

export const setMat4ToZeroes = (): Float64Array => m4s(0);
export const setMat4ToOnes = (): Float64Array => m4s(1);

/** A matrix of zeros but for its diagonal. */
export function diagonalMat4v(v: Vector): Float64Array {
  return mat4().map((_, i) => (i % 5 ? 0 : v[i / 5]));
}

export const diagonalMat4c = (x: number, y: number, z: number, w: number): Float64Array => diagonalMat4v([x, y, z, w]);
export const diagonalMat4s = (s: number): Float64Array => diagonalMat4v([s, s, s, s]);

/** The sum of the diagonal. */
export function traceMat4(m: Vector): number {
  return m[0] + m[5] + m[10] + m[15];
}

/** A translation. Of a given matrix, it sets the translation alone. */
export function translationMat4v<T extends Numbers = Float64Array>(v: Vector, dest = identityMat4<T>()): T {
  [dest[12], dest[13], dest[14]] = [v[0], v[1], v[2]];
  return dest;
}

export function translationMat4c<T extends Numbers = Float64Array>(x: number, y: number, z: number, dest?: T): T {
  return translationMat4v([x, y, z], dest);
}

export function translationMat4s<T extends Numbers = Float64Array>(s: number, dest?: T): T {
  return translationMat4v([s, s, s], dest);
}

/** Adds a translation that applies after the matrix, in place. */
export function translateMat4v<T extends Numbers>(v: Vector, m: T): T {
  return mulMat4(translationMat4v(v), m, m);
}

export function translateMat4c<T extends Numbers>(x: number, y: number, z: number, m: T): T {
  return translateMat4v([x, y, z], m);
}

/** `translateMat4c` for a row-major matrix. */
export function OLDtranslateMat4c<T extends Numbers>(x: number, y: number, z: number, m: T): T {
  return mulMat4(m, mat4n.transpose(translationMat4c(x, y, z)), m);
}

/** A scale. Of a given matrix, it sets the diagonal alone. */
export function scalingMat4v<T extends Numbers = Float64Array>(v: Vector, dest = identityMat4<T>()): T {
  [dest[0], dest[5], dest[10]] = [v[0], v[1], v[2]];
  return dest;
}

export function scalingMat4c<T extends Numbers = Float64Array>(x: number, y: number, z: number, dest?: T): T {
  return scalingMat4v([x, y, z], dest);
}

export const scalingMat4s = (s: number): Float64Array => scalingMat4v([s, s, s]);

/** Adds a scale that applies before the matrix, in place. */
export function scaleMat4v<T extends Numbers>(v: Vector, m: T): T {
  return mat4n.scale(m, v as Numbers, m);
}

export function scaleMat4c<T extends Numbers>(x: number, y: number, z: number, m: T): T {
  return scaleMat4v([x, y, z], m);
}

/** A turn in radians about an axis of any length. */
export function rotationMat4v<T extends Numbers = Float64Array>(radians: number, axis: Vector, dest = mat4() as T): T {
  return mat4n.axisRotation(axis as Numbers, radians, dest);
}

export function rotationMat4c<T extends Numbers = Float64Array>(
  radians: number,
  x: number,
  y: number,
  z: number,
  dest?: T,
): T {
  return rotationMat4v(radians, [x, y, z], dest);
}

/** The matrix that turns by a quaternion and then moves. */
export function rotationTranslationMat4<T extends Numbers = Float64Array>(q: Vector, v: Vector, dest?: T): T {
  return composeMat4(v, q, [1, 1, 1], dest);
}

/** `lookAtMat4v`, given the nine elements of eye, target and up. */
export function lookAtMat4c(...elements: number[]): Float64Array {
  return lookAtMat4v(elements.slice(0, 3), elements.slice(3, 6), elements.slice(6, 9));
}

/** `frustumMat4`, given [left, bottom, near] and [right, top, far]. */
export function frustumMat4v<T extends Numbers = Float64Array>(min: Vector, max: Vector, dest?: T): T {
  return frustumMat4(min[0], max[0], min[1], max[1], min[2], max[2], dest);
}
