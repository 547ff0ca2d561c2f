import { boxSideSum, clearBox, emptyBox, growBox } from "../math/bounds";
import type { MaterialVariant } from "./material-variant";
import { IS_TURNED } from "./layout";
import type { ObjectTable } from "./object-table";
import type { Shape } from "./shape";
import type { Topology } from "./types";

/** What the parts of a batch have in common: all that a pipeline and its bindings depend on. */
export interface Traits {
  readonly key: string;
  readonly variant: MaterialVariant;
  readonly topology: Topology;
  readonly hasNormals: boolean;
  readonly hasColors: boolean;
  /** Whether its material shows back faces, which on these shapes cannot be seen from outside. */
  readonly solid: boolean;
  readonly mirrored: boolean;
  readonly placement: number;
  readonly layer: number;
  /** The shape that every part is an instance of, or null when their vertices are pooled. */
  readonly shape: Shape | null;
}

/**
 * Parts that one call can draw, cut into chunks of neighbours. A chunk is the unit of frustum culling, and batch, chunk and
 * part are the upper levels of the picking hierarchy. Parts can leave, but none can join: the slot of one that has
 * left holds row 0.
 */
export class Batch {
  readonly chunkCount: number;
  readonly bounds = emptyBox();
  readonly chunkBounds: Float64Array;
  /** The flags that any part of a chunk has, and those that all have. */
  readonly chunkAny: Uint16Array;
  readonly chunkAll: Uint16Array;
  any = 0;
  all = 0;
  /** Whether it has ever shown a part that is turned. */
  isTurned = false;
  /** The longest side of any part in each chunk. */
  readonly partSizes: Float32Array;
  /** Raised when its chunks' boxes or flags change. */
  version = 0;
  /** Raised when their boxes do. */
  boundsVersion = 0;
  /** The index of its first chunk, and of its first slot, among all the store's. */
  firstChunk = 0;
  firstSlot = 0;
  /** Raised when a part leaves or its vertices change. */
  edits = 0;
  /** Raised when its shapes get levels of detail. */
  levelsVersion = 0;
  /** Whether a shape has changed since, so that none of the levels may be drawn. */
  hasStaleLevels = false;
  /** Whether it is of a block, which comes and goes whole, so that merging it with others would be wasted. */
  isOfBlock = false;
  liveCount: number;
  staleBounds = true;
  staleFlags = true;
  /** The summed sideSum of its chunks, now and when it was made. */
  sideSum = 0;
  readonly firstSideSum: number;
  /** Slots whose part has left, and slots whose vertices have changed, since the GPU last looked. */
  readonly vacated: number[] = [];
  readonly edited = new Set<number>();

  constructor(
    objects: ObjectTable,
    readonly traits: Traits,
    readonly rows: Uint32Array,
    /** The first slot of each chunk, and then the number of slots. */
    readonly chunkStarts: readonly number[],
    /** What it costs to pack, in vertices. */
    readonly weight: number,
    /** When it was made. */
    readonly triangleCount: number,
  ) {
    this.chunkCount = chunkStarts.length - 1;
    this.chunkBounds = new Float64Array(this.chunkCount * 6);
    this.chunkAny = new Uint16Array(this.chunkCount);
    this.chunkAll = new Uint16Array(this.chunkCount);
    this.partSizes = new Float32Array(this.chunkCount);
    this.liveCount = rows.length;
    for (let slot = 0; slot < rows.length; slot++) {
      objects.batches[rows[slot]] = this;
      objects.slots[rows[slot]] = slot;
    }
    this.refresh(objects);
    this.firstSideSum = this.sideSum;
  }

  vacate(slot: number): void {
    this.rows[slot] = 0;
    this.vacated.push(slot);
    this.edited.delete(slot);
    this.liveCount--;
    this.edits++;
    this.staleBounds = this.staleFlags = true;
  }

  refresh(objects: ObjectTable): void {
    if (this.staleBounds) this.refit(objects.bounds);
    if (this.staleFlags) this.combineFlags(objects.flags);
    if (this.staleBounds || this.staleFlags) this.version++;
    this.staleBounds = this.staleFlags = false;
  }

  private refit(partBounds: Float64Array): void {
    const { rows, chunkStarts, chunkBounds } = this;
    clearBox(this.bounds, 0);
    this.boundsVersion++;
    this.sideSum = 0;
    for (let chunk = 0; chunk < this.chunkCount; chunk++) {
      clearBox(chunkBounds, chunk * 6);
      let partSize = 0;
      for (let slot = chunkStarts[chunk]; slot < chunkStarts[chunk + 1]; slot++) {
        const at = rows[slot] * 6;
        if (at === 0) continue;
        growBox(chunkBounds, chunk * 6, partBounds, at);
        for (let i = at; i < at + 3; i++)
          if (partBounds[i + 3] - partBounds[i] > partSize) partSize = partBounds[i + 3] - partBounds[i];
      }
      this.partSizes[chunk] = partSize;
      growBox(this.bounds, 0, chunkBounds, chunk * 6);
      this.sideSum += boxSideSum(chunkBounds, chunk * 6);
    }
  }

  private combineFlags(flags: Uint16Array): void {
    const { rows, chunkStarts } = this;
    this.any = 0;
    this.all = 0xffff;
    for (let chunk = 0; chunk < this.chunkCount; chunk++) {
      let any = 0;
      let all = 0xffff;
      for (let slot = chunkStarts[chunk]; slot < chunkStarts[chunk + 1]; slot++) {
        any |= flags[rows[slot]];
        all &= flags[rows[slot]];
      }
      this.chunkAny[chunk] = any;
      this.chunkAll[chunk] = all;
      this.any |= any;
      this.all &= all;
    }
    if (this.any & IS_TURNED) this.isTurned = true;
  }
}

export function isFaces(batch: Batch): boolean {
  return batch.traits.topology === "triangles";
}

/** Whether a batch's parts may show outside their boxes: they follow the camera, or a custom shader moves them. */
export function isUnbounded({ traits }: Batch): boolean {
  return traits.placement !== 0 || traits.variant.custom !== null;
}
