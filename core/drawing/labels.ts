/** Finds each room's name a place inside the room: clear of other names, and if it can be, of what is drawn there. */
import Flatbush from "flatbush";
import { type Extent, type Path, distance, encloses, extentOf } from "../section/rings";
import { LINE_HEIGHT, type Lettering, letteringsOf } from "./lettering";
import type { Drawing, DrawingPolygon, DrawingRoom, RoomLabel } from "./types";

/** The space that a label needs around it, and the space that it would like, in font sizes. */
const PADDING = 0.15;
const COMFORT = 0.7;

/** What counts against a place, on the scale of a Lettering's cost. Being at the room's far corner costs 1. */
const COST = { turned: 2.5, crowded: 0.25, crossed: 2.2, inOtherRoom: 4 };

/** The most places that are tried along a side of a room, to each side of its middle. */
const MOST_STEPS = 14;

/** Segments that can be asked whether any passes through a rectangle. */
class Strokes {
  private readonly ends: number[] = [];
  private readonly index: Flatbush | null = null;

  constructor(rings: Path[], runs: Path[] = []) {
    const { ends } = this;
    for (const path of [...rings.map((ring) => [...ring, ring[0], ring[1]]), ...runs]) {
      for (let i = 0; i + 3 < path.length; i += 2) ends.push(path[i], path[i + 1], path[i + 2], path[i + 3]);
    }
    if (ends.length === 0) return;
    this.index = new Flatbush(ends.length / 4);
    for (let i = 0; i < ends.length; i += 4) this.index.add(...extentOf(ends.slice(i, i + 4)));
    this.index.finish();
  }

  cross([left, bottom, right, top]: Extent): boolean {
    const { ends } = this;
    return (this.index?.search(left, bottom, right, top) ?? []).some((segment) => {
      const [x, y] = [ends[segment * 4], ends[segment * 4 + 1]];
      const [dx, dy] = [ends[segment * 4 + 2] - x, ends[segment * 4 + 3] - y];
      const offset = dx * (bottom + top - 2 * y) - dy * (left + right - 2 * x);
      return Math.abs(offset) <= Math.abs(dx) * (top - bottom) + Math.abs(dy) * (right - left);
    });
  }
}

const ringsOf = ({ outline, holes }: DrawingPolygon): Path[] => [outline, ...holes];

function holds({ outline, holes }: DrawingPolygon, x: number, y: number): boolean {
  return encloses(outline, x, y) && !holes.some((hole) => encloses(hole, x, y));
}

function overlap(a: readonly number[], b: readonly number[]): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** Offsets from a middle, as far as a reach and about a step apart. */
function offsetsWithin(reach: number, step: number): number[] {
  const count = Math.min(MOST_STEPS, Math.ceil(reach / step));
  return Array.from({ length: count * 2 + 1 }, (_, i) => count && ((i - count) * reach * 0.999) / count);
}

export function placeLabels(drawing: Drawing, size: number): RoomLabel[] {
  const { regions, lines, rooms, unit } = drawing;
  if (rooms.length === 0) return [];
  const drawn = new Strokes(
    regions.flatMap(ringsOf),
    lines.map(({ points }) => points),
  );
  const labels: RoomLabel[] = [];
  const done: { polygon: DrawingPolygon; extent: Extent }[] = [];
  // Where rooms overlap, the smaller has the least choice.
  for (const room of rooms.toSorted((a, b) => a.polygons[0].area - b.polygons[0].area)) {
    const [polygon] = room.polygons;
    const extent = extentOf(polygon.outline);
    const taken = labels.map((label) => label.extent).filter((other) => overlap(other, extent));
    const others = done.filter((other) => overlap(other.extent, extent)).map((other) => other.polygon);
    const label = placeLabel(room, letteringsOf(room, size, unit), size, { drawn, taken, others });
    if (label) labels.push(label);
    done.push({ polygon, extent });
  }
  return labels;
}

interface Surroundings {
  drawn: Strokes;
  /** The extents of the labels so far. */
  taken: number[][];
  /** Smaller rooms that may lie within this one. */
  others: DrawingPolygon[];
}

function placeLabel(
  room: DrawingRoom,
  letterings: Lettering[],
  size: number,
  { drawn, taken, others }: Surroundings,
): RoomLabel | null {
  const [polygon] = room.polygons;
  const walls = new Strokes(ringsOf(polygon));
  const [left, bottom, right, top] = extentOf(polygon.outline);
  const [middleX, middleY] = [(left + right) / 2, (bottom + top) / 2];
  const radius = distance(right - middleX, top - middleY);
  let best: RoomLabel | null = null;
  let least = Infinity;
  for (const [lettering, isTurned] of letterings.flatMap((each) => [[each, false] as const, [each, true] as const])) {
    const base = lettering.cost + (isTurned ? COST.turned : 0);
    const halves = [lettering.width / 2 + PADDING * size, lettering.height / 2 + PADDING * size];
    const [halfX, halfY] = isTurned ? halves.reverse() : halves;
    const [reachX, reachY] = [right - middleX - halfX, top - middleY - halfY];
    if (base >= least || reachX < 0 || reachY < 0) continue;
    const rows = offsetsWithin(reachY, size / 3);
    const places = offsetsWithin(reachX, size / 3).flatMap((dx) => rows.map((dy) => [distance(dx, dy), dx, dy]));
    for (const [away, dx, dy] of places.sort((a, b) => a[0] - b[0])) {
      let cost = base + away / radius;
      if (cost >= least) break;
      const [x, y] = [middleX + dx, middleY + dy];
      const around = (margin: number): Extent => [
        x - halfX - margin,
        y - halfY - margin,
        x + halfX + margin,
        y + halfY + margin,
      ];
      const [extent, roomy] = [around(0), around(COMFORT * size)];
      if (!holds(polygon, x, y) || walls.cross(extent) || taken.some((other) => overlap(other, extent))) continue;
      if (drawn.cross(extent)) cost += COST.crossed;
      if (walls.cross(roomy) || drawn.cross(roomy)) cost += COST.crowded;
      if (others.some((other) => holds(other, x, y))) cost += COST.inOtherRoom;
      if (cost >= least) continue;
      least = cost;
      best = { room, extent, texts: setLines(lettering, x, y, isTurned) };
    }
  }
  return best;
}

function setLines({ lines, height }: Lettering, x: number, y: number, isTurned: boolean): RoomLabel["texts"] {
  let top = height / 2;
  return lines.map((line) => {
    // Capitals, which are about 0.7 of the size high, stand in the middle of their line.
    const baseline = top - (line.size * (LINE_HEIGHT + 0.7)) / 2;
    top -= line.size * LINE_HEIGHT;
    return isTurned ? { ...line, x: x - baseline, y, angle: 90 } : { ...line, x, y: y + baseline, angle: 0 };
  });
}
