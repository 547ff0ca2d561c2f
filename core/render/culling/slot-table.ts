import type { Texture } from "../../../backends/device";
import { type Batch, isFaces, isUnbounded } from "../../store/batch";
import { SLOTS_PER_WORD, SLOT_TEXELS } from "../../store/layout";
import { DirtyRows } from "../../store/rows";
import { sizeOf } from "../../store/weld";
import type { Gpu } from "../gpu";
import { DataTable } from "../mirror/data-table";
import type { Words } from "../mirror/scratch";

/** A flat box is given this share of its longest side as its thickness, so that it keeps three directions. */
const LEAST_THICKNESS = 1e-6;

/** The boxes of the store's parts on the GPU, in the order of their slots, as wgsl/lib/slots.wgsl reads them. */
export class SlotTable {
  private readonly table: DataTable;
  private readonly dirty = new DirtyRows();
  /** Where each batch was last written, and as it was then. */
  private readonly sent = new WeakMap<Batch, Pick<Batch, "firstSlot" | "edits">>();

  constructor(private readonly gpu: Gpu) {
    this.table = new DataTable(gpu.device, "slot table", "rgba32uint", SLOT_TEXELS, this.dirty, (start, end, into) => {
      into.words.fill(0);
      for (const batch of gpu.store.batching.batches) this.write(batch, start, end, into);
    });
  }

  /** Brings it up to date. */
  sync(): Texture {
    const { batches, slotCount } = this.gpu.store.batching;
    for (const batch of batches) {
      const { firstSlot, edits } = batch;
      const sent = this.sent.get(batch);
      if (sent?.firstSlot === firstSlot && sent.edits === edits) continue;
      this.dirty.addAll(firstSlot, firstSlot + Math.ceil(batch.rows.length / SLOTS_PER_WORD) * SLOTS_PER_WORD);
      this.sent.set(batch, { firstSlot, edits });
    }
    this.table.sync(slotCount);
    return this.table.texture;
  }

  destroy(): void {
    this.table.destroy();
  }

  /** Writes those of a batch's slots that lie within `start..end` of the table. */
  private write(batch: Batch, start: number, end: number, { words, floats }: Words): void {
    const { rows, firstSlot } = batch;
    // A stroke is wider than its box.
    const isBounded = isFaces(batch) && !isUnbounded(batch);
    for (let index = Math.max(start, firstSlot); index < Math.min(end, firstSlot + rows.length); index++) {
      const at = (index - start) * SLOT_TEXELS * 4;
      const row = rows[index - firstSlot];
      if (row === 0) continue;
      const shape = this.gpu.store.objects.bounded(row);
      const { slab, boundsAt: low } = shape;
      const least = sizeOf(shape) * LEAST_THICKNESS;
      for (let axis = 0; axis < 3; axis++) {
        floats[at + axis] = (slab[low + axis + 3] + slab[low + axis]) / 2;
        floats[at + 4 + axis] = Math.max(least, (slab[low + axis + 3] - slab[low + axis]) / 2);
      }
      words[at + 3] = row;
      words[at + 7] = Number(isBounded);
    }
  }
}
