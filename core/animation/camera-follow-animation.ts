import { Camera } from "../camera/camera";
import { Component, type ComponentConfig } from "../component/component";
import { boolean, positive } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import { CameraFlightAnimation } from "./camera-flight-animation";

export interface CameraFollowAnimationConfig extends ComponentConfig {
  target?: Given<Component> | null;
  camera?: Given<Camera> | null;
  fly?: boolean;
  fit?: boolean;
  fitFOV?: number;
  trail?: boolean;
}

/**
 * Keeps a camera looking at something as that moves. The user can still orbit it.
 *
 * ```ts
 * new CameraFollowAnimation(scene, { target: crane, fitFOV: 35 });
 * ```
 */
@component("CameraFollowAnimation")
export class CameraFollowAnimation extends Component<CameraFollowAnimationConfig> {
  /** What it follows: anything that has an `aabb` and fires `boundary`. */
  @reference(() => Component) declare target: Component | null;
  /** The camera that it moves: the scene's, unless another is given. */
  @reference(() => Camera) declare camera: Camera;
  /** Whether it flies to each new place, which suits a target that moves now and then, or jumps there. */
  @property(boolean, false) declare fly: boolean;
  /** Whether it goes as near as shows all of the target, or keeps its distance. */
  @property(boolean, true) declare fit: boolean;
  /** About how many degrees of the view a fitted target takes up. */
  @property(positive, 45) declare fitFOV: number;
  /** Whether the camera faces the way that it travels. */
  @property(boolean, false) declare trail: boolean;

  declare private _flight: CameraFlightAnimation;
  declare private _unwatch: (() => void) | undefined;
  declare private _following: boolean | undefined;

  override init(cfg: CameraFollowAnimationConfig): void {
    super.init(cfg);
    this._flight = new CameraFlightAnimation(this);
    this._changed("target");
  }

  /** @internal */
  override _changed(name: string): void {
    if (this.scene.destroyed) return;
    this.camera ??= this.scene.camera;
    if (name === "target") this._watch();
    this._follow();
  }

  /** @internal */
  override _dispose(): void {
    this._unwatch?.();
  }

  private _watch(): void {
    const { target } = this;
    this._unwatch?.();
    this._flight.cancel();
    const subscription = target?.on("boundary", () => this._follow());
    this._unwatch = () => target?.off(subscription);
    if (target && !("aabb" in target))
      this.error(`target "${target.id}" has no aabb: give an object, a model or a scene`);
  }

  private _follow(): void {
    // Moving the camera may move the target in turn.
    if (this._following) return;
    const aabb = (this.target as { aabb?: Numbers } | null)?.aabb;
    if (!aabb) return;
    this._following = true;
    const { _flight: flight, camera, fit, fitFOV, trail } = this;
    Object.assign(flight, { _camera: camera, fit, fitFOV, trail });
    if (this.fly) flight.flyTo({ aabb });
    else flight.jumpTo({ aabb });
    this._following = false;
  }
}
