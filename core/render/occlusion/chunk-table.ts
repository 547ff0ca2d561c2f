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
  /** The batch whose slots are being written. They come in runs, so it seldom has to be looked for. */
  private current: Batch | undefined;
  private largeGirth = 0;

  constructor(private readonly gpu: Gpu) {
    this.chunks = new DataTable(gpu.device, "chunk table", "rgba32uint", L.CHUNK_TEXELS, (start, end, into) => {
      for (let index = start; index < end; index++) this.writeChunk(index, into, (index - start) * L.CHUNK_TEXELS * 4);
    });
    this.slots = new DataTable(gpu.device, "slot table", "rgba32uint", L.SLOT_TEXELS, (start, end, into) => {
      for (let index = start; index < end; index++) this.writeSlot(index, into, (index - start) * L.SLOT_TEXELS * 4);
    });
  }

  /** The chunks that it has room for: whole lines. */
  get capacity(): number {
    return this.chunks.capacity;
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
    this.chunks.sync(this.dirtyChunks, chunkCount);
    this.slots.sync(this.dirtySlots, slotCount);
    this.current = undefined;
  }

  destroy(): void {
    this.chunks.destroy();
    this.slots.destroy();
  }

  private findLargeGirth(): number {
    const { bounds, rows } = this.gpu.store.objects;
    // The golden ratio's multiples fall in with no pattern in the rows.
    const sample = Float64Array.from({ length: 500 }, (_, i) =>
      boxGirth(bounds, Math.floor(((i * 0.618034) % 1) * rows.end) * 6),
    );
    return sample.sort()[Math.floor(sample.length * (1 - LARGE_SHARE))];
  }

  private writeChunk(index: number, { words, floats }: Words, at: number): void {
    const batch = this.gpu.store.batching.batches.findLast((each) => each.firstChunk <= index) as Batch;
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
    let batch = this.current;
    if (!batch || index < batch.firstSlot || index >= batch.firstSlot + batch.rows.length)
      batch = this.current = this.gpu.store.batching.batches.findLast((each) => each.firstSlot <= index) as Batch;
    const row = batch.rows[index - batch.firstSlot];
    const shape = objects.shapes[row];
    for (let axis = 0; axis < 3; axis++) {
      const low = shape ? shape.slab[shape.boundsAt + axis] : 0;
      const high = shape ? shape.slab[shape.boundsAt + axis + 3] : 0;
      floats[at + axis] = (high + low) / 2;
      floats[at + 4 + axis] = (high - low) / 2;
    }
    words[at + 3] = row | (boxGirth(objects.bounds, row * 6) >= this.largeGirth ? L.SLOT_IS_LARGE : 0);
    words[at + 7] = batch.traits.shape ? 1 : (shape?.indices.length ?? 0);
  }
}
