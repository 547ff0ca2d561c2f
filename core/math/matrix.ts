/** The 4x4 matrices that every scene needs. They are column-major. */
import type { Numbers, Vector } from "./types";
import { setVec3, setVec4, vec3, vec4 } from "./vector";

/** Holds a result while its operands are still being read, so that `dest` may be one of them. */
const result = /* @__PURE__ */ new Float64Array(16);

/** A new matrix: zeros, or a copy of the values. */
export function mat4(values?: Vector): Float64Array {
  return values ? new Float64Array(values) : new Float64Array(16);
}

/** Writes sixteen elements. */
export function setMat4<T extends Numbers>(dest: T, values: Vector): T {
  for (let i = 0; i < 16; i++) dest[i] = values[i];
  return dest;
}

/** The matrix that changes nothing. */
export function identityMat4<T extends Numbers = Float64Array>(dest = mat4() as T): T {
  for (let i = 0; i < 16; i++) dest[i] = i % 5 ? 0 : 1;
  return dest;
}

/** Whether a matrix is exactly the identity. */
export function isIdentityMat4(m: Vector): boolean {
  for (let i = 0; i < 16; i++) if (m[i] !== (i % 5 ? 0 : 1)) return false;
  return true;
}

/** The product a b, which applies b first. It replaces a unless `dest` is given. */
export function mulMat4<T extends Numbers = Float64Array>(a: Vector, b: Vector, dest = a as T): T {
  for (let column = 0; column < 16; column += 4) {
    const x = b[column];
    const y = b[column + 1];
    const z = b[column + 2];
    const w = b[column + 3];
    for (let row = 0; row < 4; row++) {
      result[column + row] = a[row] * x + a[row + 4] * y + a[row + 8] * z + a[row + 12] * w;
    }
  }
  return setMat4(dest, result);
}

/** Swaps rows and columns, in place unless `dest` is given. */
export function transposeMat4<T extends Numbers = Float64Array>(m: Vector, dest = m as T): T {
  for (let i = 0; i < 16; i++) result[i] = m[(i % 4) * 4 + (i >> 2)];
  return setMat4(dest, result);
}

/** The signed determinant of what is left without one column and one row. */
function cofactor(m: Vector, column: number, row: number): number {
  const a = column > 0 ? 0 : 4;
  const b = column > 1 ? 4 : 8;
  const c = column > 2 ? 8 : 12;
  const x = row > 0 ? 0 : 1;
  const y = row > 1 ? 1 : 2;
  const z = row > 2 ? 2 : 3;
  const minor =
    m[a + x] * (m[b + y] * m[c + z] - m[b + z] * m[c + y]) +
    m[a + y] * (m[b + z] * m[c + x] - m[b + x] * m[c + z]) +
    m[a + z] * (m[b + x] * m[c + y] - m[b + y] * m[c + x]);
  return (column + row) % 2 ? -minor : minor;
}

/** Negative for a matrix that mirrors, and 0 for one that has no inverse. */
export function determinantMat4(m: Vector): number {
  let sum = 0;
  for (let column = 0; column < 4; column++) {
    if (m[column * 4 + 3] !== 0) sum += m[column * 4 + 3] * cofactor(m, column, 3);
  }
  return sum;
}

/** Inverts, in place unless `dest` is given. A matrix that has no inverse gives numbers that are not finite. */
export function inverseMat4<T extends Numbers = Float64Array>(m: Vector, dest = m as T): T {
  const determinant = determinantMat4(m);
  // Adding zero turns -0 into 0.
  for (let i = 0; i < 16; i++) result[i] = cofactor(m, i % 4, i >> 2) / determinant + 0;
  return setMat4(dest, result);
}

/** The matrix that turns normals as the given one turns surfaces. */
export function normalMat4(m: Vector): Float64Array {
  return transposeMat4(inverseMat4(m, mat4()));
}

/** Turns and scales a direction, leaving out the translation. */
export function transformVec3<T extends Numbers = Float64Array>(m: Vector, v: Vector, dest = vec3() as T): T {
  const x = v[0];
  const y = v[1];
  const z = v[2];
  return setVec3(dest, m[0] * x + m[4] * y + m[8] * z, m[1] * x + m[5] * y + m[9] * z, m[2] * x + m[6] * y + m[10] * z);
}

/** Transforms a point, with no division by w. */
export function transformPoint3<T extends Numbers = Float64Array>(m: Vector, p: Vector, dest = vec3() as T): T {
  const x = p[0];
  const y = p[1];
  const z = p[2];
  dest[0] = m[0] * x + m[4] * y + m[8] * z + m[12];
  dest[1] = m[1] * x + m[5] * y + m[9] * z + m[13];
  dest[2] = m[2] * x + m[6] * y + m[10] * z + m[14];
  return dest;
}

/** Transforms a vector of four elements. */
export function transformVec4<T extends Numbers = Float64Array>(m: Vector, v: Vector, dest = vec4() as T): T {
  const row = (i: number): number => m[i] * v[0] + m[i + 4] * v[1] + m[i + 8] * v[2] + m[i + 12] * v[3];
  return setVec4(dest, row(0), row(1), row(2), row(3));
}

/** Transforms a point and divides it by w, as a projection or its inverse needs. */
export function projectPoint3<T extends Numbers = Float64Array>(m: Vector, p: Vector, dest = vec3() as T): T {
  const [x, y, z, w] = transformVec4(m, [p[0], p[1], p[2], 1]);
  return setVec3(dest, x / w, y / w, z / w);
}
