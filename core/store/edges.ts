import type { Shape } from "./shape";

/** Positions within this share of a shape's size are one point. */
const WELD = 1e-6;

/** What the search for edges works in. Small shapes, of which a model may have a million, all share one. */
class Workspace {
  /** For each vertex, the first one at its position. */
  readonly welded: Uint32Array;
  readonly grid: Int32Array;
  /** An open-addressed table. */
  readonly table: Int32Array;
  /** For each corner of a triangle: the welded vertices of the edge that starts there, and what kind it is. */
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly kinds: Uint8Array;
  readonly normals: Float32Array;
  readonly found: Uint32Array;

  constructor(readonly size: number) {
    this.welded = new Uint32Array(size);
    this.grid = new Int32Array(size * 3);
    this.table = new Int32Array(tableLength(size));
    this.starts = new Uint32Array(size);
    this.ends = new Uint32Array(size);
    this.kinds = new Uint8Array(size);
    this.normals = new Float32Array(size);
    this.found = new Uint32Array(size * 2);
  }

  /** Empties as much of the table as `count` entries need, and returns the mask for its slots. */
  clearTable(count: number): number {
    const length = tableLength(count);
    for (let slot = 0; slot < length; slot++) this.table[slot] = -1;
    return length - 1;
  }
}

let shared: Workspace | undefined;
let lastResult = new Uint32Array(0);

function workspaceFor({ vertexCount, indices }: Shape): Workspace {
  const size = Math.max(vertexCount, indices.length);
  shared ??= new Workspace(4096);
  return size <= shared.size ? shared : new Workspace(size);
}

function tableLength(count: number): number {
  return 2 << (32 - Math.clz32(count));
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/** A copy of the first numbers of an array, or the last such copy if it is equal, as it is for a run of like shapes. */
function keep(values: Uint32Array, length: number): Uint32Array {
  let same = 0;
  while (same < length && values[same] === lastResult[same]) same++;
  if (same === length && length === lastResult.length) return lastResult;
  const copy = values.slice(0, length);
  if (length <= 4096) lastResult = copy;
  return copy;
}

function weld({ slab, boundsAt: low, positionsAt: first, vertexCount }: Shape, space: Workspace): void {
  const { grid, table, welded } = space;
  const size = Math.max(slab[low + 3] - slab[low], slab[low + 4] - slab[low + 1], slab[low + 5] - slab[low + 2]);
  const scale = 1 / (WELD * (size || 1));
  const mask = space.clearTable(vertexCount);
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += 3) {
    const x = (grid[at] = ((slab[first + at] - slab[low]) * scale + 0.5) | 0);
    const y = (grid[at + 1] = ((slab[first + at + 1] - slab[low + 1]) * scale + 0.5) | 0);
    const z = (grid[at + 2] = ((slab[first + at + 2] - slab[low + 2]) * scale + 0.5) | 0);
    let slot = hash(x, y, z) & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      const other = table[slot] * 3;
      if (grid[other] === x && grid[other + 1] === y && grid[other + 2] === z) break;
    }
    if (table[slot] < 0) table[slot] = vertex;
    welded[vertex] = table[slot];
  }
}

/** Notes the unit normal and the three edges of the triangle that starts at an index. Returns whether it has any area. */
function describeFace(
  { slab: p, positionsAt, indices }: Shape,
  face: number,
  { welded, starts, ends, normals }: Workspace,
): boolean {
  const a = positionsAt + (starts[face] = ends[face + 2] = welded[indices[face]]) * 3;
  const b = positionsAt + (starts[face + 1] = ends[face] = welded[indices[face + 1]]) * 3;
  const c = positionsAt + (starts[face + 2] = ends[face + 1] = welded[indices[face + 2]]) * 3;
  const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
  const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
  const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
  const scale = 1 / Math.sqrt(x * x + y * y + z * z);
  normals[face] = x * scale;
  normals[face + 1] = y * scale;
  normals[face + 2] = z * scale;
  return scale < Infinity;
}

const UNUSED = 0;
const SMOOTH = 1;
const OPEN = 2;
const CREASED = 3;

/** Pairs of vertices: a shape's own lines, or the open borders of its triangles and their creases beyond its threshold. */
export function edgesOf(shape: Shape): Uint32Array {
  if (shape.topology !== "triangles") return shape.topology === "lines" ? shape.indices : new Uint32Array(0);
  if (shape.edgeIndices) return shape.edgeIndices;
  const space = workspaceFor(shape);
  const { table, starts, ends, kinds, normals, found } = space;
  const count = shape.indices.length;
  const smoothest = Math.cos((shape.edgeThreshold * Math.PI) / 180) - 1e-6;
  weld(shape, space);

  // An edge is known by the first corner that it starts from.
  const mask = space.clearTable(count);
  for (let face = 0; face < count; face += 3) {
    const hasArea = describeFace(shape, face, space);
    for (let corner = face; corner < face + 3; corner++) {
      kinds[corner] = UNUSED;
      if (!hasArea) continue;
      const start = starts[corner];
      const end = ends[corner];
      let slot = hash(start + end, start ^ end, 0) & mask;
      for (; table[slot] >= 0; slot = (slot + 1) & mask) {
        const other = starts[table[slot]];
        if ((other === start || other === end) && other + ends[table[slot]] === start + end) break;
      }
      const first = table[slot];
      if (first < 0) {
        table[slot] = corner;
        kinds[corner] = OPEN;
      } else if (kinds[first] !== CREASED) {
        const other = first - (first % 3);
        const cosine =
          normals[face] * normals[other] +
          normals[face + 1] * normals[other + 1] +
          normals[face + 2] * normals[other + 2];
        // Neighbours that run along the edge the same way are wound against each other.
        kinds[first] = (starts[first] === start ? -cosine : cosine) < smoothest ? CREASED : SMOOTH;
      }
    }
  }

  let length = 0;
  for (let corner = 0; corner < count; corner++) {
    if (kinds[corner] < OPEN) continue;
    found[length++] = starts[corner];
    found[length++] = ends[corner];
  }
  return keep(found, length);
}

/** A shape's vertices, one for each position. */
export function verticesOf(shape: Shape): Uint32Array {
  const space = workspaceFor(shape);
  const { welded, kinds: isListed, found } = space;
  weld(shape, space);
  isListed.fill(0, 0, shape.vertexCount);
  let length = 0;
  for (const index of shape.indices) {
    if (!isListed[welded[index]]) found[length++] = welded[index];
    isListed[welded[index]] = 1;
  }
  return keep(found, length);
}
