import type { Device, Texture } from "../../../backends/device";
import { ROWS_PER_LINE } from "../../store/layout";
import type { DirtyRows } from "../../store/rows";
import { type Words, scratch } from "./scratch";

/** Whole lines that follow each other are sent together, up to this many rows. */
const MOST_ROWS = ROWS_PER_LINE * 16;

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
    private readonly write: RowWriter,
  ) {}

  get texture(): Texture {
    return this.current as Texture;
  }

  /** The rows that it has room for: whole lines. */
  get capacity(): number {
    return (this.current?.height ?? 0) * ROWS_PER_LINE;
  }

  /** @param end One more than the highest row in use. */
  reserve(dirty: DirtyRows, end: number): void {
    if (end <= this.capacity) return;
    const { label, format } = this;
    // One that has had to grow may well grow again.
    const height = Math.ceil((end * (this.current ? 1.3 : 1)) / ROWS_PER_LINE);
    this.destroy();
    this.current = this.device.createTexture({ label, format, width: ROWS_PER_LINE * this.texelsPerRow, height });
    dirty.addAll(0, end);
  }

  sync(dirty: DirtyRows, end: number): void {
    this.reserve(dirty, end);
    if (!dirty.isClean) this.uploadAll(dirty, end);
  }

  destroy(): void {
    this.current?.destroy();
    this.current = null;
  }

  private uploadAll(dirty: DirtyRows, rowCount: number): void {
    let linesStart = 0;
    let linesEnd = 0;
    dirty.drain((start, dirtyEnd) => {
      const end = Math.min(dirtyEnd, rowCount);
      const line = start - (start % ROWS_PER_LINE);
      if ((end - start) * 8 < ROWS_PER_LINE * 7 || line + ROWS_PER_LINE > rowCount) return this.upload(start, end);
      if (line !== linesEnd || linesEnd - linesStart === MOST_ROWS) {
        this.upload(linesStart, linesEnd);
        linesStart = line;
      }
      linesEnd = line + ROWS_PER_LINE;
    });
    this.upload(linesStart, linesEnd);
  }

  /** Sends a span within a line, or whole lines. */
  private upload(start: number, end: number): void {
    if (start >= end) return;
    const { texelsPerRow } = this;
    const data = scratch((end - start) * texelsPerRow * 4);
    this.write(start, end, data);
    const region = {
      x: (start % ROWS_PER_LINE) * texelsPerRow,
      y: Math.floor(start / ROWS_PER_LINE),
      width: Math.min(end - start, ROWS_PER_LINE) * texelsPerRow,
      height: Math.ceil((end - start) / ROWS_PER_LINE),
    };
    this.device.writeTexture(this.texture, region, this.format === "rgba32float" ? data.floats : data.words);
  }
}
