/** Arithmetic element by element, on top of wgpu-matrix. Without a `dest`, the result replaces the first array. */
import { mat4n, vec2n, vec3n, vec4n } from "wgpu-matrix";
import type { Numbers, Vector } from "./types";

type Unary = <T extends Numbers = Float64Array>(v: Vector, dest?: T) => T;
export type Binary<Second> = <T extends Numbers = Float64Array>(v: Vector, second: Second, dest?: T) => T;
export type ScalarFirst = <T extends Numbers = Float64Array>(s: number, v: Vector, dest?: T) => T;

function unary(operation: (v: Numbers, dest: Numbers) => unknown): Unary {
  return (v, dest = v as never) => operation(v as Numbers, dest) as never;
}

function binary<Second = Vector>(operation: (v: Numbers, second: never, dest: Numbers) => unknown): Binary<Second> {
  return (v, second, dest = v as never) => operation(v as Numbers, second as never, dest) as never;
}

/** For an operation that wgpu-matrix lacks. */
function withScalar(length: number, operation: (element: number, s: number) => number): Binary<number> {
  return (v, s, dest = v as never) => {
    for (let i = 0; i < length; i++) dest[i] = operation(v[i], s);
    return dest;
  };
}

function scalarFirst(operation: Binary<number>): ScalarFirst {
  return (s, v, dest) => operation(v, s, dest);
}

export const subVec2: Binary<Vector> = binary(vec2n.subtract);
export const mulVec2Scalar: Binary<number> = binary(vec2n.mulScalar);
export const dotVec2 = vec2n.dot as (u: Vector, v: Vector) => number;
export const lenVec2 = vec2n.length as (v: Vector) => number;
export const sqLenVec2 = vec2n.lengthSq as (v: Vector) => number;
// wgpu-matrix's own `normalize` takes a vector shorter than 0.00001 for zero.
export const normalizeVec2: Unary = (v, dest) => mulVec2Scalar(v, 1 / (lenVec2(v) || 1), dest);

export const addVec3Scalar: Binary<number> = withScalar(3, (x, s) => x + s);
export const divVec3: Binary<Vector> = binary(vec3n.divide);
export const divVec3Scalar: Binary<number> = binary(vec3n.divScalar);
export const divScalarVec3: ScalarFirst = scalarFirst(withScalar(3, (x, s) => s / x));
export const rcpVec3: Unary = unary(vec3n.inverse);

export const negateVec4: Unary = unary(vec4n.negate);
export const addVec4: Binary<Vector> = binary(vec4n.add);
export const subVec4: Binary<Vector> = binary(vec4n.subtract);
export const mulVec4: Binary<Vector> = binary(vec4n.multiply);
export const divVec4: Binary<Vector> = binary(vec4n.divide);
export const addVec4Scalar: Binary<number> = withScalar(4, (x, s) => x + s);
export const subVec4Scalar: Binary<number> = withScalar(4, (x, s) => x - s);
export const mulVec4Scalar: Binary<number> = binary(vec4n.mulScalar);
export const divVec4Scalar: Binary<number> = binary(vec4n.divScalar);
/** s - v. The vector comes first, despite the name. */
export const subScalarVec4: Binary<number> = withScalar(4, (x, s) => s - x);
export const divScalarVec4: ScalarFirst = scalarFirst(withScalar(4, (x, s) => s / x));
export const dotVec4 = vec4n.dot as (u: Vector, v: Vector) => number;
export const lenVec4 = vec4n.length as (v: Vector) => number;
export const sqLenVec4 = vec4n.lengthSq as (v: Vector) => number;
export const normalizeVec4: Unary = (v, dest) => mulVec4Scalar(v, 1 / (lenVec4(v) || 1), dest);

export const negateMat4: Unary = unary(mat4n.negate);
export const addMat4: Binary<Vector> = binary(mat4n.add);
export const subMat4: Binary<Vector> = (a, b, dest) => addMat4(a, negateMat4(b, []), dest);
export const addMat4Scalar: Binary<number> = withScalar(16, (x, s) => x + s);
export const subMat4Scalar: Binary<number> = withScalar(16, (x, s) => x - s);
export const mulMat4Scalar: Binary<number> = binary(mat4n.multiplyScalar);
export const addScalarMat4: ScalarFirst = scalarFirst(addMat4Scalar);
export const subScalarMat4: ScalarFirst = scalarFirst(withScalar(16, (x, s) => s - x));

/** The cross product of the first three elements, as a new vector that ends in 0. */
export function cross3Vec4(u: Vector, v: Vector): number[] {
  return [...vec3n.cross(u as Numbers, v as Numbers), 0];
}

/** A plain array, rounded to five decimals. */
export function vecToArray(v: Vector): number[] {
  return Array.from(v, (element) => Math.round(element * 1e5) / 1e5);
}

/** The elements of several vectors, one after another. */
export function flatten(vectors: ArrayLike<Vector>): number[] {
  return Array.from(vectors).flatMap((vector) => Array.from(vector));
}
