import { distVec2 } from "../math/vector";
import type { ClientPoint } from "../canvas/canvas-layout";
import type { Mesh } from "../objects/mesh";
import type { Hit } from "../picking/pick";
import type { CameraControl } from "./camera-control";

/** The longest wait between the end of one click and the start of the next, for them to make a double click. */
const DOUBLE_CLICK_MILLISECONDS = 250;
/** How far apart, in pixels, the two may be. */
const DOUBLE_CLICK_REACH = { mouse: 6, other: 30 };

const HOVER_EVENTS = ["hover", "hoverEnter", "hoverSurface", "hoverOut", "hoverLeave", "hoverOff"];

type ClickName = "picked" | "doublePicked";

/** Fires a control's hover and click events. It picks only when somebody wants to know the result. */
export class PointerPicks {
  private hovered: Mesh | null = null;
  /** Where the pointer has moved to since the last tick. */
  private movedTo: ClientPoint | null = null;
  /** A click that is held back, in case another follows. */
  private waiting: { canvasPos: number[]; announce: () => void } | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly control: CameraControl) {}

  listen(element: HTMLCanvasElement, signal: AbortSignal): void {
    const onMove = (event: PointerEvent): void => {
      this.movedTo = event.buttons || event.pointerType === "touch" ? null : event;
    };
    const onLeave = (): void => {
      this.movedTo = null;
      this.enter(null);
    };
    const detach = (): void => {
      clearTimeout(this.timer);
      this.waiting = null;
      onLeave();
    };
    element.addEventListener("pointermove", onMove, { signal });
    element.addEventListener("pointerleave", onLeave, { signal });
    signal.addEventListener("abort", detach, { once: true });
  }

  /** Hovering picks once a frame at most. */
  tick(): void {
    const { movedTo, control } = this;
    this.movedTo = null;
    if (!movedTo || !control.scene.input.enabled || !this.isHeard(...HOVER_EVENTS)) return;
    const canvasPos = control.scene.canvas._toCanvasPos(movedTo);
    const pickSurface = this.isHeard("hoverSurface");
    const hit = control.scene.pick({ canvasPos, pickSurface });
    this.enter(hit);
    this.fire(hit ? "hover" : "hoverOff", hit ?? { canvasPos });
    if (hit && pickSurface) this.fire("hoverSurface", hit);
  }

  /** A pointer has gone down. A click that is held back waits to see what comes of it. */
  press(): void {
    this.movedTo = null;
    if (this.waiting) this.announceAfter(2 * DOUBLE_CLICK_MILLISECONDS);
  }

  click(canvasPos: number[], pointerType: string): void {
    const { control, waiting } = this;
    const reach = pointerType === "mouse" ? DOUBLE_CLICK_REACH.mouse : DOUBLE_CLICK_REACH.other;
    clearTimeout(this.timer);
    this.waiting = null;
    if (waiting && distVec2(waiting.canvasPos, canvasPos) <= reach) {
      const hit = this.pick("doublePicked", canvasPos, control.doublePickFlyTo);
      this.announce("doublePicked", hit, canvasPos);
      if (control.doublePickFlyTo && control.active) control._flyTo(hit?.mesh);
      return;
    }
    waiting?.announce();
    if (control.destroyed) return;
    const hit = this.pick("picked", canvasPos, this.isHeard("pick"));
    const announce = (): void => {
      if (!hit?.mesh.destroyed) this.announce("picked", hit, canvasPos);
    };
    if (!control.doublePickFlyTo && !this.isClickHeard("doublePicked")) return announce();
    this.waiting = { canvasPos, announce };
    this.announceAfter(DOUBLE_CLICK_MILLISECONDS);
  }

  private announceAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { waiting } = this;
      this.waiting = null;
      waiting?.announce();
    }, milliseconds);
  }

  private pick(name: ClickName, canvasPos: number[], isNeeded: boolean): Hit | null {
    if (!isNeeded && !this.isClickHeard(name)) return null;
    return this.control.scene.pick({ canvasPos, pickSurface: true });
  }

  private announce(name: ClickName, hit: Hit | null, canvasPos: number[]): void {
    if (!hit) return this.fire(`${name}Nothing`, { canvasPos });
    this.fire(name, hit);
    if (name === "picked") this.fire("pick", hit);
    this.fire(`${name}Surface`, hit);
  }

  private enter(hit: Hit | null): void {
    const { hovered: mesh } = this;
    this.hovered = hit?.mesh ?? null;
    if (this.hovered === mesh) return;
    if (mesh) for (const event of ["hoverOut", "hoverLeave"]) this.fire(event, { mesh });
    if (hit) this.fire("hoverEnter", hit);
  }

  private isClickHeard(name: ClickName): boolean {
    return this.isHeard(name, `${name}Surface`, `${name}Nothing`);
  }

  private isHeard(...events: string[]): boolean {
    return events.some((event) => this.control.hasSubs(event));
  }

  private fire(event: string, value: unknown): void {
    this.control.fire(event, value, true);
  }
}
