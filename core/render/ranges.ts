import type { Batch } from "../store/batch";
import type { Visibility } from "./visibility";

/** Up to this many ranges are drawn as they are. */
const FEW_RANGES = 64;

/** Beyond that, running through a gap of this many slots costs less than another range would. */
const CHEAP_GAP = 16;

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

  clear(): void {
    this.length = 0;
  }

  select(visibility: Visibility, flags: Uint16Array, selection: Selection): Run[] {
    const runs: Run[] = [];
    const start = this.length;
    for (const batch of visibility.batches) {
      if (!(batch.any & selection.pass) || selection.batches?.(batch) === false) continue;
      const run = { batch, start: this.length, count: 0 };
      this.collect(run, visibility.chunks, flags, selection);
      if (run.count > 0) runs.push(run);
    }
    if (selection.mostRanges === Infinity) return runs;
    const limitAt = (gap: number): number =>
      Math.max(runs.length, gap <= CHEAP_GAP ? FEW_RANGES : selection.mostRanges);
    for (let gap = 1; this.length - start > limitAt(gap); gap *= 2) this.join(runs, gap);
    return runs;
  }

  private collect(
    run: Run,
    chunks: Uint8Array,
    flags: Uint16Array,
    { pass, exposure, rows: accepts }: Selection,
  ): void {
    const { rows, chunkStarts, chunkAny, chunkAll, firstChunk, chunkCount } = run.batch;
    for (let chunk = 0; chunk < chunkCount; chunk++) {
      if (!(chunks[firstChunk + chunk] & exposure) || !(chunkAny[chunk] & pass)) continue;
      if (chunkAll[chunk] & pass && !accepts) {
        this.add(run, chunkStarts[chunk], chunkStarts[chunk + 1]);
        continue;
      }
      for (let slot = chunkStarts[chunk]; slot < chunkStarts[chunk + 1]; slot++) {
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
