/** The grips of a gizmo: shapes over the canvas that the pointer drags along a direction of the world. */
import type { Camera } from "../camera/camera";
import type { Component } from "../component/component";
import { worldPosToCanvasPos } from "../math/rays";
import type { Vector } from "../math/types";
import { addScaledVec3 } from "../math/vector";
import { addShape } from "./overlay";

/** The length of an arm in CSS pixels, when it faces the camera. */
const ARM = 64;
const KEY_STEPS: Record<string, number> = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 };

export interface Drag {
  /** The move on the canvas that stands for `armLength` in the world. */
  pull: number[];
  armLength: number;
  /** Is given how far the pointer has gone since the press, in the world. */
  moveTo(distance: number): void;
}

/** Where a point is on the canvas, and arms of `armLength` from it along some unit vectors. Null behind the eye. */
export function seeArms(camera: Camera, point: Vector, axes: Vector[]) {
  const middle = worldPosToCanvasPos(camera, point);
  if (!middle) return null;
  const nudge = camera.eyeLookDist / 1000;
  const rate = (axis: Vector): number[] => {
    const moved = worldPosToCanvasPos(camera, addScaledVec3(point, axis, nudge, [0, 0, 0])) ?? middle;
    return moved.map((x, i) => (x - middle[i]) / nudge);
  };
  const armLength = ARM / Math.hypot(...rate(camera._axes.right));
  return { middle, armLength, arms: axes.map((axis) => rate(axis).map((x) => x * armLength)) };
}

/** An arm that points at the eye has no direction on the canvas: dragging up and down then stands for it. */
export function pullOf(arm: number[]): number[] {
  return Math.hypot(...arm) < ARM / 5 ? [0, -ARM] : arm;
}

/** Adds a grip for the pointer and the arrow keys. The owner fires `released` at the end of each drag or key press. */
export function addSlider(
  owner: Component,
  root: SVGElement,
  label: string,
  onPress: () => Drag | null,
  onKey: (steps: number) => void,
): SVGElement {
  const control = addShape(root, "g", { role: "slider", tabindex: 0, "aria-label": label });
  control.style.cssText = "pointer-events:all;cursor:grab";
  // Browsers heed this on the <svg> alone.
  root.style.touchAction = "none";
  addShape(control, "circle", { r: 16, fill: "none" });
  const release = (): void => owner.fire("released", true, true);

  control.addEventListener("pointerdown", (press) => {
    const drag = press.button === 0 ? onPress() : null;
    if (!drag) return;
    const { canvas } = owner.scene;
    const { pull, armLength, moveTo } = drag;
    const start = canvas._toCanvasPos(press);
    control.setPointerCapture(press.pointerId);
    control.onpointermove = (event) => {
      const [x, y] = canvas._toCanvasPos(event).map((value, i) => value - start[i]);
      moveTo((armLength * (x * pull[0] + y * pull[1])) / (pull[0] ** 2 + pull[1] ** 2));
    };
    control.onpointerup = control.onpointercancel = () => {
      control.onpointermove = control.onpointerup = control.onpointercancel = null;
      release();
    };
  });
  control.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    onKey(KEY_STEPS[event.key] * (event.shiftKey ? 10 : 1));
  });
  control.addEventListener("keyup", ({ key }) => Object.hasOwn(KEY_STEPS, key) && release());
  return control;
}
