import { simplify } from "../detail/simplify";
import type { ShapeLevel } from "../store/shape";
import type { Assembly } from "./assembly";
import type { Job } from "./job";
import { largestScaleOf } from "./part-table";
import type { PlainShape } from "./shape-table";
import { withIndices } from "./tidy-shape";
import type { Piece } from "./tile-groups";

/** A shape with fewer has nothing to spare. */
const FEWEST_INDICES = 72;

/** A stand-in's vertices are rounded to this share of its error. */
const STEP_SHARE = 1 / 8;

/** Keeps one point in each cell of ever coarser grids. */
function thinPoints({ positions: p, indices }: PlainShape): ShapeLevel[] {
  const levels: ShapeLevel[] = [];
  const reach = p.reduce((most, value, i) => Math.max(most, Math.abs(value - p[i % 3])), 0);
  let kept = Uint32Array.from(indices);
  for (let cells = 1024; cells >= 4 && reach > 0; cells /= 2) {
    const side = reach / cells;
    const cellOf = (at: number, axis: number): number => Math.floor((p[at + axis] - p[axis]) / side) + cells;
    // Sorting keys that end in the point's number brings those of a cell together, with no set of millions.
    const keys = BigUint64Array.from(kept, (point) => {
      const cell = (cellOf(point * 3, 0) * 2049 + cellOf(point * 3, 1)) * 2049 + cellOf(point * 3, 2);
      return (BigInt(cell) << 30n) | BigInt(point);
    }).sort();
    const firsts = keys.filter((key, i) => i === 0 || key >> 30n !== keys[i - 1] >> 30n);
    if (firsts.length > kept.length * 0.85) continue;
    kept = Uint32Array.from(firsts, (key) => Number(key & (2n ** 30n - 1n)));
    // A cell of one grid lies within one of the next, so errors do not add up.
    levels.push({ indices: kept, error: side * Math.sqrt(3) });
  }
  return levels;
}

function levelsOf(shape: PlainShape): ShapeLevel[] {
  const { topology, positions, indices, normals, uv, uv2, colors } = shape;
  if (indices.length < FEWEST_INDICES || topology === "lines") return [];
  if (topology === "points") return thinPoints(shape);
  const painted = [uv, uv2, colors].filter((array) => array !== null);
  return simplify({ positions, indices: Uint32Array.from(indices), normals, painted });
}

/** The simpler versions of some parts' shapes. */
export class StandIns {
  private readonly levels = new Map<number, ShapeLevel[]>();

  constructor(private readonly assembly: Assembly) {}

  /** Call this before asking about a part. */
  async prepare(wanted: readonly number[], job: Job): Promise<void> {
    const { parts, shapes } = this.assembly;
    for (const part of wanted) {
      const shape = parts.shapes[part];
      if (!this.levels.has(shape)) this.levels.set(shape, levelsOf(shapes.get(shape)));
      await job.pace();
    }
  }

  /** About what a part's shape takes at the coarsest level that is within `error`. */
  bytesOf(part: number, error: number): number {
    const { parts, shapes } = this.assembly;
    const shape = parts.shapes[part];
    const level = this.levelOf(part, error);
    return shapes.bytes[shape] * (level ? level.indices.length / shapes.indexCountOf(shape) : 1);
  }

  /**
   * The parts at the coarsest levels that are within `allowed`, the step of a grid to suit them, and how far they then
   * are from the truth.
   */
  piecesOf(
    wanted: readonly number[],
    allowed: number,
    tolerance: number,
  ): { pieces: Piece[]; step: number; error: number } {
    const { parts, shapes } = this.assembly;
    const made = new Map<ShapeLevel | number, PlainShape>();
    let error = 0;
    const pieces = wanted.map((part) => {
      const level = this.levelOf(part, allowed);
      const key = level ?? parts.shapes[part];
      if (!made.has(key)) {
        const whole = { ...shapes.get(parts.shapes[part]), faces: undefined };
        made.set(key, level ? withIndices({ ...whole, edgeIndices: undefined }, level.indices.slice()) : whole);
      }
      error = Math.max(error, (level?.error ?? 0) * largestScaleOf(parts.matrixOf(part)));
      return { part, shape: made.get(key) as PlainShape };
    });
    const step = tolerance * 2 ** Math.max(0, Math.floor(Math.log2((error * STEP_SHARE) / tolerance)));
    return { pieces, step, error: error + step };
  }

  private levelOf(part: number, error: number): ShapeLevel | undefined {
    const { parts } = this.assembly;
    const scale = largestScaleOf(parts.matrixOf(part));
    return this.levels.get(parts.shapes[part])?.findLast((level) => level.error * scale <= error);
  }
}
