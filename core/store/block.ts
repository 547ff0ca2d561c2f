import type { Traits } from "./batch";
import type { Bounded, Shape } from "./shape";
import { type ShapePack, unpackShape } from "./shape-pack";

/** A batch that another thread has cut. Its rows are a run of its block's parts. */
export interface BatchPlan extends Pick<Traits, "topology" | "hasNormals" | "hasColors" | "solid"> {
  firstPart: number;
  chunkStarts: number[];
  weight: number;
  triangleCount: number;
  isInstanced: boolean;
}

/** Parts that come and go together, as columns. */
export interface BlockData {
  /** For each part: its row, which has been taken for it, and the indices of its shape and its surface. */
  rows: Uint32Array;
  shapes: Uint32Array;
  surfaces: Uint32Array;
  pack: ShapePack;
  batches: BatchPlan[];
}

/**
 * Rows that have no object each: no owner until one is asked for, and no Shape until somebody needs their triangles,
 * as a pick or a cut does.
 */
export class Block {
  private readonly made = new Map<number, Shape>();
  private readonly cursor: { slab: Float32Array; boundsAt: number; origin: undefined };

  /** @param ownerOf Gives the API object of a part. */
  constructor(
    readonly data: BlockData,
    readonly ownerOf: (part: number) => unknown,
  ) {
    this.cursor = { slab: data.pack.slabs.values, boundsAt: 0, origin: undefined };
  }

  shapeOf(part: number): Shape {
    const index = this.data.shapes[part];
    let shape = this.made.get(index);
    if (!shape) this.made.set(index, (shape = unpackShape(this.data.pack, index)));
    return shape;
  }

  /** The result is valid until the next call. */
  boundedOf(part: number): Bounded {
    this.cursor.boundsAt = this.data.pack.slabs.starts[this.data.shapes[part]];
    return this.cursor;
  }
}
