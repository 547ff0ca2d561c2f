import type { Store } from "../store/store";
import type { SectionPlane } from "./plane";
import { type Region, thicknessOf, trianglesOf } from "./regions";
import { joinExtents } from "./rings";
import { sectionOf } from "./section";

/** The faces that fill a plane's cuts, ready to draw. */
export interface Caps {
  /** A point on the plane, near the cuts. */
  origin: Float64Array;
  /** `x, y, z` from the origin. */
  positions: Float32Array;
  /** The row of each vertex, which gives its colour and its pick. */
  rows: Uint32Array;
  /** Larger cuts first, as later ones are drawn over earlier. */
  triangles: Uint32Array;
  /** Pairs of vertices, round each cut and its holes. */
  outlines: Uint32Array;
  /** For each pair, about how thick its region is. */
  outlineWidths: Float32Array;
}

const built = new WeakMap<readonly Region[], { drawn: readonly Region[]; caps: Caps }>();

/**
 * The caps of a plane, whatever other planes cut away. It is the same object for as long as they stay the same.
 * Parts that a custom shader moves have none, since only the GPU knows where those are.
 *
 * @param plane `[a, b, c, d]` in the world, with a unit normal, positive on the side that is cut away.
 */
export function capsOf(store: Store, plane: ArrayLike<number>): Caps {
  const section = sectionOf(store, plane);
  const drawn = section.regions.filter(({ row }) => !store.objects.surface(row).variant.custom?.movesVertices);
  const known = built.get(section.regions);
  const isSame = known?.drawn.length === drawn.length && known.drawn.every((region, i) => region === drawn[i]);
  const caps = isSame ? known.caps : build(drawn, section.plane);
  built.set(section.regions, { drawn, caps });
  return caps;
}

function build(regions: readonly Region[], plane: SectionPlane): Caps {
  const extent = regions.length > 0 ? regions.map((region) => region.extent).reduce(joinExtents) : [0, 0, 0, 0];
  const [centerX, centerY] = [(extent[0] + extent[2]) / 2, (extent[1] + extent[3]) / 2];
  let vertexCount = 0;
  let indexCount = 0;
  for (const region of regions) {
    for (const ring of region.rings) vertexCount += ring.length / 2;
    indexCount += trianglesOf(region).length;
  }
  const caps: Caps = {
    origin: plane.toWorld(centerX, centerY),
    positions: new Float32Array(vertexCount * 3),
    rows: new Uint32Array(vertexCount),
    triangles: new Uint32Array(indexCount),
    outlines: new Uint32Array(vertexCount * 2),
    outlineWidths: new Float32Array(vertexCount),
  };
  const { xAxis, yAxis } = plane;
  let vertex = 0;
  let index = 0;
  for (const region of regions) {
    for (const corner of trianglesOf(region)) caps.triangles[index++] = vertex + corner;
    const thickness = thicknessOf(region);
    for (const ring of region.rings) {
      const first = vertex;
      for (let i = 0; i < ring.length; i += 2, vertex++) {
        for (let axis = 0; axis < 3; axis++)
          caps.positions[vertex * 3 + axis] = (ring[i] - centerX) * xAxis[axis] + (ring[i + 1] - centerY) * yAxis[axis];
        caps.rows[vertex] = region.row;
        caps.outlines[vertex * 2] = vertex;
        caps.outlines[vertex * 2 + 1] = i + 2 < ring.length ? vertex + 1 : first;
        caps.outlineWidths[vertex] = thickness;
      }
    }
  }
  return caps;
}
