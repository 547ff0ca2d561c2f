import type { Device, Rectangle } from "../../backends/device";
import type { OpenedDevice } from "../../backends/open";
import { SLICE, nextTurn } from "../../backends/turns";
import { isFaces } from "../store/batch";
import { IN_BLENDED, IN_GHOST, IN_OPAQUE } from "../store/layout";
import type { Store } from "../store/store";
import type { Vector, Viewpoint } from "../store/types";
import type { Culling } from "./culling/culling";
import { GpuDrivenCulling } from "./culling/gpu-driven";
import { ReadBackCulling } from "./culling/read-back";
import type { DrawCounts } from "./draw-list";
import { Frame } from "./frame";
import { FrameBudget } from "./frame-budget";
import { type Gear, Governor } from "./governor";
import { Gpu, type Reporter } from "./gpu";
import { freeScratch } from "./mirror/scratch";
import { type FragmentCounts, countFragments } from "./overdraw";
import type { PassList } from "./pass-list";
import { addPresentPass } from "./passes/present";
import { type PickQuestion, pickRows } from "./pick";
import { createPicture } from "./picture";
import { TexturePool } from "./texture-pool";
import { View } from "./view";

/** One view of a scene to draw. A frame has several for stereo, or for several viewports. */
export interface Shot extends Viewpoint {
  /** In CSS pixels. */
  canvasSize: readonly [number, number];
  samples: number;
  /** Which of its frame's views this is, whether there are others, and whether it starts from an empty canvas. */
  index: number;
  isOnlyView: boolean;
  clears: boolean;
  opaqueOnly?: boolean;
}

export interface Occasion {
  /** "resting" cuts no corner. "following" comes hard on the last frame, so whatever has changed is taken to be in motion. */
  timing: "resting" | "fresh" | "following";
  /** Whether it may be put off, so as not to hold the page. */
  canWait: boolean;
  /** The milliseconds between two of the display's frames. */
  displayInterval: number;
}

export type Outcome =
  /** `finished` resolves when the GPU has drawn it, to the milliseconds that took, if they are known. */
  | { isDrawn: true; finished: Promise<number | null> }
  /** Nothing is on the canvas yet: ask again when `ready` has resolved. */
  | { isDrawn: false; waitsFor: "uploads" | "pipelines" | "occlusion"; ready: Promise<unknown> };

/** Draws a store with one device. */
export class Renderer {
  readonly device: Device;
  /** What the last frame drew. Where the GPU chose, an earlier frame stands for it until the GPU has told. */
  counts: DrawCounts = { triangles: 0, strokes: 0 };
  private readonly gpu: Gpu;
  private readonly pool: TexturePool;
  private readonly pickPool: TexturePool;
  private readonly governor = new Governor();
  private readonly budget = new FrameBudget();
  private readonly view = new View();
  private culling: Culling | null = null;
  /** The views of the last frame. */
  private frames: Frame[] = [];
  private last = { viewVersion: -1, occluderVersion: -1, isFinal: true };
  /** A picture never waits for two occluder pre-passes, or a scene that keeps changing would never be shown. */
  private hasWaitedForOcclusion = false;

  constructor(
    opened: OpenedDevice,
    private readonly store: Store,
    private readonly passes: PassList,
    reporter: Reporter,
  ) {
    this.device = opened.device;
    this.gpu = new Gpu(this.device, opened.shaders, store, reporter);
    this.pool = new TexturePool(this.device);
    this.pickPool = new TexturePool(this.device);
  }

  /** Whether a resting frame of the same scene would neither show nor teach anything new. */
  get isFinal(): boolean {
    return this.last.isFinal && !this.store.batching.isLoose;
  }

  describe(): string {
    return this.frames.map((frame) => frame.graph.toString()).join("\n");
  }

  /** Frees what the last frame did without. */
  trim(): void {
    this.pool.trim(this.frames.length);
    this.pickPool.trim(0);
    this.gpu.bindings.trim();
    this.store.objects.rows.trim();
    freeScratch();
  }

  /** Records and submits one view of a frame, unless it is put off. */
  render(shot: Shot, { timing, canWait, displayInterval }: Occasion): Outcome {
    const { gpu, store, view } = this;
    if (!gpu.sync(timing === "resting", canWait ? performance.now() + SLICE : Infinity))
      return { isDrawn: false, waitsFor: "uploads", ready: nextTurn() };

    const place = this.aim(shot);
    const hasChanged =
      view.version !== this.last.viewVersion ||
      (timing === "following" && store.occluderVersion !== this.last.occluderVersion);
    const isMoving = hasChanged && timing !== "resting" && shot.isOnlyView && this.frames.length > 0;
    const gear = this.governor.gearFor(store.batching.triangleCount);
    const frame = this.beginFrame(shot, place, isMoving, gear);
    const culling = this.cullingFor(shot, gear);
    const isPrePass = canWait && !this.hasWaitedForOcclusion && culling !== null && culling.needsPrePass(frame);
    if (isPrePass) culling.addPasses(frame);
    else this.compose(frame, shot, place, culling);

    const compiling = gpu.pipelines.compile(!canWait);
    // A custom shader that is not ready has been stood in for, and gets its turn in a later frame.
    if (compiling && !canWait) void compiling.then(() => store.surfaceShapeChanged());
    if (compiling && canWait) return { isDrawn: false, waitsFor: "pipelines", ready: compiling };

    const finished = this.submit(frame);
    const counted = culling?.submitted(frame);
    this.hasWaitedForOcclusion = isPrePass;
    if (isPrePass) return { isDrawn: false, waitsFor: "occlusion", ready: Promise.resolve(counted) };

    const isFinal = !frame.isDraft && !frame.setup.smallestPart && !compiling && !culling?.hasGuessed;
    this.last = { viewVersion: view.version, occluderVersion: store.occluderVersion, isFinal };
    this.frames = shot.index === 0 ? [frame] : [...this.frames, frame];
    const counts = this.count(counted);
    if (isMoving) void this.learn(frame, gear, finished, counts, displayInterval);
    return { isDrawn: true, finished };
  }

  /** Compiles what a frame in motion will need, so that the camera's first move does not have to wait for that. */
  prepareForMotion(shot: Shot): void {
    const gear = this.governor.gearFor(this.store.batching.triangleCount);
    if (gear === "full" || !shot.isOnlyView || !this.gpu.sync()) return;
    const place = this.aim(shot);
    this.compose(this.beginFrame(shot, place, true, gear), shot, place, this.cullingFor(shot, gear));
    void this.gpu.pipelines.compile();
  }

  /** The rows that show in a rectangle of a view. Null when it has to be asked again, as after the loss of the device. */
  pick(question: PickQuestion): Promise<Set<number> | null> {
    return pickRows(this.gpu, this.pickPool, question);
  }

  /** Counts the fragments that a frame in motion would have here. */
  countFragments(shot: Shot): Promise<FragmentCounts | null> {
    this.gpu.sync();
    const gear = this.governor.gearFor(this.store.batching.triangleCount);
    const frame = this.beginFrame(shot, this.aim(shot), true, gear);
    this.cullingFor(shot, gear)?.addPasses(frame);
    return countFragments(frame, this.pickPool);
  }

  /** Sets the view, and returns where on the canvas its picture goes. */
  private aim({ viewFromWorld, clipFromView, viewport, canvasSize }: Shot): Rectangle {
    const canvas = this.device.getCanvasTexture();
    this.view.set(viewFromWorld, clipFromView, viewport[2] || 1, viewport[3] || 1);
    return toPixels(viewport, canvas.width / canvasSize[0], canvas.height / canvasSize[1]);
  }

  private beginFrame({ samples }: Shot, { width, height }: Rectangle, isMoving: boolean, gear: Gear): Frame {
    const { view } = this;
    const { frameBudget, levelOfDetail } = this.store.settings;
    const quality = isMoving && gear !== "full" && levelOfDetail ? "draft" : "resting";
    const smallestPart = isMoving && frameBudget > 0 ? this.budget.smallestPart : 0;
    return new Frame(this.gpu, { view, camera: view, size: { width, height, samples }, quality, smallestPart });
  }

  /** Several views cannot share what they learn, and so are not culled. */
  private cullingFor({ isOnlyView }: Shot, gear: Gear): Culling | null {
    const { compute } = this.device;
    if (gear === "culled" && this.store.settings.occlusionCulling && isOnlyView)
      return (this.culling ??= compute ? new GpuDrivenCulling(this.gpu, compute) : new ReadBackCulling(this.gpu));
    this.culling?.destroy();
    return (this.culling = null);
  }

  private compose(frame: Frame, { clears, opaqueOnly }: Shot, place: Rectangle, culling: Culling | null): void {
    const canvas = this.device.getCanvasTexture();
    const isAtCorner = place.x === 0 && place.y === 0;
    const fillsCanvas = clears && isAtCorner && place.width === canvas.width && place.height === canvas.height;
    const background = premultiplied(this.store.settings.backgroundColor);
    const blank = createPicture(frame, fillsCanvas ? background : [0, 0, 0, 0]);
    const circumstances = { culling, showsBackgroundImage: clears || !isAtCorner };
    const picture = this.passes.run(frame, blank, circumstances, opaqueOnly ? "transparent" : undefined);
    addPresentPass(
      frame,
      picture,
      frame.graph.importTexture("canvas", canvas, clears ? background : null),
      fillsCanvas ? null : place,
    );
  }

  private submit(frame: Frame): Promise<number | null> {
    const finished = this.device.timeWork(() => {
      frame.graph.execute(this.device, this.pool);
      this.device.submit();
    });
    this.pool.endFrame();
    return finished;
  }

  /** Sets `counts` for the last frame, and again when the GPU has told what it chose. */
  private async count(counted: Promise<DrawCounts> | undefined): Promise<DrawCounts> {
    const { frames } = this;
    const sum = (all: DrawCounts[]): DrawCounts => ({
      triangles: all.reduce((total, { triangles }) => total + triangles, 0),
      strokes: all.reduce((total, { strokes }) => total + strokes, 0),
    });
    const direct = frames.map((frame) => frame.counts);
    if (!counted || !this.device.compute) this.counts = sum(direct);
    const counts = sum(counted ? [...direct, await counted] : direct);
    if (this.frames === frames || this.device.compute) this.counts = counts;
    return counts;
  }

  /** Tells the governor and the frame budget how a frame in motion went. */
  private async learn(
    frame: Frame,
    gear: Gear,
    finished: Promise<number | null>,
    counts: Promise<DrawCounts>,
    interval: number,
  ): Promise<void> {
    const selection = frame.selectionOf(
      { flag: IN_OPAQUE | IN_BLENDED | IN_GHOST },
      { batches: isFaces, isStrict: true, tolerance: gear === "draft" ? 0 : undefined },
    );
    const below =
      gear === "full" ? 0 : frame.inView(selection).draws.reduce((sum, draw) => sum + draw.indexCount / 3, 0);
    const [milliseconds, { triangles }] = await Promise.all([finished, counts]);
    if (milliseconds === null) return;
    const { frameBudget } = this.store.settings;
    if (frameBudget > 0) this.budget.note(milliseconds / frameBudget);
    this.governor.note({ gear, milliseconds, share: Math.min(1, triangles / (below || 1)) }, interval);
  }
}

function premultiplied(color: Vector): number[] {
  return [color[0] * color[3], color[1] * color[3], color[2] * color[3], color[3]];
}

function toPixels(viewport: Vector, scaleX: number, scaleY: number): Rectangle {
  const x = Math.round(viewport[0] * scaleX) || 0;
  const y = Math.round(viewport[1] * scaleY) || 0;
  const width = Math.max(1, Math.round((viewport[0] + viewport[2]) * scaleX) - x || 0);
  return { x, y, width, height: Math.max(1, Math.round((viewport[1] + viewport[3]) * scaleY) - y || 0) };
}
