import { inverseMat4 } from "../math/matrix";
import { cross3Vec3, normalizeVec3 } from "../math/vector";
import type { Vector } from "../store/types";

/** The view matrix of an eye that looks one way, when its roll does not matter. */
export function lookAlong(eye: Vector, forward: Vector): Float64Array {
  const x = normalizeVec3(cross3Vec3(forward, Math.abs(forward[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0], [0, 0, 0]));
  const y = cross3Vec3(x, forward, [0, 0, 0]);
  return inverseMat4(
    Float64Array.of(...x, 0, ...y, 0, -forward[0], -forward[1], -forward[2], 0, eye[0], eye[1], eye[2], 1),
  );
}
