import type { Buffer, BufferUsage, Device, RenderPass } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import { MAX_LEVELS } from "../../store/layout";
import type { ObjectTable } from "../../store/object-table";

/** What of a shape is drawn: its own primitives, its feature edges, or a dot on each vertex. */
export type Form = "own" | "edges" | "vertices";

/** One level of detail of a whole batch. Levels lie one after another, so neighbours at one level make one range. */
export interface Level {
  /** The most that a part may differ by at this level. For edges, the largest feature size that is left out. */
  readonly error: number;
  /** The first index of each slot, or of the one shape of an instanced batch; and then the end. */
  readonly starts: Uint32Array;
}

export interface DrawableSource {
  /** The first is the true geometry. */
  readonly levels: readonly Level[];
  /** Of a pooled batch with several levels: the scale of each slot's part that the errors allow for. */
  readonly scales: Float32Array | null;
  /** What compaction copies from: the indices, or the rows of the instances. Null for pooled strokes. */
  readonly list: Buffer | null;
  /** @param list Stands in for the indices, or for the rows of the instances, after compaction. */
  bind(pass: RenderPass, list?: Buffer): void;
}

/** A scale at which no level but the first is ever chosen. It is finite, since the first level's error is 0. */
export const OUT_OF_REACH = 1e38;

/** One form of a batch on the GPU: its faces, or a kind of its strokes. */
export class Drawable {
  private growth = { boundsVersion: -1, factor: 1 };

  constructor(
    private readonly objects: ObjectTable,
    readonly batch: Batch,
    readonly source: DrawableSource,
    readonly isStrokes: boolean,
  ) {}

  /** Turns the errors of its levels into lengths in the world, with its parts scaled as they are now. */
  get errorScale(): number {
    const { batch, objects } = this;
    const { levels, scales } = this.source;
    if (batch.hasStaleLevels && !this.isStrokes) return OUT_OF_REACH;
    if (levels.length > 1 && this.growth.boundsVersion !== batch.boundsVersion) {
      let factor = 0;
      batch.rows.forEach((row, slot) => {
        const scale = row && objects.scaleOf(row);
        if (scale) factor = Math.max(factor, scale / (scales?.[slot] ?? 1));
      });
      this.growth = { boundsVersion: batch.boundsVersion, factor: factor || 1 };
    }
    return this.growth.factor;
  }

  /** The coarsest level whose error is within a length in the world. */
  levelWithin(allowed: number): Level {
    const { levels } = this.source;
    const limit = allowed / this.errorScale;
    let level = 0;
    while (level + 1 < levels.length && levels[level + 1].error <= limit) level++;
    return levels[level];
  }
}

/** A level is worth its memory if it has at most this share of the indices of the one before. */
const WORTHWHILE_SHARE = 0.75;

/** Errors are rounded up to one of this many steps in each doubling. */
const STEPS_PER_OCTAVE = 2;

/** Chooses the errors of a batch's levels from what its parts could leave out. */
export class LevelPlanner {
  private readonly savings = new Map<number, number>();

  /** Notes that allowing an error spares some indices. */
  add(error: number, count: number): void {
    const step = Math.ceil(Math.log2(Math.max(error, 1e-20)) * STEPS_PER_OCTAVE);
    this.savings.set(step, (this.savings.get(step) ?? 0) + count);
  }

  /** Starts with 0, for all the indices. */
  errors(total: number, share = WORTHWHILE_SHARE): number[] {
    const errors = [0];
    let left = total;
    let kept = total;
    for (const [step, count] of [...this.savings].sort(([a], [b]) => a - b)) {
      left -= count;
      if (left > kept * share) continue;
      errors.push(2 ** (step / STEPS_PER_OCTAVE));
      kept = left;
    }
    return errors.length <= MAX_LEVELS ? errors : this.errors(total, share * 0.85);
  }
}

export function bufferOf(device: Device, label: string, usage: readonly BufferUsage[], data: ArrayBufferView): Buffer {
  const buffer = device.createBuffer({ label, size: Math.max(4, data.byteLength), usage });
  if (data.byteLength > 0) device.writeBuffer(buffer, 0, data);
  return buffer;
}

/** The prefix sum of a count over some slots, and then the total. */
export function prefixSum(slotCount: number, countOf: (slot: number) => number, first = 0): Uint32Array {
  const sums = new Uint32Array(slotCount + 1).fill(first, 0, 1);
  for (let slot = 0; slot < slotCount; slot++) sums[slot + 1] = sums[slot] + countOf(slot);
  return sums;
}
