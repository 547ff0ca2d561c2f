/** What the standard controllers do to objects, cameras and lights. */
import { Camera } from "../camera/camera";
import type { Component } from "../component/component";
import { Light } from "../lights/light";
import { eulerToQuaternion, vec3ApplyQuaternion } from "../math/compose";
import { RADTODEG } from "../math/scalar";
import type { Numbers, Vector } from "../math/types";
import { addScaledVec3 } from "../math/vector";
import { CONTROLLERS } from "./key-values";

/** Values by motion ID, with holes where a controller has no keys. */
type Channels = readonly (number | undefined)[] | undefined;

/** A lens is taken to be in front of film this many millimetres across, as in CubicVR. */
const FILM_SIZE = 32;
const FORWARD = [0, 0, -1];
const UP = [0, 1, 0];

/** Poses a component. Controllers that mean nothing to it are passed over, so one motion can serve several kinds. */
export function control(target: Component, values: readonly Channels[]): void {
  const [position, rotation] = [values[CONTROLLERS.position], values[CONTROLLERS.rotation]];
  if (target instanceof Camera) {
    poseCamera(target, position, rotation);
    const lens = lone(values[CONTROLLERS.lens]);
    const fovOfLens = lens && 2 * Math.atan(FILM_SIZE / 2 / lens) * RADTODEG;
    setNumber(target.perspective, "fov", fovOfLens ?? lone(values[CONTROLLERS.fov]));
    setNumber(target.project, "near", lone(values[CONTROLLERS.nearclip]));
    setNumber(target.project, "far", lone(values[CONTROLLERS.farclip]));
  } else if (target instanceof Light) {
    setVector(target, "pos", position);
    setVector(target, "dir", rotation && Array.from(turned(FORWARD, rotation)));
    setNumber(target, "intensity", lone(values[CONTROLLERS.intensity]));
  } else {
    setVector(target, "position", position);
    setVector(target, "rotation", rotation);
    setVector(target, "scale", values[CONTROLLERS.scale]);
  }
}

/** A camera keeps its `look` as a target, unless it is given a rotation. */
function poseCamera(camera: Camera, position: Channels, rotation: Channels): void {
  if (!rotation) return setVector(camera, "eye", position);
  const eye = overlay(camera.eye, position);
  const look = addScaledVec3(eye, turned(FORWARD, rotation), camera.eyeLookDist || 1, [0, 0, 0]);
  camera._setPose({ eye, look, up: turned(UP, rotation) });
}

function turned(direction: Vector, angles: Channels): Numbers {
  return vec3ApplyQuaternion(eulerToQuaternion(overlay([0, 0, 0], angles)), direction);
}

function overlay(vector: Vector, channels: Channels): number[] {
  return [0, 1, 2].map((axis) => channels?.[axis] ?? vector[axis]);
}

/** "v", or whichever channel was keyed in its place. */
function lone(channels: Channels): number | undefined {
  return channels?.at(-1);
}

function setNumber(target: Component, name: string, value: number | undefined): void {
  if (value !== undefined && name in target) Reflect.set(target, name, value);
}

/** Leaves a vector alone if it is right already, so that a motion at rest costs no frames. */
function setVector(target: Component, name: string, channels: Channels): void {
  if (!channels || !(name in target)) return;
  const current = Reflect.get(target, name) as Vector;
  const next = overlay(current, channels);
  if (next.some((value, axis) => value !== current[axis])) Reflect.set(target, name, next);
}
