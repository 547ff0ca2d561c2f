import type { Texture } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import * as L from "../../store/layout";
import { DirtyRows } from "../../store/rows";
import { cellOf } from "../../store/store";
import type { Gpu } from "../gpu";
import { DataTable } from "../mirror/data-table";
import type { Words } from "../mirror/scratch";
import { isUnbounded } from "../visibility";

/** The boxes and ranges of the store's chunks on the GPU, as wgsl/lib/chunks.wgsl reads them. */
export class ChunkTable {
  /** The batch of each chunk. */
  private batches: Batch[] = [];
  private readonly sent = new WeakMap<Batch, string>();
  private readonly dirty = new DirtyRows();
  private readonly table: DataTable;
  private version = -1;
  capacity = 0;
  /** The triangles of each chunk that has an opaque part. */
  readonly triangles: number[] = [];

  constructor(private readonly gpu: Gpu) {
    this.table = new DataTable(gpu.device, "chunk table", "rgba32uint", L.CHUNK_TEXELS, this.write.bind(this));
  }

  get texture(): Texture {
    return this.table.texture;
  }

  sync(): void {
    const { batches, chunkCount, version } = this.gpu.store.batching;
    if (this.version !== version) this.batches = batches.flatMap((batch) => Array<Batch>(batch.chunkCount).fill(batch));
    this.version = version;
    for (const batch of batches) {
      const stamp = `${batch.firstChunk} ${batch.version}`;
      if (this.sent.get(batch) === stamp) continue;
      this.sent.set(batch, stamp);
      for (let chunk = 0; chunk < batch.chunkCount; chunk++) this.dirty.add(batch.firstChunk + chunk);
    }
    this.capacity = Math.max(this.capacity, Math.ceil(chunkCount / L.ROWS_PER_LINE) * L.ROWS_PER_LINE);
    this.table.sync(this.dirty, chunkCount, this.capacity);
  }

  destroy(): void {
    this.table.destroy();
    this.batches = [];
    this.version = -1;
    this.capacity = 0;
  }

  private rangeOf(batch: Batch, chunk: number): [first: number, count: number] {
    if (batch.traits.topology !== "triangles" || !(batch.chunkAny[chunk] & L.IN_OPAQUE)) return [0, 0];
    const { starts } = this.gpu.geometries.faces(batch);
    const [first, end] = [batch.chunkStarts[chunk], batch.chunkStarts[chunk + 1]];
    return starts ? [starts[first], starts[end] - starts[first]] : [first, end - first];
  }

  private write(index: number, { words, floats }: Words, at: number): void {
    const batch = this.batches[index];
    const chunk = index - batch.firstChunk;
    const [first, count] = this.rangeOf(batch, chunk);
    for (let axis = 0; axis < 3; axis++) {
      const cell = cellOf(batch.chunkBounds[chunk * 6 + axis]);
      words[at + axis] = cell;
      floats[at + 4 + axis] = batch.chunkBounds[chunk * 6 + axis] - cell * L.CELL_SIZE;
      floats[at + 8 + axis] = batch.chunkBounds[chunk * 6 + 3 + axis] - cell * L.CELL_SIZE;
    }
    // A stroke is wider than its box.
    floats[at + 3] = isUnbounded(batch.traits) || batch.traits.topology !== "triangles" ? -1 : batch.partSizes[chunk];
    words[at + 7] = first | (batch.chunkAll[chunk] & L.IS_CLIPPABLE ? L.CHUNK_CLIPPABLE : 0);
    words[at + 11] = count;
    this.triangles[index] = (count * (batch.traits.shape?.indices.length ?? 1)) / 3;
  }
}
