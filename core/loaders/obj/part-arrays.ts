import type { GeometryArrays } from "../../geometry/geometry-arrays";
import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { pacedLoop } from "../parts/paced-loop";
import { toLinear } from "../parts/surfaces";
import { TripleIndex } from "../parts/triple-index";
import type { Faces } from "./faces";
import { NONE, type ObjFile, type Part } from "./obj-file";

/** What the corners of a part have between them. */
async function survey(context: LoadContext, file: ObjFile, { elements, primitive }: Part) {
  const { corners, starts, colors } = file;
  const found = { cornerCount: 0, hasColors: false, hasUv: false, hasNormals: false };
  await pacedLoop(context, elements.length, (i) => {
    for (let at = starts.data[elements[i]]; at < starts.data[elements[i] + 1]; at += 3) {
      const color = corners.data[at] * 3;
      found.cornerCount++;
      found.hasColors ||= color < colors.length && colors.data[color] !== NONE;
      found.hasUv ||= corners.data[at + 1] !== NONE && file.uv.length > 0;
      found.hasNormals ||= corners.data[at + 2] !== NONE && primitive === "triangles";
    }
  });
  return found;
}

/** Gives a part one vertex for each mix of position, texture coordinate and normal that its corners have. */
export async function arraysOf(context: LoadContext, file: ObjFile, faces: Faces, part: Part): Promise<GeometryArrays> {
  const { primitive, elements } = part;
  const { cornerCount, hasColors, hasUv, hasNormals } = await survey(context, file, part);
  const corners = file.corners.data;
  const table = new TripleIndex(cornerCount);
  const indices = new NumberList(Uint32Array, cornerCount);
  const vertices: number[] = [];
  await pacedLoop(context, elements.length, (i) => {
    const element = elements[i];
    const start = file.starts.data[element];
    let flat = NONE;
    if (hasNormals && corners[start + 2] === NONE) {
      const normal = faces.normalOf(element);
      flat = file.normals.length / 3;
      file.normals.push3(normal[0], normal[1], normal[2]);
    }
    let count = 0;
    for (let at = start; at < file.starts.data[element + 1]; at += 3) {
      vertices[count++] = table.indexOf(
        corners[at],
        corners[at + 1],
        hasNormals && flat === NONE ? corners[at + 2] : flat,
      );
    }
    if (primitive === "triangles") return faces.triangulate(element, vertices, count, indices);
    for (let j = 0; j < count; j++) {
      if (primitive === "lines" && j > 1) indices.push(vertices[j - 1]);
      indices.push(vertices[j]);
    }
  });

  context.reserveGeometry(table.size, indices.length);
  const keys = table.triples.data;
  const positions = new Float64Array(table.size * 3);
  const normals = hasNormals ? new Float32Array(table.size * 3) : null;
  const uv = hasUv ? new Float32Array(table.size * 2) : null;
  const colors = hasColors ? new Float32Array(table.size * 4).fill(1) : null;
  await pacedLoop(context, table.size, (vertex) => {
    const position = keys[vertex * 3] * 3;
    const texture = keys[vertex * 3 + 1] * 2;
    const normal = keys[vertex * 3 + 2] * 3;
    const isColored = position < file.colors.length && file.colors.data[position] !== NONE;
    for (let i = 0; i < 3; i++) {
      positions[vertex * 3 + i] = file.positions.data[position + i];
      if (normals) normals[vertex * 3 + i] = file.normals.data[normal + i];
      if (uv && i < 2 && texture >= 0) uv[vertex * 2 + i] = file.uv.data[texture + i];
      if (colors && isColored)
        colors[vertex * 4 + i] = toLinear(Math.min(1, file.colors.data[position + i] / file.colorScale));
    }
  });
  return { primitive, positions, normals, uv, colors, indices: indices.values };
}
