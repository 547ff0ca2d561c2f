import type { Batch } from "../store/batch";
import { resized } from "../store/rows";
import { EXPOSED, type Visibility } from "./visibility";

/** Up to this many ranges are drawn as they are. */
const FEW_RANGES = 64;

/** Which rows of the visible chunks to draw. */
export interface Selection {
  /** The flag that they must have. */
  pass: number;
  /** What their chunk must be: IN_VIEW or EXPOSED. */
  exposure: number;
  /** Whether it draws a ghost's edges or dots, which can show though their part is found to be hidden. */
  isLifted: boolean;
  /** Takes whole chunks, for a draw whose parts the GPU chooses. */
  isCoarse?: boolean;
  batches?: (batch: Batch) => boolean;
  rows?: ((row: number) => boolean) | null;
  /** Ranges are joined across gaps until no more than this are left. Infinity if a gap must never be drawn. */
  mostRanges: number;
}

/** The ranges of one batch within a Ranges. */
export interface Run {
  batch: Batch;
  start: number;
  count: number;
}

/** The runs of slots that a frame draws, for all its passes, in arrays that last from frame to frame. */
export class Ranges {
  /** A range's first slot and its end; or, once a draw list has converted it, its first index and their number. */
  firsts = new Int32Array(256);
  seconds = new Int32Array(256);
  private length = 0;
  /** Where the ranges of the batch that is being collected start. */
  private runStart = 0;

  /** @param cheapGap Beyond a few ranges, running through a gap of so many slots costs less than another range. */
  constructor(private readonly cheapGap: number) {}

  clear(): void {
    this.length = 0;
  }

  /** Fills `runs`, with what `runOf` gives for each batch that has anything to draw. */
  select<R extends Run>(
    visibility: Visibility,
    flags: Uint16Array,
    selection: Selection,
    runs: R[],
    runOf: (batch: Batch) => R,
  ): void {
    const { pass, batches, mostRanges } = selection;
    const start = this.length;
    runs.length = 0;
    for (const batch of visibility.batches) {
      if (!(batch.any & pass) || batches?.(batch) === false) continue;
      this.runStart = this.length;
      this.collect(batch, visibility, flags, selection);
      if (this.length === this.runStart) continue;
      const run = runOf(batch);
      run.start = this.runStart;
      run.count = this.length - this.runStart;
      runs.push(run);
    }
    for (let gap = 1; mostRanges < Infinity; gap *= 2) {
      if (this.length - start <= Math.max(runs.length, gap <= this.cheapGap ? FEW_RANGES : mostRanges)) return;
      this.join(runs, gap);
    }
  }

  private collect(batch: Batch, visibility: Visibility, flags: Uint16Array, selection: Selection): void {
    const { pass, exposure, isLifted, isCoarse, rows: accepts } = selection;
    const { rows, chunkStarts, chunkAny, chunkAll, firstChunk, chunkCount } = batch;
    const { chunks } = visibility;
    const hidden = exposure === EXPOSED && !(isLifted && visibility.isExact) ? visibility.hidden?.parts : undefined;
    if (!hidden && !accepts && batch.all & pass && visibility.whole[firstChunk]) return this.add(0, rows.length);
    for (let chunk = 0; chunk < chunkCount; chunk++) {
      const low = hidden ? hidden[(firstChunk + chunk) * 2] | 0 : 0;
      const high = hidden ? hidden[(firstChunk + chunk) * 2 + 1] | 0 : 0;
      if ((low & high) === -1 || !(chunks[firstChunk + chunk] & exposure) || !(chunkAny[chunk] & pass)) continue;
      const first = chunkStarts[chunk];
      const end = chunkStarts[chunk + 1];
      const takesAll = isCoarse || (chunkAll[chunk] & pass && !accepts);
      if (takesAll && (low | high) === 0) {
        this.add(first, end);
        continue;
      }
      for (let base = first; base < end; base += 32) {
        // Each turn takes the lowest bit that is left.
        for (let shown = ~(base === first ? low : high); shown !== 0; shown &= shown - 1) {
          const slot = base + 31 - Math.clz32(shown & -shown);
          if (slot >= end) break;
          if (takesAll || (flags[rows[slot]] & pass && (!accepts || accepts(rows[slot])))) this.add(slot, slot + 1);
        }
      }
    }
  }

  private add(first: number, end: number): void {
    if (this.length === this.runStart || this.seconds[this.length - 1] !== first) {
      if (this.length === this.firsts.length) {
        this.firsts = resized(this.firsts, this.length * 2);
        this.seconds = resized(this.seconds, this.length * 2);
      }
      this.firsts[this.length++] = first;
    }
    this.seconds[this.length - 1] = end;
  }

  /** Joins the ranges that are no more than `gap` slots apart. */
  private join(runs: Run[], gap: number): void {
    const { firsts, seconds } = this;
    let to = runs[0].start;
    for (const run of runs) {
      const { start, count } = run;
      run.start = to;
      for (let from = start; from < start + count; from++) {
        if (from === start || firsts[from] - seconds[to - 1] > gap) firsts[to++] = firsts[from];
        seconds[to - 1] = seconds[from];
      }
      run.count = to - run.start;
    }
    this.length = to;
  }
}
