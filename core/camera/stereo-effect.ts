import { Component, type ComponentConfig } from "../component/component";
import { boolean, clamped } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { DEGTORAD } from "../math/scalar";
import { mulVec3Scalar } from "../math/vector";

export interface StereoEffectConfig extends ComponentConfig {
  fov?: number;
  active?: boolean;
}

/** The distance between the eyes, as a share of the distance to `look`. */
const EYE_SEPARATION = 1 / 30;

/**
 * Draws a scene twice, side by side, for the left eye and the right. What lies as far away as `camera.look` appears at
 * the depth of the screen. Between frames, the camera and the viewport are as the application set them.
 */
@component("StereoEffect")
export class StereoEffect extends Component<StereoEffectConfig> {
  /** The width of the view in degrees, for an eye whose half of the viewport is twice as tall as it is wide. */
  @property(clamped(1, 179), 45) declare fov: number;
  /** Whether it is on. */
  @property(boolean, true) declare active: boolean;

  declare private _subscriptions: string[];
  declare private _undo: (() => void) | undefined;

  override init(cfg: StereoEffectConfig): void {
    super.init(cfg);
    this._subscriptions = [];
    this._setActive(this.active);
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "active") this._setActive(this.active);
    this.scene.store.changed();
  }

  /** @internal */
  override _dispose(): void {
    this._setActive(false);
  }

  private _setActive(active: boolean): void {
    const { scene } = this;
    if (!active && !this._subscriptions.length) return;
    this._restore();
    for (const id of this._subscriptions.splice(0)) scene.off(id);
    scene.passes = active ? 2 : 1;
    if (!active) return;
    scene.clearEachPass = false;
    this._subscriptions = [
      scene.on<{ pass: number }>("rendering", ({ pass }) => this._lookThrough(pass ? 1 : -1)),
      scene.on("rendered", () => this._restore()),
    ];
  }

  /** @param side -1 for the left eye and 1 for the right. */
  private _lookThrough(side: number): void {
    this._restore();
    const { camera, viewport } = this.scene;
    const { eye, look, projection, frustum, perspective } = camera;
    const { autoBoundary, boundary } = viewport;
    this._undo = () => {
      camera._setPose({ eye, look });
      camera.projection = projection;
      Object.assign(viewport, { boundary, autoBoundary });
    };
    // A frame that has to wait for a pipeline ends without `rendered`.
    queueMicrotask(() => this._restore());

    const [x, y, width, height] = boundary;
    viewport.autoBoundary = false;
    viewport.boundary = [x + ((side + 1) * width) / 4, y, width / 2, height];

    // The eyes look in parallel, through frustums that lean inwards to meet at `look`.
    const { near, far } = perspective;
    const top = 2 * near * Math.tan((this.fov * DEGTORAD) / 2);
    const halfWidth = (top * width) / 2 / height;
    const lean = (-side * near * EYE_SEPARATION) / 2;
    Object.assign(frustum, { near, far, top, bottom: -top, left: lean - halfWidth, right: lean + halfWidth });
    camera.projection = "frustum";
    camera._move(mulVec3Scalar(camera._axes.right, (side * camera.eyeLookDist * EYE_SEPARATION) / 2));
  }

  private _restore(): void {
    const undo = this._undo;
    this._undo = undefined;
    undo?.();
  }
}
