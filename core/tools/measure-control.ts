import { Component, type ComponentConfig } from "../component/component";
import { boolean, oneOf, positive, text } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { worldPosToCanvasPos } from "../math/rays";
import { distVec2, distVec3 } from "../math/vector";
import type { Hit } from "../picking/pick";
import { enlist } from "../saving/view-parts";
import { Measurement, type MeasurementConfig } from "./measurement";
import { Aim, readSurface } from "./measuring/aim";
import { type Anchor, anAnchor } from "./measuring/anchor";
import { KINDS, type MeasurementKind, POINT_COUNTS } from "./measuring/figures";
import { Overlay, addShape, placeShape } from "./overlay";

export interface MeasureControlConfig extends ComponentConfig {
  active?: boolean;
  mode?: MeasurementKind;
  snap?: boolean;
  unit?: string;
  scale?: number;
}

/** In CSS pixels: how far a press may move and still be a click, and how far away it finds a corner. */
const REACH = { mouse: { slop: 3, snap: 12 }, other: { slop: 8, snap: 24 } };

/** The cursor's outline on a corner, a crease and a face. */
const CURSORS = { vertex: "M-6-6H6V6H-6Z", edge: "M0-8 8 0 0 8-8 0Z", face: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" };

const takesPoints = (mode: MeasurementKind): mode is "distance" | "angle" | "area" =>
  mode === "distance" || mode === "angle" || mode === "area";

/**
 * Lets the user measure with clicks or taps, while drags still move the camera. It fires `started` at the first of
 * several clicks, `extended` at each further one but the last, and `measured` at the last, each with the Measurement;
 * `canceled` if there is no last; and `missed`, with the reason, for a click on a face that does not suit the mode.
 *
 * ```ts
 * const ruler = new MeasureControl(scene, { mode: "diameter", unit: "mm", scale: 1000 });
 * ruler.on("measured", ({ label }) => console.log(label));
 * ```
 */
@component("MeasureControl")
export class MeasureControl extends Component<MeasureControlConfig> {
  /** Whether it listens to the pointer. Its measurements show either way. */
  @property(boolean, true) declare active: boolean;
  /** The kind of measurement that clicks make. Changing it cancels one that is under way. */
  @property(oneOf(...KINDS), "distance") declare mode: MeasurementKind;
  /** Whether a point goes to a corner that is near, or else to a crease. */
  @property(boolean, true) declare snap: boolean;
  /** The `unit` of all its measurements. */
  @property(text, "") declare unit: string;
  /** The `scale` of all its measurements. */
  @property(positive, 1) declare scale: number;

  declare private _pending: Measurement | undefined;
  /** The points of that which have been clicked. One more follows the pointer. */
  declare private _placed: Anchor[];
  /** Settles when all clicks so far have been dealt with. */
  declare private _clicks: Promise<unknown>;
  /** Raised by `cancel`, which also drops the clicks that are waiting for tiles. */
  declare private _round: number;
  declare private _aim: Hit | null;
  declare private _cursor: Overlay | undefined;
  declare private _detach: (() => void) | undefined;

  override init(cfg: MeasureControlConfig): void {
    super.init(cfg);
    Object.assign(this, { _placed: [], _clicks: Promise.resolve(), _round: 0 });
    enlist(this);
    if (this.scene.canvas.canvas) this._cursor = this._createCursor();
    this._changed("active");
  }

  /** Those that are finished, oldest first. Destroy one to remove it, or call `clear` to remove all. */
  get measurements(): Measurement[] {
    return this._all.filter((each) => each !== this._pending);
  }

  /** The measurement that waits for more points. */
  get pending(): Measurement | null {
    return this._pending?.destroyed === false ? this._pending : null;
  }

  /** How many clicks the pending measurement has had. */
  get pointCount(): number {
    return this.pending ? this._placed.length : 0;
  }

  /**
   * Does what a click at a canvas position does in the modes "distance", "angle" and "area", at once and so on the
   * triangles that are loaded. Returns the measurement, or null where there is nothing.
   */
  addPoint(canvasPos: ArrayLike<number>, snapRadius = REACH.mouse.snap): Measurement | null {
    if (takesPoints(this.mode))
      return this._close(canvasPos, snapRadius) ?? this._addHit(this._find(canvasPos, snapRadius).hit());
    this.error(`addPoint cannot measure in the mode "${this.mode}"; use measureAt`);
    return null;
  }

  /** Does what a click does in any mode, on the true triangles. It rejects if those cannot be loaded. */
  measureAt(canvasPos: ArrayLike<number>, snapRadius = REACH.mouse.snap): Promise<Measurement | null> {
    const { scene, mode, _round: round } = this;
    const aim = this._find(canvasPos, snapRadius);
    const reading: Promise<Hit | MeasurementConfig | string | null> = takesPoints(mode)
      ? aim.inFullDetail(() => aim.hit())
      : readSurface(scene, mode, Array.from(canvasPos));
    // Clicks are read side by side, and take effect in their order.
    const taken = Promise.allSettled([this._clicks, reading]).then(async () => {
      const found = await reading;
      if (this.destroyed || round !== this._round) return null;
      if (takesPoints(mode)) return this._close(canvasPos, snapRadius) ?? this._addHit(found as Hit | null);
      if (typeof found === "string") this.fire("missed", found, true);
      return found && typeof found === "object" ? this._add(found as MeasurementConfig) : null;
    });
    return (this._clicks = taken);
  }

  /** Ends an area at the points that it has, as a click on its first or last does. Null if they are too few. */
  finish(): Measurement | null {
    const { pending } = this;
    if (!pending || this._placed.length < POINT_COUNTS[pending.kind]) return null;
    this._pending = pending._isPending = undefined;
    if (pending.kind === "gap") pending._reading = undefined;
    pending._setAnchors(this._placed);
    this.fire("measured", pending, true);
    return pending;
  }

  /** Drops the points of a measurement that is not finished. */
  cancel(): void {
    this._round++;
    if (!this.pending) return;
    this.pending.destroy();
    this.fire("canceled", true, true);
  }

  /** @internal */
  override _changed(name: string): void {
    for (const each of this._all) Object.assign(each, { unit: this.unit, scale: this.scale });
    if (name === "mode") this.cancel();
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

  private _find(canvasPos: ArrayLike<number>, snapRadius: number): Aim {
    return Aim.atPoint(this.scene, canvasPos, this.snap && takesPoints(this.mode) ? snapRadius : 0);
  }

  /** Finishes an area if a click is on its first point, or again on its last. */
  private _close(canvasPos: ArrayLike<number>, reach: number): Measurement | null {
    const isOn = ({ worldPos }: Anchor, pixels: number): boolean =>
      distVec2(worldPosToCanvasPos(this.scene.camera, worldPos) ?? [NaN, NaN], canvasPos) <= pixels;
    const placed = this.pending?.kind === "area" ? this._placed : [];
    return placed.length > 2 && (isOn(placed[0], reach) || isOn(placed[placed.length - 1], reach / 2))
      ? this.finish()
      : null;
  }

  private _addHit(hit: Hit | null): Measurement | null {
    return hit && this._add({ points: [{ worldPos: hit.worldPos, mesh: hit.mesh }] });
  }

  /** Takes in what one click gave. */
  private _add(cfg: MeasurementConfig): Measurement {
    const { pending, mode: kind, unit, scale } = this;
    const anchors = (cfg.points ?? []).map((point) => anAnchor(point, this));
    const isWhole = anchors.length === POINT_COUNTS[kind];
    const last = isWhole ? this.measurements.findLast((each) => each.kind === kind) : pending;
    const before = isWhole ? last?.from : this._placed.at(-1)?.worldPos;
    // The second click of a double click measures nothing.
    if (last && before && distVec3(before, anchors[0].worldPos) === 0)
      return (kind === "area" && this.finish()) || last;

    const measurement = (this._pending = pending ?? new Measurement(this, { ...cfg, kind, unit, scale }));
    measurement._isPending = true;
    this._placed = [...(pending ? this._placed : []), ...anchors];
    if (kind !== "area" && this.finish()) return measurement;
    this._follow(anchors[0]);
    this.fire(pending ? "extended" : "started", measurement, true);
    return measurement;
  }

  private _follow(pointer: Anchor): void {
    if (takesPoints(this.mode)) this.pending?._setAnchors([...this._placed, pointer], "to");
  }

  private _aimAt(hit: Hit | null): void {
    this._aim = hit;
    if (hit && this.pending) this._follow(anAnchor({ worldPos: hit.worldPos, mesh: hit.mesh }, this));
    this._cursor?.update();
  }

  private _click(canvasPos: number[], snapRadius: number): void {
    if (takesPoints(this.mode) && this.scene._streamed.size === 0) this.addPoint(canvasPos, snapRadius);
    else this.measureAt(canvasPos, snapRadius).catch(({ message }: Error) => this.error(`cannot measure: ${message}`));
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
        if (pressedAt && distVec2(pressedAt, canvasPos) <= slop) this._click(canvasPos, snap);
        pressedAt = null;
      },
      pointermove: (event: PointerEvent) => (event.buttons ? this._aimAt(null) : (hover = event)),
      pointerleave: () => this._aimAt((hover = null)),
    };
    for (const [type, listener] of Object.entries(listeners)) {
      element.addEventListener(type as "pointerup", listener, { signal });
    }
    const onTick = scene.on("tick", () => {
      if (hover) this._aimAt(this._find(scene.canvas._toCanvasPos(hover), REACH.mouse.snap).hit());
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
