/** The way from one pose of a camera to another. */
import type { Pose } from "../camera/camera";
import { mat4ToQuaternion, mulQuaternions, turnAbout, vec3ApplyQuaternion } from "../math/compose";
import { addScaledVec3, distVec3, lenVec3, lerpVec3 } from "../math/vector";
import { type ViewAxes, viewAxes } from "../math/view";

function toQuaternion({ right, up, back }: ViewAxes): Float64Array {
  return mat4ToQuaternion([...right, 0, ...up, 0, ...back, 0]);
}

/**
 * Gives the pose at each t in 0..1. The view turns evenly, about whichever of `eye` and `look` has less far to go, so
 * a flight to the far side of a model goes around it and not through it.
 */
export function routeBetween(from: Pose, to: Pose): (t: number) => Pose {
  const start = viewAxes(from.eye, from.look, from.up);
  const [x, y, z, w] = toQuaternion(start);
  const turn = mulQuaternions(toQuaternion(viewAxes(to.eye, to.look, to.up)), [-x, -y, -z, w]);
  // A quaternion and its negative are the same turn, taken the short way round and the long.
  const angle = 2 * Math.atan2(lenVec3(turn), Math.abs(turn[3])) * (turn[3] < 0 ? -1 : 1);
  const [startDistance, endDistance] = [from, to].map(({ eye, look }) => distVec3(eye, look));
  const orbits = distVec3(from.look, to.look) <= distVec3(from.eye, to.eye);

  return (t) => {
    if (t >= 1) return to;
    const part = turnAbout(turn, angle * t);
    const back = vec3ApplyQuaternion(part, start.back);
    const distance = startDistance + (endDistance - startDistance) * t;
    const up = vec3ApplyQuaternion(part, start.up);
    const eye = lerpVec3<Float64Array>(t, 0, 1, from.eye, to.eye);
    const look = lerpVec3<Float64Array>(t, 0, 1, from.look, to.look);
    return orbits
      ? { eye: addScaledVec3(look, back, distance), look, up }
      : { eye, look: addScaledVec3(eye, back, -distance), up };
  };
}
