import type { Shape } from "./shape";
import { HashSlots, Welder, sizeOf } from "./weld";

/** A vertex within this share of a shape's size from an edge lies on it. */
const ON_EDGE = 2e-5;

/** The search for T-junctions gives up on a shape after this many tests, and so many more for each open edge. */
const MOST_TESTS = 1e6;
const TESTS_PER_EDGE = 64;

/** A face at this cosine lies on the other, as where a sheet is given once for each side. It is no neighbour. */
const FOLDED = -0.9999;

/** A direction that no model's edges are likely to stand square to. */
const SWEEP = [0.5377, 0.6124, 0.5794];

/** The `twins` of a half-edge that no other runs along, and of one that is not the first of its edge or has no face. */
export const OPEN = -1;
export const UNLISTED = -2;

/**
 * Which triangles of a shape meet along which edges, with vertices at one position taken as one. An edge is known by
 * the first half-edge that runs along it. The arrays serve shape after shape, up to a size.
 */
export class HalfEdges {
  count = 0;
  /** For each half-edge: its welded ends, and its triangle. */
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly faces: Uint32Array;
  /** The half-edge of the neighbour that makes the sharpest crease with it, or OPEN or UNLISTED. */
  readonly twins: Int32Array;
  /** For each triangle. */
  readonly normals: Float32Array;
  readonly areas: Float32Array;
  readonly welder: Welder;
  private readonly table = new HashSlots();

  /** @param size The most vertices, and the most indices, of a shape. */
  constructor(readonly size: number) {
    // Splitting at T-junctions may add as many again.
    this.starts = new Uint32Array(size * 2);
    this.ends = new Uint32Array(size * 2);
    this.faces = new Uint32Array(size * 2);
    this.twins = new Int32Array(size * 2);
    this.normals = new Float32Array(size);
    this.areas = new Float32Array(Math.ceil(size / 3));
    this.welder = new Welder(size);
  }

  /** The first half-edges are the corners of the triangles, in order. */
  build(shape: Shape): void {
    const { indices } = shape;
    const welded = this.welder.weld(shape);
    this.count = 0;
    this.table.clear(indices.length * 2);
    for (let at = 0, face = 0; at < indices.length; at += 3, face++) {
      const a = welded[indices[at]];
      const b = welded[indices[at + 1]];
      const c = welded[indices[at + 2]];
      if (this.measure(shape, face, a, b, c)) {
        this.add(a, b, face);
        this.add(b, c, face);
        this.add(c, a, face);
      } else {
        this.twins.fill(UNLISTED, this.count, (this.count += 3));
      }
    }
    this.splitAtTJunctions(shape);
  }

  /** The half-edge that stands for the edge between two welded vertices, or -1. */
  find(start: number, end: number): number {
    return this.table.slots[this.slotOf(start, end)];
  }

  /** The cosine of the angle that the faces of two half-edges along one edge make. */
  cosineBetween(edge: number, twin: number): number {
    const { normals, faces, starts } = this;
    const a = faces[edge] * 3;
    const b = faces[twin] * 3;
    const cosine = normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
    // Neighbours that run along the edge the same way are wound against each other.
    return starts[edge] === starts[twin] ? -cosine : cosine;
  }

  /** Notes a triangle's normal and area, and returns whether it has any. */
  private measure(
    { slab: p, positionsAt }: Shape,
    face: number,
    first: number,
    second: number,
    third: number,
  ): boolean {
    const a = positionsAt + first * 3;
    const b = positionsAt + second * 3;
    const c = positionsAt + third * 3;
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    const length = Math.sqrt(x * x + y * y + z * z);
    this.normals[face * 3] = x / length;
    this.normals[face * 3 + 1] = y / length;
    this.normals[face * 3 + 2] = z / length;
    this.areas[face] = length / 2;
    return length > 0;
  }

  private slotOf(start: number, end: number): number {
    const { table, starts, ends } = this;
    let slot = table.first(start + end, start ^ end, 0);
    for (let edge = table.slots[slot]; edge >= 0; edge = table.slots[(slot = table.next(slot))]) {
      if ((starts[edge] === start || starts[edge] === end) && starts[edge] + ends[edge] === start + end) break;
    }
    return slot;
  }

  private add(start: number, end: number, face: number): void {
    const { twins, table } = this;
    const edge = this.count++;
    this.starts[edge] = start;
    this.ends[edge] = end;
    this.faces[edge] = face;
    const slot = this.slotOf(start, end);
    const first = table.slots[slot];
    if (first < 0 || twins[first] === UNLISTED) {
      table.slots[slot] = edge;
      twins[edge] = OPEN;
      return;
    }
    twins[edge] = UNLISTED;
    const other = twins[first];
    const cosine = this.cosineBetween(first, edge);
    if (cosine > FOLDED && (other === OPEN || cosine < this.cosineBetween(first, other))) twins[first] = edge;
  }

  /** Cuts each open edge where the end of another lies on it, so that the pieces find their neighbours. */
  private splitAtTJunctions(shape: Shape): void {
    const { starts, ends, twins, faces } = this;
    const open: number[] = [];
    for (let edge = 0; edge < this.count; edge++) if (twins[edge] === OPEN) open.push(edge);
    if (open.length === 0) return;

    const { positions } = shape;
    const sweep = (vertex: number): number =>
      positions[vertex * 3] * SWEEP[0] + positions[vertex * 3 + 1] * SWEEP[1] + positions[vertex * 3 + 2] * SWEEP[2];
    const corners = [...new Set(open.flatMap((edge) => [starts[edge], ends[edge]]))].sort(
      (a, b) => sweep(a) - sweep(b),
    );
    const ranks = new Map(corners.map((vertex, rank) => [vertex, rank]));
    const tolerance = ON_EDGE * sizeOf(shape);
    const chains: [edge: number, vertices: number[]][] = [];
    let room = shape.indices.length;
    let tests = MOST_TESTS + TESTS_PER_EDGE * open.length;
    for (const edge of open) {
      const from = ranks.get(starts[edge]) as number;
      const to = ranks.get(ends[edge]) as number;
      const chain = [starts[edge]];
      for (let step = Math.sign(to - from), rank = from + step; rank !== to && tests-- > 0; rank += step) {
        if (distanceFromLine(positions, starts[edge], ends[edge], corners[rank]) <= tolerance)
          chain.push(corners[rank]);
      }
      if (chain.length === 1 || chain.length > room) continue;
      room -= chain.length;
      chains.push([edge, [...chain, ends[edge]]]);
      twins[edge] = UNLISTED;
    }
    for (const [edge, chain] of chains)
      for (let i = 1; i < chain.length; i++) this.add(chain[i - 1], chain[i], faces[edge]);
  }
}

function distanceFromLine(p: Float32Array, start: number, end: number, vertex: number): number {
  const ux = p[end * 3] - p[start * 3];
  const uy = p[end * 3 + 1] - p[start * 3 + 1];
  const uz = p[end * 3 + 2] - p[start * 3 + 2];
  const vx = p[vertex * 3] - p[start * 3];
  const vy = p[vertex * 3 + 1] - p[start * 3 + 1];
  const vz = p[vertex * 3 + 2] - p[start * 3 + 2];
  const across = (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2;
  return Math.sqrt(across / (ux * ux + uy * uy + uz * uz));
}
