/** Rotations, and matrices made of a translation, a rotation and a scale. A quaternion is [x, y, z, w]. */
import { determinantMat4, identityMat4, mat4 } from "./matrix";
import { DEGTORAD, clamp } from "./scalar";
import type { Numbers, Vector } from "./types";
import { addScaledVec3, cross3Vec3, lenVec3, normalizeVec3, setVec3, setVec4, vec3, vec4 } from "./vector";

/** "XYZ" is the product Rx Ry Rz, so it turns about Z first. */
export type EulerOrder = "XYZ" | "XZY" | "YXZ" | "YZX" | "ZXY" | "ZYX";

/** The three axes of an order, and 1 where they follow each other as X, Y and Z do, or else -1. */
function axesOf(order: EulerOrder): [number, number, number, number] {
  const i = "XYZ".indexOf(order[0]);
  const j = "XYZ".indexOf(order[1]);
  const k = "XYZ".indexOf(order[2]);
  if (i < 0 || j < 0 || i === j || i + j + k !== 3) throw new Error(`"${order}" is no Euler order: use one like "XYZ"`);
  return [i, j, k, (i + 1) % 3 === j ? 1 : -1];
}

/** The rotation that changes nothing. */
export function identityQuaternion<T extends Numbers = Float64Array>(dest = vec4() as T): T {
  return setVec4(dest, 0, 0, 0, 1);
}

/** The product p q, which turns by q first. */
export function mulQuaternions<T extends Numbers = Float64Array>(p: Vector, q: Vector, dest = vec4() as T): T {
  return setVec4(
    dest,
    p[3] * q[0] + q[3] * p[0] + (p[1] * q[2] - p[2] * q[1]),
    p[3] * q[1] + q[3] * p[1] + (p[2] * q[0] - p[0] * q[2]),
    p[3] * q[2] + q[3] * p[2] + (p[0] * q[1] - p[1] * q[0]),
    p[3] * q[3] - (p[0] * q[0] + p[1] * q[1] + p[2] * q[2]),
  );
}

/** Takes [x, y, z, radians], where the axis has a length of 1. */
export function angleAxisToQuaternion<T extends Numbers = Float64Array>(angleAxis: Vector, dest = vec4() as T): T {
  const sine = Math.sin(angleAxis[3] / 2);
  return setVec4(dest, angleAxis[0] * sine, angleAxis[1] * sine, angleAxis[2] * sine, Math.cos(angleAxis[3] / 2));
}

/** A turn in radians about an axis of any length. */
export function turnAbout(axis: Vector, radians: number): Float64Array {
  return angleAxisToQuaternion([...normalizeVec3(axis, vec3()), radians]);
}

/** Turns a vector. */
export function vec3ApplyQuaternion<T extends Numbers = Float64Array>(q: Vector, v: Vector, dest = vec3() as T): T {
  // v + 2 q × (q × v + w v)
  const inner = addScaledVec3(cross3Vec3(q, v, vec3()), v, q[3]);
  return addScaledVec3(v, cross3Vec3(q, inner, inner), 2, dest);
}

/** Takes angles about X, Y and Z, in degrees. */
export function eulerToQuaternion<T extends Numbers = Float64Array>(
  euler: Vector,
  order: EulerOrder = "XYZ",
  dest = vec4() as T,
): T {
  const [i, j, k, parity] = axesOf(order);
  const a = (euler[i] * DEGTORAD) / 2;
  const b = (euler[j] * DEGTORAD) / 2;
  const c = (euler[k] * DEGTORAD) / 2;
  // The product of the first two turns, which is then multiplied by the third.
  const qi = Math.sin(a) * Math.cos(b);
  const qj = Math.cos(a) * Math.sin(b);
  const qk = Math.sin(a) * Math.sin(b) * parity;
  const w = Math.cos(a) * Math.cos(b);
  const sine = Math.sin(c);
  const cosine = Math.cos(c);
  dest[i] = qi * cosine + parity * qj * sine;
  dest[j] = qj * cosine - parity * qi * sine;
  dest[k] = qk * cosine + w * sine;
  dest[3] = w * cosine - qk * sine;
  return dest;
}

/** Gives the angles about X, Y and Z of an unscaled matrix, in radians. */
export function mat4ToEuler<T extends Numbers = Float64Array>(
  m: Vector,
  order: EulerOrder = "XYZ",
  dest = vec3() as T,
): T {
  const [i, j, k, parity] = axesOf(order);
  const at = (row: number, column: number): number => m[column * 4 + row];
  const sine = clamp(parity * at(i, k), -1, 1);
  // At a quarter turn the first and last axes coincide, and the first takes the whole angle.
  const locked = Math.abs(sine) > 1 - 1e-12;
  const first = locked ? Math.atan2(parity * at(k, j), at(j, j)) : Math.atan2(-parity * at(j, k), at(k, k));
  const last = locked ? 0 : Math.atan2(-parity * at(i, j), at(i, i));
  dest[i] = first + 0;
  dest[j] = Math.asin(sine) + 0;
  dest[k] = last + 0;
  return dest;
}

/** Gives the angles about X, Y and Z, in radians. */
export function quaternionToEuler<T extends Numbers = Float64Array>(
  q: Vector,
  order: EulerOrder = "XYZ",
  dest = vec3() as T,
): T {
  return mat4ToEuler(quaternionToMat4(q), order, dest);
}

/** The matrix that scales, then turns, then moves. */
export function composeMat4<T extends Numbers = Float64Array>(
  position: Vector,
  q: Vector,
  scale: Vector,
  dest = mat4() as T,
): T {
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    dest[i * 4 + i] = scale[i] * (1 - 2 * (q[j] * q[j] + q[k] * q[k]));
    dest[i * 4 + j] = scale[i] * 2 * (q[i] * q[j] + q[k] * q[3]);
    dest[i * 4 + k] = scale[i] * 2 * (q[i] * q[k] - q[j] * q[3]);
    dest[i * 4 + 3] = 0;
    dest[12 + i] = position[i];
  }
  dest[15] = 1;
  return dest;
}

/** The matrix of a rotation. */
export function quaternionToMat4<T extends Numbers = Float64Array>(q: Vector, dest = mat4() as T): T {
  return composeMat4([0, 0, 0], q, [1, 1, 1], dest);
}

/** The rotation of an unscaled matrix, by Shepperd's method: the largest element is found first. */
export function mat4ToQuaternion<T extends Numbers = Float64Array>(m: Vector, dest = vec4() as T): T {
  const trace = m[0] + m[5] + m[10];
  if (trace > 0) {
    const w4 = 2 * Math.sqrt(1 + trace);
    return setVec4(dest, (m[6] - m[9]) / w4, (m[8] - m[2]) / w4, (m[1] - m[4]) / w4, w4 / 4);
  }
  const i = m[0] > Math.max(m[5], m[10]) ? 0 : m[5] > m[10] ? 1 : 2;
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  const largest4 = 2 * Math.sqrt(1 + 2 * m[i * 5] - trace);
  dest[i] = largest4 / 4;
  dest[j] = (m[i * 4 + j] + m[j * 4 + i]) / largest4;
  dest[k] = (m[i * 4 + k] + m[k * 4 + i]) / largest4;
  dest[3] = (m[j * 4 + k] - m[k * 4 + j]) / largest4;
  return dest;
}

/** The lengths of a matrix's three axes. */
export function vec3FromMat4Scale<T extends Numbers = Float64Array>(m: Vector, dest = vec3() as T): T {
  return setVec3(dest, Math.hypot(m[0], m[1], m[2]), Math.hypot(m[4], m[5], m[6]), Math.hypot(m[8], m[9], m[10]));
}

/** The reverse of `composeMat4`. A mirror becomes a negative scale in X, and shear is lost. */
export function decomposeMat4(m: Vector, position: Numbers, quaternion: Numbers, scale: Numbers): void {
  setVec3(position, m[12], m[13], m[14]);
  vec3FromMat4Scale(m, scale);
  if (determinantMat4(m) < 0) scale[0] = -scale[0];
  const axes = [0, 1, 2].map((i) => [0, 1, 2].map((row) => m[i * 4 + row] / (scale[i] || 1)));
  const rotation = identityMat4();
  axes.forEach((axis, i) => {
    // An axis that is scaled to nothing still has a direction, given by the other two.
    if (!scale[i]) cross3Vec3(axes[(i + 1) % 3], axes[(i + 2) % 3], axis);
    if (lenVec3(axis)) rotation.set(axis, i * 4);
  });
  const q = mat4ToQuaternion(rotation);
  const length = Math.hypot(...q);
  setVec4(quaternion, q[0] / length, q[1] / length, q[2] / length, q[3] / length);
}
