/** Between the canvas and the world. A canvas position is in CSS pixels from the top left. */
import { inverseMat4, mat4, projectPoint3, transformPoint3, transformVec3, transformVec4 } from "./matrix";
import type { Numbers, Vector } from "./types";
import { normalizeVec3, subVec3, vec3 } from "./vector";

/** What these functions need of a Camera. */
export interface Viewer {
  viewMatrix: Vector;
  projMatrix: Vector;
  scene: { viewport: { boundary: Vector }; canvas: { boundary: Vector } };
}

/** What these functions need of a Mesh. */
export interface Placed {
  worldMatrix: Vector;
}

/** The middle of the viewport as a canvas position, and half its width and height. */
export function viewportFrame({ scene }: Viewer): number[] {
  const canvasHeight = scene.canvas.boundary[3];
  const [x, y, width, height] = Array.from(scene.viewport.boundary);
  return [x + width / 2, canvasHeight - y - height / 2, width / 2, height / 2];
}

/** Where a point shows on the canvas. Null if it is behind the eye. */
export function worldPosToCanvasPos(camera: Viewer, worldPos: Vector): number[] | null {
  const [x, y, , w] = transformVec4(camera.projMatrix, [...transformPoint3(camera.viewMatrix, worldPos), 1]);
  const [centerX, centerY, halfWidth, halfHeight] = viewportFrame(camera);
  return w > 0 ? [centerX + (x / w) * halfWidth, centerY - (y / w) * halfHeight] : null;
}

/** Writes the ray through a canvas position. It starts on the near plane, and its direction has a length of 1. */
export function canvasPosToWorldRay(camera: Viewer, canvasPos: Vector, origin: Numbers, dir: Numbers): void {
  const [centerX, centerY, halfWidth, halfHeight] = viewportFrame(camera);
  const x = (canvasPos[0] - centerX) / halfWidth;
  const y = (centerY - canvasPos[1]) / halfHeight;
  // The direction is found in view space, where site coordinates cost no precision.
  const viewFromClip = inverseMat4(camera.projMatrix, mat4());
  const worldFromView = inverseMat4(camera.viewMatrix, mat4());
  const near = projectPoint3(viewFromClip, [x, y, -1]);
  transformPoint3(worldFromView, near, origin);
  normalizeVec3(transformVec3(worldFromView, subVec3(projectPoint3(viewFromClip, [x, y, 0]), near)), dir);
}

/** Writes a ray in a mesh's own space. Distances along it stay those of the world. */
export function worldRayToLocalRay(
  mesh: Placed,
  worldOrigin: Vector,
  worldDir: Vector,
  origin: Numbers,
  dir: Numbers,
): void {
  const localFromWorld = inverseMat4(mesh.worldMatrix, mat4());
  transformPoint3(localFromWorld, worldOrigin, origin);
  transformVec3(localFromWorld, worldDir, dir);
}

/** Writes the ray through a canvas position, in a mesh's own space. */
export function canvasPosToLocalRay(
  camera: Viewer,
  mesh: Placed,
  canvasPos: Vector,
  origin: Numbers,
  dir: Numbers,
): void {
  const [worldOrigin, worldDir] = [vec3(), vec3()];
  canvasPosToWorldRay(camera, canvasPos, worldOrigin, worldDir);
  worldRayToLocalRay(mesh, worldOrigin, worldDir, origin, dir);
}
