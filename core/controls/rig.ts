import type { Camera } from "../camera/camera";
import { getAABB3Diag } from "../math/boundaries";
import { isEmptyBox } from "../math/bounds";
import { canvasPosToWorldRay, viewportFrame, worldPosToCanvasPos } from "../math/rays";
import { RADTODEG, clamp } from "../math/scalar";
import type { Vector } from "../math/types";
import { addScaledVec3, dotVec3, lenVec3, mulVec3Scalar, normalizeVec3, subVec3, vec3 } from "../math/vector";
import type { CameraControl } from "./camera-control";

/** In degrees above or below the horizon. */
const MAX_ELEVATION = 89;

/**
 * Moves the camera as a control's modes ask. Every distance is a share of the distance to what is on screen, so it
 * feels the same with a watch as with a city.
 */
export class Rig {
  /** The surface point at which a drag last began. */
  private pivot: Vector | null = null;

  constructor(private readonly control: CameraControl) {}

  private get camera(): Camera {
    return this.control.scene.camera;
  }

  private get isParallel(): boolean {
    return this.camera.projMatrix[11] === 0;
  }

  get isWalking(): boolean {
    return this.control.firstPerson && this.control.walking;
  }

  /** Whether the world's up points down the screen. */
  get isUpsideDown(): boolean {
    return dotVec3(this.camera._axes.up, this.camera._yawAxis) < -1e-6;
  }

  /** Takes the surface at a canvas position for the pivot. Returns the point to turn about, or null for the usual. */
  choosePivot(canvasPos: Vector): Vector | null {
    const { pivoting, panToPivot, firstPerson } = this.control;
    if (!pivoting && !panToPivot) return null;
    const surface = this.surfaceAt(canvasPos);
    this.pivot = surface ?? this.pivot;
    if (!pivoting) return null;
    return firstPerson ? surface : this.visiblePivot();
  }

  /** Turns the view to the left and upwards, in degrees. */
  turn(yaw: number, pitch: number, pivot: Vector | null = null): void {
    const { camera } = this;
    const { firstPerson } = this.control;
    const center = pivot ?? (firstPerson ? camera.eye : camera.look);
    camera._turn(center, camera._yawAxis, yaw);
    const { right, up, back } = camera._axes;
    if (firstPerson || camera.constrainPitch) {
      const worldUp = camera.worldUp;
      const elevation = Math.atan2(-dotVec3(back, worldUp), dotVec3(up, worldUp)) * RADTODEG;
      pitch = clamp(pitch, Math.min(0, -MAX_ELEVATION - elevation), Math.max(0, MAX_ELEVATION - elevation));
    }
    camera._turn(center, right, pitch);
  }

  /** How far ahead the plane lies that a pan holds on to, if it begins at a canvas position. */
  gripDepth(canvasPos: Vector): number {
    const { pivoting, panToPointer, firstPerson } = this.control;
    const surface = (pivoting || panToPointer || firstPerson) && !this.isParallel && this.surfaceAt(canvasPos);
    return surface ? this.depthOf(surface) : this.camera.eyeLookDist;
  }

  /** Pans so that what lies at a depth moves by some pixels across the canvas. */
  drag([right, down]: number[], depth: number): void {
    const [, , halfWidth, halfHeight] = viewportFrame(this.camera);
    const { projMatrix } = this.camera;
    const size = this.isParallel ? 1 : depth;
    const x = (-right * size) / (projMatrix[0] * halfWidth);
    const y = (down * size) / (projMatrix[5] * halfHeight);
    // On foot, pulling the ground towards oneself is a step forwards.
    this.move(this.isWalking ? [x, 0, -y] : [x, y, 0]);
  }

  /** Moves to the camera's right, up and back. A walker stays at one height. */
  move([x, y, z]: number[]): void {
    const { right, up, back } = this.camera._axes;
    const offset = addScaledVec3(mulVec3Scalar(this.heading(right), x), this.heading(back), z);
    this.camera._move(this.isWalking ? offset : addScaledVec3(offset, up, y));
  }

  /** The distance that keys move the camera by in about a second. */
  stride(): number {
    const { camera } = this;
    if (this.isParallel) return camera.ortho.scale / 2;
    if (!this.control.firstPerson) return camera.eyeLookDist / 2;
    return clamp(this.gripDepth(viewportFrame(camera)), this.sceneSize() / 20, this.sceneSize()) / 2;
  }

  /** The point to zoom towards with the pointer at a canvas position. Null stands for `look`. */
  zoomTarget(canvasPos: Vector | null): Vector | null {
    const { firstPerson, panToPointer, panToPivot } = this.control;
    if (panToPivot) return this.visiblePivot();
    if (!firstPerson && !(panToPointer && canvasPos)) return null;
    const position = canvasPos ?? viewportFrame(this.camera);
    const [origin, direction] = [vec3(), vec3()];
    canvasPosToWorldRay(this.camera, position, origin, direction);
    const ahead = this.gripDepth(position) - this.depthOf(origin);
    return addScaledVec3(origin, direction, ahead / -dotVec3(direction, this.camera._axes.back));
  }

  /** Multiplies the distance to a target by a factor. The target stays where it is on the canvas, except on foot. */
  zoom(factor: number, target: Vector | null): void {
    if (this.isParallel) this.zoomParallel(factor, target ?? this.camera.look);
    else if (target) this.zoomTowards(factor, target);
    else this.zoomToLook(factor);
  }

  private zoomParallel(factor: number, target: Vector): void {
    const { camera } = this;
    if (camera.projection !== "ortho") return;
    const { back } = camera._axes;
    const toTarget = subVec3(target, camera.look, vec3());
    const across = addScaledVec3(toTarget, back, -dotVec3(toTarget, back));
    camera._move(mulVec3Scalar(across, 1 - factor));
    camera.ortho.scale *= factor;
  }

  private zoomToLook(factor: number): void {
    const { camera } = this;
    const before = camera.eyeLookDist || this.leastDepth;
    const after = Math.max(before * factor, Math.min(before, this.leastDepth));
    camera.eye = addScaledVec3(camera.look, camera._axes.back, after);
    // The parallel view keeps in step, so that a change of projection shows as much.
    camera.ortho.scale *= after / before;
  }

  private zoomTowards(factor: number, target: Vector): void {
    const { camera } = this;
    const { firstPerson } = this.control;
    const { back } = camera._axes;
    const depth = this.depthOf(target);
    // Steps shrink as a surface nears, but not to nothing, so that one can go through a wall.
    const pace = Math.max(depth, firstPerson ? this.sceneSize() / 20 : this.leastDepth);
    const toTarget = depth > 0 ? subVec3(target, camera.eye, vec3()) : mulVec3Scalar(back, -1, vec3());
    const length = depth > 0 ? lenVec3(toTarget) / depth : 1;
    const offset = mulVec3Scalar(this.heading(toTarget), length * pace * (1 - factor));
    if (firstPerson) return camera._move(offset);
    // `look` goes to the target's depth, so that the next orbit is about what was zoomed to.
    const eye = addScaledVec3<Float64Array>(camera.eye, offset, 1);
    camera._setPose({ eye, look: addScaledVec3(eye, back, -Math.max(pace * factor, this.leastDepth)) });
    camera.ortho.scale *= factor;
  }

  /** The nearest that zooming brings `look`. */
  private get leastDepth(): number {
    const { camera } = this;
    return 2 * (camera.projection === "frustum" ? camera.frustum : camera.perspective).near;
  }

  /** A direction with a length of 1. A walker's is level. */
  private heading(direction: Vector): Float64Array {
    const worldUp = normalizeVec3(this.camera.worldUp);
    return normalizeVec3(addScaledVec3(direction, worldUp, this.isWalking ? -dotVec3(direction, worldUp) : 0));
  }

  private visiblePivot(): Vector | null {
    const position = this.pivot && worldPosToCanvasPos(this.camera, this.pivot);
    if (!position) return null;
    const [x, y, halfWidth, halfHeight] = viewportFrame(this.camera);
    return Math.abs(position[0] - x) <= halfWidth && Math.abs(position[1] - y) <= halfHeight ? this.pivot : null;
  }

  private surfaceAt(canvasPos: Vector): Vector | null {
    return this.control.scene.pick({ canvasPos: [canvasPos[0], canvasPos[1]], pickSurface: true })?.worldPos ?? null;
  }

  private depthOf(point: Vector): number {
    return dotVec3(subVec3(this.camera.eye, point, vec3()), this.camera._axes.back);
  }

  private sceneSize(): number {
    const { aabb } = this.control.scene;
    return (!isEmptyBox(aabb) && getAABB3Diag(aabb)) || this.camera.eyeLookDist;
  }
}
