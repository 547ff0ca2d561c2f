import { type Extent, type Path, distance, visitOverlaps } from "./rings";
import { Welder } from "./welder";

interface Edge {
  from: number;
  to: number;
  /** How much greater the winding number is on its left than on its right. */
  weight: number;
}

/** A split moves an edge by up to the tolerance, which can make it cross another. */
const SPLITTING_ROUNDS = 4;

/**
 * The boundary of what some rings wind round, as rings that do not cross: anticlockwise outside, clockwise round holes.
 * The rings may cross, touch, and run along each other.
 *
 * @param isInside The fill rule, given a winding number.
 */
export function unite(rings: Path[], tolerance: number, isInside: (winding: number) => boolean): Path[] {
  const welder = new Welder(
    tolerance,
    rings.reduce((sum, ring) => sum + ring.length / 2, 0),
  );
  let edges: Edge[] = [];
  for (const ring of rings) {
    let from = welder.add(ring[ring.length - 2], ring[ring.length - 1]);
    for (let i = 0; i < ring.length; i += 2) {
      const to = welder.add(ring[i], ring[i + 1]);
      if (to !== from) edges.push({ from, to, weight: 1 });
      from = to;
    }
  }
  for (let round = 0, count = 0; round < SPLITTING_ROUNDS && edges.length > count; round++) {
    count = edges.length;
    edges = splitWhereTheyMeet(edges, welder);
  }
  return link(boundaryOf(mergeCoincident(edges, welder.count), welder.points, isInside), welder.points);
}

function splitWhereTheyMeet(edges: Edge[], welder: Welder): Edge[] {
  const { points: p, tolerance } = welder;
  const splits = new Map<Edge, number[]>();
  const split = (edge: Edge, point: number): void => {
    if (point === edge.from || point === edge.to) return;
    if (!splits.get(edge)?.push(point)) splits.set(edge, [point]);
  };
  /** How far along an edge a point lies, from 0 to 1. */
  const along = ({ from, to }: Edge, point: number): number => {
    const dx = p[to * 2] - p[from * 2];
    const dy = p[to * 2 + 1] - p[from * 2 + 1];
    return ((p[point * 2] - p[from * 2]) * dx + (p[point * 2 + 1] - p[from * 2 + 1]) * dy) / (dx * dx + dy * dy);
  };
  /** How far left of an edge a point lies. One that lies on the edge splits it, and gives 0. */
  const sideOf = (edge: Edge, point: number): number => {
    const { from, to } = edge;
    if (point === from || point === to) return 0;
    const dx = p[to * 2] - p[from * 2];
    const dy = p[to * 2 + 1] - p[from * 2 + 1];
    const side = (dx * (p[point * 2 + 1] - p[from * 2 + 1]) - dy * (p[point * 2] - p[from * 2])) / distance(dx, dy);
    if (Math.abs(side) > tolerance || Math.abs(along(edge, point) - 0.5) >= 0.5) return side;
    split(edge, point);
    return 0;
  };
  const extents = edges.map(({ from, to }): Extent => {
    const [x0, y0, x1, y1] = [p[from * 2], p[from * 2 + 1], p[to * 2], p[to * 2 + 1]];
    return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
  });
  visitOverlaps(extents, tolerance, (i, j) => {
    const [a, b] = [edges[i], edges[j]];
    const [start, finish] = [sideOf(b, a.from), sideOf(b, a.to)];
    if (sideOf(a, b.from) * sideOf(a, b.to) >= 0 || start * finish >= 0) return;
    const mix = (k: number): number =>
      p[a.from * 2 + k] + ((p[a.to * 2 + k] - p[a.from * 2 + k]) * start) / (start - finish);
    const crossing = welder.add(mix(0), mix(1));
    split(a, crossing);
    split(b, crossing);
  });
  if (splits.size === 0) return edges;
  return edges.flatMap((edge) => {
    const stops = [...new Set(splits.get(edge))].sort((a, b) => along(edge, a) - along(edge, b));
    return [...stops, edge.to].map((to, i) => ({ from: i > 0 ? stops[i - 1] : edge.from, to, weight: 1 }));
  });
}

/** Where two solids touch, their edges cancel. */
function mergeCoincident(edges: Edge[], pointCount: number): Edge[] {
  const merged = new Map<number, Edge>();
  for (const edge of edges) {
    const key = Math.min(edge.from, edge.to) * pointCount + Math.max(edge.from, edge.to);
    const first = merged.get(key);
    if (first) first.weight += first.from === edge.from ? 1 : -1;
    else merged.set(key, edge);
  }
  return [...merged.values()].filter((edge) => edge.weight !== 0);
}

/** The edges that have the inside on one hand only, turned to have it on their left. */
function boundaryOf(edges: Edge[], points: Path, isInside: (winding: number) => boolean): Edge[] {
  const degrees = new Array<number>(points.length / 2).fill(0);
  for (const { from, to } of edges) {
    degrees[from]++;
    degrees[to]++;
  }
  const boundary: Edge[] = [];
  let left = 0;
  edges.forEach((edge, i) => {
    const { from, to, weight } = edge;
    // The winding numbers beside a run of edges change only at a junction.
    if (i === 0 || edges[i - 1].to !== from || degrees[from] !== 2) left = windingLeftOf(edge, edges, points);
    if (isInside(left) !== isInside(left - weight))
      boundary.push(isInside(left) ? edge : { from: to, to: from, weight });
  });
  return boundary;
}

/** Counts the edges that cross a ray from the middle of one, along the axis that is more nearly square to it. */
function windingLeftOf(edge: Edge, edges: Edge[], p: Path): number {
  const [a, b] = [edge.from * 2, edge.to * 2];
  const u = Math.abs(p[b + 1] - p[a + 1]) >= Math.abs(p[b] - p[a]) ? 0 : 1;
  const v = 1 - u;
  const [startU, startV] = [(p[a + u] + p[b + u]) / 2, (p[a + v] + p[b + v]) / 2];
  // Swapping the axes mirrors the plane.
  const hand = u === 0 ? 1 : -1;
  let winding = 0;
  for (const other of edges) {
    const from = p[other.from * 2 + v] - startV;
    const to = p[other.to * 2 + v] - startV;
    if (from > 0 === to > 0 || other === edge) continue;
    const ahead = (p[other.from * 2 + u] - startU) * to - (p[other.to * 2 + u] - startU) * from;
    if (ahead > 0 === to > 0) winding += (to > 0 ? hand : -hand) * other.weight;
  }
  const leavesOnRight = (p[b + v] - p[a + v]) * hand > 0;
  return leavesOnRight ? winding + edge.weight : winding;
}

/** At a junction a ring takes the sharpest turn to the left, so regions that touch at a corner stay apart. */
function link(edges: Edge[], p: Path): Path[] {
  const leaving: number[][] = [];
  for (const { from, to } of edges) (leaving[from] ??= []).push(to);
  const turn = (a: number, b: number, c: number): number => {
    const [x0, y0] = [p[b * 2] - p[a * 2], p[b * 2 + 1] - p[a * 2 + 1]];
    const [x1, y1] = [p[c * 2] - p[b * 2], p[c * 2 + 1] - p[b * 2 + 1]];
    return Math.atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1);
  };
  const rings: Path[] = [];
  for (const { from: start } of edges) {
    const ring: Path = [];
    let [previous, point] = [start, start];
    while (leaving[point]?.length && (point !== start || ring.length === 0)) {
      const ways = leaving[point];
      if (ways.length > 1) ways.sort((a, b) => turn(previous, point, a) - turn(previous, point, b));
      ring.push(p[point * 2], p[point * 2 + 1]);
      previous = point;
      point = ways.pop()!;
    }
    if (ring.length >= 6) rings.push(ring);
  }
  return rings;
}
