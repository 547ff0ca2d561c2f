/** A scene's camera as BCF's, and back. */
import { boxCenter, boxCorners } from "../../math/bounds";
import { DEGTORAD } from "../../math/scalar";
import { addScaledVec3, distVec3, dotVec3, lenVec3, subVec3 } from "../../math/vector";
import { getAABB3Diag } from "../../math/boundaries";
import type { Scene } from "../../scene/scene";
import type { BCFViewpoint } from "../types";
import type { Mapping } from "./sources";

/** So that 35 degrees do not come back from a tangent as 34.99999999999999. */
const rounded = (value: number): number => Number(value.toPrecision(12));

/** How far along the view a point lies. */
const depthOf = (point: ArrayLike<number>, eye: ArrayLike<number>, forward: ArrayLike<number>): number =>
  dotVec3(subVec3(Array.from(point), Array.from(eye)), Array.from(forward));

function cornersOf(box: Float64Array): Float64Array[] {
  const corners = boxCorners(box);
  return Array.from({ length: 8 }, (_, i) => corners.subarray(i * 4, i * 4 + 3));
}

export function captureCamera({ camera, aabb }: Scene, toFile: Mapping): BCFViewpoint {
  const { eye, projMatrix, _axes: axes } = camera;
  const forward = Array.from(axes.back, (x) => -x);
  const [direction, up] = [toFile.direction(forward), toFile.direction(axes.up)];
  const view = { direction, up, aspectRatio: rounded(projMatrix[5] / projMatrix[0]) };
  const halfHeight = 1 / projMatrix[5];
  if (projMatrix[15] === 0) {
    const fieldOfView = rounded((2 * Math.atan(halfHeight)) / DEGTORAD);
    return { perspectiveCamera: { position: toFile.point(eye), ...view, fieldOfView } };
  }
  // Here a parallel view shows what lies behind the eye. Elsewhere it does not, so the eye steps out of the model.
  const depths = cornersOf(aabb).map((corner) => depthOf(corner, eye, forward));
  const position = toFile.point(addScaledVec3(eye, forward, Math.min(0, ...depths), [0, 0, 0]));
  return { orthogonalCamera: { position, ...view, viewToWorldScale: rounded(toFile.length(2 * halfHeight, axes.up)) } };
}

/** BCF has no point to orbit. It is what lies in the middle of the view, or else as deep as the scene's middle. */
function lookDistance(scene: Scene, eye: number[], forward: number[]): number {
  const hit = scene.pick({ origin: eye, direction: forward, pickSurface: true });
  const distance = hit?.worldPos ? distVec3(hit.worldPos, eye) : depthOf(boxCenter(scene.aabb), eye, forward);
  return Math.max(distance, getAABB3Diag(scene.aabb) / 100) || 1;
}

/** How far from the line of sight the scene reaches. */
function reachAcross({ aabb }: Scene, eye: number[], forward: number[]): number {
  const onLine = (corner: Float64Array): number[] =>
    addScaledVec3(eye, forward, depthOf(corner, eye, forward), [0, 0, 0]);
  return Math.max(...cornersOf(aabb).map((corner) => distVec3(corner, onLine(corner)))) || 1;
}

/** Where the viewport is narrower than the viewpoint's, the view grows until it holds all of that. */
export function applyCamera(scene: Scene, viewpoint: BCFViewpoint, toWorld: Mapping): void {
  const { perspectiveCamera, orthogonalCamera } = viewpoint;
  const given = perspectiveCamera ?? orthogonalCamera;
  if (!given) return;
  if (lenVec3(given.direction) === 0) return scene.warn("The viewpoint's camera has no direction, and is passed over");
  const { camera } = scene;
  const aspect = camera.perspective._aspect;
  const growth = Math.max(1, (given.aspectRatio ?? 0) / aspect);
  const givenUp = lenVec3(given.up) > 0 ? given.up : [0, 0, 1];
  const [eye, forward] = [toWorld.point(given.position), toWorld.direction(given.direction)];
  if (perspectiveCamera) {
    const { fovAxis } = camera.perspective;
    const vertical = (2 * Math.atan(Math.tan((perspectiveCamera.fieldOfView * DEGTORAD) / 2) * growth)) / DEGTORAD;
    camera.perspective.fov = rounded(
      fovAxis === "x" || (fovAxis === "min" && aspect < 1) ? vertical * aspect : vertical,
    );
  } else if (orthogonalCamera) {
    const scale = Math.abs(orthogonalCamera.viewToWorldScale);
    // Before 3.0 the scale was loosely defined, and programs that had none wrote 1. Such a view takes in the scene.
    const isUnset = scale === 0 || (scale === 1 && given.aspectRatio === undefined);
    const height = isUnset ? 2 * reachAcross(scene, eye, forward) : toWorld.length(scale, givenUp);
    camera.ortho.scale = height * growth * Math.max(1, aspect);
  }
  camera.projection = perspectiveCamera ? "perspective" : "ortho";
  const look = addScaledVec3(eye, forward, lookDistance(scene, eye, forward), [0, 0, 0]);
  camera._setPose({ eye, look, up: toWorld.direction(givenUp) });
}
