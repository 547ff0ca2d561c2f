import { nearestAlong } from "../math/bounds";
import { type Batch, isUnbounded } from "../store/batch";
import type { Batching } from "../store/batching";
import type { ClipPlanes } from "../store/clip-planes";
import { IS_CLIPPABLE } from "../store/layout";
import type { View } from "./view";

/** Frustum culling: the chunks that lie in a view, and are not all cut away. */
export class Visibility {
  /** 1 for those, indexed by a batch's `firstChunk` plus the chunk's own number. */
  readonly chunks: Uint8Array;
  /** The batches in view: by layer, and within one from near to far, so that the depth test spares most shading. */
  readonly batches: Batch[];

  constructor(
    batching: Batching,
    readonly view: View,
    clips: ClipPlanes,
  ) {
    this.chunks = new Uint8Array(batching.chunkCount);
    this.batches = batching.batches.filter((batch) => batch.any && (isUnbounded(batch) || view.sees(batch.bounds, 0)));
    for (const batch of this.batches) this.markChunks(batch, clips);
    const depthOf = (batch: Batch): number => nearestAlong(view.depthPlane, 0, batch.bounds, 0);
    this.batches.sort((a, b) => a.traits.layer - b.traits.layer || depthOf(a) - depthOf(b));
  }

  private markChunks(batch: Batch, clips: ClipPlanes): void {
    const { chunks, view } = this;
    const { chunkBounds, firstChunk, chunkCount } = batch;
    if (isUnbounded(batch)) return void chunks.fill(1, firstChunk, firstChunk + chunkCount);
    const isAllInView = view.seesAllOf(batch.bounds);
    for (let chunk = 0, at = 0; chunk < chunkCount; chunk++, at += 6) {
      const isCut = clips.count > 0 && batch.chunkAll[chunk] & IS_CLIPPABLE && clips.cutsAwayBox(chunkBounds, at);
      chunks[firstChunk + chunk] = Number(!isCut && (isAllInView || view.sees(chunkBounds, at)));
    }
  }
}
