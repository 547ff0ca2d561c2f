import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, isList, positive, text, vec3 } from "../component/kinds";
import { check, instanceOf, property } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { inverseMat4, transformPoint3 } from "../math/matrix";
import { worldPosToCanvasPos } from "../math/rays";
import type { Numbers } from "../math/types";
import { distVec3, subVec3 } from "../math/vector";
import { Mesh } from "../objects/mesh";
import { remains } from "./cut-away";
import { Overlay, addShape, placeShape, projectLine, setAttributes } from "./overlay";

/** A point in the world, or a hit, which then moves with its mesh. */
export type MeasuredPoint = Numbers | { worldPos?: Numbers; mesh?: Mesh | string };

export interface MeasurementConfig extends ComponentConfig {
  from?: MeasuredPoint;
  to?: MeasuredPoint;
  unit?: string;
  scale?: number;
  visible?: boolean;
}

interface End {
  /** As it was last seen, which is where it stays if its mesh is destroyed. */
  worldPos: Float64Array;
  on?: { mesh: Mesh; localPos: Float64Array };
}

const anEnd: Kind<End> = (value, holder) => {
  const { worldPos: given, mesh: named } = isList(value) ? { worldPos: value, mesh: undefined } : Object(value);
  const mesh = typeof named === "string" ? instanceOf(() => Mesh)(named, holder) : named;
  const worldPos = vec3(given, holder);
  const localPos = mesh && transformPoint3(inverseMat4(mesh.worldMatrix), worldPos, new Float64Array(3));
  return localPos?.every(Number.isFinite) ? { worldPos, on: { mesh, localPos } } : { worldPos };
};

function locate(end: End): Float64Array {
  if (end.on && !end.on.mesh.destroyed) transformPoint3(end.on.mesh.worldMatrix, end.on.localPos, end.worldPos);
  return end.worldPos.slice();
}

/**
 * The distance between two points, drawn over the canvas as a line with a label. Its colour is the CSS variable
 * `--cutaway-accent`. A MeasureControl lets the user make them.
 *
 * ```ts
 * const span = new Measurement(scene, { from: [0, 0, 0], to: scene.pick({ canvasPos, snap: "vertex" }), unit: "m" });
 * console.log(span.length);
 * ```
 */
@component("Measurement")
export class Measurement extends Component<MeasurementConfig> {
  /** Written after the number. */
  @property(text, "") declare unit: string;
  /** How many of `unit` there are to a unit of the world: 1000 shows metres as millimetres. */
  @property(positive, 1) declare scale: number;
  @property(boolean, true) declare visible: boolean;

  declare private _ends: Record<"from" | "to", End>;
  declare private _overlay: Overlay | undefined;

  override init(cfg: MeasurementConfig): void {
    super.init(cfg);
    this._ends = { from: { worldPos: new Float64Array(3) }, to: { worldPos: new Float64Array(3) } };
    for (const name of ["from", "to"] as const) if (cfg[name] !== undefined) this._setEnd(name, cfg[name]);
    if (this.scene.canvas.canvas) this._overlay = this._createOverlay();
    this._changed();
  }

  /** Where it starts now, in the world. */
  get from(): Float64Array {
    return locate(this._ends.from);
  }

  set from(point: MeasuredPoint) {
    this._setEnd("from", point);
  }

  /** Where it ends now, in the world. */
  get to(): Float64Array {
    return locate(this._ends.to);
  }

  set to(point: MeasuredPoint) {
    this._setEnd("to", point);
  }

  /** Whether it is `visible`, and neither end lies on a part that is hidden or cut away there. */
  get shown(): boolean {
    const isThere = (end: End): boolean => !end.on || end.on.mesh.destroyed || remains(end.on.mesh, locate(end));
    return this.visible && Object.values(this._ends).every(isThere);
  }

  /** In units of the world. */
  get length(): number {
    return distVec3(this.from, this.to);
  }

  /** From start to end, along the world's X, Y and Z. */
  get delta(): Float64Array {
    return subVec3(this.to, this.from);
  }

  /** The length as it is shown: four significant digits, or all the whole ones, and the unit. */
  get label(): string {
    const length = this.length * this.scale;
    return `${length >= 1000 ? Math.round(length) : Number(length.toPrecision(4))} ${this.unit}`.trimEnd();
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    for (const name of ["from", "to"] as const) {
      const mesh = this._ends[name].on?.mesh;
      draft[name] = mesh && !mesh.destroyed ? { worldPos: this[name], mesh } : this[name];
    }
  }

  /** @internal */
  override _changed(): void {
    this._overlay?.update();
  }

  private _setEnd(name: "from" | "to", point: MeasuredPoint): void {
    const end = this.destroyed ? undefined : check(this, name, anEnd, point);
    if (!end) return;
    this._ends[name] = end;
    this._changed();
    this._announce(name);
  }

  private _createOverlay(): Overlay {
    const overlay = new Overlay(this, "cutaway-measurement", () => {
      const { camera } = this.scene;
      const { from, to, label } = this;
      const ends = this.shown ? projectLine(camera, from, to) : [];
      if (ends.length === 0) return false;
      for (const line of lines) line.setAttribute("d", `M${ends.join("L")}`);
      [from, to].forEach((end, i) => placeShape(dots[i], worldPosToCanvasPos(camera, end)));
      const width = 16 + label.length * 7;
      setAttributes(pill, { x: -width / 2, width });
      caption.textContent = label;
      const [[x0, y0], [x1, y1]] = ends;
      // On a short line the label would cover both ends.
      const lift = Math.hypot(x1 - x0, y1 - y0) < width + 24 ? 20 + Math.abs(y1 - y0) / 2 : 0;
      placeShape(tag, this.length > 0 ? [(x0 + x1) / 2, (y0 + y1) / 2 - lift] : null);
      return true;
    });
    const { root } = overlay;
    const lines = [
      addShape(root, "path", { stroke: "#fff", "stroke-width": 4, "stroke-opacity": 0.8 }),
      addShape(root, "path", { stroke: "currentColor", "stroke-width": 2 }),
    ];
    const dot = { r: 4.5, fill: "currentColor", stroke: "#fff", "stroke-width": 2 };
    const dots = [addShape(root, "circle", dot), addShape(root, "circle", dot)];
    const tag = addShape(root, "g");
    const pill = addShape(tag, "rect", { y: -11, height: 22, rx: 11, fill: "currentColor", stroke: "#fff" });
    const caption = addShape(tag, "text", { y: 4, fill: "#fff", "text-anchor": "middle" });
    caption.style.font = "600 12px system-ui, sans-serif";
    return overlay;
  }
}
