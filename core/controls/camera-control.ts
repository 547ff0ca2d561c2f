import { CameraFlightAnimation } from "../animation/camera-flight-animation";
import type { FlightTarget } from "../animation/flight-target";
import type { Tick } from "../component/clock";
import { Component, type ComponentConfig } from "../component/component";
import { boolean, fraction, oneOf } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { KeyNavigation, type KeyboardLayout, LAYOUTS } from "./key-navigation";
import { PointerNavigation } from "./pointer-navigation";
import { PointerPicks } from "./pointer-picks";
import { Rig } from "./rig";

export interface CameraControlConfig extends ComponentConfig {
  active?: boolean;
  firstPerson?: boolean;
  walking?: boolean;
  pivoting?: boolean;
  panToPointer?: boolean;
  panToPivot?: boolean;
  doublePickFlyTo?: boolean;
  inertia?: number;
  keyboardLayout?: KeyboardLayout;
}

/**
 * Lets the user orbit, pan and zoom a scene's camera with mouse, touch, pen and keyboard, and tells what they point at.
 *
 * `hoverEnter`, `hover`, `hoverSurface`, `picked`, `pickedSurface`, `doublePicked` and `doublePickedSurface` give a
 * hit. `hoverOut` gives `{ mesh }`. `hoverOff`, `pickedNothing` and `doublePickedNothing` give `{ canvasPos }`.
 *
 * ```ts
 * const control = new CameraControl(scene, { pivoting: true, panToPointer: true });
 * control.on("picked", ({ mesh }) => (mesh.selected = !mesh.selected));
 * ```
 */
@component("CameraControl")
export class CameraControl extends Component<CameraControlConfig> {
  /** While it is off, the canvas behaves like the rest of the page: the wheel and a finger scroll. */
  @property(boolean, true) declare active: boolean;
  /** Whether a drag turns the head, with the eye still, or swings the eye around `look`. */
  @property(boolean, false) declare firstPerson: boolean;
  /** In first person: whether the eye stays at its height. */
  @property(boolean, false) declare walking: boolean;
  /** Whether a drag swings the camera around the surface point at which it begins. */
  @property(boolean, false) declare pivoting: boolean;
  /** Whether zooming goes towards the point under the pointer. It turns `panToPivot` off. */
  @property(boolean, false) declare panToPointer: boolean;
  /** Whether zooming goes towards the surface point at which a drag last began. It turns `panToPointer` off. */
  @property(boolean, false) declare panToPivot: boolean;
  /** Whether a double click flies to the mesh under it, or else to the whole scene. */
  @property(boolean, true) declare doublePickFlyTo: boolean;
  /** The share of its speed that the camera keeps for each sixtieth of a second after it is let go. */
  @property(fraction, 0.5) declare inertia: number;
  /** Which letters lie where W, A, S and D do on a "qwerty" keyboard. */
  @property(oneOf(...Object.keys(LAYOUTS)), "qwerty") declare keyboardLayout: KeyboardLayout;

  declare private _flight: CameraFlightAnimation | undefined;
  declare private _navigations: [PointerNavigation, KeyNavigation];
  declare private _picks: PointerPicks;
  declare private _detach: (() => void) | undefined;

  override init(cfg: CameraControlConfig): void {
    super.init(cfg);
    const rig = new Rig(this);
    this._picks = new PointerPicks(this);
    this._navigations = [new PointerNavigation(this, rig, this._picks), new KeyNavigation(this, rig)];
    this._changed("panToPivot");
    this._changed("active");
  }

  /** @internal Ends the flight or glide that the control has started. */
  _halt(): void {
    this._flight?.cancel();
    for (const navigation of this._navigations) navigation.stop();
  }

  /** @internal */
  _flyTo(target?: FlightTarget): void {
    this._halt();
    this._flight ??= new CameraFlightAnimation(this);
    this._flight._isPart = true;
    this._flight.flyTo(target);
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "panToPivot" && this.panToPivot) this.panToPointer = false;
    if (name === "panToPointer" && this.panToPointer) this.panToPivot = false;
    if (name !== "active") return;
    this._dispose();
    if (this.active) this._listen();
  }

  /** @internal */
  override _dispose(): void {
    const detach = this._detach;
    this._detach = undefined;
    detach?.();
    this._halt();
  }

  private _listen(): void {
    const { scene } = this;
    const parts = [...this._navigations, this._picks];
    this._detach = scene.canvas._attach((element, signal) => {
      for (const part of parts) part.listen(element, signal);
      const subscription = scene.on<Tick>("tick", ({ deltaTime }) => {
        for (const part of parts) part.tick(deltaTime);
      });
      signal.addEventListener("abort", () => scene.off(subscription), { once: true });
    });
  }
}
