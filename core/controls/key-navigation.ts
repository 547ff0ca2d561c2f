import { clearNearPlanes, fitBox, shownBounds } from "../camera/fit";
import { boxCenter, isEmptyBox } from "../math/bounds";
import type { Vector } from "../math/types";
import { addScaledVec3, mulVec3Scalar, normalizeVec3 } from "../math/vector";
import { viewAxes } from "../math/view";
import type { CameraControl } from "./camera-control";
import { KEY_CODES } from "./key-codes";
import { Momentum } from "./momentum";
import type { Rig } from "./rig";

/** The letters for right, left, up, down, back, forwards, turn left and turn right. */
export const LAYOUTS = { qwerty: "DAZXSWQE", azerty: "DQWXSZAE", qwertz: "DAYXSWQE" } as const;
export type KeyboardLayout = keyof typeof LAYOUTS;

/** An element of the velocity, which is [right, up, back, yaw, pitch, zoom], and which way a key drives it. */
type Drive = readonly [element: number, sign: number];

const ZOOM = 5;

const OTHER_KEYS: Record<string, Drive> = {
  ArrowLeft: [3, 1],
  ArrowRight: [3, -1],
  ArrowUp: [4, 1],
  ArrowDown: [4, -1],
  "-": [ZOOM, 1],
  "+": [ZOOM, -1],
  "=": [ZOOM, -1],
};

const DEGREES_A_SECOND = 90;
/** The logarithm of the zoom in a second. */
const ZOOM_A_SECOND = 1.2;
const SHIFT_BOOST = 3;
/** After a longer pause, as when the page was hidden, a held key counts for this long only. */
const MAX_STEP_MILLISECONDS = 500;

/** Moves the camera while keys are held, and flies to a side of the scene on the keys 1 to 6. */
export class KeyNavigation {
  /** What each key that is down drives, by its place on the keyboard. */
  private readonly held = new Map<string, Drive>();
  private readonly momentum = new Momentum();
  private boost = 1;
  private stride = 0;
  private zoomTarget: Vector | null = null;

  constructor(
    private readonly control: CameraControl,
    private readonly rig: Rig,
  ) {}

  listen(element: HTMLCanvasElement, signal: AbortSignal): void {
    const page = element.ownerDocument;
    const releaseAll = (): void => {
      this.held.clear();
      this.stop();
    };
    const onKeyUp = (event: KeyboardEvent): void => {
      this.boost = event.shiftKey ? SHIFT_BOOST : 1;
      // On a Mac, keys that go up while Command is down send no event.
      if (event.key === "Meta") releaseAll();
      this.held.delete(event.code || event.key);
    };
    page.addEventListener("keydown", (event) => this.press(event), { signal });
    page.addEventListener("keyup", onKeyUp, { signal, capture: true });
    page.defaultView?.addEventListener("blur", releaseAll, { signal });
    signal.addEventListener("abort", releaseAll, { once: true });
  }

  tick(milliseconds: number): void {
    if (!this.held.size) return this.momentum.advance(milliseconds, this.control.inertia);
    this.launch();
    this.momentum.advance(Math.min(milliseconds, MAX_STEP_MILLISECONDS), 1);
  }

  /** Ends the motion that carries on after the keys are let go. */
  stop(): void {
    this.momentum.stop();
  }

  private press(event: KeyboardEvent): void {
    const { control } = this;
    this.boost = event.shiftKey ? SHIFT_BOOST : 1;
    const isShortcut = event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented;
    if (isShortcut || !control.scene.input._hasKey(event)) return;
    // `keyCode` is a Latin letter or a digit on any keyboard, with or without Shift.
    const { keyCode } = event;
    const letter = LAYOUTS[control.keyboardLayout].indexOf(String.fromCharCode(keyCode));
    const drive: Drive | undefined = letter < 0 ? OTHER_KEYS[event.key] : [letter >> 1, letter % 2 ? -1 : 1];
    const side = keyCode - KEY_CODES.KEY_NUM_1;
    if (!drive && !(side >= 0 && side < 6)) return;
    event.preventDefault();
    if (event.repeat) return;
    control._halt();
    if (!drive) return this.viewFrom(side);
    if (!this.held.size) this.stride = this.rig.stride();
    if (drive[0] === ZOOM) this.zoomTarget = this.rig.zoomTarget(null);
    this.held.set(event.code || event.key, drive);
    // A tap may be over before the next tick, and still counts.
    this.launch();
  }

  private launch(): void {
    const velocity = [0, 0, 0, 0, 0, 0];
    for (const [element, sign] of this.held.values()) velocity[element] += (sign * this.boost) / 1000;
    this.momentum.launch(velocity, ([right, up, back, yaw, pitch, zoom]) => {
      const { rig } = this;
      if (right || up || back) rig.move([right, up, back].map((seconds) => seconds * this.stride));
      if (yaw || pitch) rig.turn(yaw * DEGREES_A_SECOND, pitch * DEGREES_A_SECOND);
      if (zoom) rig.zoom(Math.exp(zoom * ZOOM_A_SECOND), this.zoomTarget);
    });
  }

  /** @param side Along the world's right, forward, left, back, up or down: 0 to 5. */
  private viewFrom(side: number): void {
    const { camera } = this.control.scene;
    const aabb = shownBounds(this.control.scene);
    const { worldRight, worldUp, worldForward } = camera;
    const sign = [1, 1, -1, -1, 1, -1][side];
    const back = mulVec3Scalar(
      normalizeVec3(side > 3 ? worldUp.slice() : side % 2 ? worldForward.slice() : worldRight),
      sign,
    );
    // From above, the side that key 2 shows is at the bottom of the screen.
    const up = side > 3 ? mulVec3Scalar<Float64Array>(worldForward, -sign) : worldUp;
    const fit = isEmptyBox(aabb) ? null : fitBox(camera, viewAxes(back, [0, 0, 0], up), aabb, 45);
    const look = fit ? boxCenter(aabb) : camera.look;
    if (fit?.radius) clearNearPlanes(camera, fit);
    const eye = addScaledVec3<Float64Array>(look, back, fit?.distance || camera.eyeLookDist);
    this.control._flyTo({ eye, look, up, orthoScale: fit?.orthoScale || undefined });
  }
}
