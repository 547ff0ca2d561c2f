import type { LoadContext } from "../load-context";
import { pacedLoop } from "../parts/paced-loop";
import { colorsOf } from "./colors";
import type { Table } from "./tables";
import type { PlyArrays, Vertices } from "./vertices";

/** The lines of an "edge" element. */
export async function linesOf(context: LoadContext, vertices: Vertices, table: Table): Promise<PlyArrays | undefined> {
  const ends = table.values("vertex1", "vertex2");
  if (!ends) return void context.warn('its edges lack "vertex1" and "vertex2", and are left out');
  const sources = new Uint32Array(table.count * 2);
  const indices = new Uint32Array(sources.length);
  const copyColor = await colorsOf(context, table);
  const colors = copyColor && new Float32Array(sources.length * 4);
  await pacedLoop(context, sources.length, (at) => {
    const edge = at >> 1;
    vertices.check(ends[at & 1][edge], "edge", edge);
    sources[at] = ends[at & 1][edge];
    indices[at] = at;
    if (colors) copyColor(edge, colors, at);
  });
  const arrays = await vertices.toArrays(sources, indices);
  return { ...arrays, primitive: "lines", colors: colors ?? arrays.colors };
}
