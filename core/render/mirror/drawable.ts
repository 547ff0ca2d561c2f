import type { Buffer, BufferUsage, Device, RenderPass } from "../../../backends/device";

/** One form of a batch on the GPU: its faces, or a kind of its strokes. */
export interface Drawable {
  /** Of a pooled batch: the first index of each slot, then the number of indices. Null for an instanced one. */
  readonly starts: Uint32Array | null;
  /** Of an instanced batch: the indices of one instance. */
  readonly indexCount: number;
  /** @param list Stands in for its indices, or else for the rows of its instances, when culling has thinned those out. */
  bind(pass: RenderPass, list?: Buffer): void;
}

export function bufferOf(device: Device, label: string, usage: readonly BufferUsage[], data: ArrayBufferView): Buffer {
  const buffer = device.createBuffer({ label, size: Math.max(4, data.byteLength), usage });
  if (data.byteLength > 0) device.writeBuffer(buffer, 0, data);
  return buffer;
}

/** The running total of a count over a batch's slots, starting at 0. Slots that are vacant count for nothing. */
export function runningTotal(rows: Uint32Array, countOf: (row: number) => number): Uint32Array {
  const totals = new Uint32Array(rows.length + 1);
  for (let slot = 0; slot < rows.length; slot++) totals[slot + 1] = totals[slot] + (rows[slot] && countOf(rows[slot]));
  return totals;
}
