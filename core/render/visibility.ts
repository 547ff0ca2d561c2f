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
export function isUnbounded({ placement, variant }: Traits): boolean {
  return placement !== 0 || variant.custom !== null;
}

/** Parts that others hide. */
export interface Hidden {
  /** Two words for each chunk, with a bit for each of its parts. */
  parts: Uint32Array;
  /** Whether leaving out their faces and edges cannot change the picture. */
  isExact: boolean;
}

/** The chunks that a view can see. */
export class Visibility {
  /** Indexed by a batch's `firstChunk` plus the chunk's own number. */
  chunks = new Uint8Array(0);
  /** The batches with a chunk in view: by layer, and within one from near to far. */
  readonly batches: Batch[] = [];
  hidden: Hidden | null = null;
  smallestPart = 0;
  /** Of each batch, by its `firstChunk`: its depth, and whether all its chunks are in view and exposed. */
  private depths = new Float64Array(0);
  whole = new Uint8Array(0);

  /** Whether it leaves out nothing that could show. */
  get isExact(): boolean {
    return this.smallestPart === 0 && this.hidden?.isExact !== false;
  }

  /** @param smallestPart Chunks whose parts all cover fewer CSS pixels count as hidden too. */
  update(batching: Batching, view: View, clips: ClipPlanes, hidden: Hidden | null = null, smallestPart = 0): this {
    if (this.chunks.length < batching.chunkCount) {
      this.chunks = new Uint8Array(batching.chunkCount * 2);
      this.whole = this.chunks.slice();
      this.depths = new Float64Array(this.chunks);
    }
    const { chunks, batches } = this;
    this.hidden = hidden;
    this.smallestPart = smallestPart;
    batches.length = 0;
    for (const batch of batching.batches) {
      const { chunkBounds, firstChunk } = batch;
      const isAnywhere = isUnbounded(batch.traits);
      if (!batch.any || !(isAnywhere || view.sees(batch.bounds, 0))) continue;
      batches.push(batch);
      const isAllInView = view.seesAllOf(batch.bounds);
      this.depths[firstChunk] = nearestAlong(view.depthPlane, 0, batch.bounds, 0);
      this.whole[firstChunk] = Number(isAnywhere || (isAllInView && clips.count === 0 && smallestPart === 0));
      if (this.whole[firstChunk]) {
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
    batches.sort(this.inOrder);
    return this;
  }

  private readonly inOrder = (a: Batch, b: Batch): number =>
    a.traits.layer - b.traits.layer || this.depths[a.firstChunk] - this.depths[b.firstChunk];
}
