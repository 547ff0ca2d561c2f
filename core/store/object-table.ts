import type { Batch } from "./batch";
import type { Block } from "./block";
import { FACES_CAMERA, STYLE_COUNT, TURNS_TO_CAMERA } from "./layout";
import type { Surface } from "./material-table";
import { DirtyRows, RowLinks, RowPool, resized } from "./rows";
import type { Bounded, Shape } from "./shape";

/** The columns that hold every mesh, a row each. Row 0 is in no pass: it stands in for a part that has gone. */
export class ObjectTable {
  /** World from shape: three columns, as exact as the GPU has them, and a translation. */
  axes = new Float32Array(0);
  translations = new Float64Array(0);
  /** World boxes. */
  bounds = new Float64Array(0);
  /** The switches as set, and the flags that follow from them. */
  states = new Uint16Array(0);
  flags = new Uint16Array(0);
  /** A colour and an opacity, as four half floats in two words. Only those of a tinted row count. */
  tints = new Uint32Array(0);
  /** Rows of the material table, or 0 for the scene's default. Null until a row has a style of its own. */
  styles: Uint32Array | null = null;
  layers = new Float32Array(0);
  /** How it follows the camera, if at all. */
  placements = new Uint8Array(0);
  /** Its index in its batch. */
  slots = new Uint32Array(0);
  readonly batches: (Batch | null)[] = [null];
  /** Null for a row of a block, as is its owner. */
  readonly shapes: (Shape | null)[] = [null];
  readonly surfaces: (Surface | null)[] = [null];
  /** The API object that a row stands for. */
  readonly owners: unknown[] = [null];

  /** The block that a row belongs to, and which of its parts it is. Null until there has been one. */
  blockRows: { blocks: (Block | null)[]; parts: Uint32Array } | null = null;

  readonly defaultStyles = new Uint32Array(STYLE_COUNT);
  readonly byShape = new RowLinks();
  readonly bySurface = new RowLinks();
  readonly dirtyMatrices = new DirtyRows();
  readonly dirtyStates = new DirtyRows();
  readonly dirtyLooks = new DirtyRows();

  readonly rows = new RowPool((capacity) => {
    this.axes = resized(this.axes, capacity * 9);
    this.translations = resized(this.translations, capacity * 3);
    this.bounds = resized(this.bounds, capacity * 6);
    this.states = resized(this.states, capacity);
    this.flags = resized(this.flags, capacity);
    this.tints = resized(this.tints, capacity * 2);
    this.styles &&= resized(this.styles, capacity * STYLE_COUNT);
    this.layers = resized(this.layers, capacity);
    this.placements = resized(this.placements, capacity);
    this.slots = resized(this.slots, capacity);
    if (this.blockRows) this.blockRows.parts = resized(this.blockRows.parts, capacity);
    this.byShape.resize(capacity);
    this.bySurface.resize(capacity);
  });

  shape(row: number): Shape {
    return (this.shapes[row] ?? this.blockRows?.blocks[row]?.shapeOf(this.blockRows.parts[row])) as Shape;
  }

  /** Where a row's shape lies. It makes no Shape for a block's row, and is valid until the next call. */
  bounded(row: number): Bounded {
    return (this.shapes[row] ?? this.blockRows?.blocks[row]?.boundedOf(this.blockRows.parts[row])) as Bounded;
  }

  /** The API object that a row stands for, or null if the row is free. */
  owner(row: number): unknown {
    return this.owners[row] ?? this.blockRows?.blocks[row]?.ownerOf(this.blockRows.parts[row]) ?? null;
  }

  surface(row: number): Surface {
    return this.surfaces[row] as Surface;
  }

  setBlock(row: number, block: Block | null, part: number): void {
    const { blocks, parts } = (this.blockRows ??= { blocks: [], parts: new Uint32Array(this.rows.capacity) });
    while (blocks.length < row) blocks.push(null);
    blocks[row] = block;
    parts[row] = part;
  }

  /** Takes a row, which draws nothing. */
  take(): number {
    const row = this.rows.take();
    this.owners[row] = this.batches[row] = this.shapes[row] = this.surfaces[row] = null;
    this.layers[row] = this.placements[row] = this.states[row] = 0;
    this.clearStyles(row);
    return row;
  }

  style(row: number, slot: number): number {
    return this.styles?.[row * STYLE_COUNT + slot] || this.defaultStyles[slot];
  }

  setStyle(row: number, slot: number, style: number): void {
    if (style) this.styles ??= new Uint32Array(this.rows.capacity * STYLE_COUNT);
    if (this.styles) this.styles[row * STYLE_COUNT + slot] = style;
    this.dirtyLooks.add(row);
  }

  clearStyles(row: number): void {
    this.styles?.fill(0, row * STYLE_COUNT, (row + 1) * STYLE_COUNT);
    this.dirtyLooks.add(row);
  }

  /** How much its matrix stretches the axis that it stretches most. */
  scaleOf(row: number): number {
    const m = this.axes;
    let square = 0;
    for (let at = row * 9; at < row * 9 + 9; at += 3)
      square = Math.max(square, m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2]);
    return Math.sqrt(square);
  }

  /** Whether its matrix turns the winding of its triangles over. A billboard takes no more than a position from it. */
  isMirrored(row: number): boolean {
    const m = this.axes;
    const at = row * 9;
    const determinant =
      m[at] * (m[at + 4] * m[at + 8] - m[at + 5] * m[at + 7]) -
      m[at + 3] * (m[at + 1] * m[at + 8] - m[at + 2] * m[at + 7]) +
      m[at + 6] * (m[at + 1] * m[at + 5] - m[at + 2] * m[at + 4]);
    return determinant < 0 && !(this.placements[row] & (FACES_CAMERA | TURNS_TO_CAMERA));
  }
}
