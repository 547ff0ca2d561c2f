/** Transforms of many points at once, and between spaces. */
import { inverseMat4, mat4, mulMat4, projectPoint3, transformPoint3, transformVec4 } from "./matrix";
import type { Numbers, Vector } from "./types";
import { vec2, vec3, vec4 } from "./vector";

/** Transforms a list of [x, y, z] into a list of [x, y, z, w]. */
export function transformPoints3(m: Vector, points: ArrayLike<Vector>, dest: Numbers[] = []): Numbers[] {
  for (let i = 0; i < points.length; i++) {
    dest[i] = transformVec4(m, [points[i][0], points[i][1], points[i][2], 1], dest[i] ?? []);
  }
  dest.length = points.length;
  return dest;
}

/** Transforms a flat array of x, y, z, in place unless `dest` is given. */
export function transformPositions3<T extends Numbers = Float64Array>(m: Vector, from: Vector, dest = from as T): T {
  const point = vec3();
  for (let i = 0; i < from.length; i += 3) {
    transformPoint3(m, [from[i], from[i + 1], from[i + 2]], point);
    for (let axis = 0; axis < 3; axis++) dest[i + axis] = point[axis];
  }
  return dest;
}

/** Transforms a flat array of x, y, z, w, taking each w for 1. It is done in place unless `dest` is given. */
export function transformPositions4<T extends Numbers = Float64Array>(m: Vector, from: Vector, dest = from as T): T {
  const point = vec4();
  for (let i = 0; i < from.length; i += 4) {
    transformVec4(m, [from[i], from[i + 1], from[i + 2], 1], point);
    for (let axis = 0; axis < 4; axis++) dest[i + axis] = point[axis];
  }
  return dest;
}

/** The x and y of a point in clip space, divided by its w. */
export function projectVec4<T extends Numbers = Float64Array>(p: Vector, dest = vec2() as T): T {
  [dest[0], dest[1]] = [p[0] / p[3], p[1] / p[3]];
  return dest;
}

/** The point in the world that has the given normalised device coordinates. */
export function unprojectVec3<T extends Numbers = Float64Array>(p: Vector, view: Vector, proj: Vector, dest?: T): T {
  return projectPoint3(inverseMat4(mulMat4(proj, view, mat4())), p, dest);
}
