/** 3x3 matrices, column-major, on top of wgpu-matrix. */
import { mat3n, mat4n } from "wgpu-matrix";
import { mat4 } from "./matrix";
import type { Numbers, Vector } from "./types";

/** Where each element lies when columns are four long, as in wgpu-matrix's 3x3 matrices and in any 4x4 matrix. */
const PADDED = [0, 1, 2, 4, 5, 6, 8, 9, 10];

function pad(m: Vector): number[] {
  return mat3n.create(...Array.from(m));
}

/** A new matrix: zeros, or a copy of the values. */
export function mat3(values?: Vector): Float64Array {
  return values ? new Float64Array(values) : new Float64Array(9);
}

/** The upper left of a 4x4 matrix. */
export function mat4ToMat3<T extends Numbers = Float64Array>(m: Vector, dest = mat3() as T): T {
  PADDED.forEach((from, to) => (dest[to] = m[from]));
  return dest;
}

/** The 4x4 matrix that turns and scales alike. */
export function mat3ToMat4<T extends Numbers = Float64Array>(m: Vector, dest = mat4() as T): T {
  return mat4n.fromMat3(pad(m), dest);
}

/** The matrix that changes nothing. */
export function identityMat3<T extends Numbers = Float64Array>(dest?: T): T {
  return mat4ToMat3(mat3n.identity(), dest);
}

/** The product a b, as a new matrix unless `dest` is given. */
export function mulMat3<T extends Numbers = Float64Array>(a: Vector, b: Vector, dest?: T): T {
  return mat4ToMat3(mat3n.multiply(pad(a), pad(b)), dest);
}

/** Swaps rows and columns, in place unless `dest` is given. */
export function transposeMat3<T extends Numbers = Float64Array>(m: Vector, dest = m as T): T {
  return mat4ToMat3(mat3n.transpose(pad(m)), dest);
}

/** A translation in 2D. Of a given matrix, it sets the translation alone. */
export function translationMat3v<T extends Numbers = Float64Array>(v: Vector, dest = identityMat3<T>()): T {
  [dest[6], dest[7]] = [v[0], v[1]];
  return dest;
}

/** A scale in 2D. Of a given matrix, it sets the diagonal alone. */
export function scalingMat3v<T extends Numbers = Float64Array>(v: Vector, dest = identityMat3<T>()): T {
  [dest[0], dest[4]] = [v[0], v[1]];
  return dest;
}
