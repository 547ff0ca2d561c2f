import type { GeometryArrays } from "../../geometry/geometry-arrays";
import type { LoadContext } from "../load-context";
import { pacedLoop } from "../parts/paced-loop";
import { LINEAR } from "../parts/surfaces";
import { TripleIndex } from "../parts/triple-index";
import { smoothNormals } from "./smooth-normals";
import type { Solid } from "./solid";

/** The triangles of a solid that make one mesh. */
export interface Run {
  solid: Solid;
  first: number;
  count: number;
  /** Whether they differ in colour, so that the vertices must carry it. */
  isMotley: boolean;
}

/**
 * Joins the corners that agree in all that they carry. STL repeats a vertex for each of its triangles, six times or so.
 *
 * @param smoothAngle In degrees. Without it there are no normals, and faces are shaded flat.
 */
export async function weld(context: LoadContext, run: Run, smoothAngle: number | undefined): Promise<GeometryArrays> {
  const { solid, first, count } = run;
  context.reserveGeometry(0, count * 3);
  const indices = new Uint32Array(count * 3);
  const points = new TripleIndex(indices.length);
  await pacedLoop(context, count, (triangle) => {
    for (let i = 0; i < 3; i++) {
      indices[triangle * 3 + i] = points.indexOf(
        solid.coordinate(first + triangle, i * 3),
        solid.coordinate(first + triangle, i * 3 + 1),
        solid.coordinate(first + triangle, i * 3 + 2),
      );
    }
  });
  const welded = points.triples.values;
  const colorOf = run.isMotley ? solid.colorOf : undefined;
  context.reserveGeometry(points.size, 0);
  if (smoothAngle === undefined && !colorOf) return { positions: welded, indices };

  const cornerNormals = smoothAngle === undefined ? null : await smoothNormals(context, welded, indices, smoothAngle);
  const directions = new TripleIndex(cornerNormals ? indices.length : 0);
  const vertices = new TripleIndex(indices.length);
  await pacedLoop(context, indices.length, (corner) => {
    const at = corner * 3;
    const direction = cornerNormals
      ? directions.indexOf(cornerNormals[at], cornerNormals[at + 1], cornerNormals[at + 2])
      : 0;
    indices[corner] = vertices.indexOf(indices[corner], direction, colorOf?.(first + Math.floor(corner / 3)) ?? 0);
  });

  context.reserveGeometry(vertices.size - points.size, 0);
  const positions = new Float64Array(vertices.size * 3);
  const normals = cornerNormals && new Float32Array(vertices.size * 3);
  const colors = colorOf && new Float32Array(vertices.size * 4).fill(1);
  const keys = vertices.triples.data;
  await pacedLoop(context, vertices.size, (vertex) => {
    const at = vertex * 3;
    for (let i = 0; i < 3; i++) {
      positions[at + i] = welded[keys[at] * 3 + i];
      if (normals) normals[at + i] = directions.triples.data[keys[at + 1] * 3 + i];
      if (colors) colors[vertex * 4 + i] = LINEAR[(keys[at + 2] >> (16 - i * 8)) & 255];
    }
  });
  return { positions, normals, colors, indices };
}
