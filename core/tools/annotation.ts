import { boolean, text, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import { Marker } from "../canvas/marker";
import { adoptAnnotationStyle } from "./annotation-style";
import { Pin, type PinConfig } from "./pin";

export interface AnnotationConfig extends PinConfig {
  glyph?: string | null;
  title?: string | null;
  desc?: string | null;
  markup?: boolean;
  eye?: Numbers;
  look?: Numbers;
  up?: Numbers;
  pinShown?: boolean;
  labelShown?: boolean;
}

type Part = "pin" | "label" | "title" | "desc";

function createPart(part: Part, tag = "div"): HTMLElement {
  const element = document.createElement(tag);
  element.className = `xeogl-annotation-${part}`;
  // xeogl's style sheet hides these classes until a script shows them.
  element.style.visibility = "inherit";
  return element;
}

/**
 * A Pin with a round mark and a label, which lie over the canvas. Clicking the mark fires `pinClicked`. Style them
 * through the classes `xeogl-annotation-pin`, `-label`, `-title` and `-desc`.
 *
 * ```ts
 * const note = new Annotation(scene, { ...hit, glyph: "1", title: "Leak", desc: "Replace the seal." });
 * note.on("pinClicked", () => flight.flyTo(note));
 * ```
 */
@component("Annotation")
export class Annotation extends Pin<AnnotationConfig> {
  /** A character or two for the mark. */
  @property(text, null) declare glyph: string | null;
  @property(text, null) declare title: string | null;
  /** The label's text, under the title. */
  @property(text, null) declare desc: string | null;
  /** Treats `title` and `desc` as HTML, which can run scripts. Never set it for text from users or files. */
  @property(boolean, false) declare markup: boolean;
  /** With `look` and `up`, a view of it for the application to fly to. */
  @property(vec3, [0, 0, 10]) declare eye: Numbers;
  @property(vec3, [0, 0, 0]) declare look: Numbers;
  @property(vec3, [0, 1, 0]) declare up: Numbers;
  /** Whether the mark shows while the pin is visible. */
  @property(boolean, true) declare pinShown: boolean;
  /** Whether the label shows while the pin is visible. */
  @property(boolean, true) declare labelShown: boolean;

  declare private _marker: Marker;
  /** Made when it first shows. */
  declare private _parts: Record<Part, HTMLElement> | undefined;
  declare private _dropStyle: (() => void) | undefined;
  /** Where it was last put. Placing it makes the browser lay the page out, so that is done only on a change. */
  declare private _placement: string | undefined;

  override init(cfg: AnnotationConfig): void {
    super.init(cfg);
    this._marker = new Marker("width:0;height:0", (anchor) => this._enterPage(anchor));
  }

  override getJSON(): AnnotationConfig {
    const { glyph, title, desc, markup, pinShown, labelShown } = this;
    const view = { eye: [...this.eye], look: [...this.look], up: [...this.up] };
    return { ...super.getJSON(), glyph, title, desc, ...(markup && { markup }), ...view, pinShown, labelShown };
  }

  /** @internal */
  override _changed(name: string): void {
    super._changed(name);
    if (!this._parts) return;
    const { pin, label, title, desc } = this._parts;
    pin.textContent = this.glyph;
    pin.ariaLabel = this.markup ? null : this.title;
    title[this.markup ? "innerHTML" : "textContent"] = this.title ?? "";
    desc[this.markup ? "innerHTML" : "textContent"] = this.desc ?? "";
    pin.style.display = this.pinShown ? "" : "none";
    label.style.display = this.labelShown && (this.title || this.desc) ? "" : "none";
  }

  /** @internal */
  override _refresh(): void {
    super._refresh();
    const { canvas, boundary } = this.scene.canvas;
    const canvasPos = canvas && this.visible ? this.canvasPos.map(Math.round) : null;
    const placement = [canvasPos, boundary].join();
    if (placement === this._placement) return;
    this._placement = placement;
    if (canvasPos) this._marker.show(canvas, canvasPos[0], canvasPos[1]);
    else this._marker.hide();
  }

  /** @internal */
  override _dispose(): void {
    super._dispose();
    this._marker.hide();
    this._dropStyle?.();
  }

  private _enterPage(anchor: HTMLElement): void {
    if (!this._parts) {
      const [label, title, desc] = (["label", "title", "desc"] as const).map((part) => createPart(part));
      const pin = Object.assign(createPart("pin", "button"), { type: "button" });
      pin.addEventListener("click", () => this.fire("pinClicked", this, true));
      label.append(title, desc);
      this._parts = { pin, label, title, desc };
      this._changed("title");
    }
    this._dropStyle?.();
    this._dropStyle = adoptAnnotationStyle(anchor);
    anchor.append(this._parts.pin, this._parts.label);
  }
}
