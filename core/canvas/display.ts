import type { Backend, Device } from "../../backends/device";
import { LevelBuilder } from "../detail/level-builder";
import type { FragmentCounts } from "../render/overdraw";
import { PassList } from "../render/pass-list";
import { type Occasion, type Outcome, Renderer, type Shot } from "../render/renderer";
import { pixelsWithinBudget } from "../render/target-budget";
import type { Scene } from "../scene/scene";
import { Connection } from "./connection";
import { Scheduler, type Subject } from "./scheduler";

/** What the last frame took, and what is held. */
export interface Stats {
  drawCalls: number;
  /** The triangles of meshes, each counted once for every time that it was drawn. */
  triangles: number;
  /** Lines, edges and points. */
  strokes: number;
  /** The GPU's render passes. */
  passes: number;
  uploadedBytes: number;
  gpuBytes: number;
}

/** Culling learns from a frame what the next can leave out, so a picture may take more than one to settle. */
const MOST_SETTLING_FRAMES = 3;

/** Keeps a scene's picture on its canvas. It joins the scene to a device, a renderer and a scheduler. */
export class Display implements Subject {
  readonly connection: Connection;
  readonly passes = new PassList();
  readonly scheduler = new Scheduler(this, () => performance.now());
  renderer: Renderer | null = null;
  private readonly levels: LevelBuilder;
  /** What has been uploaded for a frame that was then put off. It counts towards that frame. */
  private earlyBytes = 0;
  private lastFrame = { drawCalls: 0, passes: 0, uploadedBytes: 0 };
  private drawnVersion = -1;
  /** The version of the batches that levels of detail were last started for. */
  private leveledVersion = -1;
  private isDrawing = false;
  /** Set while a snapshot is drawn. */
  private snapshot: { opaqueOnly: boolean } | null = null;

  constructor(
    private readonly scene: Scene,
    choice: Backend | "auto",
  ) {
    this.levels = new LevelBuilder(scene.store, (message) => scene.warn(message));
    this.connection = new Connection(scene, choice, () => this.adoptDevice());
  }

  get device(): Device | null {
    return this.renderer?.device ?? null;
  }

  get stats(): Stats {
    const { triangles = 0, strokes = 0 } = this.renderer?.counts ?? {};
    return { ...this.lastFrame, triangles, strokes, gpuBytes: this.device?.counters.gpuBytes ?? 0 };
  }

  get isStale(): boolean {
    return this.drawnVersion !== this.scene.store.version;
  }

  get isFinal(): boolean {
    return this.renderer?.isFinal ?? true;
  }

  get isLoading(): boolean {
    return this.scene.loading > 0;
  }

  /** Call at each of the display's frames, with the scene flushed. */
  tick(time: number): void {
    this.scheduler.tick(time);
    if (this.leveledVersion !== this.scene.store.batching.version) this.startLevels();
  }

  /** Draws a flushed scene now, with no corner cut. */
  drawSnapshot(opaqueOnly: boolean): void {
    this.snapshot = { opaqueOnly };
    this.scheduler.draw({ isResting: true, canWait: false });
    this.snapshot = null;
  }

  async whenRendered(): Promise<void> {
    const { scene, scheduler, levels } = this;
    const awaited = (): Promise<unknown>[] =>
      [...scene._pending, scheduler.waiting, levels.working].filter((work) => work !== null);
    for (let frames = 0; !scene.destroyed;) {
      await this.connection.opening;
      while (awaited().length > 0) await Promise.all(awaited());
      const { renderer } = this;
      if (!renderer) continue;
      scene._flush();
      // The view may need tiles, and a picture without them would be wasted.
      if (scene._pending.size > 0) continue;
      if (this.isStale || !renderer.isFinal) scheduler.draw({ isResting: true, canWait: true });
      this.startLevels();
      if (awaited().length > 0) continue;
      await renderer.device.whenIdle();
      if (this.renderer === renderer && (renderer.isFinal || ++frames === MOST_SETTLING_FRAMES)) return renderer.trim();
    }
  }

  async countFragments(): Promise<FragmentCounts | null> {
    return this.renderer && this.renderer.countFragments(this.shotOf(this.renderer, 0));
  }

  destroy(): void {
    this.levels.destroy();
    this.connection.close();
  }

  draw(occasion: Occasion): Outcome | null {
    const { scene, renderer } = this;
    if (!renderer || this.isDrawing) return null;
    this.isDrawing = true;
    try {
      return this.drawViews(renderer, occasion);
    } catch (error) {
      // Tried again at the next change, not at every tick.
      this.drawnVersion = scene.store.version;
      scene.error(`A frame could not be drawn: ${(error as Error).message}`);
      return null;
    } finally {
      this.isDrawing = false;
    }
  }

  rest(): void {
    this.startLevels();
    if (this.renderer) this.renderer.prepareForMotion(this.shotOf(this.renderer, 0));
  }

  trim(): void {
    this.renderer?.trim();
  }

  private adoptDevice(): void {
    const { scene, connection } = this;
    this.renderer?.trim();
    this.renderer = connection.opened && new Renderer(connection.opened, scene.store, this.passes, scene);
    this.drawnVersion = -1;
    this.scheduler.reset();
  }

  /** A load has better uses for the processor, and its batches are soon merged. */
  private startLevels(): void {
    if (this.isLoading || !this.renderer || this.levels.working) return;
    this.leveledVersion = this.scene.store.batching.version;
    this.levels.start();
  }

  /** The scene calls its views `passes`, as xeogl does. */
  private drawViews(renderer: Renderer, occasion: Occasion): Outcome | null {
    const { scene } = this;
    const { passes: views, store } = scene;
    const before = { ...renderer.device.counters };
    const { earlyBytes } = this;
    let outcome: Outcome | null = null;
    for (let index = 0; index < views; index++) {
      const event = { sceneId: scene.id, sceneID: scene.id, pass: index };
      const isHeard = scene.hasSubs("rendering");
      scene._events?.emit("rendering", event);
      if (this.renderer !== renderer) return null;
      if (index > 0 || isHeard) scene._flush();
      const shot = this.shotOf(renderer, index);
      const { version } = store;
      // A later view cannot wait: those before it are already on the canvas.
      outcome = renderer.render(shot, { ...occasion, canWait: occasion.canWait && index === 0 });
      const { counters } = renderer.device;
      const uploadedBytes = earlyBytes + counters.uploadedBytes - before.uploadedBytes;
      this.earlyBytes = outcome.isDrawn ? 0 : uploadedBytes;
      if (!outcome.isDrawn) return outcome;
      this.lastFrame = {
        drawCalls: counters.drawCalls - before.drawCalls,
        passes: counters.renderPasses - before.renderPasses,
        uploadedBytes,
      };
      this.drawnVersion = version;
      scene._events?.emit("rendered", { ...event });
    }
    // The listeners of several views move the viewport and the camera, which must not ask for yet another frame.
    if (views > 1) this.drawnVersion = store.version;
    return outcome;
  }

  private shotOf({ device }: Renderer, index: number): Shot {
    const { scene, snapshot } = this;
    const { width, height } = device.getCanvasTexture();
    const most = device.features.samples;
    // A snapshot's targets are soon freed, so it is not held to the budget.
    const allowed = scene.samples ?? (snapshot || width * height <= pixelsWithinBudget(most) ? most : 1);
    return {
      ...scene._viewpoint(),
      canvasSize: [scene.canvas._width, scene.canvas._height],
      samples: allowed >= most ? most : 1,
      index,
      isOnlyView: scene.passes === 1,
      clears: index === 0 || scene.clearEachPass,
      opaqueOnly: snapshot?.opaqueOnly,
    };
  }
}
