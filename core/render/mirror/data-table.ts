import type { Device, Texture } from "../../../backends/device";
import type { DirtyRows } from "../../store/rows";
import { type Words, scratch } from "./scratch";

/** Whole lines that follow each other are sent together, up to this many. */
const MOST_LINES = 16;

/** Writes some rows of a table, one after another. */
export type RowWriter = (start: number, end: number, into: Words) => void;

/** A table as a texture, which a vertex shader can read on both backends. Only the rows that changed are sent. */
export class DataTable {
  private current: Texture | null = null;

  constructor(
    private readonly device: Device,
    private readonly label: string,
    private readonly format: "rgba32float" | "rgba32uint",
    private readonly texelsPerRow: number,
    private readonly dirty: DirtyRows,
    private readonly write: RowWriter,
  ) {}

  get texture(): Texture {
    return this.current as Texture;
  }

  /** @param end One more than the highest row in use. */
  sync(end: number): void {
    if (end > (this.current?.height ?? 0) * this.dirty.rowsPerLine) this.grow(end);
    if (!this.dirty.isClean) this.uploadAll(end);
  }

  destroy(): void {
    this.current?.destroy();
    this.current = null;
  }

  private grow(end: number): void {
    const { label, format, dirty } = this;
    const { maxTextureSize } = this.device.features;
    const most = maxTextureSize * dirty.rowsPerLine;
    if (end > most) throw new RangeError(`the ${label} needs ${end} rows, and this device has room for ${most}`);
    // One that has had to grow may well grow again.
    const height = Math.min(maxTextureSize, Math.ceil((end * (this.current ? 1.3 : 1)) / dirty.rowsPerLine));
    this.destroy();
    this.current = this.device.createTexture({ label, format, width: dirty.rowsPerLine * this.texelsPerRow, height });
    dirty.addAll(0, end);
  }

  private uploadAll(rowCount: number): void {
    const { dirty } = this;
    const perLine = dirty.rowsPerLine;
    let linesStart = 0;
    let linesEnd = 0;
    dirty.drain((start, dirtyEnd) => {
      const end = Math.min(dirtyEnd, rowCount);
      const line = start - (start % perLine);
      if ((end - start) * 8 < perLine * 7 || line + perLine > rowCount) return this.upload(start, end);
      if (line !== linesEnd || linesEnd - linesStart === MOST_LINES * perLine) {
        this.upload(linesStart, linesEnd);
        linesStart = line;
      }
      linesEnd = line + perLine;
    });
    this.upload(linesStart, linesEnd);
  }

  /** Sends a span within a line, or whole lines. */
  private upload(start: number, end: number): void {
    if (start >= end) return;
    const { texelsPerRow } = this;
    const perLine = this.dirty.rowsPerLine;
    const data = scratch((end - start) * texelsPerRow * 4);
    this.write(start, end, data);
    const region = {
      x: (start % perLine) * texelsPerRow,
      y: Math.floor(start / perLine),
      width: Math.min(end - start, perLine) * texelsPerRow,
      height: Math.ceil((end - start) / perLine),
    };
    this.device.writeTexture(this.texture, region, this.format === "rgba32float" ? data.floats : data.words);
  }
}
