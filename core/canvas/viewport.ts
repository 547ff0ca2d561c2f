import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, expected, vec4 } from "../component/kinds";
import { check, property } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import type { Numbers } from "../math/types";

export interface ViewportConfig extends ComponentConfig {
  boundary?: Numbers;
  autoBoundary?: boolean;
}

const rectangle: Kind<number[]> = (value, owner) => {
  const [x, y, width, height] = vec4(value, owner);
  return width >= 0 && height >= 0 ? [x, y, width, height] : expected("[x, y, width, height]", value);
};

/**
 * The part of the canvas that a scene draws into.
 *
 * ```ts
 * scene.viewport.autoBoundary = false;
 * scene.viewport.boundary = [0, 0, 200, 200];
 * ```
 */
@component("Viewport")
export class Viewport extends Component<ViewportConfig> {
  /** Whether it fills the canvas, whatever its size. It does unless it is made with a `boundary`. */
  @property(boolean, true) declare autoBoundary: boolean;

  declare private _boundary: number[];

  override init(cfg: ViewportConfig): void {
    super.init(cfg);
    this.scene.canvas._addDependent(this, "_wholeCanvas");
    this._place(this._wholeCanvas);
    if (!cfg.boundary) return;
    this.autoBoundary = cfg.autoBoundary ?? false;
    this.boundary = cfg.boundary;
  }

  /**
   * `[x, y, width, height]` in CSS pixels, from the bottom left of the canvas. Setting it has no effect while
   * `autoBoundary` is on.
   */
  get boundary(): number[] {
    return this._boundary;
  }

  set boundary(value: Numbers | null) {
    if (this.autoBoundary) return;
    const boundary = check(this, "boundary", rectangle, value ?? this._wholeCanvas);
    if (boundary) this._place(boundary);
  }

  /** @internal `[x, y, width, height]` from the top left of the canvas. */
  _fromTop(): number[] {
    const [x, y, width, height] = this._boundary;
    return [x, this.scene.canvas._height - y - height, width, height];
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    if (!this.autoBoundary) draft.boundary = this.boundary;
  }

  /** @internal */
  override _changed(): void {
    if (this.autoBoundary) this._place(this._wholeCanvas);
  }

  /** @internal */
  override _dispose(): void {
    this.scene.canvas._removeDependent(this, "_wholeCanvas");
  }

  private get _wholeCanvas(): number[] {
    return [0, 0, this.scene.canvas._width, this.scene.canvas._height];
  }

  private _place(boundary: number[]): void {
    this._boundary = boundary;
    this._notifyDependents();
    this.scene.store.changed();
    this.fire("boundary", boundary);
  }
}
