import type { Rectangle } from "../../../backends/device";
import { isFaces } from "../../store/batch";
import { EDGE_STYLE, IN_EDGES, STROKE_LIFT } from "../../store/layout";
import type { Tally } from "../draw-list";
import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { addOpaquePass } from "../passes/opaque";
import type { Picture } from "../picture";
import type { View } from "../view";
import { type Hidden, IN_VIEW } from "../visibility";
import { widestEdge } from "../widest-edge";
import { ChunkTable } from "./chunk-table";
import { GpuDrivenCulling, type Outcome } from "./gpu-driven";
import { HEAVY_VERTICES, LEAST_VERTICES, cullableVertices } from "./need";
import { ReadBackCulling, type Report } from "./read-back";

/** Culling pays when it spares this share of the triangles in view, and one for every so many pixels of the pyramid. */
const WORTHWHILE_SHARE = 0.15;
const PIXELS_PER_TRIANGLE = 24;

/** Where it does not pay, it is tried again after this many changed frames, doubling each time. */
const FIRST_PAUSE = 16;
const LONGEST_PAUSE = 128;

/** While the camera moves, GPU-driven culling is asked how it went on every so many frames. */
const FRAMES_PER_OUTCOME = 4;

/** A frame that shows a change waits for a scout only on a GPU that takes longer than this to report. */
const SLOW_MILLISECONDS = 40;

/** What is known of a frame before it is composed. */
export interface Occasion {
  view: View;
  place: Rectangle;
  /** False when the frame is one of several views, which cannot share what they learn. */
  isOnlyPass: boolean;
  isMoving: boolean;
  /** Whether the picture may be put off, and whether it shows the same view of the same occluders as the last, or is a resting one. */
  canWait: boolean;
  isAtRest: boolean;
}

/** Draws the opaque parts, leaving out those that others hide, for as long as that pays. */
export class Occlusion {
  /**
   * How the frame that has begun is culled. It may "test" the parts as it draws; or only "scout", drawing the likely
   * occluders for an exact report and no picture; or draw what is "known" to show from such a report.
   */
  way: "test" | "scout" | "known" | null = null;
  /** The parts that it can leave out before it starts. */
  hidden: Hidden | null = null;
  /** Whether the last frame drew parts that the next would know to leave out. */
  hasMoreToLearn = true;
  /** Reports that have been asked for and are not in yet. */
  awaited = 0;
  private readonly chunks: ChunkTable;
  private readonly culling: GpuDrivenCulling | ReadBackCulling;
  private frameNumber = 0;
  private isMoving = false;
  private pause = FIRST_PAUSE;
  private framesToWait = 0;
  /** Asks how the frame that was last composed went, and learns from that. */
  private learn: (() => Promise<void>) | null = null;
  private isUnasked = false;
  private reach = { version: -1, pixels: 0 };

  // Of GPU-driven culling.
  private lastDrawn: Tally | null = null;
  private wasIndirect = false;
  private isUndecided = false;

  // Of read-back culling.
  private sparesMost: boolean | undefined;
  private isSlow = true;
  private hasScouted = false;
  private wasScoutInVain = false;

  constructor(private readonly gpu: Gpu) {
    const { compute } = gpu.device;
    this.chunks = new ChunkTable(gpu);
    this.culling = compute ? new GpuDrivenCulling(gpu, compute, this.chunks) : new ReadBackCulling(gpu, this.chunks);
  }

  get isScouting(): boolean {
    return this.way === "scout";
  }

  /** What the GPU chose to draw for the last frame. Until it has told, an earlier frame stands for that one. */
  get drawnIndirectly(): Tally | null {
    return this.wasIndirect ? this.lastDrawn : null;
  }

  /** Decides how a frame is culled. Gives null if it is not. */
  begin({ view, place, isOnlyPass, isMoving, canWait, isAtRest }: Occasion): this | null {
    const { culling } = this;
    const vertices = cullableVertices(this.gpu.store);
    this.way = this.hidden = null;
    this.isMoving = isMoving;
    this.isUnasked = false;
    if (vertices < LEAST_VERTICES) return this.release();
    if (!isOnlyPass || this.framesToWait > 0) return null;
    this.way = "test";
    if (culling instanceof GpuDrivenCulling) return this;

    const isHeavy = vertices >= HEAVY_VERTICES;
    const isWorthScouting =
      (this.sparesMost ?? isHeavy) && (isAtRest || (isHeavy && this.isSlow && !this.wasScoutInVain));
    if ((this.hidden = culling.knownFrom(view, place.width * place.height, this.edgeReach, this.frameNumber))) {
      this.way = "known";
      return this;
    }
    const guess = culling.guessFrom(view, this.frameNumber);
    if (isMoving && guess) {
      this.hidden = guess;
    } else if (canWait && isWorthScouting && !this.hasScouted) {
      this.way = "scout";
      this.chunks.reserve();
      this.hidden = guess ?? { parts: this.chunks.smallParts(), isExact: false };
    }
    return this;
  }

  addOpaquePasses(frame: Frame, picture: Picture): void {
    const { culling, chunks, isScouting } = this;
    if (this.way === "known") return addOpaquePass(frame, picture);
    chunks.reserve();
    frame.eachTime(chunks.upload);
    const pixels = frame.size.width * frame.size.height;
    if (culling instanceof GpuDrivenCulling) {
      const getOutcome = culling.addPasses(frame, picture);
      this.learn = () => this.learnOutcome(getOutcome(), pixels);
    } else {
      // The width of a line can change unnoticed, so an exact report does not count on lines.
      addOpaquePass(frame, picture, isScouting ? { batches: isFaces } : {});
      const getReport = culling.addPasses(frame, picture, isScouting, this.edgeReach);
      this.learn = () => this.learnReport(getReport(this.frameNumber), this.trianglesInView(frame), pixels);
    }
  }

  /** Returns false if the edges are to be drawn in the usual way. */
  addEdgesPasses(frame: Frame, picture: Picture): boolean {
    const { culling, edgeReach } = this;
    const isCulled = culling instanceof GpuDrivenCulling && edgeReach > 0;
    if (isCulled) culling.addEdgesPasses(frame, picture, edgeReach);
    return isCulled;
  }

  /** Call after a scout has been submitted. Resolves when its report is in. */
  scouted(): Promise<unknown> {
    this.hasScouted = true;
    return Promise.resolve(this.learn?.());
  }

  /** @param hasChanged Whether the camera or the opaque parts differ from the frame before. */
  submitted(hasChanged: boolean): void {
    const { way } = this;
    if (this.hasScouted) this.wasScoutInVain = !this.hidden;
    this.hasMoreToLearn = this.hasScouted = false;
    this.wasIndirect = way === "test" && this.culling instanceof GpuDrivenCulling;
    if (hasChanged && this.framesToWait > 0) this.framesToWait--;
    this.isUnasked = way === "test";
    const canSkip = this.wasIndirect && this.isMoving && !this.isUndecided && this.pause === FIRST_PAUSE;
    if (!canSkip || this.frameNumber % FRAMES_PER_OUTCOME === 0) this.catchUp();
    this.frameNumber++;
  }

  /** Asks how the last frame went, if that has not been done. */
  catchUp(): void {
    if (this.isUnasked) void this.learn?.();
    this.isUnasked = false;
  }

  /** How far, in CSS pixels, an edge may show beyond its part: it is wide, and drawn nearer than it is. */
  private get edgeReach(): number {
    const { store } = this.gpu;
    if (this.reach.version !== store.contentVersion) {
      const width = widestEdge(store, IN_EDGES, EDGE_STYLE);
      this.reach = { version: store.contentVersion, pixels: width && width + STROKE_LIFT * Math.max(width / 2, 0.5) };
    }
    return this.reach.pixels;
  }

  private async learnOutcome(asking: Promise<Outcome | null>, pixels: number): Promise<void> {
    const { version } = this.gpu.store;
    const outcome = await asking;
    if (!outcome) return;
    const { inView, drawn, drawnLate, shown, strokes } = outcome;
    this.lastDrawn = { triangles: drawn, strokes };
    // A frame that knew too little to draw the occluders early finds little hidden, so the next gets a chance too.
    this.isUndecided = !this.isUndecided && drawnLate > inView / 2 && !paysOff(inView, inView - shown, pixels);
    const pays = !this.isUndecided && this.judge(inView, inView - shown, pixels);
    if (version === this.gpu.store.version) this.hasMoreToLearn = pays && drawn > shown;
  }

  private async learnReport(asking: Promise<Report | null>, inView: number, pixels: number): Promise<void> {
    const start = performance.now();
    this.awaited++;
    const report = await asking.finally(() => this.awaited--);
    if (!report) return;
    const spared = this.trianglesOf(report.parts);
    this.isSlow = performance.now() - start > SLOW_MILLISECONDS;
    this.sparesMost = spared > inView / 2;
    // A scout may have drawn too few occluders to judge by.
    if (!report.isExact) this.judge(inView, spared, pixels);
  }

  private trianglesInView({ sight: { visibility } }: Frame): number {
    let triangles = 0;
    for (const { firstChunk, chunkCount } of visibility.batches) {
      for (let chunk = firstChunk; chunk < firstChunk + chunkCount; chunk++) {
        if (visibility.chunks[chunk] & IN_VIEW) triangles += this.chunks.triangles[chunk];
      }
    }
    return triangles;
  }

  /** About how many triangles the parts of some masks have. */
  private trianglesOf(masks: Uint32Array): number {
    const { triangles, partCounts } = this.chunks;
    let sum = 0;
    for (let chunk = 0; chunk * 2 < masks.length; chunk++) {
      const parts = countBits(masks[chunk * 2]) + countBits(masks[chunk * 2 + 1]);
      sum += triangles[chunk] * Math.min(1, parts / partCounts[chunk]);
    }
    return sum;
  }

  private judge(inView: number, spared: number, pixels: number): boolean {
    const pays = paysOff(inView, spared, pixels);
    if (pays) {
      this.pause = FIRST_PAUSE;
    } else if (this.framesToWait === 0) {
      this.framesToWait = this.pause;
      this.pause = Math.min(LONGEST_PAUSE, this.pause * 2);
    }
    return pays;
  }

  private release(): null {
    this.culling.destroy();
    this.chunks.destroy();
    this.framesToWait = 0;
    this.pause = FIRST_PAUSE;
    return null;
  }
}

function paysOff(inView: number, spared: number, pixels: number): boolean {
  return spared > inView * WORTHWHILE_SHARE && spared > pixels / PIXELS_PER_TRIANGLE;
}

function countBits(word: number): number {
  if (word === 0xffffffff) return 32;
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}
