import type { Device, Rectangle, Shader } from "../../backends/device";
import type { Store } from "../store/store";
import type { Vector, Viewpoint } from "../store/types";
import type { Tally } from "./draw-list";
import { Frame } from "./frame";
import { FrameBudget } from "./frame-budget";
import { Gpu } from "./gpu";
import { OcclusionOnDemand } from "./occlusion/on-demand";
import { addAmbientOcclusionPasses } from "./passes/ambient-occlusion";
import { addBackgroundPass } from "./passes/background";
import { addCapPasses } from "./passes/caps";
import { addEdgesPass } from "./passes/edges";
import { addEmphasisPasses, addSolidGhostPass } from "./passes/emphasis";
import { EDGES, GHOST, HIGHLIGHT, SELECTED } from "./passes/inks";
import { addOutlinePasses } from "./passes/outline";
import { addPresentPass } from "./passes/present";
import { Shadows } from "./passes/shadow";
import { addTransparentPasses } from "./passes/transparent";
import { Picture, WRITE_DEPTH } from "./picture";
import { TexturePool } from "./texture-pool";
import { View } from "./view";
import { Visibility } from "./visibility";

export interface FrameOptions {
  /** Whether no corner may be cut, as for a picture at rest. */
  exact: boolean;
  /** Whether to draw even though that means waiting for a pipeline to compile. */
  blocking: boolean;
  opaqueOnly?: boolean;
  /** In CSS pixels. */
  canvasSize: readonly [number, number];
  /** Which of the frame's passes this is, whether there are others, and whether it starts from an empty canvas. */
  pass: number;
  isOnlyPass: boolean;
  clears: boolean;
}

const CLEAR = [0, 0, 0, 0];

/** Fetched for the first pick. */
let pickPass: typeof import("./passes/pick") | undefined;

/** Draws a store with one device. */
export class Renderer {
  private readonly gpu: Gpu;
  private readonly pool: TexturePool;
  private readonly pickPool: TexturePool;
  private readonly shadows: Shadows;
  private readonly occlusion: OcclusionOnDemand;
  private readonly budget = new FrameBudget();
  private readonly view = new View();
  private readonly visibility = new Visibility();
  /** The passes of the last frame. */
  private frames: Frame[] = [];
  private last = { camera: "", occluderVersion: -1, isExact: true };

  constructor(
    readonly device: Device,
    shaders: Readonly<Record<string, Shader>>,
    private readonly store: Store,
    onError: (message: string) => void,
  ) {
    this.gpu = new Gpu(device, shaders, store, onError);
    this.pool = new TexturePool(device);
    this.pickPool = new TexturePool(device);
    this.shadows = new Shadows(this.gpu);
    this.occlusion = new OcclusionOnDemand(this.gpu, onError);
  }

  /** What the last frame drew. */
  get drawn(): Tally {
    const sum = (name: keyof Tally): number => this.frames.reduce((total, frame) => total + frame.drawn[name], 0);
    return { triangles: sum("triangles"), strokes: sum("strokes") };
  }

  /** Whether an exact frame of the same scene would neither show nor teach anything new. */
  get isSettled(): boolean {
    return this.last.isExact && !this.occlusion.hasMoreToLearn && !this.store.batching.isLoose;
  }

  /** Whether the GPU has so many frames still to report on that another would have to go without culling. */
  get isBehind(): boolean {
    return (this.occlusion.loaded?.awaited ?? 0) >= 2;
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
  }

  /** Records and submits one pass of a frame, and returns null; or else a promise for the code that it lacks. */
  render({ viewFromWorld, clipFromView, viewport }: Viewpoint, options: FrameOptions): Promise<unknown> | null {
    const { device, gpu, store, occlusion } = this;
    const { frameBudget } = store.settings;
    const startTime = performance.now();
    const canvas = device.getCanvasTexture();
    const place = toPixels(viewport, canvas.width / options.canvasSize[0], canvas.height / options.canvasSize[1]);
    const view = this.view.set(viewFromWorld, clipFromView, viewport[2] || 1, viewport[3] || 1);
    const camera = `${view.viewFromWorld} ${view.clipFromView}`;
    const isMoving = !options.exact && options.isOnlyPass && camera !== this.last.camera && this.last.camera !== "";

    gpu.sync(options.exact);
    const hidden = isMoving && occlusion.loaded ? occlusion.loaded.hiddenFrom(view) : null;
    const smallestPart = isMoving && frameBudget > 0 ? this.budget.smallestPart : 0;
    const visibility = this.visibility.update(store.batching, view, gpu.clips, hidden, smallestPart);
    const size = { width: place.width, height: place.height, samples: device.features.samples };
    const frame = new Frame(gpu, view, view, visibility, size, smallestPart);

    const fillsCanvas =
      options.clears &&
      place.x === 0 &&
      place.y === 0 &&
      place.width === canvas.width &&
      place.height === canvas.height;
    const background = premultiplied(store.settings.backgroundColor);
    const picture = new Picture(frame, device.canvasFormat, fillsCanvas ? background : CLEAR);
    this.shadows.addPasses(frame);
    addBackgroundPass(frame, picture, options.clears || place.x !== 0 || place.y !== 0);
    occlusion.addOpaquePasses(frame, picture, options.isOnlyPass, hidden !== null || smallestPart > 0);
    addAmbientOcclusionPasses(frame, picture);
    addCapPasses(frame, picture.attachments, { ...picture.blended, depth: WRITE_DEPTH });
    addSolidGhostPass(frame, picture);
    addEdgesPass(frame, picture, EDGES, "edges");
    if (!options.opaqueOnly) {
      addTransparentPasses(frame, picture);
      addEdgesPass(frame, picture, GHOST, "ghost edges");
      addEmphasisPasses(frame, picture, HIGHLIGHT);
      addEmphasisPasses(frame, picture, SELECTED);
      addOutlinePasses(frame, picture);
    }
    const target = frame.graph.importTexture("canvas", canvas, options.clears ? background : null);
    addPresentPass(frame, picture, target, fillsCanvas ? null : place);

    const compiling = gpu.pipelines.compile(options.blocking);
    // Waiting costs less than drawing a large scene whole, only to draw it again. This wait comes first, so that
    // the pipelines of culling compile beside the others.
    if (occlusion.fetching && options.exact && !options.blocking) return occlusion.fetching;
    if (compiling && !options.blocking) return compiling;
    // A custom shader that is not ready has been stood in for, and gets its turn in a later frame.
    void compiling?.then(() => store.surfaceShapeChanged());
    frame.graph.execute(device, this.pool);
    device.submit();
    this.pool.endFrame();

    occlusion.loaded?.submitted(camera !== this.last.camera || store.occluderVersion !== this.last.occluderVersion);
    if (isMoving && frameBudget > 0) void this.budget.measure(frameBudget, startTime, device.whenIdle());
    this.last = {
      camera,
      occluderVersion: store.occluderVersion,
      isExact: !hidden && smallestPart === 0 && !compiling,
    };
    this.frames = options.pass === 0 ? [frame] : [...this.frames, frame];
    return null;
  }

  /**
   * The rows that show in a rectangle of a view, given in CSS pixels. Resolves to null when it has to be asked again:
   * after its code has arrived, a pipeline has compiled, or the device has been lost.
   */
  async pick(
    whole: View,
    rectangle: Rectangle,
    camera: View,
    accepts: ((row: number) => boolean) | null,
  ): Promise<Set<number> | null> {
    if (!pickPass) {
      pickPass = await import("./passes/pick");
      return null;
    }
    const { addPickPass, cropView, rowsIn } = pickPass;
    const { device, gpu } = this;
    const view = cropView(whole, rectangle);
    const size = { width: rectangle.width, height: rectangle.height, samples: 1 };
    gpu.sync(false);
    const frame = new Frame(gpu, view, camera, this.visibility.update(this.store.batching, view, gpu.clips), size);
    frame.lighting = this.shadows.unlit(view);
    const texture = this.pickPool.take({ label: "rows", format: "rgba8unorm", ...size });
    addPickPass(frame, texture, accepts);
    const compiling = gpu.pipelines.compile();
    if (!compiling) {
      frame.graph.execute(device, this.pickPool);
      device.submit();
    }
    this.pickPool.endFrame();
    const pixels = await (compiling?.then(() => null) ?? device.readTexture(texture, { x: 0, y: 0, ...size }));
    return pixels && rowsIn(pixels);
  }
}

function toPixels(viewport: Vector, scaleX: number, scaleY: number): Rectangle {
  const x = Math.round(viewport[0] * scaleX) || 0;
  const y = Math.round(viewport[1] * scaleY) || 0;
  const width = Math.max(1, Math.round((viewport[0] + viewport[2]) * scaleX) - x || 0);
  return { x, y, width, height: Math.max(1, Math.round((viewport[1] + viewport[3]) * scaleY) - y || 0) };
}

function premultiplied(color: Vector): number[] {
  return [color[0] * color[3], color[1] * color[3], color[2] * color[3], color[3]];
}
