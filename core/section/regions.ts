import earcut from "earcut";
import type { Loop } from "./contours";
import { type Extent, type Path, cornersOf, encloses, extentOf, holdsExtent, isConvex, joinExtents } from "./rings";
import { perimeterOf, reversed, signedArea, visitOverlaps } from "./rings";
import { unite } from "./union";

/** One connected piece of a part's cut, in the plane's coordinates. */
export interface Region {
  row: number;
  /** Its outside, anticlockwise, and then its holes, clockwise. Every point is a corner. */
  rings: Path[];
  /** Without the holes. */
  area: number;
  extent: Extent;
  /** Indices of the rings' points, made by `trianglesOf`. */
  triangles: number[] | null;
}

/** What the loops of one part enclose. */
export function regionsOf(row: number, loops: Loop[]): Region[] {
  const tolerance = loops.reduce((most, loop) => Math.max(most, loop.tolerance), 0);
  return clustersOf(loops, tolerance).flatMap((cluster) => {
    const [{ path, area, extent }] = cluster;
    if (cluster.length > 1 || !isConvex(path)) return nest(row, outlineOf(cluster, tolerance), tolerance);
    return { row, rings: [area > 0 ? path : reversed(path)], area: Math.abs(area), extent, triangles: null };
  });
}

/** What lies of a region inside an anticlockwise ring. */
export function cropRegion({ row, rings }: Region, window: Path, tolerance: number): Region[] {
  return nest(
    row,
    unite([...rings, window], tolerance, (winding) => winding === 2),
    tolerance,
  );
}

export function trianglesOf(region: Region): number[] {
  const { rings } = region;
  let count = 0;
  const holeStarts = rings.slice(0, -1).map((ring) => (count += ring.length / 2));
  return (region.triangles ??= earcut(rings.length > 1 ? rings.flat() : rings[0], holeStarts));
}

export function covers({ rings, extent }: Region, x: number, y: number): boolean {
  return holdsExtent(extent, [x, y, x, y]) && rings.every((ring, i) => encloses(ring, x, y) === (i === 0));
}

/** About how thick it is: exact for a long strip. */
export function thicknessOf({ rings, area }: Region): number {
  return (2 * area) / rings.reduce((sum, ring) => sum + perimeterOf(ring), 0);
}

/** Groups the loops whose extents overlap (union-find). */
function clustersOf(loops: Loop[], tolerance: number): Loop[][] {
  if (loops.length === 1) return [loops];
  const parents = loops.map((_, i) => i);
  const rootOf = (i: number): number => {
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  };
  const extents = loops.map((loop) => loop.extent);
  visitOverlaps(extents, tolerance, (a, b) => (parents[rootOf(a)] = rootOf(b)));
  const clusters: Loop[][] = loops.map(() => []);
  loops.forEach((loop, i) => clusters[rootOf(i)].push(loop));
  return clusters.filter((cluster) => cluster.length > 0);
}

function outlineOf(loops: Loop[], tolerance: number): Path[] {
  const largest = loops.reduce((a, b) => (Math.abs(b.area) > Math.abs(a.area) ? b : a));
  const solids = loops.filter((loop) => loop.area * largest.area > 0);
  const extent = solids.map((loop) => loop.extent).reduce(joinExtents);
  // A loop that runs the other way is a hole, unless it sticks out: then it is a shell that is inside out.
  const isShell = (loop: Loop): boolean => !holdsExtent(extent, loop.extent, tolerance);
  const paths = loops.map((loop) => (isShell(loop) ? reversed(loop.path) : loop.path));
  const rings = unite(paths, tolerance, (winding) => winding !== 0);
  if (rings.length > 0) return rings;
  // Every face is there twice, back to back, so the winding says nothing.
  const halves = solids.map((loop) => loop.path);
  return unite(halves, tolerance, (winding) => winding % 2 !== 0);
}

/** Gives each hole to the smallest outside ring around it. */
function nest(row: number, rings: Path[], tolerance: number): Region[] {
  const regions: Region[] = [];
  const holes: Path[] = [];
  for (const path of rings) {
    const ring = cornersOf(path, tolerance);
    const area = signedArea(ring);
    if (area > 0) regions.push({ row, rings: [ring], area, extent: extentOf(ring), triangles: null });
    else if (area < 0) holes.push(ring);
  }
  regions.sort((a, b) => a.area - b.area);
  for (const hole of holes) {
    const [x, y] = [(hole[0] + hole[2]) / 2, (hole[1] + hole[3]) / 2];
    const extent = extentOf(hole);
    const around = regions.find((each) => holdsExtent(each.extent, extent, tolerance) && encloses(each.rings[0], x, y));
    if (!around) continue;
    around.rings.push(hole);
    around.area += signedArea(hole);
  }
  return regions;
}
