import { Component, type ComponentConfig } from "../component/component";
import { boolean, positive, text } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { worldPosToCanvasPos } from "../math/rays";
import { distVec2 } from "../math/vector";
import type { Hit } from "../picking/pick";
import { Measurement } from "./measurement";
import { Overlay, addShape, placeShape } from "./overlay";

export interface MeasureControlConfig extends ComponentConfig {
  active?: boolean;
  snap?: boolean;
  unit?: string;
  scale?: number;
}

/** In CSS pixels: how far a press may move and still be a click, and how far away it finds a corner. */
const REACH = { mouse: { slop: 3, snap: 12 }, other: { slop: 8, snap: 24 } };

/** The cursor's outline on a corner, a crease and a face. */
const CURSORS = { vertex: "M-6-6H6V6H-6Z", edge: "M0-8 8 0 0 8-8 0Z", face: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" };

/**
 * Lets the user measure distances with two clicks or taps, while drags still move the camera. It fires `started` at
 * the first point and `measured` at the second, each with the Measurement, and `canceled` if there is no second.
 *
 * ```ts
 * const ruler = new MeasureControl(scene, { unit: "m" });
 * ruler.on("measured", ({ length }) => console.log(length));
 * ```
 */
@component("MeasureControl")
export class MeasureControl extends Component<MeasureControlConfig> {
  /** Whether it listens to the pointer. Its measurements show either way. */
  @property(boolean, true) declare active: boolean;
  /** Whether a point goes to a corner that is near, or else to a crease. */
  @property(boolean, true) declare snap: boolean;
  /** The `unit` of all its measurements. */
  @property(text, "") declare unit: string;
  /** The `scale` of all its measurements. */
  @property(positive, 1) declare scale: number;

  declare private _pending: Measurement | undefined;
  declare private _aim: Hit | null;
  declare private _cursor: Overlay | undefined;
  declare private _detach: (() => void) | undefined;

  override init(cfg: MeasureControlConfig): void {
    super.init(cfg);
    if (this.scene.canvas.canvas) this._cursor = this._createCursor();
    this._changed("active");
  }

  /** Those that are finished, oldest first. Destroy one to remove it, or call `clear` to remove all. */
  get measurements(): Measurement[] {
    return this._all.filter((each) => each !== this._pending);
  }

  /** The measurement that waits for its second point. */
  get pending(): Measurement | null {
    return this._pending?.destroyed === false ? this._pending : null;
  }

  /** Does what a click at a canvas position does. Returns the measurement, or null where there is nothing. */
  addPoint(canvasPos: ArrayLike<number>, snapRadius = REACH.mouse.snap): Measurement | null {
    const hit = this._find(canvasPos, snapRadius);
    if (!hit) return null;
    const { pending, unit, scale } = this;
    const measurement = pending ?? new Measurement(this, { from: hit, unit, scale });
    measurement.to = hit;
    // The second click of a double click measures nothing.
    if (pending && pending.length === 0) return pending;
    this._pending = pending ? undefined : measurement;
    this.fire(pending ? "measured" : "started", measurement, true);
    return measurement;
  }

  /** Drops a first point that has no second yet. */
  cancel(): void {
    if (!this.pending) return;
    this.pending.destroy();
    this.fire("canceled", true, true);
  }

  /** @internal */
  override _changed(name: string): void {
    for (const each of this._all) Object.assign(each, { unit: this.unit, scale: this.scale });
    if (name !== "active") return;
    this._dispose();
    if (this.active) this._detach = this.scene.canvas._attach((element, signal) => this._listen(element, signal));
    else this.cancel();
  }

  /** @internal */
  override _dispose(): void {
    this._detach?.();
    this._aimAt(null);
  }

  private get _all(): Measurement[] {
    return [...(this._owned ?? [])].filter((each) => each instanceof Measurement);
  }

  private _find(canvasPos: ArrayLike<number>, snapRadius: number): Hit | null {
    const { scene } = this;
    if (!this.snap) return scene.pick({ canvasPos, pickSurface: true });
    const corner = scene.pick({ canvasPos, snap: "vertex", snapRadius });
    return corner?.snapped ? corner : scene.pick({ canvasPos, snap: "edge", snapRadius: snapRadius * 0.7 });
  }

  private _aimAt(hit: Hit | null): void {
    this._aim = hit;
    if (hit && this.pending) this.pending.to = hit;
    this._cursor?.update();
  }

  private _listen(element: HTMLCanvasElement, signal: AbortSignal): void {
    const { scene } = this;
    let pressedAt: number[] | null = null;
    let hover: PointerEvent | null = null;
    const listeners = {
      pointerdown: (event: PointerEvent) => {
        pressedAt = event.isPrimary && event.button === 0 ? scene.canvas._toCanvasPos(event) : null;
      },
      pointerup: (event: PointerEvent) => {
        const { slop, snap } = REACH[event.pointerType === "mouse" ? "mouse" : "other"];
        const canvasPos = scene.canvas._toCanvasPos(event);
        if (pressedAt && distVec2(pressedAt, canvasPos) <= slop) this.addPoint(canvasPos, snap);
        pressedAt = null;
      },
      pointermove: (event: PointerEvent) => (event.buttons ? this._aimAt(null) : (hover = event)),
      pointerleave: () => this._aimAt((hover = null)),
    };
    for (const [type, listener] of Object.entries(listeners)) {
      element.addEventListener(type as "pointerup", listener, { signal });
    }
    const onTick = scene.on("tick", () => {
      if (hover) this._aimAt(this._find(scene.canvas._toCanvasPos(hover), REACH.mouse.snap));
      hover = null;
    });
    signal.addEventListener("abort", () => scene.off(onTick), { once: true });
  }

  private _createCursor(): Overlay {
    const overlay = new Overlay(this, "cutaway-measure-cursor", () => {
      const { worldPos, snapped = "face" } = this._aim ?? {};
      shape.setAttribute("d", CURSORS[snapped]);
      placeShape(shape, worldPos && worldPosToCanvasPos(this.scene.camera, worldPos));
      return Boolean(worldPos);
    });
    const shape = addShape(overlay.root, "path", { fill: "#fff9", stroke: "currentColor", "stroke-width": 2 });
    return overlay;
  }
}
