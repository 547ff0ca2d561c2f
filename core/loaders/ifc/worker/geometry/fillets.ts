import { type Point, addScaled, angleBetween, distance, dot, scale, subtract, unit } from "./frames";
import { type Curve, arc, straight } from "./spans";

export interface Corner {
  point: Point;
  /** 0 for a sharp one. */
  radius: number;
}

/** The arc that takes a corner's place. `x` and `y` are as `arc` takes them. */
interface Fillet {
  centre: Point;
  x: Point;
  y: Point;
  angle: number;
}

/** As for the sides of web-ifc's circles: under the angle at which an edge is drawn. */
const CHORD_TURN = Math.PI / 12;

/** For each corner of a loop, its fillet or null. Two that want more than the side between them share it. */
function filletsOf(corners: Corner[]): (Fillet | null)[] {
  const next = (i: number): number => (i + 1) % corners.length;
  const previous = (i: number): number => (i || corners.length) - 1;
  const sides = corners.map(({ point }, i) => unit(subtract(corners[next(i)].point, point)));
  const angles = sides.map((side, i) => angleBetween(sides[previous(i)], side));
  const reaches = corners.map(({ radius }, i) => Math.max(radius, 0) * Math.tan(angles[i] / 2));
  const room = corners.map(({ point }, i) => distance(point, corners[next(i)].point) / (reaches[i] + reaches[next(i)]));
  return corners.map(({ point }, i) => {
    const reach = reaches[i] * Math.min(1, room[i], room[previous(i)]);
    if (!(reach > 0 && angles[i] > 1e-6)) return null;
    const [before, after] = [sides[previous(i)], sides[i]];
    const radius = reach / Math.tan(angles[i] / 2);
    const x = scale(unit(addScaled(after, before, -dot(after, before))), -radius);
    return { centre: subtract(addScaled(point, before, -reach), x), x, y: scale(before, radius), angle: angles[i] };
  });
}

/** The points between the ends lie a little outside the arc, so that the chords enclose exactly its area. */
function pointsOf({ centre, x, y, angle }: Fillet): Point[] {
  const count = Math.max(2, Math.ceil(angle / CHORD_TURN - 0.01));
  const step = angle / count;
  const sectors = (count * step) / Math.sin(step);
  // The root of (count - 2) swell² + 2 swell = sectors.
  const swell = sectors / (1 + Math.sqrt(1 + (count - 2) * sectors));
  return Array.from({ length: count + 1 }, (_, i) => {
    const size = i % count === 0 ? 1 : swell;
    return addScaled(addScaled(centre, x, size * Math.cos(i * step)), y, size * Math.sin(i * step));
  });
}

/** The points of a closed outline with rounded corners. */
export function roundedLoop(corners: Corner[]): Point[] {
  const distinct = corners.filter(({ point }, i) => distance(point, (corners.at(i - 1) as Corner).point) > 0);
  return filletsOf(distinct).flatMap((fillet, i) => (fillet ? pointsOf(fillet) : [distinct[i].point]));
}

/** A polyline with all its corners rounded: also the first, if it ends where it starts. */
export function roundedPath(points: Point[], radius: number): Curve {
  const isClosed = distance(points[0], points[points.length - 1]) === 0;
  const corners = (isClosed ? points.slice(1) : points).map((point, i) => ({
    point,
    radius: isClosed || i % (points.length - 1) > 0 ? radius : 0,
  }));
  const bends = filletsOf(corners).map((fillet, i) =>
    fillet ? arc(fillet.centre, fillet.x, fillet.y, fillet.angle) : straight(corners[i].point, corners[i].point),
  );
  const spans = bends.flatMap((bend, i) => [bend, straight(bend.at(1), bends[(i + 1) % bends.length].at(0))]);
  return isClosed ? spans : spans.slice(0, -1);
}
