import type { Component } from "../component/component";
import { type Kind, number, oneOf, positive } from "../component/kinds";
import { peek, property } from "../component/property";
import { component } from "../component/registry";
import { DEGTORAD } from "../math/scalar";
import { frustumMat4, orthoMat4c, perspectiveMat4 } from "../math/view";
import { Transform, type TransformConfig } from "../objects/transform";

export interface ProjectionConfig extends TransformConfig {
  near?: number;
  far?: number;
}

const DEFAULT_FAR = 10000;

/** A far plane that follows the scene moves out by this factor at a time, so that it seldom moves. */
const FAR_STEP = 4;

/** Declares `far`, which while it is unset gives the distance that follows the scene. */
function following(kind: Kind<number>): (prototype: Component, name: string) => void {
  return (prototype, name) => {
    property(kind, null)(prototype, name);
    Object.defineProperty(prototype, name, {
      get(this: Perspective) {
        return peek(this, "far") ?? this._followingFar;
      },
    });
  };
}

/** A projection whose shape follows that of the scene's viewport. */
export abstract class ViewportProjection<Config extends ProjectionConfig> extends Transform<Config> {
  declare far: number;
  /** The least that `far` is while it follows the scene. */
  declare private _leastFar: number | undefined;
  /** How far from the eye the scene ends. */
  declare private _reach: number | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    this.scene.viewport._addDependent(this, "_aspect");
  }

  /** @internal */
  get _followingFar(): number {
    const least = this._leastFar ?? DEFAULT_FAR;
    const steps = Math.ceil(Math.log((this._reach ?? 0) / least) / Math.log(FAR_STEP));
    return least * FAR_STEP ** Math.max(0, steps);
  }

  /** @internal Keeps `far` beyond a distance, unless the application has set it. */
  _follow({ reach = this._reach, least = this._leastFar }: { reach?: number; least?: number }): void {
    const { far } = this;
    this._reach = reach;
    this._leastFar = least;
    if (this.far === far) return;
    this._changed("far");
    this._announce("far");
  }

  /** @internal Takes a saved `far`. If it cuts nothing off, a plane that follows the scene goes on doing so. */
  _restoreFar(far: number): void {
    if (far > (this._reach ?? 0)) this._follow({ least: far });
    if (this.far !== far) this.far = far;
  }

  /** @internal Width over height. */
  get _aspect(): number {
    const [, , width, height] = this.scene.viewport.boundary;
    return width / height;
  }

  /** @internal */
  override _dispose(): void {
    this.scene.viewport._removeDependent(this, "_aspect");
  }
}

export interface PerspectiveConfig extends ProjectionConfig {
  fov?: number;
  fovAxis?: "x" | "y" | "min";
}

/** In degrees. A narrow viewport would otherwise call for half a turn or more. */
const MAX_VERTICAL_FOV = 120;

/** A perspective projection, given by its field of view. */
@component("Perspective")
export class Perspective extends ViewportProjection<PerspectiveConfig> {
  /** The field of view along `fovAxis`, in degrees. */
  @property(positive, 60) declare fov: number;
  /** The side of the viewport that `fov` spans. "min" is whichever is shorter. */
  @property(oneOf("x", "y", "min"), "min") declare fovAxis: "x" | "y" | "min";
  /** The distance from the eye at which things begin to show. */
  @property(positive, 0.1) declare near: number;
  /** The distance from the eye beyond which nothing shows. Until it is set it is 10,000, or as much more as the scene needs. */
  @following(positive) declare far: number;

  /** @internal */
  override _compute(): Float64Array {
    const aspect = this._aspect;
    const spansWidth = this.fovAxis === "x" || (this.fovAxis === "min" && aspect < 1);
    const vertical = Math.min(spansWidth ? this.fov / aspect : this.fov, MAX_VERTICAL_FOV);
    return perspectiveMat4(vertical * DEGTORAD, aspect, this.near, this.far);
  }
}

export interface OrthoConfig extends ProjectionConfig {
  scale?: number;
}

/** A parallel projection, in which a part's size on screen does not depend on its distance. */
@component("Ortho")
export class Ortho extends ViewportProjection<OrthoConfig> {
  /** How many world units the longer side of the viewport spans. */
  @property(positive, 1) declare scale: number;
  /** Where things begin to show, along the view. */
  @property(number, 0.1) declare near: number;
  /** Where things cease to show, along the view. Until it is set it is 10,000, or as much more as the scene needs. */
  @following(number) declare far: number;

  /** @internal */
  override _compute(): Float64Array {
    const right = (this.scale / 2) * Math.min(1, this._aspect);
    const top = right / this._aspect;
    return orthoMat4c(-right, right, -top, top, this.near, this.far);
  }
}

export interface FrustumConfig extends ProjectionConfig {
  left?: number;
  right?: number;
  bottom?: number;
  top?: number;
}

/** A perspective projection through a rectangle on the near plane, which need not be centred. */
@component("Frustum")
export class Frustum extends Transform<FrustumConfig> {
  /** The rectangle's left edge, in view space. */
  @property(number, -1) declare left: number;
  /** The rectangle's right edge, in view space. */
  @property(number, 1) declare right: number;
  /** The rectangle's bottom edge, in view space. */
  @property(number, -1) declare bottom: number;
  /** The rectangle's top edge, in view space. */
  @property(number, 1) declare top: number;
  /** The distance from the eye to the rectangle. */
  @property(positive, 0.1) declare near: number;
  /** The distance from the eye beyond which nothing shows. */
  @property(positive, 10000) declare far: number;

  /** @internal */
  override _compute(): Float64Array {
    return frustumMat4(this.left, this.right, this.bottom, this.top, this.near, this.far);
  }
}

/** A projection given as a `matrix`, in OpenGL's convention. */
@component("CustomProjection")
export class CustomProjection extends Transform {}
