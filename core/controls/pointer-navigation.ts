import { worldPosToCanvasPos } from "../math/rays";
import { clamp } from "../math/scalar";
import type { Vector } from "../math/types";
import { distVec2 } from "../math/vector";
import { Marker } from "../canvas/marker";
import type { CameraControl } from "./camera-control";
import { Momentum, Trail, decay } from "./momentum";
import type { PointerPicks } from "./pointer-picks";
import type { Rig } from "./rig";

const ORBIT_DEGREES_A_PIXEL = 0.3;
const LOOK_DEGREES_A_PIXEL = 0.15;
/** How far, in pixels, a press may move and still be a click. Fingers and pens are less steady than a mouse. */
const SLOP = { mouse: 3, other: 8 };
/** The logarithm of the zoom for a pixel of wheel. A notch is about 100 pixels. */
const ZOOM_A_PIXEL = 0.0015;
/** Pixels for each `deltaMode`: pixels, lines and pages. */
const WHEEL_UNITS = [1, 33, 400];
/** A pinch on a touchpad comes as wheel events with Ctrl, in much smaller steps. */
const PINCH_GAIN = 6;
/** Wheel zoom must arrive, so it is smoothed with no more inertia than this. */
const MAX_ZOOM_INERTIA = 0.85;

const PIVOT_DOT =
  "width:8px;height:8px;border:2px solid #fff;border-radius:50%;background:#222;box-shadow:0 0 3px #000";

/** What one or more pointers are doing, from when their number last changed. */
interface Gesture {
  /** The middle of the pointers, and the distance between the first two, when the camera last moved. */
  center: number[];
  spread: number;
  pans: boolean;
  /** Whether it is all that has happened since the first pointer went down. */
  isFirst: boolean;
  trail: Trail;
  /** Moves the camera for a step in pixels. It is set once the press has moved too far to be a click. */
  move?: (step: number[]) => void;
  zoomTarget?: Vector | null;
  depth?: number;
}

/** Turns drags, pinches and the wheel into camera moves, for mouse, touch and pen alike. */
export class PointerNavigation {
  /** The canvas position of each pointer that is down, by its ID. */
  private readonly pointers = new Map<number, number[]>();
  private readonly momentum = new Momentum();
  private readonly pivotDot = new Marker(PIVOT_DOT);
  private gesture: Gesture | null = null;
  /** The logarithm of the zoom that the wheel has asked for and not yet got. */
  private owedZoom = 0;
  private wheelTarget: Vector | null = null;

  constructor(
    private readonly control: CameraControl,
    private readonly rig: Rig,
    private readonly picks: PointerPicks,
  ) {}

  listen(element: HTMLCanvasElement, signal: AbortSignal): void {
    const options = { signal, passive: false };
    element.addEventListener("pointerdown", (event) => this.press(event, element), options);
    element.addEventListener("pointermove", (event) => this.move(event), options);
    for (const type of ["pointerup", "pointercancel", "lostpointercapture"] as const) {
      element.addEventListener(type, (event) => this.release(event), options);
    }
    element.addEventListener("wheel", (event) => this.wheel(event), options);
    // The right and middle buttons pan, in place of opening a menu and scrolling.
    element.addEventListener("contextmenu", (event) => event.preventDefault(), options);
    element.addEventListener("mousedown", (event) => event.button === 1 && event.preventDefault(), options);

    const { touchAction } = element.style;
    element.style.touchAction = "none";
    const detach = (): void => {
      element.style.touchAction = touchAction;
      this.pointers.clear();
      this.restart(false);
      this.stop();
    };
    signal.addEventListener("abort", detach, { once: true });
  }

  tick(milliseconds: number): void {
    const { inertia } = this.control;
    this.momentum.advance(milliseconds, inertia);
    if (!this.owedZoom) return;
    const left = this.owedZoom * decay(Math.min(inertia, MAX_ZOOM_INERTIA), milliseconds);
    const step = Math.abs(left) < 1e-4 ? this.owedZoom : this.owedZoom - left;
    this.owedZoom -= step;
    this.rig.zoom(Math.exp(step), this.wheelTarget);
  }

  /** Ends all motion that is carrying on by itself. */
  stop(): void {
    this.momentum.stop();
    this.owedZoom = 0;
  }

  private locate(event: MouseEvent): number[] {
    return this.control.scene.canvas._toCanvasPos(event);
  }

  private press(event: PointerEvent, element: HTMLCanvasElement): void {
    if (event.button > 2 || !this.control.scene.input.enabled) return;
    // An event that a script made has no pointer to capture.
    if (event.isTrusted) element.setPointerCapture(event.pointerId);
    this.control._halt();
    this.picks.press();
    this.pointers.set(event.pointerId, this.locate(event));
    this.restart(event.button > 0 || event.shiftKey, this.pointers.size === 1);
    this.gesture?.trail.add(event.timeStamp, this.gesture.center);
  }

  private release(event: PointerEvent): void {
    const { gesture } = this;
    if (!this.pointers.delete(event.pointerId) || !gesture) return;
    this.restart(false);
    if (event.type !== "pointerup" || !gesture.isFirst) return;
    if (gesture.move) this.momentum.launch(gesture.trail.velocityAt(event.timeStamp), gesture.move);
    else if (event.button === 0) this.picks.click(gesture.center, event.pointerType);
  }

  private restart(pans: boolean, isFirst = false): void {
    const { size } = this.pointers;
    this.gesture = size ? { ...this.measure(), pans: pans || size > 1, isFirst, trail: new Trail() } : null;
    this.pivotDot.hide();
  }

  private measure(): Pick<Gesture, "center" | "spread"> {
    const [a, b = a] = this.pointers.values();
    return { center: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: distVec2(a, b) };
  }

  private move(event: PointerEvent): void {
    const { gesture, rig } = this;
    if (!gesture || !this.pointers.has(event.pointerId)) return;
    this.pointers.set(event.pointerId, this.locate(event));
    const { center, spread } = this.measure();
    if (!gesture.move) {
      const slop = event.pointerType === "mouse" ? SLOP.mouse : SLOP.other;
      if (distVec2(center, gesture.center) + Math.abs(spread - gesture.spread) <= slop) return;
      gesture.move = gesture.pans ? this.beginPan(gesture) : this.beginTurn(gesture.center);
    }
    gesture.move([center[0] - gesture.center[0], center[1] - gesture.center[1]]);
    if (spread && gesture.spread) {
      const { zoomTarget: target = null, depth = 0 } = gesture;
      const factor = gesture.spread / spread;
      rig.zoom(factor, target);
      gesture.depth = this.control.firstPerson ? depth : depth * factor;
    }
    Object.assign(gesture, { center, spread });
    gesture.trail.add(event.timeStamp, center);
  }

  private beginPan(gesture: Gesture): (step: number[]) => void {
    gesture.depth = this.rig.gripDepth(gesture.center);
    if (gesture.spread) gesture.zoomTarget = this.rig.zoomTarget(gesture.center);
    return (step) => this.rig.drag(step, gesture.depth as number);
  }

  private beginTurn(canvasPos: number[]): (step: number[]) => void {
    const { rig } = this;
    const { firstPerson, scene } = this.control;
    const pivot = rig.choosePivot(canvasPos);
    const dotPos = pivot && worldPosToCanvasPos(scene.camera, pivot);
    if (dotPos) this.pivotDot.show(scene.canvas.canvas, dotPos[0], dotPos[1]);
    const rate = firstPerson && !pivot ? LOOK_DEGREES_A_PIXEL : ORBIT_DEGREES_A_PIXEL;
    // Upside down, the near side of the model must still follow the hand.
    const yawRate = rig.isUpsideDown ? -rate : rate;
    return ([right, down]) => rig.turn(-right * yawRate, -down * rate, pivot);
  }

  private wheel(event: WheelEvent): void {
    if (!event.deltaY || !this.control.scene.input.enabled) return;
    event.preventDefault();
    const pixels = WHEEL_UNITS[event.deltaMode] * event.deltaY;
    const owed = this.owedZoom + clamp(pixels * ZOOM_A_PIXEL * (event.ctrlKey ? PINCH_GAIN : 1), -0.5, 0.5);
    this.control._halt();
    this.owedZoom = owed;
    this.wheelTarget = this.rig.zoomTarget(this.locate(event));
  }
}
