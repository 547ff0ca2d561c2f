import type { Batch } from "../store/batch";
import { EXPOSED, type Visibility } from "./visibility";

/** Up to this many ranges are drawn as they are. */
const FEW_RANGES = 64;

/** Which rows of the visible chunks to draw. */
export interface Selection {
  /** The flag that they must have. */
  pass: number;
  /** What their chunk must be: IN_VIEW or EXPOSED. */
  exposure: number;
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

  /** @param cheapGap Beyond a few ranges, running through a gap of so many slots costs less than another range. */
  constructor(private readonly cheapGap: number) {}

  clear(): void {
    this.length = 0;
  }

  select(visibility: Visibility, flags: Uint16Array, selection: Selection): Run[] {
    const runs: Run[] = [];
    const start = this.length;
    for (const batch of visibility.batches) {
      if (!(batch.any & selection.pass) || selection.batches?.(batch) === false) continue;
      const run = { batch, start: this.length, count: 0 };
      this.collect(run, visibility, flags, selection);
      if (run.count > 0) runs.push(run);
    }
    if (selection.mostRanges === Infinity) return runs;
    const limitAt = (gap: number): number =>
      Math.max(runs.length, gap <= this.cheapGap ? FEW_RANGES : selection.mostRanges);
    for (let gap = 1; this.length - start > limitAt(gap); gap *= 2) this.join(runs, gap);
    return runs;
  }

  private collect(run: Run, visibility: Visibility, flags: Uint16Array, selection: Selection): void {
    const { pass, exposure, rows: accepts } = selection;
    const { rows, chunkStarts, chunkAny, chunkAll, firstChunk, chunkCount } = run.batch;
    const hidden = exposure === EXPOSED ? visibility.hidden : null;
    for (let chunk = 0; chunk < chunkCount; chunk++) {
      const low = hidden ? hidden[(firstChunk + chunk) * 2] | 0 : 0;
      const high = hidden ? hidden[(firstChunk + chunk) * 2 + 1] | 0 : 0;
      if (!(visibility.chunks[firstChunk + chunk] & exposure) || !(chunkAny[chunk] & pass) || (low & high) === -1)
        continue;
      const first = chunkStarts[chunk];
      const end = chunkStarts[chunk + 1];
      if (chunkAll[chunk] & pass && !accepts && (low | high) === 0) {
        this.add(run, first, end);
        continue;
      }
      for (let slot = first; slot < end; slot++) {
        if (((slot - first < 32 ? low : high) >> (slot - first)) & 1) continue;
        if (flags[rows[slot]] & pass && (!accepts || accepts(rows[slot]))) this.add(run, slot, slot + 1);
      }
    }
  }

  private add(run: Run, first: number, end: number): void {
    if (run.count === 0 || this.seconds[this.length - 1] !== first) {
      if (this.length === this.firsts.length) this.grow();
      this.firsts[this.length++] = first;
      run.count++;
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

  private grow(): void {
    for (const name of ["firsts", "seconds"] as const) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this[name]);
      this[name] = larger;
    }
  }
}
