import { addScaledVec3, distVec3, dotVec3, subVec3 } from "../../math/vector";
import { HashSlots } from "../../store/weld";
import type { Triangles } from "./triangles";

/** Open borders within this share of a part's size of each other are one seam. */
const SEAM = 1e-4;

/** The search for T-junctions gives up after this many tests: such a surface is a soup, and is left open. */
const MOST_TESTS = 5e6;

/** A unit vector that no model's edges are likely to stand square to. */
const SWEEP = [0.5377, 0.6124, 0.5795];

/**
 * Which triangles meet along which edges, whatever meshes they come from. Vertices at one position are one, cracks
 * are closed, and an edge with a T-junction is split there. Unlike the store's HalfEdges, it keeps every triangle of an
 * edge, since whether a surface is closed depends on their number.
 */
export class Surface {
  /** For each half-edge: its ends, its triangle, and the next half-edge on the same edge, in a ring. */
  starts: number[] = [];
  ends: number[] = [];
  faces: number[] = [];
  next: number[] = [];
  /** The first half-edge of each triangle, and then their number. */
  readonly firsts: Uint32Array;
  private readonly depths: Float64Array;
  private readonly welded: Uint32Array;

  constructor(readonly triangles: Triangles) {
    const { positions, count, size, rounding } = triangles;
    this.welded = new Uint32Array(positions.length / 3).map((_, vertex) => vertex);
    this.depths = Float64Array.from(this.welded, (vertex) => dotVec3(triangles.point(vertex), SWEEP));
    this.firsts = new Uint32Array(count + 1);
    this.weld(this.welded.slice(), rounding);
    this.link();
    const open = this.starts.flatMap((start, edge) => (this.ringOf(edge).length % 2 ? [start, this.ends[edge]] : []));
    if (open.length === 0) return;
    const tolerance = Math.max(size * SEAM, rounding);
    const corners = this.weld(Uint32Array.from(new Set(open)), tolerance);
    this.link(this.junctionsAmong(corners, tolerance));
  }

  /** The half-edges that run along one edge, beginning with this one. */
  ringOf(edge: number): number[] {
    const ring = [edge];
    for (let other = this.next[edge]; other !== edge; other = this.next[other]) ring.push(other);
    return ring;
  }

  edgesOf(triangle: number): number[] {
    const edges = [];
    for (let edge = this.firsts[triangle]; edge < this.firsts[triangle + 1]; edge++) edges.push(edge);
    return edges;
  }

  neighboursOf(triangle: number): number[] {
    return this.edgesOf(triangle).flatMap((edge) =>
      this.ringOf(edge)
        .slice(1)
        .map((other) => this.faces[other]),
    );
  }

  /** Some triangles and all that can be reached from them, nearest first. */
  flood(seeds: number[], accepts: (triangle: number, from: number) => boolean): number[] {
    const found = new Set(seeds);
    for (const from of found) {
      for (const triangle of this.neighboursOf(from))
        if (!found.has(triangle) && accepts(triangle, from)) found.add(triangle);
    }
    return [...found];
  }

  /** The border of some triangles, as rings of vertices. */
  outlineOf(patch: number[]): number[][] {
    const within = new Set(patch);
    const onward = new Map<number, number[]>();
    for (const edge of patch.flatMap((triangle) => this.edgesOf(triangle))) {
      if (this.ringOf(edge).filter((each) => within.has(this.faces[each])).length > 1) continue;
      onward.set(this.starts[edge], [...(onward.get(this.starts[edge]) ?? []), this.ends[edge]]);
    }
    const rings = [...onward.keys()].map((first) => {
      const ring = [];
      for (let at = onward.get(first)?.pop(); at !== undefined; at = onward.get(at)?.pop()) ring.push(at);
      return ring;
    });
    return rings.filter((ring) => ring.length > 2);
  }

  /** Joins the vertices that lie within a distance of each other, and returns those that remain, by depth. */
  private weld(vertices: Uint32Array, tolerance: number): number[] {
    const { depths, welded } = this;
    const { positions: p } = this.triangles;
    const gap = (a: number, b: number): number => Math.abs(p[a] - p[b]);
    const kept: number[] = [];
    for (const vertex of vertices.sort((a, b) => depths[a] - depths[b])) {
      for (let i = kept.length - 1; i >= 0 && depths[vertex] - depths[kept[i]] <= tolerance * 2; i--) {
        const [a, b] = [vertex * 3, kept[i] * 3];
        if (gap(a, b) > tolerance || gap(a + 1, b + 1) > tolerance || gap(a + 2, b + 2) > tolerance) continue;
        welded[vertex] = kept[i];
        break;
      }
      if (welded[vertex] === vertex) kept.push(vertex);
    }
    welded.forEach((target, vertex) => (welded[vertex] = welded[target]));
    return kept;
  }

  /** Gives the function that lists the corners on an edge, in order from its start. */
  private junctionsAmong(corners: number[], tolerance: number): (start: number, end: number) => number[] {
    const { triangles, depths } = this;
    const ranks = new Map(corners.map((vertex, rank) => [vertex, rank]));
    const points = corners.map((vertex) => triangles.point(vertex));
    const [offset, foot] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    let tests = MOST_TESTS;
    return (start, end) => {
      const [from, to] = [ranks.get(start), ranks.get(end)];
      if (from === undefined || to === undefined) return [];
      const way = subVec3(points[to], points[from], [0, 0, 0]);
      const [low, high] = [Math.min(depths[start], depths[end]), Math.max(depths[start], depths[end])];
      let rank = Math.min(from, to);
      while (rank > 0 && depths[corners[rank - 1]] >= low - tolerance) rank--;
      const found: [share: number, vertex: number][] = [];
      for (; rank < corners.length && depths[corners[rank]] <= high + tolerance && tests-- > 0; rank++) {
        const share = dotVec3(subVec3(points[rank], points[from], offset), way) / dotVec3(way, way);
        if (rank === from || rank === to || !(share > 0 && share < 1)) continue;
        if (distVec3(addScaledVec3(points[from], way, share, foot), points[rank]) <= tolerance) {
          found.push([share, corners[rank]]);
        }
      }
      return found.sort(([a], [b]) => a - b).map(([, vertex]) => vertex);
    };
  }

  private link(junctionsOn?: (start: number, end: number) => number[]): void {
    const { indices, count } = this.triangles;
    const { welded, firsts } = this;
    const [starts, ends, faces]: number[][] = [[], [], []];
    for (let face = 0; face < count; face++) {
      const corners = [welded[indices[face * 3]], welded[indices[face * 3 + 1]], welded[indices[face * 3 + 2]]];
      const isCollapsed = corners[0] === corners[1] || corners[1] === corners[2] || corners[2] === corners[0];
      for (let i = 0; i < 3 && !isCollapsed; i++) {
        let start = corners[i];
        const last = corners[(i + 1) % 3];
        for (const end of [...(junctionsOn?.(start, last) ?? []), last]) {
          starts.push(start);
          ends.push((start = end));
          faces.push(face);
        }
      }
      firsts[face + 1] = starts.length;
    }
    const table = new HashSlots();
    table.clear(starts.length);
    const next = starts.map((_, edge) => edge);
    starts.forEach((start, edge) => {
      const sum = start + ends[edge];
      const isSame = (other: number): boolean =>
        starts[other] + ends[other] === sum && (starts[other] === start || ends[other] === start);
      let slot = table.first(sum, start ^ ends[edge], 0);
      while (table.slots[slot] >= 0 && !isSame(table.slots[slot])) slot = table.next(slot);
      const first = table.slots[slot];
      if (first < 0) table.slots[slot] = edge;
      else [next[edge], next[first]] = [next[first], edge];
    });
    Object.assign(this, { starts, ends, faces, next });
  }
}
