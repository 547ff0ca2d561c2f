import type { LoadContext } from "../load-context";
import { addAreaNormal, angleAt, normalizeAt } from "../parts/corners";
import { pacedLoop } from "../parts/paced-loop";

/** More faces than this meet only at the hub of a fan, where a sample of them keeps the work linear. */
const MOST_NEIGHBOURS = 64;

/**
 * A normal for each corner: the mean of the faces at its vertex that lie within `degrees` of its own.
 *
 * @param indices Of triangles whose vertices have been welded.
 */
export async function smoothNormals(
  context: LoadContext,
  positions: Float64Array,
  indices: Uint32Array,
  degrees: number,
): Promise<Float32Array> {
  const faceNormals = new Float32Array(indices.length);
  const weights = new Float32Array(indices.length);
  // The corners at each vertex, as linked lists.
  const firstCorner = new Int32Array(positions.length / 3).fill(-1);
  const nextCorner = new Int32Array(indices.length);
  const normal = new Float64Array(3);
  await pacedLoop(context, indices.length / 3, (triangle) => {
    const at = triangle * 3;
    addAreaNormal(positions, indices[at], indices[at + 1], indices[at + 2], normal.fill(0));
    normalizeAt(normal, 0);
    for (let i = 0; i < 3; i++) {
      const vertex = indices[at + i];
      faceNormals[at + i] = normal[i];
      weights[at + i] = angleAt(positions, vertex, indices[at + ((i + 1) % 3)], indices[at + ((i + 2) % 3)]);
      nextCorner[at + i] = firstCorner[vertex];
      firstCorner[vertex] = at + i;
    }
  });

  const normals = new Float32Array(indices.length * 3);
  const leastCosine = Math.cos((Math.min(degrees, 180) * Math.PI) / 180) - 1e-6;
  const around: number[] = [];
  await pacedLoop(context, firstCorner.length, (vertex) => {
    let count = 0;
    for (let corner = firstCorner[vertex]; corner >= 0; corner = nextCorner[corner]) around[count++] = corner;
    const stride = Math.ceil(count / MOST_NEIGHBOURS);
    for (let i = 0; i < count; i++) {
      const own = around[i] - (around[i] % 3);
      const at = around[i] * 3;
      for (let j = i % stride; j < count; j += stride) {
        const other = around[j] - (around[j] % 3);
        let cosine = 0;
        for (let axis = 0; axis < 3; axis++) cosine += faceNormals[own + axis] * faceNormals[other + axis];
        if (cosine < leastCosine) continue;
        for (let axis = 0; axis < 3; axis++) normals[at + axis] += faceNormals[other + axis] * weights[around[j]];
      }
      if (!normalizeAt(normals, at)) normals[at + 1] = 1;
    }
  });
  return normals;
}
