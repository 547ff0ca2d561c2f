import type { EventHandler } from "../animation/event-handler";
import { eventHandlerOf, keyframed } from "../component/animation-hooks";
import type { Motion } from "../animation/motion";
import type { SceneEvent, SceneEventConfig } from "../animation/scene-event";
import { Component, type ComponentConfig } from "../component/component";
import { type Kind, checkNumbers, direction, expected, number } from "../component/kinds";
import { type Given, check, reference } from "../component/property";
import type { Draft } from "../component/write-json";
import { eulerToQuaternion, mat4ToEuler, mulQuaternions, vec3ApplyQuaternion } from "../math/compose";
import { normalMat4 } from "../math/matrix";
import type { Numbers } from "../math/types";
import { type LocalTransform, POSITION, QUATERNION, SCALE, toMatrix, toParts, withPosition } from "./local-transform";
import { Transform } from "./transform";

export interface SpatialConfig extends ComponentConfig {
  position?: ArrayLike<number>;
  /** Euler angles about X, Y and Z, in degrees. */
  rotation?: ArrayLike<number>;
  quaternion?: ArrayLike<number>;
  scale?: ArrayLike<number>;
  /** Stands in place of the other four. */
  matrix?: ArrayLike<number>;
  transform?: Given<Transform>;
  motion?: Motion | null;
}

const DEGREES = 180 / Math.PI;
const three: Kind<ArrayLike<number>> = (value) => checkNumbers(value, 3);
const sixteen: Kind<ArrayLike<number>> = (value) => checkNumbers(value, 16);
const turn: Kind<ArrayLike<number>> = (value) => {
  const q = checkNumbers(value, 4);
  const length = Math.hypot(q[0], q[1], q[2], q[3]) || expected("a rotation", value);
  return [q[0] / length, q[1] / length, q[2] / length, q[3] / length];
};

/** The half of a SceneObject that places it. A getter gives a copy: change that and assign it back. */
export abstract class Spatial<Config extends SpatialConfig> extends Component<Config> {
  /** A chain of transforms that applies after its own, and before its parent's. */
  @reference(() => Transform) declare transform: Transform | null;
  /** Keyframes for its position, rotation and scale, which `scene.evaluate` applies. */
  @keyframed declare motion: Motion | null;

  /** @internal Null for the identity. */
  declare _local: LocalTransform | null;
  /** The Euler angles as they were given, since many triples make the same rotation. */
  declare private _angles: number[] | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    this._local = null;
    if (cfg.matrix) return void this._setMatrix(cfg.matrix);
    if (cfg.position) this._setPosition(cfg.position);
    if (cfg.scale) this._setPart("scale", SCALE, three, cfg.scale);
    if (cfg.quaternion) this._setPart("quaternion", QUATERNION, turn, cfg.quaternion);
    else if (cfg.rotation) this._setAngles(cfg.rotation);
  }

  /** World from its own coordinates. */
  abstract get worldMatrix(): Float64Array;

  /** @internal Called when its place in the world has changed. */
  abstract _moved(): void;

  /** @internal A matrix that applies before its own transform. */
  get _basis(): number[] | undefined {
    return undefined;
  }

  /** The inverse transpose of `worldMatrix`, which takes normals into the world. */
  get worldNormalMatrix(): Float64Array {
    return normalMat4(this.worldMatrix);
  }

  get position(): Numbers {
    return this._part(POSITION, 3);
  }

  set position(value: ArrayLike<number> | null) {
    if (this._setPosition(value ?? [0, 0, 0])) this._placed("position");
  }

  get scale(): Numbers {
    return this._part(SCALE, 3);
  }

  set scale(value: ArrayLike<number> | null) {
    if (this._setPart("scale", SCALE, three, value ?? [1, 1, 1])) this._placed("scale");
  }

  get quaternion(): Numbers {
    return this._part(QUATERNION, 4);
  }

  set quaternion(value: ArrayLike<number> | null) {
    if (!this._setPart("quaternion", QUATERNION, turn, value ?? [0, 0, 0, 1])) return;
    if (this._angles) this._angles = undefined;
    this._placed("quaternion", "rotation");
  }

  /** Euler angles in degrees. The matrix is that about X, times that about Y, times that about Z. */
  get rotation(): Numbers {
    if (this._angles) return Float64Array.from(this._angles);
    const angles = new Float64Array(3);
    mat4ToEuler(toMatrix([0, 0, 0, ...this.quaternion, 1, 1, 1], new Float64Array(16)), "XYZ", angles);
    return angles.map((angle) => angle * DEGREES + 0);
  }

  set rotation(value: ArrayLike<number> | null) {
    if (this._setAngles(value ?? [0, 0, 0])) this._placed("rotation", "quaternion");
  }

  /** Its parent's coordinates from its own. */
  get matrix(): Numbers {
    return toMatrix(this._local, new Float64Array(16));
  }

  set matrix(value: ArrayLike<number> | null) {
    if (this._setMatrix(value)) this._placed("position", "rotation", "quaternion", "scale");
  }

  /** Turns it about one of its own axes, by degrees. */
  rotate(axis: ArrayLike<number>, angle: number): this {
    const step = this._turnAbout(axis, angle);
    if (step) this.quaternion = mulQuaternions(this.quaternion, step, new Float64Array(4));
    return this;
  }

  /** Turns it about an axis of its parent, which for a root object is an axis of the world. */
  rotateOnWorldAxis(axis: ArrayLike<number>, angle: number): this {
    const step = this._turnAbout(axis, angle);
    if (step) this.quaternion = mulQuaternions(step, this.quaternion, new Float64Array(4));
    return this;
  }

  rotateX(angle: number): this {
    return this.rotate([1, 0, 0], angle);
  }

  rotateY(angle: number): this {
    return this.rotate([0, 1, 0], angle);
  }

  rotateZ(angle: number): this {
    return this.rotate([0, 0, 1], angle);
  }

  /** Moves it along one of its own axes. */
  translate(axis: ArrayLike<number>, distance: number): this {
    const step = vec3ApplyQuaternion(this.quaternion, axis, new Float64Array(3));
    this.position = this._part(POSITION, 3).map((x, i) => x + step[i] * distance);
    return this;
  }

  translateX(distance: number): this {
    return this.translate([1, 0, 0], distance);
  }

  translateY(distance: number): this {
    return this.translate([0, 1, 0], distance);
  }

  translateZ(distance: number): this {
    return this.translate([0, 0, 1], distance);
  }

  /** Adds an action that is called on an interval, on a move, on a contact or on a trigger of the application's. */
  addEvent(event: SceneEvent | SceneEventConfig): SceneEvent {
    return eventHandlerOf(this).addEvent(event);
  }

  /** What holds its events, and triggers and removes them. */
  getEventHandler(): EventHandler {
    return eventHandlerOf(this);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    if (this._local?.length === 16) return void (draft.matrix = this._local);
    const { position, scale, quaternion, _angles: angles } = this;
    if (position.some(Boolean)) draft.position = position;
    if (scale.some((x) => x !== 1)) draft.scale = scale;
    if (angles) draft.rotation = angles;
    else if (quaternion[3] !== 1) draft.quaternion = quaternion;
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "transform") this._moved();
  }

  private _turnAbout(axis: ArrayLike<number>, angle: number): number[] | undefined {
    const vector = check(this, "axis", direction, axis);
    if (!vector || check(this, "angle", number, angle) === undefined) return undefined;
    const sine = Math.sin(angle / DEGREES / 2) / Math.hypot(...vector);
    return [...vector.map((x) => x * sine), Math.cos(angle / DEGREES / 2)];
  }

  private _part(at: number, length: number): Float64Array {
    return Float64Array.from(toParts(this._local).slice(at, at + length));
  }

  private _setPosition(value: unknown): boolean {
    const position = check(this, "position", three, value);
    if (position) this._local = withPosition(this._local, position);
    return position !== undefined;
  }

  private _setPart(name: string, at: number, kind: Kind<ArrayLike<number>>, value: unknown): boolean {
    const values = check(this, name, kind, value);
    if (!values) return false;
    const parts = (this._local = toParts(this._local));
    for (let i = at === QUATERNION ? 3 : 2; i >= 0; i--) parts[at + i] = values[i];
    return true;
  }

  private _setAngles(value: unknown): boolean {
    const angles = check(this, "rotation", three, value);
    if (!angles) return false;
    this._angles = [angles[0], angles[1], angles[2]];
    return this._setPart("rotation", QUATERNION, turn, eulerToQuaternion(angles, "XYZ", [0, 0, 0, 1]));
  }

  private _setMatrix(value: unknown): boolean {
    const matrix = value ? check(this, "matrix", sixteen, value) : null;
    if (matrix === undefined) return false;
    this._local = matrix && Array.prototype.slice.call(matrix, 0, 16);
    if (this._angles) this._angles = undefined;
    return true;
  }

  private _placed(...names: string[]): void {
    this._moved();
    if (this._events) for (const name of [...names, "matrix"]) this._announce(name);
  }
}
