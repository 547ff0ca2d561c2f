import type { Rectangle } from "../../../backends/device";
import { isFaces } from "../../store/batch";
import { EDGE_STYLE, IN_EDGES, STROKE_LIFT } from "../../store/layout";
import type { Tally } from "../draw-list";
import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { addOpaquePass } from "../passes/opaque";
import type { Picture } from "../picture";
import type { View } from "../view";
import type { Hidden } from "../visibility";
import { widestEdge } from "../widest-edge";
import { ChunkTable } from "./chunk-table";
import { GpuDrivenCulling, type Outcome } from "./gpu-driven";
import { HEAVY_VERTICES, LEAST_VERTICES, cullableVertices } from "./need";
import { Payoff, paysOff } from "./payoff";
import { ReadBackCulling, type Report } from "./read-back";
import { Scouting } from "./scouting";

/** While the camera moves, GPU-driven culling is asked how it went on every so many frames. */
const FRAMES_PER_OUTCOME = 4;

/** What is known of a frame before it is composed. */
export interface Occasion {
  view: View;
  place: Rectangle;
  /** False when the frame is one of several views, which cannot share what they learn. */
  isOnlyPass: boolean;
  isMoving: boolean;
  /** Whether the picture may be put off. */
  canWait: boolean;
  /** Whether it is a resting picture, or shows the same view of the same occluders as the last. */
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
  private readonly payoff = new Payoff();
  private readonly scouting = new Scouting();
  private frameNumber = 0;
  private isMoving = false;
  /** Asks how the frame that was last composed went, and learns from that. */
  private learn: (() => Promise<void>) | null = null;
  private isUnasked = false;
  private reach = { version: -1, pixels: 0 };

  // Of GPU-driven culling.
  private lastDrawn: Tally | null = null;
  private wasIndirect = false;
  private isUndecided = false;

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
    if (vertices < LEAST_VERTICES) {
      culling.destroy();
      this.chunks.destroy();
      this.payoff.reset();
      return null;
    }
    if (!isOnlyPass || this.payoff.isPaused) return null;
    this.way = "test";
    if (culling instanceof GpuDrivenCulling) return this;

    if ((this.hidden = culling.knownFrom(view, place.width * place.height, this.edgeReach, this.frameNumber))) {
      this.way = "known";
      return this;
    }
    const guess = culling.guessFrom(view, this.frameNumber);
    if (isMoving && guess) {
      this.hidden = guess;
    } else if (canWait && this.scouting.isWorthwhile(vertices >= HEAVY_VERTICES, isAtRest)) {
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
      this.learn = () =>
        this.learnReport(getReport(this.frameNumber), chunks.trianglesIn(frame.sight.visibility), pixels);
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
    this.scouting.isOut = true;
    return Promise.resolve(this.learn?.());
  }

  /** @param hasChanged Whether the camera or the opaque parts differ from the frame before. */
  submitted(hasChanged: boolean): void {
    const { way } = this;
    this.scouting.notePicture(this.hidden !== null);
    this.hasMoreToLearn = false;
    this.wasIndirect = way === "test" && this.culling instanceof GpuDrivenCulling;
    if (hasChanged) this.payoff.countFrame();
    this.isUnasked = way === "test";
    const canSkip = this.wasIndirect && this.isMoving && !this.isUndecided && !this.payoff.isInDoubt;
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
    const pays = !this.isUndecided && this.payoff.judge(inView, inView - shown, pixels);
    if (version === this.gpu.store.version) this.hasMoreToLearn = pays && drawn > shown;
  }

  private async learnReport(asking: Promise<Report | null>, inView: number, pixels: number): Promise<void> {
    const start = performance.now();
    this.awaited++;
    const report = await asking.finally(() => this.awaited--);
    if (!report) return;
    const spared = this.chunks.trianglesOf(report.parts);
    this.scouting.noteReport(spared / inView, performance.now() - start);
    // A scout may have drawn too few occluders to judge by.
    if (!report.isExact) this.payoff.judge(inView, spared, pixels);
  }
}
