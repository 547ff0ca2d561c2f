import type { GeometryConfig } from "../../geometry/geometry";
import { determinantMat4, normalMat4, projectPoint3, transformVec3 } from "../../math/matrix";
import { normalizeVec3 } from "../../math/vector";
import type { Shape } from "../../store/shape";

/** A shape's arrays with a matrix applied, for a Geometry. */
export function placedArrays(shape: Shape, matrix: Float64Array): GeometryConfig {
  const { topology: primitive, uv, uv2, colors, edgeIndices, edgeThreshold } = shape;
  const moved = (values: Float32Array, stride: number, move: (vector: Float64Array) => unknown): Float64Array => {
    const copy = Float64Array.from(values);
    for (let at = 0; at < copy.length; at += stride) move(copy.subarray(at, at + 3));
    return copy;
  };
  const turn = (by: Float64Array) => (vector: Float64Array) =>
    vector.set(normalizeVec3(transformVec3(by, vector, [0, 0, 0])));
  const isMirrored = primitive === "triangles" && determinantMat4(matrix) < 0;
  return {
    ...{ primitive, uv, uv2, colors, edgeIndices, edgeThreshold },
    positions: moved(shape.positions, 3, (point) => point.set(projectPoint3(matrix, point, new Float64Array(3)))),
    normals: shape.normals && moved(shape.normals, 3, turn(normalMat4(matrix))),
    tangents: shape.tangents && moved(shape.tangents, 4, turn(matrix)),
    indices: isMirrored ? shape.indices.map((_, i, all) => all[i + [0, 1, -1][i % 3]]) : shape.indices,
  };
}
