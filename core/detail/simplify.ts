import { MeshoptSimplifier, type SimplifierFlags } from "meshoptimizer/simplifier";
import type { ShapeLevel } from "../store/shape";

/** A shape as the worker gets it. */
export interface Mesh {
  positions: Float32Array;
  indices: Uint32Array;
  normals: Float32Array | null;
  /** Texture coordinates and colours, which must not be smeared. Each has a whole number of values for a vertex. */
  painted: Float32Array[];
}

/** Each level aims at this share of the triangles of the one before, and is kept if it has at most the second. */
const TARGET_SHARE = 0.5;
const WORTHWHILE_SHARE = 0.85;

const FEWEST_TRIANGLES = 8;

/** The simplifier's error is a mean distance from planes. The farthest point lies about this many times as far. */
const WORST_OVER_MEAN = 1.5;

/**
 * A thin pipe can be flattened with next to no error, and would then vanish from some sides. So a level that has lost
 * more area than the first share serves only while the whole shape is tiny, and none may have less than the second.
 */
const FULL_AREA = 0.7;
const LEAST_AREA = 0.3;

/** The same goes for a level with more than this share of its area at corners whose normal's cosine is below the next. */
const MOST_MISFIT_AREA = 0.05;
const LEAST_FIT = 0.4;

/** How much a change of normal counts, beside one of texture coordinate or colour. */
const NORMAL_WEIGHT = 0.1;

/** Positions within this share of a mesh's size are one point. */
const WELD = 1e-6;

export const simplifierReady = MeshoptSimplifier.ready;

/** Makes ever simpler versions of a mesh from its own vertices, by collapsing edges (Garland and Heckbert, 1997). */
export function simplify(mesh: Mesh): ShapeLevel[] {
  const size = MeshoptSimplifier.getScale(mesh.positions, 3);
  if (!(size > 0)) return [];
  const collapse = collapserOf(mesh, size);
  const whole = measure(mesh, mesh.indices);
  const levels: ShapeLevel[] = [];
  let { indices } = mesh;
  let error = 0;
  while (indices.length > FEWEST_TRIANGLES * 3) {
    const [fewer, added] = collapse(
      indices,
      Math.max(FEWEST_TRIANGLES, Math.floor((indices.length / 3) * TARGET_SHARE)) * 3,
    );
    const { area, misfitArea } = measure(mesh, fewer);
    if (fewer.length > indices.length * WORTHWHILE_SHARE || !(area >= whole.area * LEAST_AREA)) break;
    const looksWhole = area >= whole.area * FULL_AREA && misfitArea <= whole.misfitArea + whole.area * MOST_MISFIT_AREA;
    error = Math.max(error + added * WORST_OVER_MEAN, looksWhole ? 0 : size / 3);
    levels.push({ indices: (indices = fewer), error });
  }
  return levels;
}

/** A function that gives fewer indices, and how far they lie from those that it was given. */
function collapserOf(mesh: Mesh, size: number): (indices: Uint32Array, target: number) => [Uint32Array, number] {
  const { normals, painted } = mesh;
  // The simplifier joins only positions that are the same to the bit, which 0 and -0 are not.
  const positions = mesh.positions.map((x) => Math.round(x / (size * WELD)) * size * WELD + 0);
  // Creases may be crossed, at the price of their normals. The seams of a texture may not.
  const flags: SimplifierFlags[] = [
    "ErrorAbsolute",
    "Sparse",
    "Prune",
    ...(painted.length > 0 ? [] : (["Permissive"] as const)),
  ];
  const arrays = normals ? [...painted, normals] : painted;
  if (arrays.length === 0)
    return (indices, target) => MeshoptSimplifier.simplify(indices, positions, 3, target, size / 4, flags);

  const vertexCount = positions.length / 3;
  const weights = arrays.flatMap((array) =>
    Array<number>(array.length / vertexCount).fill(array === normals ? NORMAL_WEIGHT : 1),
  );
  const attributes = new Float32Array(vertexCount * weights.length);
  let offset = 0;
  for (const array of arrays) {
    const width = array.length / vertexCount;
    for (let i = 0; i < array.length; i++)
      attributes[Math.floor(i / width) * weights.length + offset + (i % width)] = array[i];
    offset += width;
  }
  return (indices, target) =>
    MeshoptSimplifier.simplifyWithAttributes(
      indices,
      positions,
      3,
      attributes,
      weights.length,
      weights,
      null,
      target,
      size / 4,
      flags,
    );
}

/** The area of some triangles, and the part of it around corners whose normals are far from their triangle's. */
function measure({ positions: p, normals: n }: Mesh, indices: Uint32Array): { area: number; misfitArea: number } {
  let area = 0;
  let misfitArea = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const a = indices[at] * 3;
    const b = indices[at + 1] * 3;
    const c = indices[at + 2] * 3;
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    const length = Math.sqrt(x * x + y * y + z * z);
    area += length / 2;
    for (let corner = at; n && corner < at + 3; corner++) {
      const vertex = indices[corner] * 3;
      if (x * n[vertex] + y * n[vertex + 1] + z * n[vertex + 2] < length * LEAST_FIT) misfitArea += length / 6;
    }
  }
  return { area, misfitArea };
}
