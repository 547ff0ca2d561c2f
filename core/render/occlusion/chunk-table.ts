import type { Texture } from "../../../backends/device";
import { boxSideSum } from "../../math/bounds";
import type { Batch } from "../../store/batch";
import * as L from "../../store/layout";
import type { ObjectTable } from "../../store/object-table";
import { DirtyRows } from "../../store/rows";
import { cellOf } from "../../store/store";
import type { Gpu } from "../gpu";
import { DataTable } from "../mirror/data-table";
import type { Words } from "../mirror/scratch";
import { IN_VIEW, type Visibility, isUnbounded } from "../visibility";

/** The share of a scene's parts, by size, that is drawn first when nothing is known yet of what shows. */
const LARGE_SHARE = 0.1;

/** Only those that are this many times the usual size count. The others lie scattered, and hide little. */
const LARGE_FACTOR = 1.5;

type Sent = Pick<Batch, "firstChunk" | "firstSlot" | "version" | "boundsVersion" | "edits">;

/** The boxes of the store's chunks and of their parts on the GPU, as wgsl/lib/chunks.wgsl reads them. */
export class ChunkTable {
  /** The triangles of each chunk that has an opaque part, and the number of its parts. */
  private readonly triangles: number[] = [];
  private readonly partCounts: number[] = [];
  private readonly chunks: DataTable;
  private readonly slots: DataTable;
  private readonly dirtyChunks = new DirtyRows();
  private readonly dirtySlots = new DirtyRows();
  /** Where each batch was last written, and as it was then. */
  private readonly sent = new WeakMap<Batch, Sent>();
  /** The flags that each chunk was written with. */
  private readonly flags: number[] = [];
  /** A part whose three sides come to this much is among the scene's largest. */
  largeGirth = 0;

  constructor(private readonly gpu: Gpu) {
    this.chunks = new DataTable(gpu.device, "chunk table", "rgba32uint", L.CHUNK_TEXELS, (start, end, into) => {
      for (let index = start; index < end; index++) this.writeChunk(index, into, (index - start) * L.CHUNK_TEXELS * 4);
    });
    this.slots = new DataTable(gpu.device, "slot table", "rgba32uint", L.SLOT_TEXELS, (start, end, into) => {
      for (const batch of gpu.store.batching.batches) writeSlots(gpu.store.objects, batch, start, end, into);
    });
  }

  /** The chunks that it has room for: whole lines. */
  get capacity(): number {
    return this.chunks.capacity;
  }

  get textures(): Texture[] {
    return [this.chunks.texture, this.slots.texture];
  }

  /** Makes its textures large enough, for a new frame to bind. */
  reserve(): void {
    const { batches, chunkCount, slotCount } = this.gpu.store.batching;
    if (this.capacity === 0) this.largeGirth = this.findLargeGirth();
    for (const batch of batches) {
      const { firstChunk, firstSlot, version, boundsVersion, edits } = batch;
      const sent = this.sent.get(batch);
      const hasMoved = sent?.firstChunk !== firstChunk || sent.firstSlot !== firstSlot;
      if (!hasMoved && sent.version === version && sent.edits === edits) continue;
      const isAllNew = hasMoved || sent.boundsVersion !== boundsVersion;
      for (let chunk = 0; chunk < batch.chunkCount; chunk++) {
        if (isAllNew || flagsOf(batch, chunk) !== this.flags[firstChunk + chunk])
          this.dirtyChunks.add(firstChunk + chunk);
      }
      if (hasMoved || sent.edits !== edits) this.dirtySlots.addAll(firstSlot, firstSlot + batch.rows.length);
      this.sent.set(batch, { firstChunk, firstSlot, version, boundsVersion, edits });
    }
    this.chunks.reserve(this.dirtyChunks, chunkCount);
    this.slots.reserve(this.dirtySlots, slotCount);
  }

  readonly upload = (): void => {
    const { chunkCount, slotCount } = this.gpu.store.batching;
    this.chunks.sync(this.dirtyChunks, chunkCount);
    this.slots.sync(this.dirtySlots, slotCount);
  };

  /** Two words for each chunk, with a bit set for each part that is not among the scene's largest. */
  smallParts(): Uint32Array {
    const { batching, objects } = this.gpu.store;
    const parts = new Uint32Array(batching.chunkCount * 2);
    for (const { rows, chunkStarts, chunkCount, firstChunk } of batching.batches) {
      for (let chunk = 0; chunk < chunkCount; chunk++) {
        for (let part = 0; part < chunkStarts[chunk + 1] - chunkStarts[chunk]; part++) {
          if (boxSideSum(objects.bounds, rows[chunkStarts[chunk] + part] * 6) < this.largeGirth)
            parts[(firstChunk + chunk) * 2 + (part >> 5)] |= 1 << part;
        }
      }
    }
    return parts;
  }

  trianglesIn({ batches, chunks }: Visibility): number {
    let sum = 0;
    for (const { firstChunk, chunkCount } of batches) {
      for (let chunk = firstChunk; chunk < firstChunk + chunkCount; chunk++)
        if (chunks[chunk] & IN_VIEW) sum += this.triangles[chunk];
    }
    return sum;
  }

  /** About how many triangles the parts of some masks have. */
  trianglesOf(masks: Uint32Array): number {
    const { triangles, partCounts } = this;
    let sum = 0;
    for (let chunk = 0; chunk * 2 < masks.length; chunk++) {
      const parts = countBits(masks[chunk * 2]) + countBits(masks[chunk * 2 + 1]);
      sum += triangles[chunk] * Math.min(1, parts / partCounts[chunk]);
    }
    return sum;
  }

  destroy(): void {
    this.chunks.destroy();
    this.slots.destroy();
  }

  private findLargeGirth(): number {
    const { bounds, rows } = this.gpu.store.objects;
    // The golden ratio's multiples fall in with no pattern in the rows.
    const sample = Float64Array.from({ length: 500 }, (_, i) =>
      boxSideSum(bounds, Math.floor(((i * 0.618034) % 1) * rows.end) * 6),
    );
    sample.sort();
    return Math.max(sample[Math.floor(sample.length * (1 - LARGE_SHARE))], sample[sample.length / 2] * LARGE_FACTOR);
  }

  private writeChunk(index: number, { words, floats }: Words, at: number): void {
    const batch = this.gpu.store.batching.batches.findLast((each) => each.firstChunk <= index) as Batch;
    const { chunkBounds, chunkStarts } = batch;
    const chunk = index - batch.firstChunk;
    for (let axis = 0; axis < 3; axis++) {
      const cell = cellOf(chunkBounds[chunk * 6 + axis]);
      words[at + axis] = cell;
      floats[at + 4 + axis] = chunkBounds[chunk * 6 + axis] - cell * L.CELL_SIZE;
      floats[at + 8 + axis] = chunkBounds[chunk * 6 + 3 + axis] - cell * L.CELL_SIZE;
    }
    const [first, end] = [chunkStarts[chunk], chunkStarts[chunk + 1]];
    const flags = (words[at + 3] = this.flags[index] = flagsOf(batch, chunk));
    words[at + 7] = batch.firstSlot + first;
    words[at + 11] = end - first;
    const faces = flags & L.IN_OPAQUE ? this.gpu.geometries.faces(batch) : null;
    this.triangles[index] =
      (faces?.starts ? faces.starts[end] - faces.starts[first] : (faces?.indexCount ?? 0) * (end - first)) / 3;
    this.partCounts[index] = end - first;
  }
}

/** Writes those of a batch's slots that lie within `start..end` of the table. */
function writeSlots({ shapes }: ObjectTable, batch: Batch, start: number, end: number, { words, floats }: Words): void {
  const { rows, firstSlot, traits } = batch;
  const last = Math.min(end, firstSlot + rows.length);
  for (let index = Math.max(start, firstSlot); index < last; index++) {
    const at = (index - start) * L.SLOT_TEXELS * 4;
    const row = (words[at + 3] = rows[index - firstSlot]);
    const shape = shapes[row];
    for (let axis = 0; axis < 3; axis++) {
      const low = shape ? shape.slab[shape.boundsAt + axis] : 0;
      const high = shape ? shape.slab[shape.boundsAt + axis + 3] : 0;
      floats[at + axis] = (high + low) / 2;
      floats[at + 4 + axis] = (high - low) / 2;
    }
    words[at + 7] = traits.shape ? 1 : (shape?.indices.length ?? 0);
  }
}

function flagsOf({ traits, chunkAny, chunkAll }: Batch, chunk: number): number {
  // A stroke is wider than its box, and is not culled.
  if (traits.topology !== "triangles") return 0;
  return (
    (chunkAny[chunk] & (L.IN_OPAQUE | L.IN_EDGES)) |
    (chunkAll[chunk] & L.IS_CLIPPABLE) |
    (isUnbounded(traits) ? 0 : L.CHUNK_IS_BOUNDED)
  );
}

function countBits(word: number): number {
  if (word === 0xffffffff) return 32;
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}
