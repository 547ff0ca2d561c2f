import type { Backend, Device } from "../../backends/device";
import { openDevice } from "../../backends/open";
import { type FrameOptions, Renderer } from "../render/renderer";
import type { Scene } from "../scene/scene";

/** What the last frame took, and what is held. */
export interface Stats {
  drawCalls: number;
  /** The triangles of meshes, each counted once for every pass that drew it. */
  triangles: number;
  /** Lines, edges and points. */
  strokes: number;
  uploadedBytes: number;
  gpuBytes: number;
}

type DrawOptions = Pick<FrameOptions, "exact" | "blocking" | "opaqueOnly">;

/** A picture that cut corners while things moved is drawn exactly once they have been still for this long. */
const REST_MILLISECONDS = 120;

/** Targets that the last frame did without, such as a highlight's, are freed after this long. */
const TRIM_MILLISECONDS = 2000;

/** While a model loads, a frame is followed by a pause of this many times its own length, to let the load get on. */
const LOADING_PAUSE = 2;

/** Under "auto", WebGPU is given up when it is lost this often within `LOSS_MILLISECONDS`. */
const LOSSES_TO_GIVE_UP = 3;
const LOSS_MILLISECONDS = 10_000;

/** Keeps a scene's picture on its canvas: holds a device, gets another when that is lost, and decides when to draw. */
export class Display {
  renderer: Renderer | null = null;
  backend: Backend | null = null;
  fallbackReason: string | null = null;
  /** Settles when the first device is there, or the current replacement. */
  opening: Promise<void>;
  private lastFrame = { drawCalls: 0, uploadedBytes: 0 };
  private drawnVersion = -1;
  private frameCount = 0;
  private restingSince = Infinity;
  private nextLoadingFrame = 0;
  private lossTimes: number[] = [];
  private compiling: Promise<unknown> | null = null;
  private isRestOwed = false;
  private isDrawing = false;

  constructor(
    private readonly scene: Scene,
    private readonly choice: Backend | "auto",
  ) {
    this.opening = this.watch(this.open(choice));
  }

  get device(): Device | null {
    return this.renderer?.device ?? null;
  }

  get stats(): Stats {
    const { triangles = 0, strokes = 0 } = this.renderer?.drawn ?? {};
    return { ...this.lastFrame, triangles, strokes, gpuBytes: this.device?.counters.gpuBytes ?? 0 };
  }

  get isStale(): boolean {
    return this.drawnVersion !== this.scene.store.version;
  }

  /** Draws a frame of the render loop, if one is due. */
  tick(): void {
    const { renderer } = this;
    if (!renderer || this.compiling || renderer.isBehind) return;
    if (this.scene.loading > 0 && performance.now() < this.nextLoadingFrame) return;
    if (this.isStale) return this.draw({ exact: false, blocking: false });
    if (this.isRestOwed) this.noteRest(renderer);
    const rested = performance.now() - this.restingSince;
    if (rested > REST_MILLISECONDS && !renderer.isSettled) {
      this.draw({ exact: true, blocking: false });
    } else if (rested > TRIM_MILLISECONDS) {
      renderer.trim();
      this.restingSince = Infinity;
    }
  }

  /** Records and submits a frame of a flushed scene. Unless it is `blocking`, it may be put off instead. */
  draw(options: DrawOptions): void {
    const { scene, renderer } = this;
    if (!renderer || this.isDrawing) return;
    this.isDrawing = true;
    try {
      this.drawPasses(renderer, options);
    } catch (error) {
      // Tried again at the next change, not at every tick.
      this.drawnVersion = scene.store.version;
      scene.error(`A frame could not be drawn: ${(error as Error).message}`);
    } finally {
      this.isDrawing = false;
    }
  }

  async whenRendered(): Promise<void> {
    const pending = this.scene._pending;
    // Culling learns from a frame what the next can leave out, so it may take a second one to settle.
    for (let frames = 0; !this.scene.destroyed;) {
      await this.opening;
      while (pending.size > 0 || this.compiling) await Promise.all([...pending, this.compiling]);
      const { renderer } = this;
      if (!renderer) continue;
      this.scene._flush();
      if (this.isStale || !renderer.isSettled) this.draw({ exact: true, blocking: false });
      if (this.compiling || pending.size > 0) continue;
      await renderer.whenIdle();
      if (this.renderer === renderer && (renderer.isSettled || ++frames > 2)) return renderer.trim();
    }
  }

  destroy(): void {
    this.renderer?.trim();
    this.renderer?.device.destroy();
    this.renderer = null;
  }

  private drawPasses(renderer: Renderer, options: DrawOptions): void {
    const { scene } = this;
    const { canvas, passes, store } = scene;
    const { drawCalls, uploadedBytes } = renderer.device.counters;
    for (let pass = 0; pass < passes; pass++) {
      const isHeard = scene.hasSubs("rendering");
      scene._events?.emit("rendering", { sceneId: scene.id, sceneID: scene.id, pass });
      if (this.renderer !== renderer) return;
      if (pass > 0 || isHeard) scene._flush();
      const viewpoint = scene._viewpoint();
      const version = store.version;
      const compiling = renderer.render(viewpoint, {
        ...options,
        // A later pass cannot wait: those before it are already on the canvas.
        blocking: options.blocking || pass > 0,
        isLoading: scene.loading > 0,
        canvasSize: [canvas._width, canvas._height],
        pass,
        isOnlyPass: passes === 1,
        clears: pass === 0 || scene.clearEachPass,
      });
      if (compiling) {
        this.compiling = compiling.then(() => (this.compiling = null));
        return;
      }
      const { counters } = renderer.device;
      this.lastFrame = {
        drawCalls: counters.drawCalls - drawCalls,
        uploadedBytes: counters.uploadedBytes - uploadedBytes,
      };
      this.drawnVersion = version;
      scene._events?.emit("rendered", { sceneId: scene.id, sceneID: scene.id, pass });
    }
    // The listeners of several passes move the viewport and the camera, which must not ask for yet another frame.
    if (passes > 1) this.drawnVersion = store.version;
    this.frameCount++;
    this.restingSince = Infinity;
    this.nextLoadingFrame = scene.loading ? Infinity : 0;
    // A frame that the next tick follows with another need not be waited for.
    this.isRestOwed = true;
    if (scene.loading) this.noteRest(renderer);
  }

  /** Rest counts from when the GPU has finished, or on a slow one every frame of a drag would seem to be its last. */
  private noteRest(renderer: Renderer): void {
    this.isRestOwed = false;
    const frame = this.frameCount;
    const submitted = performance.now();
    const start = (): void => {
      if (frame !== this.frameCount) return;
      this.restingSince = performance.now();
      this.nextLoadingFrame = this.restingSince + (this.restingSince - submitted) * LOADING_PAUSE;
    };
    void renderer.whenIdle().then(start);
  }

  private async open(choice: Backend | "auto"): Promise<void> {
    const { scene } = this;
    const element = scene.canvas.canvas;
    if (!element) throw new Error("There is no page here, so the scene has no canvas to draw on");
    const opened = await openDevice(choice, {
      canvas: element,
      transparent: scene.canvas.transparent,
      onError: (message) => scene.destroyed || scene.error(message),
      onLost: (reason) => this.lost(reason),
    });
    const { device, fallbackReason } = opened;
    if (scene.destroyed) return device.destroy();
    const renderer = (this.renderer = new Renderer(opened, scene.store, (message) => scene.error(message)));
    this.backend = device.backend;
    this.fallbackReason ??= fallbackReason;
    this.drawnVersion = -1;
    scene.fire("backend", device.backend);
    // A page that has taken the whole library gains little by putting these off.
    if (import.meta.isWholeLibrary) await renderer.effects.want();
  }

  private lost(reason: string): void {
    if (!this.renderer) return;
    this.destroy();
    this.compiling = null;
    this.opening = this.watch(this.reopen(reason));
    this.fireOnCanvas(["webglContextLost", "webglcontextlost"], reason);
  }

  private async reopen(reason: string): Promise<void> {
    const now = performance.now();
    this.lossTimes = [...this.lossTimes.filter((time) => now - time < LOSS_MILLISECONDS), now];
    const canFallBack = this.choice === "auto" && this.backend === "webgpu";
    try {
      if (canFallBack && this.lossTimes.length >= LOSSES_TO_GIVE_UP) throw new Error("it keeps being lost");
      await this.open(this.backend as Backend);
    } catch (error) {
      if (!canFallBack || this.scene.destroyed) throw error;
      this.fallbackReason = `The WebGPU device was lost (${reason}) and did not come back: ${(error as Error).message}`;
      // A canvas keeps its first kind of context for good.
      this.scene.canvas._replaceElement();
      await this.open("webgl2");
    }
    this.fireOnCanvas(["webglContextRestored", "webglcontextrestored"], this.device?.gl ?? null);
  }

  /** Reports a failure to open, which also keeps it from being an unhandled rejection. */
  private watch(opening: Promise<void>): Promise<void> {
    opening.catch((error: Error) => {
      const { scene } = this;
      if (scene.destroyed || !scene.canvas.canvas) return;
      scene.canvas.fire("webglContextFailed", true);
      scene.error(error.message);
    });
    return opening;
  }

  private fireOnCanvas(events: string[], value: unknown): void {
    if (!this.scene.destroyed) for (const event of events) this.scene.canvas.fire(event, value, true);
  }
}
