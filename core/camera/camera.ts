import { keyframed } from "../component/animation-hooks";
import type { Motion } from "../animation/motion";
import { Component, type ComponentConfig } from "../component/component";
import { boolean, direction, mat4, number, numbers, oneOf, vec3 } from "../component/kinds";
import { check, property } from "../component/property";
import { component } from "../component/registry";
import { isEmptyBox } from "../math/bounds";
import { turnAbout, vec3ApplyQuaternion } from "../math/compose";
import { identityMat4, mulMat4, normalMat4 } from "../math/matrix";
import { DEGTORAD } from "../math/scalar";
import type { Numbers, Vector } from "../math/types";
import { addScaledVec3, addVec3, distVec3, dotVec3, normalizeVec3, subVec3 } from "../math/vector";
import { type ViewAxes, lookAtMat4v, viewAxes } from "../math/view";
import { CustomProjection, Frustum, Ortho, Perspective } from "./projections";

const PROJECTIONS = ["perspective", "ortho", "frustum", "customProjection"] as const;
export type ProjectionName = (typeof PROJECTIONS)[number];

/** Where a camera is and how it is turned. */
export interface Pose {
  eye: Numbers;
  look: Numbers;
  up: Numbers;
}

export interface CameraConfig extends ComponentConfig, Partial<Pose> {
  deviceMatrix?: Numbers;
  worldAxis?: Numbers;
  gimbalLock?: boolean;
  constrainPitch?: boolean;
  projection?: ProjectionName;
  motion?: Motion | null;
}

/** How far from `look` a parallel view begins at least, so that moving the eye in does not cut the model open. */
const ORTHO_STANDOFF = 1000;
/** `constrainPitch` stops the view where `up` is a degree above the horizon. */
const MIN_UPRIGHTNESS = Math.sin(DEGTORAD);

/**
 * A viewpoint and a projection. A scene is drawn through its `camera`. Angles are in degrees.
 *
 * Besides an event for each property, it fires `viewMatrix` (also named `matrix`) and `projMatrix`.
 *
 * ```ts
 * scene.camera.eye = [10, 5, 10];
 * scene.camera.projection = "ortho";
 * scene.camera.ortho.scale = 20;
 * ```
 */
@component("Camera")
export class Camera extends Component<CameraConfig> {
  /** Where it is. */
  @property(vec3, [0, 0, 10]) declare eye: Numbers;
  /** The point that it looks at, and orbits. */
  @property(vec3, [0, 0, 0]) declare look: Numbers;
  /** The direction that is up on screen. */
  @property(direction, [0, 1, 0]) declare up: Numbers;
  /** Applies after the view, for the pose of a headset or phone. */
  @property(mat4, [...identityMat4()]) declare deviceMatrix: Numbers;
  /** The world's right, up and forward directions, one after another. */
  @property(numbers(9), [1, 0, 0, 0, 1, 0, 0, 0, 1]) declare worldAxis: Numbers;
  /** Whether it yaws about `worldUp`, which keeps the horizon level, or about its own `up`. */
  @property(boolean, true) declare gimbalLock: boolean;
  /** Whether pitching stops short of turning the view upside down. */
  @property(boolean, false) declare constrainPitch: boolean;
  /** Which of its four projections is in use. */
  @property(oneOf(...PROJECTIONS), "perspective") declare projection: ProjectionName;
  /** Keyframes for its pose and its lens, which `scene.evaluate` applies. */
  @keyframed declare motion: Motion | null;

  declare readonly perspective: Perspective;
  declare readonly ortho: Ortho;
  declare readonly frustum: Frustum;
  declare readonly customProjection: CustomProjection;

  declare private _viewMatrix: Float64Array;
  declare private _posing: boolean | undefined;

  override init(cfg: CameraConfig): void {
    super.init(cfg);
    const classes = [Perspective, Ortho, Frustum, CustomProjection];
    PROJECTIONS.forEach((name, i) => {
      const value = new classes[i](this, { isDefault: this.isDefault });
      Object.defineProperty(this, name, { value, enumerable: true, configurable: true });
      value._addDependent(this, name);
    });
    this._changed("projection");
  }

  /** The world's right: the first three of `worldAxis`. */
  get worldRight(): Numbers {
    return this.worldAxis.slice(0, 3);
  }

  /** The world's up: the middle three of `worldAxis`. */
  get worldUp(): Numbers {
    return this.worldAxis.slice(3, 6);
  }

  /** The world's forward: the last three of `worldAxis`. */
  get worldForward(): Numbers {
    return this.worldAxis.slice(6, 9);
  }

  /** The distance from `eye` to `look`. */
  get eyeLookDist(): number {
    return distVec3(this.eye, this.look);
  }

  /** From world space to view space. Each change makes a new array. */
  get viewMatrix(): Float64Array {
    return this._viewMatrix;
  }

  /** The same as `viewMatrix`. */
  get matrix(): Float64Array {
    return this._viewMatrix;
  }

  /** What `viewMatrix` does to normals. */
  get viewNormalMatrix(): Float64Array {
    return normalMat4(this._viewMatrix);
  }

  /** The same as `viewNormalMatrix`. */
  get normalMatrix(): Float64Array {
    return this.viewNormalMatrix;
  }

  /** From view space to clip space, in OpenGL's convention. Each change makes a new array. */
  get projMatrix(): Float64Array {
    return this.project.leafMatrix;
  }

  /** The projection in use. */
  get project(): Perspective | Ortho | Frustum | CustomProjection {
    return this[this.projection];
  }

  /** The camera itself, so that `camera.view.eye` is `camera.eye`. */
  get view(): this {
    return this;
  }

  /** Swings the eye around `look`, to its right. */
  orbitYaw(angle: number): void {
    this._turn(this.look, this._yawAxis, angle);
  }

  /** Swings the eye around `look`, upwards. */
  orbitPitch(angle: number): void {
    this._pitch(this.look, -angle);
  }

  /** Turns the view to the left, about the eye. */
  yaw(angle: number): void {
    this._turn(this.eye, this._yawAxis, angle);
  }

  /** Turns the view upwards, about the eye. */
  pitch(angle: number): void {
    this._pitch(this.eye, angle);
  }

  /** Moves `eye` and `look` together: to the camera's left, along its `up`, and backwards. */
  pan(pan: Vector): void {
    const distances = check(this, "pan", vec3, pan);
    if (!distances) return;
    const { right, back } = this._axes;
    const offset = addScaledVec3([0, 0, 0], normalizeVec3(this.up.slice()), distances[1]);
    this._move(addScaledVec3(addScaledVec3(offset, right, -distances[0]), back, distances[2]));
  }

  /** Moves the eye away from `look`, or towards it if negative. A step that would reach it is not taken. */
  zoom(delta: number): void {
    const distance = this.eyeLookDist + (check(this, "zoom", number, delta) ?? 0);
    if (distance > 0) this.eye = addScaledVec3(this.look, this._axes.back, distance);
  }

  /** @internal */
  get _axes(): ViewAxes {
    return viewAxes(this.eye, this.look, this.up);
  }

  /** @internal */
  get _yawAxis(): Numbers {
    return this.gimbalLock ? this.worldUp : this.up;
  }

  /** @internal Sets several of `eye`, `look` and `up`, with one new view matrix. */
  _setPose(pose: Partial<Pose>): void {
    this._posing = true;
    for (const name of ["eye", "look", "up"] as const) if (pose[name]) this[name] = pose[name];
    this._posing = false;
    this._changed("eye");
  }

  /** @internal Moves by an offset in world space. */
  _move(offset: Vector): void {
    this._setPose({ eye: addScaledVec3(this.eye, offset, 1), look: addScaledVec3(this.look, offset, 1) });
  }

  /** @internal Turns the whole camera about a line. */
  _turn(center: Vector, axis: Vector, angle: number): void {
    if (!check(this, "angle", number, angle)) return;
    const turn = turnAbout(axis, angle * DEGTORAD);
    const swing = (point: Numbers): Numbers =>
      addVec3(vec3ApplyQuaternion(turn, subVec3(point.slice(), center)), center);
    this._setPose({ eye: swing(this.eye), look: swing(this.look), up: vec3ApplyQuaternion(turn, this.up) });
  }

  /** @internal Tilts the view upwards about a point, as far as `constrainPitch` allows. */
  _pitch(center: Vector, angle: number): void {
    const { right, up } = this._axes;
    if (this.constrainPitch) {
      const worldUp = normalizeVec3(this.worldUp);
      const uprightness = dotVec3(vec3ApplyQuaternion(turnAbout(right, angle * DEGTORAD), up), worldUp);
      // A view that is already past the limit may still come back.
      if (uprightness < Math.min(MIN_UPRIGHTNESS, dotVec3(up, worldUp))) return;
    }
    this._turn(center, right, angle);
  }

  /** @internal */
  override _changed(name: string): void {
    const projected = name === "projection" || name === this.projection;
    if (!projected && (this._posing || !["eye", "look", "up", "deviceMatrix"].includes(name))) return;
    const previous = this._viewMatrix;
    const view = mulMat4(this.deviceMatrix.slice(), lookAtMat4v(this._viewOrigin(), this.look, this.up));
    const moved = !previous || view.some((value, i) => value !== previous[i]);
    if (moved) this._viewMatrix = view;
    if (name !== this.projection && this.scene.camera === this) this._followScene();
    if ((moved || projected) && this.scene.camera === this) this.scene.store.viewChanged();
    if (moved) for (const event of ["matrix", "viewMatrix"]) this.fire(event, this._viewMatrix);
    if (projected) this.fire("projMatrix", this.projMatrix);
  }

  /** Keeps the far planes beyond all that there is to see. */
  private _followScene(): void {
    const { aabb } = this.scene;
    const gaps = Array.from(this.eye, (at, axis) => Math.max(at - aabb[axis], aabb[axis + 3] - at));
    const reach = Math.max(this.eyeLookDist, isEmptyBox(aabb) ? 0 : Math.hypot(...gaps));
    this.perspective._follow({ reach });
    this.ortho._follow({ reach: reach + Math.min(reach, ORTHO_STANDOFF) });
  }

  private _viewOrigin(): Vector {
    const standoff = this.projection === "ortho" ? Math.min(ORTHO_STANDOFF, this.ortho.far / 2) : 0;
    return standoff > this.eyeLookDist ? addScaledVec3(this.look, this._axes.back, standoff) : this.eye;
  }
}
