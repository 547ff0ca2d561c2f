import type { Texture } from "../../../backends/device";
import { boxGirth } from "../../math/bounds";
import type { Batch } from "../../store/batch";
import * as L from "../../store/layout";
import { DirtyRows } from "../../store/rows";
import { cellOf } from "../../store/store";
import type { Gpu } from "../gpu";
import { DataTable } from "../mirror/data-table";
import type { Words } from "../mirror/scratch";
import { isUnbounded } from "../visibility";

/** The share of a scene's parts, by size, that is drawn first when nothing is known yet of what shows. */
const LARGE_SHARE = 0.1;

/** The boxes of the store's chunks and of their parts on the GPU, as wgsl/lib/chunks.wgsl reads them. */
export class ChunkTable {
  /** The chunks that it has room for: whole lines. */
  capacity = 0;
  /** The triangles of each chunk that has an opaque part, and the number of its parts. */
  readonly triangles: number[] = [];
  readonly partCounts: number[] = [];
  private readonly chunks: DataTable;
  private readonly slots: DataTable;
  private readonly dirtyChunks = new DirtyRows();
  private readonly dirtySlots = new DirtyRows();
  /** Where each batch was last written, and as it was then. */
  private readonly sent = new WeakMap<
    Batch,
    { firstChunk: number; firstSlot: number; version: number; edits: number }
  >();
  /** The batch whose rows are being written. Rows come in runs, so it seldom has to be looked for. */
  private current: Batch | undefined;
  private largeGirth = 0;

  constructor(private readonly gpu: Gpu) {
    this.chunks = new DataTable(gpu.device, "chunk table", "rgba32uint", L.CHUNK_TEXELS, this.writeChunk.bind(this));
    this.slots = new DataTable(gpu.device, "slot table", "rgba32uint", L.SLOT_TEXELS, this.writeSlot.bind(this));
  }

  get textures(): Texture[] {
    return [this.chunks.texture, this.slots.texture];
  }

  sync(): void {
    const { batches, chunkCount, slotCount } = this.gpu.store.batching;
    if (this.capacity === 0) this.largeGirth = this.findLargeGirth();
    for (const batch of batches) {
      const { firstChunk, firstSlot, version, edits } = batch;
      const sent = this.sent.get(batch);
      const hasMoved = sent?.firstChunk !== firstChunk || sent.firstSlot !== firstSlot;
      if (!hasMoved && sent.version === version && sent.edits === edits) continue;
      for (let chunk = 0; chunk < batch.chunkCount; chunk++) this.dirtyChunks.add(firstChunk + chunk);
      if (hasMoved || sent.edits !== edits) batch.rows.forEach((_, slot) => this.dirtySlots.add(firstSlot + slot));
      this.sent.set(batch, { firstChunk, firstSlot, version, edits });
    }
    this.capacity = Math.max(this.capacity, Math.ceil(chunkCount / L.ROWS_PER_LINE) * L.ROWS_PER_LINE);
    this.chunks.sync(this.dirtyChunks, chunkCount, this.capacity);
    this.slots.sync(this.dirtySlots, slotCount, 2 ** Math.ceil(Math.log2(slotCount)));
    this.current = undefined;
  }

  destroy(): void {
    this.chunks.destroy();
    this.slots.destroy();
    this.capacity = 0;
  }

  private findLargeGirth(): number {
    const { bounds, rows } = this.gpu.store.objects;
    // The golden ratio's multiples fall in with no pattern in the rows.
    const sample = Float64Array.from({ length: 500 }, (_, i) =>
      boxGirth(bounds, Math.floor(((i * 0.618034) % 1) * rows.end) * 6),
    );
    return sample.sort()[Math.floor(sample.length * (1 - LARGE_SHARE))];
  }

  /** The last batch that starts at or before a chunk or a slot. */
  private batchAt(index: number, first: "firstChunk" | "firstSlot"): Batch {
    const { current } = this;
    const count = first === "firstChunk" ? current?.chunkCount : current?.rows.length;
    if (current && index >= current[first] && index < current[first] + (count as number)) return current;
    return (this.current = this.gpu.store.batching.batches.findLast((batch) => batch[first] <= index) as Batch);
  }

  private writeChunk(index: number, { words, floats }: Words, at: number): void {
    const batch = this.batchAt(index, "firstChunk");
    const { traits, chunkBounds, chunkStarts } = batch;
    const chunk = index - batch.firstChunk;
    for (let axis = 0; axis < 3; axis++) {
      const cell = cellOf(chunkBounds[chunk * 6 + axis]);
      words[at + axis] = cell;
      floats[at + 4 + axis] = chunkBounds[chunk * 6 + axis] - cell * L.CELL_SIZE;
      floats[at + 8 + axis] = chunkBounds[chunk * 6 + 3 + axis] - cell * L.CELL_SIZE;
    }
    // A stroke is wider than its box, and is not culled.
    const isFaces = traits.topology === "triangles";
    const opaque = isFaces ? batch.chunkAny[chunk] & L.IN_OPAQUE : 0;
    const [first, end] = [chunkStarts[chunk], chunkStarts[chunk + 1]];
    words[at + 3] =
      opaque | (batch.chunkAll[chunk] & L.IS_CLIPPABLE) | (isFaces && !isUnbounded(traits) ? L.CHUNK_IS_BOUNDED : 0);
    words[at + 7] = batch.firstSlot + first;
    words[at + 11] = end - first;
    const faces = opaque ? this.gpu.geometries.faces(batch) : null;
    this.triangles[index] =
      (faces?.starts ? faces.starts[end] - faces.starts[first] : (faces?.indexCount ?? 0) * (end - first)) / 3;
    this.partCounts[index] = end - first;
  }

  private writeSlot(index: number, { words, floats }: Words, at: number): void {
    const { objects } = this.gpu.store;
    const batch = this.batchAt(index, "firstSlot");
    const row = batch.rows[index - batch.firstSlot];
    const shape = objects.shapes[row];
    for (let axis = 0; axis < 3; axis++) {
      floats[at + axis] = shape ? (shape.bounds[axis + 3] + shape.bounds[axis]) / 2 : 0;
      floats[at + 4 + axis] = shape ? (shape.bounds[axis + 3] - shape.bounds[axis]) / 2 : 0;
    }
    words[at + 3] = row | (boxGirth(objects.bounds, row * 6) >= this.largeGirth ? L.SLOT_IS_LARGE : 0);
    words[at + 7] = batch.traits.shape ? 1 : (shape?.indices.length ?? 0);
  }
}
