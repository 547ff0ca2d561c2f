import { RADTODEG } from "../math/scalar";
import { addScaledVec3 } from "../math/vector";
import { type Drag, addSlider, pullOf, seeArms } from "./gizmo-slider";
import { Overlay, addShape, placeShape, projectLine, setAttributes } from "./overlay";
import type { SectionFrame, SectionHandle } from "./section-handle";

const ARROW = "M0-2.5H34V-9L52 0 34 9V2.5H0Z";
/** The outline is a little larger than the scene, to stand clear of it. */
const MARGIN = 1.04;

/** Makes the moves of one drag, each given as how far the pointer has gone along the plane's normal, in the world. */
type Grip = (frame: SectionFrame, armLength: number) => (distance: number) => void;

/** What a SectionHandle shows, and the pointer and key events on that. */
export class SectionGizmo {
  private readonly overlay: Overlay;
  private readonly outline: SVGElement;
  private readonly arms: SVGElement;
  private readonly knobs: SVGElement[];
  private readonly arrow: SVGElement;

  constructor(private readonly handle: SectionHandle) {
    this.overlay = new Overlay(handle, "cutaway-section-handle", () => this.draw());
    const { root } = this.overlay;
    const line = { fill: "none", stroke: "currentColor", "stroke-width": 1.5, "stroke-linecap": "round" };
    this.outline = addShape(root, "path", { ...line, "stroke-opacity": 0.55, "stroke-width": 1 });
    this.arms = addShape(root, "path", line);
    this.knobs = ([0, 1] as const).map((index) => {
      const grip: Grip = (_, armLength) => {
        let done = 0;
        return (distance) => {
          const degrees = Math.round((distance / armLength) * RADTODEG);
          handle.tilt(index, degrees - done);
          done = degrees;
        };
      };
      const knob = this.addControl(`Tilt the section, axis ${index + 1}`, grip, (steps) => handle.tilt(index, steps));
      addShape(knob, "circle", { r: 6, fill: "#fff", stroke: "currentColor", "stroke-width": 2.5 });
      setAttributes(knob, { "aria-valuemin": -90, "aria-valuemax": 90 });
      return knob;
    });
    const slide: Grip = ({ reach }) => {
      const start = handle.depth;
      return (distance) => (handle.depth = start - distance / (2 * reach[2] || 1));
    };
    this.arrow = this.addControl("Slide the section", slide, (steps) => (handle.depth += steps / 100));
    const solid = { fill: "currentColor", stroke: "#fff", "stroke-width": 1.5, "stroke-linejoin": "round" };
    addShape(this.arrow, "rect", { y: -14, width: 54, height: 28, fill: "none" });
    addShape(this.arrow, "path", { ...solid, d: ARROW });
    addShape(this.arrow, "circle", { ...solid, r: 8, "stroke-width": 2 });
  }

  update(): void {
    this.overlay.update();
  }

  private draw(): boolean {
    const { handle } = this;
    const frame = handle.visible && handle.clip?.active ? handle._frame() : null;
    if (!frame) return false;
    const { camera } = handle.scene;
    const { center, axes, reach } = frame;
    const corners = [0, 1, 2, 3].map((i) => {
      const side = addScaledVec3(center, axes[0], ((i + 1) & 2 ? MARGIN : -MARGIN) * reach[0], [0, 0, 0]);
      return addScaledVec3(side, axes[1], (i & 2 ? MARGIN : -MARGIN) * reach[1]);
    });
    const sides = corners.map((corner, i) => projectLine(camera, corner, corners[(i + 1) % 4]));
    this.outline.setAttribute("d", sides.map((ends) => (ends.length ? `M${ends.join("L")}` : "")).join(""));

    const seen = this.see(frame);
    const tips = seen?.arms.map(([x, y]) => [seen.middle[0] + x, seen.middle[1] + y]);
    this.arms.setAttribute("d", tips ? `M${tips[0]}L${seen?.middle}L${tips[1]}` : "");
    this.knobs.forEach((knob, i) => {
      placeShape(knob, tips?.[i]);
      knob.ariaValueNow = (Math.asin(axes[i][1]) * RADTODEG).toFixed(0);
    });
    placeShape(this.arrow, seen?.middle, seen ? Math.atan2(seen.pull[1], seen.pull[0]) * RADTODEG : 0);
    this.arrow.ariaValueNow = (handle.depth * 100).toFixed(0);
    return true;
  }

  /** The handle on the canvas. Null if it is behind the eye. */
  private see({ center, axes }: SectionFrame) {
    const seen = seeArms(this.handle.scene.camera, center, axes);
    return seen && { ...seen, arms: seen.arms.slice(0, 2), pull: pullOf(seen.arms[2]) };
  }

  private addControl(label: string, grip: Grip, onKey: (steps: number) => void): SVGElement {
    const onPress = (): Drag | null => {
      const frame = this.handle._frame();
      const seen = frame && this.see(frame);
      return seen && { ...seen, moveTo: grip(frame, seen.armLength) };
    };
    return addSlider(this.handle, this.overlay.root, label, onPress, onKey);
  }
}
