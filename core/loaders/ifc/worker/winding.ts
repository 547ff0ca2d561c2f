/** Exporters wind the faces of a surface model any way round, and a volume or a section cap needs them to agree. */
import type { ShapeData } from "../types";

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

function hashOf(from: number, to: number): number {
  const hash = Math.imul(Math.imul(from + 1, 0x9e3779b1) ^ to, 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
}

/** Whether every edge is run along as often one way as the other. It takes no memory, and most shapes end here. */
function isBalanced(indices: Uint32Array): boolean {
  let balance = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const [from, to] = [indices[corner], indices[nextCorner(corner)]];
    balance = (balance + hashOf(from, to) - hashOf(to, from)) | 0;
  }
  return balance === 0;
}

/** For the edge after each corner: a number that it shares with those along it, and the only other such corner, or -1. */
function pairEdges({ positions, indices }: ShapeData): { edges: Int32Array; twins: Int32Array } {
  const edges = new Int32Array(indices.length);
  const twins = new Int32Array(indices.length).fill(-1);
  const firsts = new Map<number, number>();
  const counts = new Uint32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const [from, to] = [indices[corner], indices[nextCorner(corner)]];
    const key = Math.min(from, to) * positions.length + Math.max(from, to);
    const first = (edges[corner] = firsts.get(key) ?? corner);
    if (first === corner) firsts.set(key, corner);
    else [twins[first], twins[corner]] = [corner, first];
    counts[first]++;
  }
  return { edges, twins: twins.map((twin, corner) => (counts[edges[corner]] === 2 ? twin : -1)) };
}

/** Six times that of the tetrahedron between a triangle and the origin. */
function volumeOf({ positions: p, indices }: ShapeData, triangle: number): number {
  const [a, b, c] = [0, 1, 2].map((corner) => 3 * indices[3 * triangle + corner]);
  const term = (i: number, j: number, k: number): number => p[a + i] * (p[b + j] * p[c + k] - p[b + k] * p[c + j]);
  return term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1);
}

/** Turns triangles over so that each closed shell faces outwards, in a shape whose neighbouring triangles disagree. */
export function windOutwards(shape: ShapeData): void {
  const { indices } = shape;
  if (isBalanced(indices)) return;
  const { edges, twins } = pairEdges(shape);
  if (!twins.some((twin, corner) => twin >= 0 && indices[twin] === indices[corner])) return;

  /** 1 to keep a triangle, -1 to turn it over, and 0 until it has been reached. */
  const signs = new Int8Array(indices.length / 3);
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed]) continue;
    signs[seed] = 1;
    const shell = [seed];
    const rim = new Set<number>();
    for (const triangle of shell) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const twin = twins[corner];
        const neighbour = Math.floor(twin / 3);
        if (twin < 0 && !rim.delete(edges[corner])) rim.add(edges[corner]);
        if (twin < 0 || signs[neighbour]) continue;
        signs[neighbour] = indices[twin] === indices[corner] ? -signs[triangle] : signs[triangle];
        shell.push(neighbour);
      }
    }
    // An open shell has no outside, so it faces as most of its triangles do.
    const vote = shell.reduce((total, i) => total + signs[i] * (rim.size === 0 ? volumeOf(shape, i) : 1), 0);
    if (vote < 0) for (const triangle of shell) signs[triangle] *= -1;
  }
  for (const [triangle, sign] of signs.entries())
    if (sign < 0) indices.subarray(3 * triangle, 3 * triangle + 3).reverse();
}
