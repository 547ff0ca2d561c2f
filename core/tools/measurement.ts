import { Component, type ComponentConfig } from "../component/component";
import { boolean, clamped, oneOf, positive, text, vec3 } from "../component/kinds";
import { configKeys } from "../component/options";
import { check, property } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import type { Numbers, Vector } from "../math/types";
import { distVec3, subVec3 } from "../math/vector";
import { listOf, optional } from "../saving/json-kinds";
import { enlist, toolsOf } from "../saving/view-parts";
import type { Scene } from "../scene/scene";
import { Anchor, type MeasuredPoint, anAnchor } from "./measuring/anchor";
import { type Figure, KINDS, type MeasurementKind, POINT_COUNTS, closed, unfinishedFigure } from "./measuring/figures";
import { angleFigure, areaFigure, diameterFigure, distanceFigure, gapFigure } from "./measuring/figures";
import { measurementsPart } from "./measuring/saved-measurements";
import { type Label, type Sketch, addSketchShapes, paintSketches, sketchOf } from "./measuring/sketch";
import { Overlay } from "./overlay";

export interface MeasurementConfig extends ComponentConfig {
  kind?: MeasurementKind;
  points?: readonly MeasuredPoint[];
  from?: MeasuredPoint;
  to?: MeasuredPoint;
  /** Of a "face" or a "part", as `measureFace` and `measureObject` give them. They follow the first point's mesh. */
  area?: number;
  volume?: number | null;
  outline?: readonly (readonly Numbers[])[];
  unit?: string;
  scale?: number;
  visible?: boolean;
}

/** What was read from a mesh's triangles, as it was when `anchor` was made. */
interface Reading {
  anchor: Anchor;
  outline?: Vector[][];
  area?: number;
  volume?: number;
}

const FIGURES = { distance: distanceFigure, angle: angleFigure, diameter: diameterFigure, area: areaFigure };
const POWERS = ["", "", "²", "³"];

/**
 * A distance, an angle or an area, drawn over the canvas with a label. Its colour is the CSS variable
 * `--cutaway-accent`. A MeasureControl lets the user make them.
 *
 * ```ts
 * const span = new Measurement(scene, { from: [0, 0, 0], to: scene.pick({ canvasPos, snap: "vertex" }), unit: "m" });
 * const corner = new Measurement(scene, { kind: "angle", points: [[1, 0, 0], [0, 0, 0], [0, 1, 0]] });
 * console.log(span.length, corner.label);
 * ```
 */
@component("Measurement")
@configKeys("area", "volume", "outline")
export class Measurement extends Component<MeasurementConfig> {
  /** @internal */
  static readonly _viewPart = measurementsPart((owner, cfg) => void new Measurement(owner, cfg));

  /** What its points mean. docs/measuring.md lists the kinds. */
  @property(oneOf(...KINDS), "distance") declare kind: MeasurementKind;
  /** A unit of length, written after the number. Areas and volumes have its square and its cube. */
  @property(text, "") declare unit: string;
  /** How many of `unit` there are to a unit of the world: 1000 shows metres as millimetres. */
  @property(positive, 1) declare scale: number;
  @property(boolean, true) declare visible: boolean;

  /** @internal Never empty. */
  declare _anchors: Anchor[];
  /** @internal Whether the user is still placing its points. */
  declare _isPending: boolean | undefined;
  /** @internal */
  declare _reading: Reading | undefined;
  /** Where its label was last put. Those of later measurements give way to it. */
  declare private _placedLabel: Label | null | undefined;
  declare private _overlay: Overlay | undefined;

  override init(cfg: MeasurementConfig): void {
    super.init(cfg);
    this._anchors = [new Anchor([0, 0, 0]), new Anchor([0, 0, 0])];
    for (const name of ["points", "from", "to"] as const)
      if (cfg[name] !== undefined) Reflect.set(this, name, cfg[name]);
    const [area, volume] = (["area", "volume"] as const).map((name) =>
      check(this, name, optional(clamped(0)), cfg[name]),
    );
    const outline = check(this, "outline", optional(listOf(listOf(vec3))), cfg.outline);
    this._reading = { anchor: this._anchors[0], outline, area, volume };
    enlist(this);
    if (this.scene.canvas.canvas) this._overlay = this._createOverlay();
    this._changed();
  }

  /** Where its points are now, in the world. */
  get points(): Float64Array[] {
    return this._anchors.map(({ worldPos }) => worldPos);
  }

  set points(points: readonly MeasuredPoint[]) {
    const anchors = this.destroyed ? undefined : check(this, "points", listOf(anAnchor), points);
    if (anchors?.length === 0) this.error("points must hold one at least");
    else if (anchors) this._setAnchors(anchors, "points");
  }

  /** Its first point. */
  get from(): Float64Array {
    return this._anchors[0].worldPos;
  }

  set from(point: MeasuredPoint) {
    this._setEnd("from", point);
  }

  /** Its last point. */
  get to(): Float64Array {
    return this._anchors[this._anchors.length - 1].worldPos;
  }

  set to(point: MeasuredPoint) {
    this._setEnd("to", point);
  }

  /** Whether it is `visible`, and none of its points lies on a part that is hidden or cut away there. */
  get shown(): boolean {
    // A bore is often measured in a section, which takes half of its circle away.
    const telling = this.kind === "diameter" ? this._anchors.slice(0, 1) : this._anchors;
    return this.visible && telling.every(({ isThere }) => isThere);
  }

  /** Whether a mesh that it lay on has been destroyed. It stays where it last was. */
  get orphaned(): boolean {
    return this._anchors.some(({ isOrphaned }) => isOrphaned);
  }

  /** From `from` to `to`, in units of the world. */
  get length(): number {
    return distVec3(this.from, this.to);
  }

  /** From `from` to `to`, along the world's X, Y and Z. */
  get delta(): Float64Array {
    return subVec3(this.to, this.from);
  }

  /** What `value` is. The "gap" between faces that are not parallel is an angle. */
  get quantity(): "length" | "angle" | "area" {
    return this._figure().quantity;
  }

  /** In units of the world, their squares, or degrees. NaN while it has too few points. */
  get value(): number {
    return this._figure().value;
  }

  /** That of a closed "part", and else null. */
  get volume(): number | null {
    const { anchor, volume } = this._reading ?? {};
    return anchor && volume !== undefined ? volume * anchor.volumeGrowth : null;
  }

  /** The value as it is shown: four significant digits, or all the whole ones, and the unit. */
  get label(): string {
    return this._labelOf(this._figure());
  }

  /** @internal What it has besides points, as it is now. */
  _shape(): { outline?: Vector[][]; area?: number; volume?: number } {
    if (!this._reading) return {};
    const { anchor, outline, area } = this._reading;
    return {
      outline: outline?.map((ring) => anchor.carry(ring)),
      area: area && area * anchor.areaGrowth,
      volume: this.volume ?? undefined,
    };
  }

  /** @internal Null if it does not show. */
  _sketch(): Sketch | null {
    this._placedLabel = null;
    if (!this.shown) return null;
    const figure = this._figure();
    const isEmpty = this.kind === "distance" && figure.value === 0;
    const all = toolsOf<Measurement>(this.scene, "xeogl.Measurement");
    const taken = all.slice(0, all.indexOf(this)).flatMap(({ _placedLabel }) => _placedLabel ?? []);
    const sketch = sketchOf(this.scene.camera, figure, isEmpty ? "" : this._labelOf(figure), taken);
    this._placedLabel = sketch.label;
    return sketch;
  }

  /** @internal */
  _setAnchors(anchors: Anchor[], event = "points"): void {
    this._anchors = anchors;
    this._changed();
    this._announce(event);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    const isDistance = this.kind === "distance" && this._anchors.length === 2;
    const points = this._anchors.map(({ worldPos, normal, mesh }) => {
      const plane = isDistance ? undefined : normal;
      return mesh || plane ? { worldPos, normal: plane, mesh } : worldPos;
    });
    Object.assign(draft, isDistance ? { from: points[0], to: points[1] } : { points }, this._shape());
  }

  /** @internal */
  override _changed(): void {
    this._overlay?.update();
  }

  private _setEnd(name: "from" | "to", point: MeasuredPoint): void {
    const anchor = this.destroyed ? undefined : check(this, name, anAnchor, point);
    if (anchor) this._setAnchors(this._anchors.with(name === "from" ? 0 : -1, anchor), name);
  }

  private _figure(): Figure {
    const { kind, points } = this;
    if (kind !== "face" && kind !== "part" && points.length >= POINT_COUNTS[kind]) {
      if (kind !== "gap") return FIGURES[kind](kind === "area" ? points : points.slice(0, POINT_COUNTS[kind]));
      const [m, n] = this._anchors.map(({ normal }) => normal);
      if (m && n) return gapFigure(points, [m, n]);
    }
    const { outline, area = NaN } = this._shape();
    const figure = unfinishedFigure(points);
    // Only a flat face has a normal, and only its outline encloses it on the canvas.
    if (outline) Object.assign(figure, { lines: outline.map(closed), fill: this._anchors[0].normal && outline });
    return kind === "face" || kind === "part" ? { ...figure, value: area, quantity: "area" } : figure;
  }

  private _labelOf({ value, quantity }: Figure): string {
    if (Number.isNaN(value)) return "";
    if (quantity === "angle") return `${Number(value.toFixed(2))}°`;
    const withUnit = (amount: number, power: number): string => {
      const shown = amount * this.scale ** power;
      const digits = shown >= 1000 ? Math.round(shown) : Number(shown.toPrecision(4));
      return this.unit ? `${digits} ${this.unit}${POWERS[power]}` : String(digits);
    };
    const label = withUnit(value, quantity === "area" ? 2 : 1);
    if (this.kind === "part") return `${label} · ${this.volume === null ? "not closed" : withUnit(this.volume, 3)}`;
    return this.kind === "diameter" ? `Ø ${label}` : label;
  }

  private _createOverlay(): Overlay {
    const overlay = new Overlay(this, "cutaway-measurement", () => {
      const sketch = this._sketch();
      if (sketch) show(sketch);
      return sketch !== null;
    });
    const show = addSketchShapes(overlay.root);
    return overlay;
  }
}

/**
 * Draws the measurements that show on a 2D canvas that holds a snapshot of the scene, of any size and shape. Their
 * lines and labels grow with the picture's height.
 */
export function drawMeasurements(scene: Scene, context: CanvasRenderingContext2D): void {
  const { canvas } = scene;
  const element = canvas.canvas;
  const measurements = toolsOf<Measurement>(scene, "xeogl.Measurement").filter((each) => !each._isPending);
  if (!element || measurements.length === 0) return;
  const { width, height } = context.canvas;
  const zoom = height / canvas.boundary[3];
  const accent = getComputedStyle(element).getPropertyValue("--cutaway-accent").trim() || "#1f6feb";
  const paint = (): void => {
    const sketches = measurements.flatMap((each) => each._sketch() ?? []);
    context.save();
    context.setTransform(zoom, 0, 0, zoom, 0, 0);
    paintSketches(context, sketches, accent);
    context.restore();
  };
  if (Math.abs(canvas.boundary[2] * zoom - width) <= 1) return paint();
  // A picture of another shape has another projection.
  canvas._withBufferSize(element, width, height, paint);
  scene.render(true);
}
