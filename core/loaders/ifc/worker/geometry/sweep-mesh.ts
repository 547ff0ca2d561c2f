import earcut from "earcut";
import { type Point, across, add, addScaled, cross, distance, dot, scale } from "./frames";
import type { Region } from "./profiles";
import { type Station, mitred } from "./spans";

export interface TriangleMesh {
  points: Point[];
  /** Counter-clockwise from outside, counting from 0. */
  triangles: number[][];
}

/** Where the X axis of a profile should point, at a point of its path. Null to carry it on without a twist. */
export type Guide = ((point: Point, tangent: Point) => Point) | null;

/** Turns `x` by the least rotation that takes one tangent to the next. */
function carried(x: Point, from: Point, to: Point): Point {
  return addScaled(x, add(from, to), -dot(x, to) / Math.max(1 + dot(from, to), 1e-9));
}

/** The outline at each station, in the plane that halves the corner there. Twice, where the guide turns it there. */
function ringsOf(outline: Point[], stations: Station[], guide: Guide): Point[][] {
  const rings: Point[][] = [];
  let heading = stations[0].after;
  let x = across(heading);
  for (const [i, station] of stations.entries()) {
    const tangents = [station.before, station.after].slice(i === 0 ? 1 : 0, i === stations.length - 1 ? 1 : 2);
    for (const [side, tangent] of tangents.entries()) {
      const untwisted = carried(x, heading, tangent);
      x = across(tangent, guide?.(station.point, tangent) ?? untwisted, untwisted);
      heading = tangent;
      if (side === 1 && distance(x, untwisted) < 1e-4) continue;
      const y = cross(tangent, x);
      rings.push(outline.map(([u, v]) => mitred(station, addScaled(scale(x, u), y, v), tangent)));
    }
  }
  return rings;
}

/** Makes the corner of a path that ends where it starts, and says whether it does. */
function close(stations: Station[]): boolean {
  const [first, last] = [stations[0], stations[stations.length - 1]];
  if (stations.length < 4 || distance(first.point, last.point) > 1e-3 * distance(first.point, stations[1].point)) {
    return false;
  }
  first.before = last.before;
  last.after = first.after;
  return true;
}

/** The closed surface that regions sweep out along a path, with mitred corners. */
export function sweepMesh(regions: Region[], stations: Station[], guide: Guide): TriangleMesh {
  const { points, triangles }: TriangleMesh = { points: [], triangles: [] };
  const isClosed = close(stations);
  for (const loops of regions) {
    const outline = loops.flat();
    const size = outline.length;
    const rings = ringsOf(outline, stations, guide);
    const joins = rings.length - 1;
    // A loop that comes back twisted keeps its two ends, and has them capped.
    const meets = isClosed && rings[0].every((p, i) => distance(p, rings[joins][i]) < 1e-3 * distance(p, rings[1][i]));
    if (meets) rings.pop();
    const base = points.length;
    for (const ring of rings) for (const point of ring) points.push(point);

    const starts: number[] = [];
    loops.reduce((start, loop) => (starts.push(start), start + loop.length), 0);
    for (let ring = 0; ring < joins; ring++) {
      const [here, next] = [base + ring * size, base + ((ring + 1) % rings.length) * size];
      for (const [index, { length }] of loops.entries()) {
        for (let i = 0; i < length; i++) {
          const [a, b] = [starts[index] + i, starts[index] + ((i + 1) % length)];
          triangles.push([here + a, here + b, next + b], [here + a, next + b, next + a]);
        }
      }
    }
    if (meets) continue;
    const cap = earcut(outline.flat(), starts.slice(1), 3);
    for (let i = 0; i < cap.length; i += 3) {
      const corners = cap.slice(i, i + 3);
      triangles.push(
        corners.map((corner) => base + joins * size + corner),
        corners.map((corner) => base + corner).reverse(),
      );
    }
  }
  return { points, triangles };
}
