import { type Path, distance } from "../section/rings";
import { trace } from "../section/trace";
import { Welder } from "../section/welder";

/** Joins segments, each `x, y, x, y`, into runs in which every point is a corner. A closed run ends where it starts. */
export function polylinesOf(segments: number[], tolerance: number): Path[] {
  const welder = new Welder(tolerance, segments.length / 2);
  const ends: number[] = [];
  const taken = new Set<number>();
  for (let i = 0; i < segments.length; i += 4) {
    const from = welder.add(segments[i], segments[i + 1]);
    const to = welder.add(segments[i + 2], segments[i + 3]);
    const key = Math.min(from, to) * segments.length + Math.max(from, to);
    if (from !== to && !taken.has(key)) ends.push(from, to);
    taken.add(key);
  }
  const { points } = welder;
  const { cycles, open } = trace(ends, welder.count);
  return [...cycles, ...open].flatMap((walk) => {
    if (walk.length === 0) return [];
    const path = [points[ends[walk[0]] * 2], points[ends[walk[0]] * 2 + 1]];
    for (const step of walk) extend(path, points[ends[step ^ 1] * 2], points[ends[step ^ 1] * 2 + 1], tolerance);
    return [path];
  });
}

/** A point that goes straight on takes the place of the last. */
function extend(path: Path, x: number, y: number, tolerance: number): void {
  if (path.length >= 4) {
    const [fromX, fromY, lastX, lastY] = path.slice(-4);
    const [ux, uy, vx, vy] = [lastX - fromX, lastY - fromY, x - lastX, y - lastY];
    const isInLine = Math.abs(ux * vy - uy * vx) <= tolerance * distance(ux + vx, uy + vy);
    if (isInLine && ux * vx + uy * vy > 0) path.length -= 2;
  }
  path.push(x, y);
}
