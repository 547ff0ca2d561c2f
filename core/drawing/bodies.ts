import { emptyBox, farthestAlong, growBox, transformBox } from "../math/bounds";
import { type Region, trianglesOf } from "../section/regions";
import { type Path, extentOf } from "../section/rings";
import { roundingOf } from "../section/slice";
import type { ObjectTable } from "../store/object-table";
import type { Plane } from "./half-spaces";
import { type EdgeCache, edgesSeen } from "./shape-edges";
import type { View } from "./view";

/** Points this many roundings apart are taken as one. */
export const ROUNDINGS = 4;

/** Something whose edges may show, and whose triangles may hide those of others. It is in the view's coordinates. */
export interface Body {
  row: number;
  box: ArrayLike<number>;
  tolerance: number;
  /** The planes that cut some of it away. */
  planes: readonly Plane[];
  triangles: ArrayLike<number>;
  /** Made on demand, since most bodies are found to be hidden by their box alone. */
  points(): Float64Array;
  /** Pairs of points. */
  edges(points: Float64Array): ArrayLike<number>;
}

/** A row as it stands now. The scene may change while it is being drawn. */
export function bodyOfRow(objects: ObjectTable, row: number, view: View, cache: EdgeCache): Body {
  const shape = objects.shape(row);
  const column = (i: number): number[] => view.turn(objects.axes.subarray(row * 9 + i * 3));
  const m = [...column(0), ...column(1), ...column(2), ...view.place(objects.translations.subarray(row * 3))];
  const box = [0, 0, 0, 0, 0, 0];
  transformBox(box, 0, shape.slab, shape.boundsAt, m);
  const rounding = roundingOf(objects, row);
  const tolerance = rounding * ROUNDINGS;
  return {
    row,
    box,
    tolerance,
    planes: view.bounds(rounding).filter((plane) => farthestAlong(plane, 0, box, 0) > 0),
    triangles: shape.topology === "triangles" ? shape.indices : [],
    points() {
      const { positions: p } = shape;
      const points = new Float64Array(p.length);
      for (let at = 0; at < p.length; at += 3) {
        for (let i = 0; i < 3; i++)
          points[at + i] = m[i] * p[at] + m[i + 3] * p[at + 1] + m[i + 6] * p[at + 2] + m[i + 9];
      }
      return points;
    },
    edges: (points) => edgesSeen(cache.of(shape), shape.indices, points, 2 * tolerance),
  };
}

/**
 * The face that fills a cut.
 *
 * @param place Takes a point of the region's plane to the view.
 */
export function bodyOfRegion(
  region: Region,
  place: (x: number, y: number) => number[],
  planes: readonly Plane[],
  tolerance: number,
): Body {
  const points: number[] = [];
  const edges: number[] = [];
  const box = emptyBox();
  for (const ring of region.rings) {
    const first = points.length / 3;
    for (let i = 0; i < ring.length; i += 2) {
      const point = place(ring[i], ring[i + 1]);
      points.push(...point);
      growBox(box, 0, [...point, ...point], 0);
      edges.push(first + i / 2, first + ((i + 2) % ring.length) / 2);
    }
  }
  const triangles = trianglesOf(region);
  return {
    row: region.row,
    box,
    tolerance,
    planes,
    triangles,
    points: () => Float64Array.from(points),
    edges: () => edges,
  };
}

/** A line in the view's own plane. */
export function bodyOfPath(row: number, path: Path, planes: readonly Plane[], tolerance: number): Body {
  const [left, bottom, right, top] = extentOf(path);
  const count = path.length / 2;
  return {
    row,
    box: [left, bottom, 0, right, top, 0],
    tolerance,
    planes,
    triangles: [],
    points: () => Float64Array.from(path.flatMap((value, i) => (i % 2 ? [value, 0] : value))),
    edges: () => Array.from({ length: (count - 1) * 2 }, (_, i) => (i + 1) >> 1),
  };
}
