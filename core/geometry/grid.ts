import { InvalidValue } from "../component/kinds";
import type { Vector } from "../store/types";
import type { SurfaceArrays } from "./shape-options";

export type GridVertex = [position: Vector, normal: Vector, uv: Vector];

export interface Grid {
  columns: number;
  rows: number;
  /** Added to every position. */
  center: Vector;
  /**
   * The triangles of a cell, as its corners: 0 and 1 on its first row, 2 and 3 on the next. Their order decides each
   * triangle's `primIndex`, which saved Pins depend on.
   */
  cell: readonly number[];
  /** Both arguments go from 0 to 1. */
  vertexAt(across: number, down: number): GridVertex;
}

const MAX_CELLS = 2 ** 22;

/** Adds a sheet of triangles that samples a parametric surface. */
export function addGrid(arrays: SurfaceArrays, { columns, rows, center, cell, vertexAt }: Grid): SurfaceArrays {
  if (columns * rows > MAX_CELLS) {
    throw new InvalidValue(`${columns} x ${rows} segments are too many: their product may be ${MAX_CELLS} at most`);
  }
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const first = arrays.positions.length / 3;
      const [position, normal, uv] = vertexAt(column / columns, row / rows);
      for (let axis = 0; axis < 3; axis++) {
        arrays.positions.push(center[axis] + position[axis]);
        arrays.normals.push(normal[axis]);
      }
      arrays.uv.push(uv[0], uv[1]);
      if (row === rows || column === columns) continue;
      for (const corner of cell) arrays.indices.push(first + (corner & 1) + (corner >> 1) * (columns + 1));
    }
  }
  return arrays;
}

/** The cosine and sine of a fraction of a turn. Whole turns give the same numbers exactly, so that seams close. */
export function onCircle(turns: number): [cos: number, sin: number] {
  const angle = (turns % 1) * 2 * Math.PI;
  return [Math.cos(angle), Math.sin(angle)];
}
