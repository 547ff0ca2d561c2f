import { mulMat4 } from "../math/matrix";
import type { Mesh } from "../objects/mesh";

/** Triangles with their corners in one list. A line or a point is a triangle whose corners coincide. */
export interface Surface {
  positions: Float64Array;
  indices: Uint32Array;
}

/** Writes some positions, moved by an affine matrix, into `dest` from `at`. */
export function place(m: ArrayLike<number>, from: ArrayLike<number>, dest: Float64Array, at = 0): Float64Array {
  for (let i = 0; i < from.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      dest[at + i + axis] = m[axis] * from[i] + m[4 + axis] * from[i + 1] + m[8 + axis] * from[i + 2] + m[12 + axis];
    }
  }
  return dest;
}

const CORNERS = { triangles: 3, lines: 2, points: 1 };

/** The surface of some meshes, which must be in the store at full detail. */
export function surfaceOf(meshes: readonly Mesh[], modelFromWorld: Float64Array): Surface {
  const stored = meshes.flatMap(({ _row: row, scene }) => (row ? [{ row, table: scene.store.objects }] : []));
  const shapes = stored.map(({ row, table }) => table.shape(row));
  const positions = new Float64Array(shapes.reduce((sum, shape) => sum + shape.vertexCount * 3, 0));
  const indices = new Uint32Array(
    shapes.reduce((sum, shape) => sum + (3 * shape.indices.length) / CORNERS[shape.topology], 0),
  );
  let [firstVertex, next] = [0, 0];
  for (const [index, { row, table }] of stored.entries()) {
    const shape = shapes[index];
    const matrix = new Float64Array(16);
    for (let column = 0; column < 3; column++)
      matrix.set(table.axes.subarray(row * 9 + column * 3, row * 9 + column * 3 + 3), column * 4);
    matrix.set([...table.translations.subarray(row * 3, row * 3 + 3), 1], 12);
    place(mulMat4(modelFromWorld, matrix, new Float64Array(16)), shape.positions, positions, firstVertex * 3);
    const corners = CORNERS[shape.topology];
    for (let i = 0; i < shape.indices.length; i += corners) {
      for (let k = 0; k < 3; k++) indices[next++] = firstVertex + shape.indices[i + Math.min(k, corners - 1)];
    }
    firstVertex += shape.vertexCount;
  }
  return { positions, indices };
}
