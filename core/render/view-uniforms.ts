import { inverseMat4 } from "../math/matrix";
import { CELL_SIZE, MAX_CLIPS } from "../store/layout";
import { cellOf } from "../store/store";
import type { Settings } from "../store/types";
import type { View } from "./view";

const CLIPS_AT = 80;

export const VIEW_BYTES = (CLIPS_AT + MAX_CLIPS * 4) * 4;

const floats = new Float32Array(VIEW_BYTES / 4);
const integers = new Int32Array(floats.buffer);
const inverse = new Float64Array(16);

export interface ViewExtras {
  /** What billboards face. */
  camera: View;
  settings: Settings;
  /** Planes in the world, four numbers each. */
  clips: ArrayLike<number>;
  pixelRatio: number;
}

/** Packs the `View` of wgsl/lib/view.wgsl, as far as it is used. The result is valid until the next call. */
export function packView(
  view: View,
  smallestPart: number,
  { camera, settings, clips, pixelRatio }: ViewExtras,
): Float32Array {
  const { eye } = view;
  floats.set(view.clipFromRelative, 0);
  floats.set(inverseMat4(view.clipFromRelative, inverse), 16);
  const facing = camera.billboardAxes(false);
  const upright = camera.billboardAxes(true);
  for (let axis = 0; axis < 3; axis++) {
    for (let i = 0; i < 3; i++) {
      floats[32 + axis * 4 + i] = facing[axis * 3 + i];
      floats[44 + axis * 4 + i] = upright[axis * 3 + i];
    }
    integers[56 + axis] = cellOf(eye[axis]);
    floats[60 + axis] = eye[axis] - cellOf(eye[axis]) * CELL_SIZE;
    floats[64 + axis] = camera.eye[axis] - eye[axis];
    floats[68 + axis] = view.depthPlane[axis];
  }
  integers[59] = clips.length / 4;
  floats[63] = pixelRatio;
  floats[67] = Number(view.isPerspective);
  floats[71] = settings.exposure;
  floats.set([view.width, view.height, view.pixelSizeAt(0), view.pixelSizeAt(1) - view.pixelSizeAt(0)], 72);
  const far = Math.min(view.far, 1e30);
  floats.set([view.near, far, settings.gammaOutput ? 1 / settings.gammaFactor : 1, smallestPart], 76);
  for (let at = 0; at < clips.length; at += 4) floats.set(toRelativePlane(clips, at, view), CLIPS_AT + at);
  return floats.subarray(0, CLIPS_AT + clips.length);
}

/** A plane in the world as one in a view's relative coordinates. */
export function toRelativePlane(planes: ArrayLike<number>, at: number, { eye }: View): number[] {
  const [a, b, c] = [planes[at], planes[at + 1], planes[at + 2]];
  return [a, b, c, planes[at + 3] + a * eye[0] + b * eye[1] + c * eye[2]];
}
