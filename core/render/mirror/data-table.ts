import type { Device, Texture } from "../../../backends/device";
import { ROWS_PER_LINE } from "../../store/layout";
import type { DirtyRows } from "../../store/rows";
import { type Words, scratch } from "./scratch";

/** Writes one row of a table, starting at a word. */
export type RowWriter = (row: number, into: Words, at: number) => void;

/** A table as a texture, which a vertex shader can read on both backends. Only the rows that changed are sent. */
export class DataTable {
  private current: Texture | null = null;

  constructor(
    private readonly device: Device,
    private readonly label: string,
    private readonly format: "rgba32float" | "rgba32uint",
    private readonly texelsPerRow: number,
    private readonly writeRow: RowWriter,
  ) {}

  get texture(): Texture {
    return this.current as Texture;
  }

  /** @param end One more than the highest row in use. */
  sync(dirty: DirtyRows, end: number, capacity: number): void {
    const height = Math.max(1, Math.ceil(capacity / ROWS_PER_LINE));
    if (this.current?.height === height) return dirty.drain((start, stop) => this.upload(start, stop));
    const { label, format } = this;
    this.destroy();
    this.current = this.device.createTexture({ label, format, width: ROWS_PER_LINE * this.texelsPerRow, height });
    dirty.drain();
    const rows = Math.min(end, capacity);
    for (let start = 0; start < rows; start += ROWS_PER_LINE) this.upload(start, Math.min(rows, start + ROWS_PER_LINE));
  }

  destroy(): void {
    this.current?.destroy();
    this.current = null;
  }

  private upload(start: number, end: number): void {
    const { texelsPerRow } = this;
    const width = (end - start) * texelsPerRow;
    const data = scratch(width * 4);
    for (let row = start; row < end; row++) this.writeRow(row, data, (row - start) * texelsPerRow * 4);
    const region = {
      x: (start % ROWS_PER_LINE) * texelsPerRow,
      y: Math.floor(start / ROWS_PER_LINE),
      width,
      height: 1,
    };
    this.device.writeTexture(this.texture, region, this.format === "rgba32float" ? data.floats : data.words);
  }
}
