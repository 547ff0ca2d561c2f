import type { BindGroup, BindGroupLayout, Buffer, Resource } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import type { Gpu } from "../gpu";
import { UNIFORM } from "../layouts";
import { Cache } from "../mirror/cache";
import { type Drawable, bufferOf } from "../mirror/drawable";

export const STORAGE = { type: "storage" } as const;
export const READ_STORAGE = { type: "read-only-storage" } as const;
export const GATHER_GROUP: BindGroupLayout = [UNIFORM, READ_STORAGE, READ_STORAGE, STORAGE];

/** Where the indices, or the instances, of a batch's chosen parts are copied together. */
interface Gathering extends Resource {
  list: Buffer;
  group: BindGroup;
  /** Where the batch's chunks are, as a uniform. */
  entry: Buffer;
  /** What it was made for. */
  starts: Uint32Array | null;
}

/** The gatherings of one form of the batches: their faces, or their edges. */
export class Gatherings extends Cache<Batch, Gathering> {
  constructor(private readonly gpu: Gpu) {
    super();
  }

  /** Makes sure that a batch has one that fits what it draws now. */
  provide(batch: Batch, { starts }: Drawable): void {
    if (this.get(batch)?.starts === starts) return;
    const { device, geometries } = this.gpu;
    const firsts = starts ?? new Uint32Array(batch.rows.length + 1).map((_, slot) => slot);
    const size = Math.max(1, firsts[batch.rows.length]) * 4;
    const list = device.createBuffer({ label: "gathered", size, usage: [starts ? "index" : "vertex", "storage"] });
    const entry = bufferOf(device, "batch", ["uniform"], Uint32Array.from(entryOf(batch)));
    const table = bufferOf(device, "starts", ["storage"], firsts);
    const group = device.createBindGroup(GATHER_GROUP, [entry, table, geometries.faces(batch).list, list]);
    const destroy = (): void => [list, entry, table].forEach((buffer) => buffer.destroy());
    this.drop(batch);
    this.set(batch, { list, group, entry, starts, destroy });
  }

  /** Call when the store's batches have changed, and so have been numbered anew. */
  renumber(): void {
    const { device, store } = this.gpu;
    this.keepOnly(new Set(store.batching.batches));
    for (const [batch, { entry }] of this) device.writeBuffer(entry, 0, Uint32Array.from(entryOf(batch)));
  }
}

/** The `Batch` of wgsl/cull.wgsl, but for its last word. */
export function entryOf({ firstChunk, chunkCount, traits }: Batch): number[] {
  return [firstChunk, chunkCount, traits.shape?.indices.length ?? 0, 0];
}
