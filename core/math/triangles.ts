/** One triangle at a time. Its front is the side from which a, b and c run anticlockwise. */
import type { Numbers, Vector } from "./types";
import { addScaledVec3, cross3Vec3, dotVec3, mulVec3Scalar, normalizeVec3, setVec3, subVec3, vec3 } from "./vector";

/** The normal whose length is twice the area. */
function areaNormal(a: Vector, b: Vector, c: Vector): Float64Array {
  return cross3Vec3(subVec3(b, a, vec3()), subVec3(c, a, vec3()));
}

/** The normal of its front, or zero if it has no area. */
export function triangleNormal<T extends Numbers = Float64Array>(a: Vector, b: Vector, c: Vector, dest?: T): T {
  return normalizeVec3(areaNormal(a, b, c), dest);
}

/** Where a line meets the triangle's plane. */
export function rayPlaneIntersect<T extends Numbers = Float64Array>(
  origin: Vector,
  dir: Vector,
  a: Vector,
  b: Vector,
  c: Vector,
  dest?: T,
): T {
  const normal = areaNormal(a, b, c);
  return addScaledVec3(origin, dir, dotVec3(subVec3(a, origin, vec3()), normal) / dotVec3(dir, normal), dest);
}

/** Where a line enters the triangle's front, or null. */
export function rayTriangleIntersect<T extends Numbers = Float64Array>(
  origin: Vector,
  dir: Vector,
  a: Vector,
  b: Vector,
  c: Vector,
  dest?: T,
): T | null {
  if (dotVec3(dir, areaNormal(a, b, c)) >= 0) return null;
  // It is inside where it passes all three edges on the same side.
  const passes = (from: Vector, to: Vector): boolean => dotVec3(dir, areaNormal(origin, from, to)) <= 0;
  return passes(a, b) && passes(b, c) && passes(c, a) ? rayPlaneIntersect(origin, dir, a, b, c, dest) : null;
}

/** The weights of a, b and c that give a point, or null if the triangle has no area. */
export function cartesianToBarycentric<T extends Numbers = Float64Array>(
  point: Vector,
  a: Vector,
  b: Vector,
  c: Vector,
  dest = vec3() as T,
): T | null {
  const normal = areaNormal(a, b, c);
  const whole = dotVec3(normal, normal);
  const share = (from: Vector, to: Vector): number => dotVec3(normal, areaNormal(point, from, to)) / whole;
  return whole ? setVec3(dest, share(b, c), share(c, a), share(a, b)) : null;
}

/** Whether weights give a point of the triangle. The edge from b to c belongs to its neighbour. */
export function barycentricInsideTriangle(weights: Vector): boolean {
  return Math.min(weights[1], weights[2]) >= 0 && weights[1] + weights[2] < 1;
}

/** The point that weights of a, b and c give. */
export function barycentricToCartesian<T extends Numbers = Float64Array>(
  weights: Vector,
  a: Vector,
  b: Vector,
  c: Vector,
  dest?: T,
): T {
  return addScaledVec3(addScaledVec3(mulVec3Scalar(a, weights[0], vec3()), b, weights[1]), c, weights[2], dest);
}
