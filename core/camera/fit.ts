/** How far back a camera must be to show a box. */
import { getAABB3Diag, getAABB3DiagPoint } from "../math/boundaries";
import { boxCenter, boxCorners, isEmptyBox } from "../math/bounds";
import { DEGTORAD } from "../math/scalar";
import type { Vector } from "../math/types";
import { dotVec3, subVec3 } from "../math/vector";
import type { ViewAxes } from "../math/view";
import type { Scene } from "../scene/scene";
import { ClipPlanes } from "../store/clip-planes";
import { STATE } from "../store/states";
import type { Camera } from "./camera";

export interface Fit {
  /** From the point that is looked at to the eye. */
  distance: number;
  orthoScale: number;
  /** From the point that is looked at to the box's farthest corner. */
  radius: number;
}

/** A parallel view is at least this many times as large as the box. */
const MARGIN = 1.05;

/**
 * Fits a box as seen along some axes. Its diagonal takes up about `fitFOV` degrees, or fewer where some of it would
 * then be out of view.
 */
export function fitBox(camera: Camera, axes: ViewAxes, aabb: Vector, fitFOV: number, poi?: Vector): Fit {
  const diagonal = poi ? getAABB3DiagPoint(aabb, poi) : getAABB3Diag(aabb);
  const distance = diagonal / Math.tan(Math.min(fitFOV, 89) * DEGTORAD);
  const fit = { distance, orthoScale: distance * 1.1, radius: 0 };
  const lens = camera.projection === "ortho" ? camera.perspective.matrix : camera.projMatrix;
  const { matrix: parallel, scale } = camera.ortho;
  const center = poi ?? boxCenter(aabb);
  const corners = boxCorners(aabb);
  for (let i = 0; i < corners.length; i += 4) {
    const offset = subVec3(corners.subarray(i, i + 3), center);
    const [x, y, z] = [axes.right, axes.up, axes.back].map((axis) => dotVec3(axis, offset));
    const extentIn = (matrix: Vector): number => Math.max(Math.abs(x * matrix[0]), Math.abs(y * matrix[5]));
    fit.distance = Math.max(fit.distance, z + extentIn(lens));
    fit.orthoScale = Math.max(fit.orthoScale, extentIn(parallel) * scale * MARGIN);
    fit.radius = Math.max(fit.radius, Math.hypot(x, y, z));
  }
  return fit;
}

/** Brings the near planes in where they would cut a fitted box, or leave little room to zoom. */
export function clearNearPlanes(camera: Camera, { distance }: Fit): void {
  for (const projection of [camera.perspective, camera.ortho]) {
    if (projection.near > distance / 10) projection.near = distance / 1000;
  }
}

/** The box around the collidable parts that are neither hidden nor wholly cut away. If none is, around them all. */
export function shownBounds(scene: Scene): Float64Array {
  const whole = scene.aabb;
  const clips = new ClipPlanes().update(scene.store.clips.values());
  const box = scene.store.computeBounds(
    (boxes, at, states) =>
      (states & STATE.visible) !== 0 && !(states & STATE.clippable && clips.cutsAwayBox(boxes, at)),
  );
  return isEmptyBox(box) ? whole : box;
}
