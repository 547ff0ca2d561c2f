import { forEachEdge } from "../../store/edges";
import { FEATURE_STEPS_PER_OCTAVE, ROW_BITS, STROKE_TEXELS_PER_LINE } from "../../store/layout";
import { resized } from "../../store/rows";
import type { Shape } from "../../store/shape";
import { verticesOf } from "../../store/weld";
import { type Form, type Level, LevelPlanner } from "./drawable";
import { borrowWords, packBytes } from "./scratch";

export const INDICES_PER_STROKE = 6;

/** Going over strokes that have been found is quick, so it stops only after this many parts. */
const PARTS_PER_STEP = 256;

/** The shapes of a batch's slots, or the one shape of its instances. */
export interface StrokeParts {
  shapes: readonly (Shape | null)[];
  rows: ArrayLike<number>;
  scales: Float32Array;
  hasColors: boolean;
}

/** The texels that wgsl/stroke.wgsl reads, in whole lines. */
export interface PackedStrokes {
  words: Uint32Array;
  width: number;
  height: number;
  levels: Level[];
}

/** Packs the strokes of some parts. It stops after each part, so that its caller can give the page a turn. */
export function* packStrokes(parts: StrokeParts, form: Form): Generator<void, PackedStrokes> {
  const { shapes, rows, scales, hasColors } = parts;
  const list = new StrokeList(hasColors);
  const starts = new Uint32Array(shapes.length + 1);
  const firstSlots = new Map<Shape, number>();
  for (let slot = 0; slot < shapes.length; slot++) {
    const shape = shapes[slot];
    const like = shape && shape.rowCount > 1 ? firstSlots.get(shape) : undefined;
    if (like !== undefined) {
      for (let stroke = starts[like]; stroke < starts[like + 1]; stroke++) list.repeat(stroke, rows[slot]);
    } else if (shape) {
      if (shape.rowCount > 1) firstSlots.set(shape, slot);
      list.addShape(shape, form, rows[slot]);
    }
    starts[slot + 1] = list.count;
    yield;
  }

  const levels = [{ error: 0, starts }];
  for (const error of form === "edges" ? yield* planLevels(list, starts, scales) : []) {
    const coarser = new Uint32Array(starts.length).fill(list.count, 0, 1);
    for (let slot = 0; slot < shapes.length; slot++) {
      for (let stroke = starts[slot]; stroke < starts[slot + 1]; stroke++)
        if (list.featureSizeOf(stroke) * scales[slot] > error) list.repeat(stroke, rows[slot]);
      coarser[slot + 1] = list.count;
      if (slot % PARTS_PER_STEP === 0) yield;
    }
    levels.push({ error, starts: coarser });
  }
  for (const level of levels) level.starts = level.starts.map((stroke) => stroke * INDICES_PER_STROKE);
  return { ...list.toLines(), levels };
}

function* planLevels(list: StrokeList, starts: Uint32Array, scales: Float32Array): Generator<void, number[]> {
  const planner = new LevelPlanner();
  for (let slot = 0; slot < scales.length; slot++) {
    for (let stroke = starts[slot], run = stroke; stroke < starts[slot + 1]; stroke++) {
      const size = list.featureSizeOf(stroke);
      if (stroke + 1 < starts[slot + 1] && list.featureSizeOf(stroke + 1) === size) continue;
      planner.add(size * scales[slot], stroke + 1 - run);
      run = stroke + 1;
    }
    if (slot % PARTS_PER_STEP === 0) yield;
  }
  return planner.errors(list.count, 0.6).slice(1);
}

const FEATURE_SIZES = Float64Array.from({ length: 256 }, (_, byte) => 2 ** ((byte - 128) / FEATURE_STEPS_PER_OCTAVE));

class StrokeList {
  count = 0;
  private words = borrowWords();
  private floats = new Float32Array(this.words.buffer);
  private readonly stride: number;

  constructor(private readonly hasColors: boolean) {
    this.stride = hasColors ? 12 : 8;
  }

  addShape(shape: Shape, form: Form, row: number): void {
    if (form === "edges")
      return forEachEdge(shape, (start, end, size, tangents) => this.add(shape, row, start, end, size, tangents));
    const ends = form === "own" ? shape.indices : verticesOf(shape);
    const step = form === "own" && shape.topology === "lines" ? 2 : 1;
    for (let i = 0; i < ends.length; i += step) this.add(shape, row, ends[i], ends[i + step - 1], 1, 0);
  }

  /** Adds a stroke again, for a row. */
  repeat(stroke: number, row: number): void {
    const at = this.grow();
    const { words, stride } = this;
    for (let i = 0; i < stride; i++) words[at + i] = words[stroke * stride + i];
    words[at + 3] = ((words[at + 3] >>> ROW_BITS) << ROW_BITS) | row;
  }

  featureSizeOf(stroke: number): number {
    return FEATURE_SIZES[this.words[stroke * this.stride + 3] >>> ROW_BITS];
  }

  toLines(): Omit<PackedStrokes, "levels"> {
    const texels = Math.max(1, (this.count * this.stride) / 4);
    const width = Math.min(texels, STROKE_TEXELS_PER_LINE);
    const height = Math.ceil(texels / width);
    const length = width * height * 4;
    return {
      words: length > this.words.length ? resized(this.words, length) : this.words.subarray(0, length),
      width,
      height,
    };
  }

  private add(
    { slab, positionsAt, colors }: Shape,
    row: number,
    start: number,
    end: number,
    size: number,
    tangents: number,
  ): void {
    const at = this.grow();
    const { words, floats } = this;
    for (let axis = 0; axis < 3; axis++) {
      floats[at + axis] = slab[positionsAt + start * 3 + axis];
      floats[at + 4 + axis] = slab[positionsAt + end * 3 + axis];
    }
    const sizeByte = Math.min(255, Math.max(0, Math.round(Math.log2(size) * FEATURE_STEPS_PER_OCTAVE) + 128));
    words[at + 3] = row | (sizeByte << ROW_BITS);
    words[at + 7] = tangents;
    if (!this.hasColors) return;
    words[at + 8] = packBytes(colors, start);
    words[at + 9] = packBytes(colors, end);
  }

  /** Makes room for one more, and returns where it starts. */
  private grow(): number {
    const at = this.count++ * this.stride;
    if (at + this.stride > this.words.length) {
      this.words = resized(this.words, Math.max(1024, at * 2));
      this.floats = new Float32Array(this.words.buffer);
    }
    return at;
  }
}
