import type { Device, Rectangle } from "../../backends/device";
import type { OpenedDevice } from "../../backends/open";
import { SLICE, nextTurn } from "../../backends/turns";
import { isFaces } from "../store/batch";
import * as L from "../store/layout";
import type { Store } from "../store/store";
import type { Vector, Viewpoint } from "../store/types";
import { type Composition, composePicture } from "./compose";
import type { Tally } from "./draw-list";
import { Frame } from "./frame";
import { FrameBudget } from "./frame-budget";
import { Gpu } from "./gpu";
import { freeScratch } from "./mirror/scratch";
import { HEAVY_VERTICES, LEAST_VERTICES, cullableVertices } from "./occlusion/need";
import type { Occlusion } from "./occlusion/occlusion";
import { OnDemand } from "./on-demand";
import type { Effects } from "./passes/effects";
import type { PickQuestion } from "./passes/pick";
import { TexturePool } from "./texture-pool";
import { View } from "./view";
import { Visibility } from "./visibility";

export interface FrameOptions {
  /** Whether no corner may be cut, as for a picture at rest. */
  exact: boolean;
  /** Whether to draw even though that means waiting for a pipeline to compile. */
  blocking: boolean;
  opaqueOnly?: boolean;
  /** Whether a model is being added. */
  isLoading: boolean;
  /** In CSS pixels. */
  canvasSize: readonly [number, number];
  /** Which of the frame's passes this is, whether there are others, and whether it starts from an empty canvas. */
  pass: number;
  isOnlyPass: boolean;
  clears: boolean;
}

/** Draws a store with one device. */
export class Renderer {
  readonly device: Device;
  readonly effects: OnDemand<Effects>;
  private readonly occlusion: OnDemand<Occlusion>;
  private readonly gpu: Gpu;
  private readonly pool: TexturePool;
  private readonly pickPool: TexturePool;
  private readonly budget = new FrameBudget();
  private readonly view = new View();
  private readonly visibility = new Visibility();
  /** The passes of the last frame. */
  private frames: Frame[] = [];
  /** Whether that frame can be drawn again, and all but the camera that it depends on. */
  private isKept = false;
  private premises: unknown[] = [];
  /** The content that a frame was being readied for when it gave the page a turn. */
  private pausedAt: number | null = null;
  private last = { viewVersion: -1, occluderVersion: -1, vertices: 0, isFinal: true };

  constructor(
    opened: OpenedDevice,
    private readonly store: Store,
    onError: (message: string) => void,
  ) {
    const device = (this.device = opened.device);
    const gpu = (this.gpu = new Gpu(device, opened.shaders, store, onError));
    this.pool = new TexturePool(device);
    this.pickPool = new TexturePool(device);
    this.occlusion = new OnDemand(
      async () => new (await import("./occlusion/occlusion")).Occlusion(gpu),
      "Occlusion culling could not be loaded, so hidden parts are drawn too",
      onError,
    );
    this.effects = new OnDemand(
      async () => new (await import("./passes/effects")).Effects(gpu),
      "The renderer's effects could not be loaded, so only opaque triangles are drawn",
      onError,
    );
  }

  /** What the last frame drew. */
  get drawn(): Tally {
    const indirect = this.occlusion.loaded?.drawnIndirectly;
    const sum = (name: keyof Tally): number =>
      this.frames.reduce((total, frame) => total + frame.drawn[name], indirect?.[name] ?? 0);
    return { triangles: sum("triangles"), strokes: sum("strokes") };
  }

  /** Whether an exact frame of the same scene would neither show nor teach anything new. */
  get isSettled(): boolean {
    const { loaded, fetching } = this.occlusion;
    return this.last.isFinal && !(loaded?.hasMoreToLearn ?? fetching) && !this.store.batching.isLoose;
  }

  /** Whether the GPU has so many frames still to report on that another would have to go without culling. */
  get isBehind(): boolean {
    return (this.occlusion.loaded?.awaited ?? 0) >= 2;
  }

  describe(): string {
    return this.frames.map((frame) => frame.graph.toString()).join("\n");
  }

  /** Resolves when the GPU has drawn the last frame, and told what it drew. */
  whenIdle(): Promise<void> {
    this.occlusion.loaded?.catchUp();
    return this.device.whenIdle();
  }

  /** Frees what the last frame did without. */
  trim(): void {
    this.pool.trim(this.frames.length);
    this.pickPool.trim(0);
    this.gpu.bindings.trim();
    this.store.objects.rows.trim();
    freeScratch();
  }

  /** Records and submits one pass of a frame, and returns null; or else a promise for what it has to wait for. */
  render({ viewFromWorld, clipFromView, viewport }: Viewpoint, options: FrameOptions): Promise<unknown> | null {
    const { device, gpu, store, last } = this;
    const { exact, blocking, clears, opaqueOnly, isOnlyPass, canvasSize } = options;
    const { frameBudget } = store.settings;
    const startTime = performance.now();
    const canvas = device.getCanvasTexture();
    const place = toPixels(viewport, canvas.width / canvasSize[0], canvas.height / canvasSize[1]);
    const view = this.view.set(viewFromWorld, clipFromView, viewport[2] || 1, viewport[3] || 1);
    const hasMoved = view.version !== last.viewVersion;
    const isMoving = hasMoved && !exact && isOnlyPass && last.viewVersion >= 0;
    const isStill = !hasMoved && store.occluderVersion === last.occluderVersion;

    gpu.sync(exact);
    const effects = this.effects.loaded;
    const forEffects = !effects && wantsEffects(store) ? this.effects.want() : null;
    const vertices = cullableVertices(store);
    const forCulling = vertices >= LEAST_VERTICES ? this.occlusion.want() : null;
    // A scene that has just grown large is shown first, unless that would take longer than getting culling ready.
    const isShownFirst = vertices >= LEAST_VERTICES && vertices < HEAVY_VERTICES && last.vertices < LEAST_VERTICES;
    const culler = isShownFirst ? null : this.occlusion.loaded;
    const awaited = forEffects ?? (vertices >= HEAVY_VERTICES || (exact && !isShownFirst) ? forCulling : null);

    const occasion = { view, place, isOnlyPass, isMoving, canWait: !blocking, isAtRest: exact || isStill };
    const occlusion = culler?.begin(occasion) ?? null;
    const smallestPart = isMoving && frameBudget > 0 ? this.budget.smallestPart : 0;
    const { isExact } = this.visibility.update(store.batching, view, gpu.clips, occlusion?.hidden, smallestPart);
    const frame = this.frameFor({ canvas, place, clears, opaqueOnly, occlusion, effects }, isOnlyPass);

    // Pipelines compile while code arrives, and then while the vertices are packed.
    const compiling = gpu.pipelines.compile(blocking);
    const delay = blocking
      ? this.ready(frame, false)
      : (awaited ?? this.ready(frame, this.canPause(options)) ?? compiling);
    if (delay) return delay;
    // A custom shader that is not ready has been stood in for, and gets its turn in a later frame.
    void compiling?.then(() => store.surfaceShapeChanged());
    frame.graph.execute(device, this.pool);
    device.submit();
    if (frame !== this.frames[0]) this.pool.endFrame();
    if (occlusion?.isScouting) return occlusion.scouted();

    culler?.submitted(!isStill);
    if (isMoving && frameBudget > 0) void this.budget.measure(frameBudget, startTime, device.whenIdle());
    last.viewVersion = view.version;
    last.occluderVersion = store.occluderVersion;
    last.vertices = vertices;
    last.isFinal = isExact && !compiling && !forEffects && !isShownFirst;
    if (frame !== this.frames[0]) this.frames = options.pass === 0 ? [frame] : [...this.frames, frame];
    this.isKept = isOnlyPass && !compiling;
    return null;
  }

  /**
   * The rows that show in a rectangle of a view. Resolves to null when it has to be asked again: after its code has
   * arrived, a pipeline has compiled, or the device has been lost.
   */
  async pick(question: PickQuestion): Promise<Set<number> | null> {
    const { effects } = this;
    this.store.batching.update();
    const fetching = wantsEffects(this.store) && effects.want();
    if (!picking || fetching) {
      [picking] = await Promise.all([import("./passes/pick"), fetching]);
      return null;
    }
    // The pick's frame takes over the uniform buffers.
    this.isKept = false;
    return picking.pickRows(this.gpu, this.pickPool, effects.loaded, question);
  }

  /** The last frame, renewed, if nothing but the camera has changed since; or else a new one. */
  private frameFor(composition: Composition, isOnlyPass: boolean): Frame {
    const { gpu, store, view, visibility, premises: previous, isKept } = this;
    const { canvas, place, clears, opaqueOnly, occlusion, effects } = composition;
    const premises = (this.premises = [
      ...[store.contentVersion, store.batching.version, canvas, canvas.width, canvas.height, clears, opaqueOnly],
      ...[place.x, place.y, place.width, place.height, view.width, effects, occlusion?.way, visibility.isExact],
    ]);
    this.isKept = false;
    if (isKept && isOnlyPass && premises.every((premise, i) => premise === previous[i]) && this.frames[0].renew())
      return this.frames[0];
    gpu.ranges.clear();
    const frame = new Frame(gpu, view, view, visibility, { ...place, samples: gpu.device.features.samples });
    composePicture(frame, composition);
    return frame;
  }

  /** Long uploads go in slices, unless the scene keeps changing, and so might never be shown. */
  private canPause({ isLoading }: FrameOptions): boolean {
    return isLoading || this.pausedAt === null || this.pausedAt === this.store.contentVersion;
  }

  /** Gives null when the frame is ready to record, or else the page's turn to wait for. */
  private ready(frame: Frame, canPause: boolean): Promise<void> | null {
    const isReady = frame.ready(canPause ? performance.now() + SLICE : Infinity);
    this.pausedAt = isReady ? null : this.store.contentVersion;
    return isReady ? null : nextTurn();
  }
}

/** Fetched for the first pick. */
let picking: typeof import("./passes/pick") | undefined;

const IN_EFFECTS = L.IN_BLENDED | L.IN_GHOST | L.IN_HIGHLIGHT | L.IN_SELECTED | L.IN_EDGES | L.IN_OUTLINE;

function wantsEffects({ settings, lights, clips, batching }: Store): boolean {
  if (settings.ambientOcclusion > 0) return true;
  for (const { shadow } of lights.values()) if (shadow) return true;
  for (const { cap } of clips.values()) if (cap) return true;
  return batching.batches.some((batch) => batch.any & IN_EFFECTS || !isFaces(batch));
}

function toPixels(viewport: Vector, scaleX: number, scaleY: number): Rectangle {
  const x = Math.round(viewport[0] * scaleX) || 0;
  const y = Math.round(viewport[1] * scaleY) || 0;
  const width = Math.max(1, Math.round((viewport[0] + viewport[2]) * scaleX) - x || 0);
  return { x, y, width, height: Math.max(1, Math.round((viewport[1] + viewport[3]) * scaleY) - y || 0) };
}
