import { nearestAlong } from "../math/bounds";
import type { Batch, Traits } from "../store/batch";
import type { Batching } from "../store/batching";
import type { ClipPlanes } from "../store/clip-planes";
import { IS_CLIPPABLE } from "../store/layout";
import type { View } from "./view";

/** A chunk lies in the view and is not all cut away; and, beyond that, nothing is known to hide it. */
export const IN_VIEW = 1;
export const EXPOSED = 2;

/** Whether a batch's parts may show outside their boxes: they follow the camera, or a custom shader moves them. */
export function isUnbounded({ placement, finish }: Traits): boolean {
  return placement !== 0 || finish.custom !== null;
}

/** The chunks that a view can see. */
export class Visibility {
  /** Indexed by a batch's `firstChunk` plus the chunk's own number. */
  chunks = new Uint8Array(0);
  /** The batches with a chunk in view: by layer, and within one from near to far. */
  readonly batches: Batch[] = [];
  /** Two words for each chunk, with a bit set for each part that is known to be hidden. */
  hidden: Uint32Array | null = null;

  /** @param smallestPart Chunks whose parts all cover fewer CSS pixels count as hidden too. */
  update(batching: Batching, view: View, clips: ClipPlanes, hidden: Uint32Array | null = null, smallestPart = 0): this {
    if (this.chunks.length < batching.chunkCount) this.chunks = new Uint8Array(batching.chunkCount * 2);
    const { chunks, batches } = this;
    this.hidden = hidden;
    batches.length = 0;
    for (const batch of batching.batches) {
      const { chunkBounds, firstChunk } = batch;
      const isAnywhere = isUnbounded(batch.traits);
      if (!batch.any || !(isAnywhere || view.sees(batch.bounds, 0))) continue;
      batches.push(batch);
      const isAllInView = view.seesAllOf(batch.bounds);
      if (isAnywhere || (isAllInView && clips.count === 0 && smallestPart === 0)) {
        chunks.fill(IN_VIEW | EXPOSED, firstChunk, firstChunk + batch.chunkCount);
        continue;
      }
      for (let chunk = 0, at = 0; chunk < batch.chunkCount; chunk++, at += 6) {
        const isCut = clips.count > 0 && batch.chunkAll[chunk] & IS_CLIPPABLE && clips.cutsAwayBox(chunkBounds, at);
        const isSmall =
          smallestPart > 0 &&
          batch.partSizes[chunk] < smallestPart * view.pixelSizeAt(nearestAlong(view.depthPlane, 0, chunkBounds, at));
        if (isCut || !(isAllInView || view.sees(chunkBounds, at))) chunks[firstChunk + chunk] = 0;
        else chunks[firstChunk + chunk] = isSmall ? IN_VIEW : IN_VIEW | EXPOSED;
      }
    }
    const depthOf = (batch: Batch): number => nearestAlong(view.depthPlane, 0, batch.bounds, 0);
    batches.sort((a, b) => a.traits.layer - b.traits.layer || depthOf(a) - depthOf(b));
    return this;
  }
}
