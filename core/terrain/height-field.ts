import { clamp } from "../math/scalar";

/** The points of a grid from one column and row to another, all four included. */
export interface Region {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A cell's two triangles, as steps in column and row from its first point. Both face +Y. */
// prettier-ignore
export const CELL_TRIANGLES = [
  [[0, 0], [0, 1], [1, 0]],
  [[1, 0], [0, 1], [1, 1]],
] as const;

/** Heights at the corners of square cells. Columns run along X and rows along Z, and the middle is at the origin. */
export class HeightField {
  /** Row by row. */
  readonly heights: Float32Array;

  constructor(
    readonly columns: number,
    readonly rows: number,
    readonly cellSize: number,
  ) {
    this.heights = new Float32Array((columns + 1) * (rows + 1));
  }

  xOf(column: number): number {
    return (column - this.columns / 2) * this.cellSize;
  }

  zOf(row: number): number {
    return (row - this.rows / 2) * this.cellSize;
  }

  columnAt(x: number): number {
    return x / this.cellSize + this.columns / 2;
  }

  rowAt(z: number): number {
    return z / this.cellSize + this.rows / 2;
  }

  indexOf(column: number, row: number): number {
    return row * (this.columns + 1) + column;
  }

  get(column: number, row: number): number {
    return this.heights[this.indexOf(column, row)];
  }

  /** The part of a region that lies in the field. */
  crop({ left, top, right, bottom }: Region): Region {
    const { max, min } = Math;
    return { left: max(left, 0), top: max(top, 0), right: min(right, this.columns), bottom: min(bottom, this.rows) };
  }

  /** With a margin for rounding, so that the rim is within. */
  contains(x: number, z: number): boolean {
    const reach = (this.cellSize / 2) * (1 + 1e-9);
    return Math.abs(x) <= this.columns * reach && Math.abs(z) <= this.rows * reach;
  }

  /** The height on the triangle that lies over a place. Beyond the rim, it is that of the nearest place within. */
  heightAt(x: number, z: number): number {
    const across = clamp(this.columnAt(x), 0, this.columns);
    const down = clamp(this.rowAt(z), 0, this.rows);
    const column = Math.min(Math.floor(across), this.columns - 1);
    const row = Math.min(Math.floor(down), this.rows - 1);
    const [u, v] = [across - column, down - row];
    const [right, below] = [this.get(column + 1, row), this.get(column, row + 1)];
    return u + v <= 1
      ? (1 - u - v) * this.get(column, row) + u * right + v * below
      : (u + v - 1) * this.get(column + 1, row + 1) + (1 - v) * right + (1 - u) * below;
  }

  /** Writes a point's normal. It comes from the point's neighbours in the whole field, so tiles show no seams. */
  writeNormal(column: number, row: number, normals: Float32Array, at: number): void {
    const left = Math.max(column - 1, 0);
    const right = Math.min(column + 1, this.columns);
    const top = Math.max(row - 1, 0);
    const bottom = Math.min(row + 1, this.rows);
    const x = (this.get(left, row) - this.get(right, row)) / ((right - left) * this.cellSize);
    const z = (this.get(column, top) - this.get(column, bottom)) / ((bottom - top) * this.cellSize);
    const length = Math.sqrt(x * x + 1 + z * z);
    normals[at] = x / length;
    normals[at + 1] = 1 / length;
    normals[at + 2] = z / length;
  }
}
