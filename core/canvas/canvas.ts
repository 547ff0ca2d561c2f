import { Component, type ComponentConfig } from "../component/component";
import { type Kind, checkNumbers, text, vec4 } from "../component/kinds";
import { configKeys } from "../component/options";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers, Vector } from "../math/types";
import { pixelsWithinBudget } from "../render/target-budget";
import { backgroundColorOf, showBackgroundImage } from "./background";
import {
  type ClientPoint,
  contentSize,
  createPageCanvas,
  pinNaturalSize,
  toContentBox,
  unpinNaturalSize,
} from "./canvas-layout";
import { type SnapshotParams, readPixels, takeSnapshot } from "./snapshot";
import { Spinner } from "./spinner";

export interface CanvasConfig extends ComponentConfig {
  /** An element or its ID. Left out, one that fills the page is made. */
  canvas?: HTMLCanvasElement | string;
  transparent?: boolean;
  backgroundColor?: Numbers | null;
  backgroundImage?: string | null;
}

/** Sets something up on the element. The signal is aborted when that is to be undone. */
type Attachment = (element: HTMLCanvasElement, signal: AbortSignal) => void;

const rgba: Kind<Float64Array> = (value, owner) => vec4([...Array.from(checkNumbers(value, 3)), 1], owner);

/** Every device of either backend allows textures of this size. */
const MAX_SIZE_BEFORE_DEVICE = 8192;

function findElement(given: CanvasConfig["canvas"]): HTMLCanvasElement | null {
  if (typeof document === "undefined") return null;
  if (!given) return createPageCanvas();
  const element = typeof given === "string" ? document.getElementById(given) : given;
  if (element?.localName === "canvas") return element as HTMLCanvasElement;
  const cause = element ? `it is not a <canvas>` : "no element has that ID yet";
  const name = typeof given === "string" ? `"${given}"` : "the given object";
  throw new Error(`Cannot draw into ${name}: ${cause}. Pass a <canvas> element or its ID, or leave the option out`);
}

/**
 * A scene's canvas element. The page lays it out with CSS, and this keeps its drawing buffer as sharp as the screen.
 *
 * It fires `boundary` and `size` when it is resized or moved. Where there is no DOM it has no element, and counts as
 * 800 by 600 pixels.
 */
@component("Canvas")
@configKeys("canvas", "transparent")
export class Canvas extends Component<CanvasConfig> {
  /** RGB or RGBA. Without one, an opaque canvas has the colour of the ambient light, or else is black. */
  @property(rgba, null) declare backgroundColor: Numbers | null;
  /** The URL of an image that is shown in place of `backgroundColor`. */
  @property(text, null) declare backgroundImage: string | null;
  /** Whether the page shows through where nothing is drawn. */
  declare readonly transparent: boolean;
  /** Shows that something is loading. */
  declare readonly spinner: Spinner;

  /** @internal In CSS pixels, and never 0: a hidden canvas keeps the size that it had. */
  declare _width: number;
  /** @internal */
  declare _height: number;

  declare private _element: HTMLCanvasElement | null;
  declare private _ownsElement: boolean;
  declare private _boundary: number[];
  declare private _attachments: Map<Attachment, AbortController>;
  /** The buffer's size as the page gave it, and as it was last set here. */
  declare private _naturalSize: number[];
  declare private _bufferSize: number[];
  /** What can be read cheaply of the layout. While that stays the same, so does the rest. */
  declare private _signs: unknown[];
  declare private _resizedForSnapshot: boolean;

  override init(cfg: CanvasConfig): void {
    super.init(cfg);
    const element = (this._element = this.scene._isHeadless ? null : findElement(cfg.canvas));
    this._ownsElement = !cfg.canvas;
    this._attachments = new Map();
    this._signs = this._boundary = [];
    this._naturalSize = [300, 150];
    this._bufferSize = [];
    [this._width, this._height] = element ? [element.width || 300, element.height || 150] : [800, 600];
    Object.assign(this, { transparent: Boolean(cfg.transparent), spinner: new Spinner(this, { isDefault: true }) });
    this._announceBoundary(0, 0);
    this._measure();
    this._attach((target, signal) => this._watch(target, signal));
    this._changed("backgroundImage");
    // The default background follows the lights.
    this.scene.on("rendering", this._updateBackground, this);
  }

  /** The element. A move from WebGPU to WebGL2 replaces it with a copy, since it keeps its first context for good. */
  get canvas(): HTMLCanvasElement | null {
    return this._element;
  }

  /** `[x, y, width, height]` in CSS pixels: where it is on the page, and the size of the picture. */
  get boundary(): number[] {
    this._measure();
    return this._boundary;
  }

  /** The WebGL context. Null on WebGPU, and until the scene is ready. */
  get gl(): WebGL2RenderingContext | null {
    return this.scene._device?.gl ?? null;
  }

  /** Whether it is drawn with WebGL2. */
  get webgl2(): boolean {
    return this.gl !== null;
  }

  /** Loses the device of either backend, as a driver reset would, to try an application's recovery. */
  loseWebGLContext(): void {
    this.scene._device?.lose();
  }

  /**
   * Renders a picture and returns it as a data URL, or null after reporting why it cannot. Given a callback, it waits
   * for the device and for textures, and passes the result to that.
   */
  getSnapshot(params?: SnapshotParams | null, ok?: (dataUrl: string | null) => void): string | null {
    if (!ok) return takeSnapshot(this, params ?? {});
    const finish = (): void => ok(takeSnapshot(this, params ?? {}));
    void this.scene.whenRendered().then(finish, finish);
    return null;
  }

  /**
   * Renders, and reads `size` pixels. `pixels` holds x and y of each, in CSS pixels from the top left, and `colors`
   * receives RGBA in 0..255. With `opaqueOnly`, whatever is transparent is left out.
   */
  readPixels(pixels: Vector, colors: Record<number, number>, size = pixels.length / 2, opaqueOnly = false): void {
    readPixels(this, pixels, colors, size, opaqueOnly);
  }

  /** @internal Reads the layout, and brings the drawing buffer into line. Returns whether that was resized. */
  _measure(): boolean {
    const element = this._element;
    if (!element || this._resizedForSnapshot) return false;
    const signs = this._readSigns(element);
    if (signs.every((sign, i) => sign === this._signs[i])) return false;

    // A size that was not set here is the page's wish, as it would be for any canvas.
    const before = [element.width, element.height];
    before.forEach((size, i) => {
      if (size && size !== this._bufferSize[i]) this._naturalSize[i] = size;
    });
    const screenRatio = pinNaturalSize(element, this._naturalSize) ? devicePixelRatio : 1;
    const [width, height] = contentSize(element);
    const shown = width > 0 && height > 0;
    const [cssWidth, cssHeight] = shown ? [width, height] : [this._width, this._height];
    const mostRatio = this.scene.pixelRatio ?? Math.sqrt(pixelsWithinBudget(1) / (cssWidth * cssHeight));
    const scale = Math.min(screenRatio, mostRatio, this._maxSize / Math.max(cssWidth, cssHeight));
    this._bufferSize = [cssWidth, cssHeight].map((size) => Math.max(1, Math.round(size * scale)));
    const resized = this._bufferSize.some((size, i) => size !== before[i]);
    if (resized) [element.width, element.height] = this._bufferSize;
    this._signs = this._readSigns(element);

    if (resized || cssWidth !== this._width || cssHeight !== this._height) this._setSize(cssWidth, cssHeight);
    const { left, top } = element.getBoundingClientRect();
    if (shown) this._announceBoundary(left + scrollX, top + scrollY);
    return resized;
  }

  /** @internal The longest side that the drawing buffer can have. */
  get _maxSize(): number {
    return this.scene._device?.features.maxTextureSize ?? MAX_SIZE_BEFORE_DEVICE;
  }

  /** @internal Runs a function with a drawing buffer of another size. Lines keep their share of the picture's height. */
  _withBufferSize(element: HTMLCanvasElement, width: number, height: number, draw: () => void): void {
    const [cssWidth, cssHeight] = [this._width, this._height];
    this._resizedForSnapshot = true;
    try {
      [element.width, element.height] = [width, height];
      this._setSize((cssHeight * width) / height, cssHeight);
      draw();
    } finally {
      [element.width, element.height] = this._bufferSize;
      this._setSize(cssWidth, cssHeight);
      this._resizedForSnapshot = false;
    }
  }

  /** @internal Attaches to the element, and to any that replaces it. Returns a function that detaches for good. */
  _attach(attachment: Attachment): () => void {
    const controller = new AbortController();
    this._attachments.set(attachment, controller);
    if (this._element) attachment(this._element, controller.signal);
    return () => {
      this._attachments.get(attachment)?.abort();
      this._attachments.delete(attachment);
    };
  }

  /** @internal Puts a copy that has no context yet in the element's place. */
  _replaceElement(): void {
    const old = this._element;
    if (!old) return;
    const attachments = [...this._attachments.keys()];
    for (const controller of this._attachments.values()) controller.abort();
    const focused = old.matches(":focus");
    const copy = (this._element = old.cloneNode(true) as HTMLCanvasElement);
    old.replaceWith(copy);
    for (const attachment of attachments) this._attach(attachment);
    if (focused) copy.focus({ preventScroll: true });
    this._measure();
  }

  /** @internal Where an event happened, in CSS pixels from the top left of the picture. */
  _toCanvasPos(event: ClientPoint): [number, number] {
    return this._element ? toContentBox(this._element, event) : [event.clientX, event.clientY];
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "backgroundImage") showBackgroundImage(this);
    this._updateBackground();
    this.scene.store.changed();
  }

  /** @internal */
  override _dispose(): void {
    for (const controller of this._attachments.values()) controller.abort();
    this._attachments.clear();
    const element = this._element;
    this._element = null;
    if (this._ownsElement) return element?.remove();
    if (!element) return;
    // The element goes back to the page as it came, so that it has the same size for the next scene.
    [element.width, element.height] = this._naturalSize;
    unpinNaturalSize(element);
  }

  private _updateBackground(): void {
    this.scene.store.settings.backgroundColor = backgroundColorOf(this);
  }

  private _readSigns(element: HTMLCanvasElement): unknown[] {
    const { left, top, width, height } = element.getBoundingClientRect();
    const layout = [left + scrollX, top + scrollY, width, height, element.clientWidth, element.clientHeight];
    return [
      ...layout,
      element.width,
      element.height,
      element.style.contain,
      devicePixelRatio,
      this.scene.pixelRatio,
      this._maxSize,
    ];
  }

  private _setSize(width: number, height: number): void {
    [this._width, this._height] = [width, height];
    this._notifyDependents();
    this.scene.store.changed();
  }

  private _announceBoundary(x: number, y: number): void {
    const { _width: width, _height: height, _boundary: previous } = this;
    const boundary = [x, y, width, height];
    if (boundary.every((value, i) => value === previous[i])) return;
    this._boundary = boundary;
    this.spinner._place();
    this.fire("boundary", boundary);
    if (width !== previous[2] || height !== previous[3]) this.fire("size", { width, height, aspect: width / height });
  }

  private _watch(element: HTMLCanvasElement, signal: AbortSignal): void {
    const remeasure = (): void => {
      this._signs = [];
      // Resizing clears the buffer, and the page is painted before the next frame would come.
      if (this._measure()) this.scene.render(true);
    };
    const observer = new ResizeObserver(remeasure);
    observer.observe(element);
    signal.addEventListener("abort", () => observer.disconnect(), { once: true });

    const watchRatio = (): void => {
      const onChange = (): void => {
        watchRatio();
        remeasure();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, { once: true, signal });
    };
    watchRatio();
  }
}
