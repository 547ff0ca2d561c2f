import type { Frame, ListOptions } from "../frame";
import type { Gpu } from "../gpu";
import { addOpaquePass } from "../passes/opaque";
import type { Picture } from "../picture";
import type { View } from "../view";
import { IN_VIEW } from "../visibility";
import { ChunkTable } from "./chunk-table";
import { GpuDrivenCulling } from "./gpu-driven";
import { wantsCulling } from "./on-demand";
import { ReadBackCulling } from "./read-back";

/** Culling pays when it spares this share of the triangles in view, and one for every so many pixels of the pyramid. */
const WORTHWHILE_SHARE = 0.15;
const PIXELS_PER_TRIANGLE = 24;

/** Where it does not pay, it is tried again after this many changed frames, doubling each time. */
const FIRST_PAUSE = 16;
const LONGEST_PAUSE = 128;

/** Draws the opaque parts, leaving out the chunks that others hide, for as long as that pays. */
export class Occlusion {
  /** Whether the last frame drew chunks that the next would know to leave out. */
  hasMoreToLearn = false;
  /** Reports that have been asked for and are not in yet. */
  awaited = 0;
  private readonly chunks: ChunkTable;
  private readonly culling: GpuDrivenCulling | ReadBackCulling;
  private frameNumber = 0;
  private pause = FIRST_PAUSE;
  private framesToWait = 0;
  private lastDrawn = 0;
  private isUndecided = false;
  private afterSubmit: (() => Promise<void>) | null = null;

  constructor(private readonly gpu: Gpu) {
    const { compute } = gpu.device;
    this.chunks = new ChunkTable(gpu);
    this.culling = compute ? new GpuDrivenCulling(gpu, compute, this.chunks) : new ReadBackCulling(gpu, this.chunks);
  }

  /** The chunks that a frame which need not be exact can leave out before it starts. */
  hiddenFrom(view: View): Uint32Array | null {
    const isUsable = this.culling instanceof ReadBackCulling && this.gpu.store.settings.occlusionCulling;
    return isUsable ? (this.culling as ReadBackCulling).hiddenFrom(view, this.frameNumber) : null;
  }

  /** @param mayCull False when the frame is one of several views, which cannot share what they learn. */
  addOpaquePasses(frame: Frame, picture: Picture, mayCull: boolean, options: ListOptions): void {
    const { culling, gpu } = this;
    this.afterSubmit = null;
    const isWanted = wantsCulling(gpu.store);
    if (!isWanted) this.release();
    if (!isWanted || !mayCull || this.framesToWait > 0) return addOpaquePass(frame, picture, options);

    this.chunks.sync();
    const { frameNumber } = this;
    const pixels = frame.size.width * frame.size.height;
    if (culling instanceof GpuDrivenCulling) {
      const getOutcome = culling.addPasses(frame, picture);
      this.afterSubmit = async () => {
        // The GPU alone knows what it drew. Until it has told, the frame before stands for this one.
        const guess = this.lastDrawn;
        frame.drawn.triangles += guess;
        const outcome = await getOutcome();
        if (!outcome) return;
        frame.drawn.triangles += (this.lastDrawn = outcome.drawn) - guess;
        const spared = outcome.inView - outcome.shown;
        // A frame that knew too little to draw the occluders early finds little hidden, so the next gets a chance too.
        this.isUndecided =
          !this.isUndecided && outcome.drawnLate > outcome.inView / 2 && !paysOff(outcome.inView, spared, pixels);
        const pays = !this.isUndecided && this.judge(outcome.inView, spared, pixels);
        if (frameNumber === this.frameNumber - 1) this.hasMoreToLearn = pays && outcome.drawn > outcome.shown;
      };
      return;
    }

    addOpaquePass(frame, picture, options);
    const getReport = culling.addPasses(frame, picture, frameNumber);
    const inView = this.trianglesInView(frame);
    this.afterSubmit = async () => {
      this.awaited++;
      const report = await getReport().finally(() => this.awaited--);
      if (report) this.judge(inView, this.trianglesOf(report.hidden), pixels);
    };
  }

  /** @param hasChanged Whether the camera or the opaque parts differ from the frame before. */
  submitted(hasChanged: boolean): void {
    this.frameNumber++;
    this.hasMoreToLearn = false;
    if (hasChanged && this.framesToWait > 0) this.framesToWait--;
    void this.afterSubmit?.();
    this.afterSubmit = null;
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

  private release(): void {
    this.culling.destroy();
    this.chunks.destroy();
    this.framesToWait = 0;
    this.pause = FIRST_PAUSE;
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
