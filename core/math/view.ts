/** View and projection matrices, in OpenGL's convention: the camera looks along -Z, and depth runs -1..1. */
import { mat4, setMat4 } from "./matrix";
import type { Numbers, Vector } from "./types";
import { cross3Vec3, dotVec3, lenVec3, normalizeVec3, subVec3, vec3 } from "./vector";

/** A camera's axes in the world, at right angles and each of length 1. */
export interface ViewAxes {
  right: Float64Array;
  up: Float64Array;
  /** From what is looked at towards the eye. */
  back: Float64Array;
}

/** The axes of a view. Where the eye is at the target, or `up` lies along the view, they are still sound. */
export function viewAxes(eye: Vector, look: Vector, up: Vector): ViewAxes {
  const back = normalizeVec3(subVec3(eye, look, vec3()));
  if (!lenVec3(back)) back[2] = 1;
  let right = cross3Vec3(up, back, vec3());
  if (lenVec3(right) <= 1e-12 * lenVec3(up)) {
    right = cross3Vec3(Math.abs(back[1]) > 0.9 ? [0, 0, -back[1]] : [0, 1, 0], back, right);
  }
  normalizeVec3(right);
  return { right, up: cross3Vec3(back, right, vec3()), back };
}

/** The view matrix of an eye that looks at a target. */
export function lookAtMat4v<T extends Numbers = Float64Array>(
  eye: Vector,
  target: Vector,
  up: Vector,
  dest = mat4() as T,
): T {
  const axes = viewAxes(eye, target, up);
  [axes.right, axes.up, axes.back].forEach((axis, row) => {
    for (let column = 0; column < 3; column++) dest[column * 4 + row] = axis[column] + 0;
    dest[12 + row] = 0 - dotVec3(axis, eye);
    dest[row * 4 + 3] = 0;
  });
  dest[15] = 1;
  return dest;
}

/** A parallel projection of a box in view space. */
export function orthoMat4c<T extends Numbers = Float64Array>(
  left: number,
  right: number,
  bottom: number,
  top: number,
  near: number,
  far: number,
  dest = mat4() as T,
): T {
  const [width, height, depth] = [right - left, top - bottom, far - near];
  // prettier-ignore
  return setMat4(dest, [
    2 / width, 0, 0, 0,
    0, 2 / height, 0, 0,
    0, 0, -2 / depth, 0,
    (-left - right) / width, (-bottom - top) / height, (-near - far) / depth, 1,
  ]);
}

/** A perspective projection through a rectangle on the near plane. */
export function frustumMat4<T extends Numbers = Float64Array>(
  left: number,
  right: number,
  bottom: number,
  top: number,
  near: number,
  far: number,
  dest = mat4() as T,
): T {
  const [width, height, depth] = [right - left, top - bottom, far - near];
  // prettier-ignore
  return setMat4(dest, [
    (2 * near) / width, 0, 0, 0,
    0, (2 * near) / height, 0, 0,
    (left + right) / width, (bottom + top) / height, (-near - far) / depth, -1,
    0, 0, (-2 * near * far) / depth, 0,
  ]);
}

/** A centred perspective projection, from its vertical field of view in radians. */
export function perspectiveMat4<T extends Numbers = Float64Array>(
  fovY: number,
  aspect: number,
  near: number,
  far: number,
  dest = mat4() as T,
): T {
  const top = near * Math.tan(fovY / 2);
  return frustumMat4(-top * aspect, top * aspect, -top, top, near, far, dest);
}
