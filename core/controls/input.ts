import { Component, type ComponentConfig } from "../component/component";
import type { Listener } from "../component/events";
import { boolean } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { distVec2 } from "../math/vector";
import { KEY_CODES, type KeyCodes } from "./key-codes";

/** How far, in CSS pixels, the mouse may move between the press and the release of a click. */
const CLICK_TOLERANCE = 3;

/** Of all scenes on the page: the one under the mouse, and the one that was last pressed or focused. */
const attention: { hovered?: Input; chosen?: Input } = {};

/** Whether a key is meant for a form field or an editor, in a shadow root too. */
function isTyping(event: KeyboardEvent): boolean {
  const target = event.composedPath()[0] as HTMLElement;
  return target.isContentEditable || /^(input|textarea|select)$/.test(target.localName);
}

function toVector(reading: DeviceMotionEventAcceleration | null): (number | null)[] | null {
  return reading && [reading.x, reading.y, reading.z];
}

/** The value of each event that comes from the device's sensors. */
const SENSORS: Record<string, (event: DeviceMotionEvent & DeviceOrientationEvent) => object> = {
  orientationchange: () => ({ orientation: screen.orientation.type, orientationAngle: screen.orientation.angle }),
  deviceorientation: ({ alpha, beta, gamma, absolute }) => ({ alpha, beta, gamma, absolute }),
  devicemotion: ({ acceleration, accelerationIncludingGravity, rotationRate, interval }) => ({
    orientationAngle: screen.orientation.angle,
    acceleration: toVector(acceleration),
    accelerationIncludingGravity: toVector(accelerationIncludingGravity),
    rotationRate,
    interval,
  }),
};

/** The key codes are `KEY_A`, `KEY_NUM_1`, `KEY_LEFT_ARROW` and so on. */
const ComponentWithKeyCodes = Component as new (owner?: Component, cfg?: ComponentConfig) => Component & KeyCodes;

/**
 * The state and events of a scene's mouse and keyboard.
 *
 * `mousedown`, `mouseup`, `mousemove`, `mouseenter`, `mouseleave`, `mouseclicked` and `dblclick` give a position on the
 * canvas; `mousewheel` gives -1..1; `keydown` and `keyup` give a key code, such as `input.KEY_A`. Keys that are typed
 * into a form field or meant for another scene are left out. `deviceorientation`, `devicemotion` and
 * `orientationchange` pass on the device's sensors.
 */
@component("Input")
export class Input extends ComponentWithKeyCodes {
  /** While it is off, no event fires and no key or button counts as held. */
  @property(boolean, true) declare enabled: boolean;
  /** Whether each key is held, by its code. */
  declare keyDown: boolean[];
  declare altDown: boolean;
  /** True for the Command key too. */
  declare ctrlDown: boolean;
  declare mouseDownLeft: boolean;
  declare mouseDownMiddle: boolean;
  declare mouseDownRight: boolean;

  declare private _pressedAt: number[] | null;
  declare private _detach: Map<string, () => void>;

  override init(cfg: ComponentConfig): void {
    super.init(cfg);
    Object.assign(this, KEY_CODES);
    this.keyDown = [];
    this._releaseAll();
    this._detach = new Map();
    this._listen("mouse", (element, signal) => this._listenToMouse(element, signal));
    this._listen("keys", (element, signal) => this._listenToKeys(element, signal));
  }

  /** Whether the mouse is over the canvas. */
  get mouseover(): boolean {
    return attention.hovered === this;
  }

  /** Sets `enabled`. */
  setEnabled(enable: boolean): void {
    this.enabled = enable;
  }

  /** A sensor is started only when its event gets a subscriber, since that costs power and may need permission. */
  override on<T>(event: string, callback: Listener<T>, scope?: unknown): string {
    if (Object.hasOwn(SENSORS, event) && !this._detach.has(event)) {
      this._listen(event, (_, signal) => {
        addEventListener(event, (reading) => this._emit(event, SENSORS[event](reading as never)), { signal });
      });
    }
    return super.on(event, callback, scope);
  }

  /** @internal Whether a key is meant for this scene in particular. */
  _hasKey(event: KeyboardEvent): boolean {
    return this.enabled && (attention.hovered ?? attention.chosen) === this && !isTyping(event);
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "enabled") this._releaseAll();
  }

  /** @internal */
  override _dispose(): void {
    for (const detach of this._detach.values()) detach();
    if (attention.hovered === this) delete attention.hovered;
    if (attention.chosen === this) delete attention.chosen;
  }

  private _listen(name: string, attachment: (element: HTMLCanvasElement, signal: AbortSignal) => void): void {
    this._detach.set(name, this.scene.canvas._attach(attachment));
  }

  private _emit(event: string, value: unknown): void {
    if (this.enabled) this.fire(event, value, true);
  }

  private _releaseAll(): void {
    this.keyDown.fill(false);
    this.altDown = this.ctrlDown = this.mouseDownLeft = this.mouseDownMiddle = this.mouseDownRight = false;
    this._pressedAt = null;
  }

  private _readButtons({ buttons }: MouseEvent): void {
    const held = (bit: number): boolean => this.enabled && (buttons & bit) !== 0;
    [this.mouseDownLeft, this.mouseDownRight, this.mouseDownMiddle] = [held(1), held(2), held(4)];
  }

  private _listenToMouse(element: HTMLCanvasElement, signal: AbortSignal): void {
    const options = { signal, passive: true };
    const locate = (event: MouseEvent): number[] => this.scene.canvas._toCanvasPos(event);
    const relay = (event: MouseEvent): void => {
      if (event.type !== "mouseleave") attention.hovered = this;
      else if (attention.hovered === this) delete attention.hovered;
      if (this.hasSubs(event.type)) this._emit(event.type, locate(event));
    };
    const press = (event: MouseEvent): void => {
      this._readButtons(event);
      this._pressedAt = locate(event);
      relay(event);
    };
    const release = (event: MouseEvent): void => {
      const from = this._pressedAt;
      if (!from) return;
      this._readButtons(event);
      if (!event.buttons) this._pressedAt = null;
      const position = locate(event);
      this._emit("mouseup", position);
      if (distVec2(from, position) <= CLICK_TOLERANCE) this._emit("mouseclicked", position);
    };
    for (const type of ["mouseenter", "mouseleave", "mousemove", "dblclick"] as const) {
      element.addEventListener(type, relay, options);
    }
    element.addEventListener("mousedown", press, options);
    element.addEventListener("wheel", ({ deltaY }) => this._emit("mousewheel", Math.sign(0 - deltaY)), options);
    // A drag may end anywhere.
    element.ownerDocument.addEventListener("mouseup", release, { signal, capture: true });
  }

  private _listenToKeys(element: HTMLCanvasElement, signal: AbortSignal): void {
    const page = element.ownerDocument;
    const onKey = (event: KeyboardEvent): void => {
      if (!this.enabled) return;
      this.ctrlDown = event.ctrlKey || event.metaKey;
      this.altDown = event.altKey;
      const down = event.type === "keydown";
      // A release counts wherever it happens, or the key would stay held.
      const ours = down
        ? !isTyping(event) && (attention.hovered ?? attention.chosen ?? this) === this
        : this.keyDown[event.keyCode];
      if (!ours) return;
      this.keyDown[event.keyCode] = down;
      this._emit(event.type, event.keyCode);
    };
    for (const type of ["keydown", "keyup"] as const) page.addEventListener(type, onKey, { signal, capture: true });
    for (const type of ["pointerdown", "focusin"]) {
      // The first hears of it on its way down, and the second only if it reaches the canvas.
      page.addEventListener(type, () => attention.chosen === this && delete attention.chosen, {
        signal,
        capture: true,
      });
      element.addEventListener(type, () => (attention.chosen = this), { signal });
    }
    page.defaultView?.addEventListener("blur", () => this._releaseAll(), { signal });
  }
}
