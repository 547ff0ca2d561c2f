import { inverseMat4 } from "../math/matrix";
import { CELL_SIZE } from "../store/layout";
import { cellOf } from "../store/store";
import type { Settings } from "../store/types";
import type { UniformValues } from "./uniforms";
import type { View } from "./view";

/** The least share of a distance that is sure to survive a vertex's rounding and tell in the depth buffer. */
const LEAST_DEPTH_STEP = 5e-7;

export interface ViewExtras {
  /** What billboards face. */
  camera: View;
  settings: Settings;
  /** Planes in the world, four numbers each. */
  clips: ArrayLike<number>;
  pixelRatio: number;
  depthLayer: number;
  capColor: ArrayLike<number>;
}

/** The `View` of wgsl/lib/view.wgsl. */
export function viewUniforms(
  view: View,
  { camera, settings, clips, pixelRatio, depthLayer, capColor }: ViewExtras,
): UniformValues {
  const { eye, clipFromRelative: m, depthPlane: forward, isPerspective } = view;
  const cell = Array.from(eye, cellOf);
  const pixelSize = [view.pixelSizeAt(0), view.pixelSizeAt(1) - view.pixelSizeAt(0)];
  const depthPerUnit = Math.abs(m[2] * forward[0] + m[6] * forward[1] + m[10] * forward[2]);
  return {
    clipFromRelative: m,
    relativeFromClip: inverseMat4(m, new Float64Array(16)),
    facing: camera.billboardAxes(false),
    upright: camera.billboardAxes(true),
    cell,
    offset: eye.map((x, axis) => x - cell[axis] * CELL_SIZE),
    camera: camera.eye.map((x, axis) => x - eye[axis]),
    forward: forward.subarray(0, 3),
    perspective: Number(isPerspective),
    size: [view.width, view.height],
    pixelRatio,
    pixelSize,
    near: view.near,
    far: Math.min(view.far, 1e30),
    exposure: settings.exposure,
    encoding: settings.gammaOutput ? 1 / settings.gammaFactor : 1,
    depthLayer,
    capColor,
    depthStep: isPerspective
      ? [pixelSize[1] * m[14], LEAST_DEPTH_STEP * m[14]]
      : [pixelSize[0] * depthPerUnit, LEAST_DEPTH_STEP],
    clipCount: clips.length / 4,
    clips: relativePlanes(clips, view),
  };
}

/** How far beyond a clip's plane a face is still kept: more than its rounding, so that one in the plane stays whole. */
export function clipTolerance({ eye, near, far }: View): number {
  const offset = Math.hypot(...eye.map((x) => x - cellOf(x) * CELL_SIZE));
  return 1e-6 * (far < Infinity ? far : near * 1e4) + 3e-7 * offset;
}

/** Planes in the world as planes in a view's relative coordinates. With none, one that cuts nothing. */
function relativePlanes(planes: ArrayLike<number>, view: View): number[] {
  const { eye } = view;
  const relative = Array.from(planes);
  for (let at = 0; at < planes.length; at += 4)
    relative[at + 3] += planes[at] * eye[0] + planes[at + 1] * eye[1] + planes[at + 2] * eye[2] - clipTolerance(view);
  return relative.length > 0 ? relative : [0, 0, 0, 0];
}
