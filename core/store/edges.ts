import type { Shape } from "./shape";

/** Positions within this share of a shape's size are one point. */
const WELD = 1e-6;

let scratch = new Int32Array(0);

/** An empty open-addressed table for `count` entries, filled with -1. Small shapes share one. */
function tableFor(count: number): Int32Array {
  const length = 2 << (32 - Math.clz32(count));
  if (length > 1 << 16) return new Int32Array(length).fill(-1);
  if (scratch.length < length) scratch = new Int32Array(1 << 16);
  return scratch.subarray(0, length).fill(-1);
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/** For each vertex, the first one at its position. */
function weld({ positions, bounds, vertexCount }: Shape): Uint32Array {
  const size = Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]) || 1;
  const grid = new Int32Array(positions.length);
  for (let i = 0; i < grid.length; i++) grid[i] = Math.round((positions[i] - bounds[i % 3]) / (size * WELD));
  const table = tableFor(vertexCount);
  const firsts = new Uint32Array(vertexCount);
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += 3) {
    let slot = hash(grid[at], grid[at + 1], grid[at + 2]) & (table.length - 1);
    for (; table[slot] >= 0; slot = (slot + 1) & (table.length - 1)) {
      const other = table[slot] * 3;
      if (grid[other] === grid[at] && grid[other + 1] === grid[at + 1] && grid[other + 2] === grid[at + 2]) break;
    }
    if (table[slot] < 0) table[slot] = vertex;
    firsts[vertex] = table[slot];
  }
  return firsts;
}

/** Unit normals, a triangle each, or zeros for one that has no area. */
function faceNormals({ positions: p, indices }: Shape): Float32Array {
  const normals = new Float32Array(indices.length);
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i] * 3;
    const b = indices[i + 1] * 3;
    const c = indices[i + 2] * 3;
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    normals[i] = x / length;
    normals[i + 1] = y / length;
    normals[i + 2] = z / length;
  }
  return normals;
}

const OPEN = 1;
const SMOOTH = 2;
const CREASED = 3;

/** Pairs of vertices: a shape's own lines, or the open borders of its triangles and their creases beyond its threshold. */
export function edgesOf(shape: Shape): Uint32Array {
  if (shape.topology !== "triangles") return shape.topology === "lines" ? shape.indices : new Uint32Array(0);
  const welded = weld(shape);
  const corners = shape.indices.map((index) => welded[index]);
  const normals = faceNormals(shape);
  const smoothest = Math.cos((shape.edgeThreshold * Math.PI) / 180) - 1e-6;
  const next = (corner: number): number => corners[corner % 3 === 2 ? corner - 2 : corner + 1];

  // An edge is known by the first corner that it starts from.
  const kinds = new Uint8Array(corners.length);
  const table = tableFor(corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const face = corner - (corner % 3);
    const [a, b, c] = [corners[face], corners[face + 1], corners[face + 2]];
    if (a === b || b === c || c === a || !(normals[face] || normals[face + 1] || normals[face + 2])) continue;
    const from = corners[corner];
    const to = next(corner);
    let slot = hash(Math.min(from, to), Math.max(from, to), 0) & (table.length - 1);
    for (; table[slot] >= 0; slot = (slot + 1) & (table.length - 1)) {
      const start = corners[table[slot]];
      if ((start === from || start === to) && start + next(table[slot]) === from + to) break;
    }
    const first = table[slot];
    if (first < 0) {
      table[slot] = corner;
      kinds[corner] = OPEN;
    } else if (kinds[first] !== CREASED) {
      const other = first - (first % 3);
      let cosine = 0;
      for (let axis = 0; axis < 3; axis++) cosine += normals[face + axis] * normals[other + axis];
      // Neighbours that run along the edge the same way are wound against each other.
      kinds[first] = cosine * (corners[first] === from ? -1 : 1) < smoothest ? CREASED : SMOOTH;
    }
  }

  const edges: number[] = [];
  kinds.forEach((kind, corner) => {
    if (kind === OPEN || kind === CREASED) edges.push(corners[corner], next(corner));
  });
  return Uint32Array.from(edges);
}

/** A shape's vertices, one for each position. */
export function verticesOf(shape: Shape): Uint32Array {
  const welded = weld(shape);
  return Uint32Array.from(new Set(shape.indices.map((index) => welded[index])));
}
