import { MeshoptSimplifier, type SimplifierFlags } from "meshoptimizer/simplifier";
import type { ShapeLevel } from "../store/shape";

/** A shape as the worker gets it. */
export interface Mesh {
  positions: Float32Array;
  indices: Uint32Array;
  normals: Float32Array | null;
  /** Texture coordinates and colours, which must not be smeared: `attributeCount` numbers for each vertex. */
  attributes: Float32Array | null;
  attributeCount: number;
}

/** Each level aims at this share of the triangles of the one before, and is kept if it has at most the second. */
const TARGET_SHARE = 0.4;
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
const MOST_MISFIT_AREA = 0.03;
const LEAST_FIT = 0.4;

/** "Sparse" has it look at the vertices in use alone, or their unused twins would count as seams. */
const FLAGS: SimplifierFlags[] = ["ErrorAbsolute", "Sparse"];

/** Positions within this share of a mesh's size are one point. */
const WELD = 1e-6;

export const simplifierReady = MeshoptSimplifier.ready;

/** Makes ever simpler versions of a mesh from its own vertices, by collapsing edges (Garland and Heckbert, 1997). */
export function simplify(mesh: Mesh): ShapeLevel[] {
  const { positions, attributes, attributeCount } = mesh;
  const size = MeshoptSimplifier.getScale(positions, 3);
  const twins = twinsOf(mesh, size);
  // Normals part the vertices along every crease, which would pin them all.
  let indices: Uint32Array = mesh.indices.map((vertex) => twins.first[vertex]);
  const wholeArea = areaOf(positions, indices);
  const weights = Array<number>(attributeCount).fill(1);
  const levels: ShapeLevel[] = [];
  let error = 0;
  while (indices.length > FEWEST_TRIANGLES * 3) {
    const target = Math.max(FEWEST_TRIANGLES, Math.floor((indices.length / 3) * TARGET_SHARE)) * 3;
    const limits = [target, size / 4] as const;
    const [fewer, added] = attributes
      ? MeshoptSimplifier.simplifyWithAttributes(
          indices,
          positions,
          3,
          attributes,
          attributeCount,
          weights,
          null,
          ...limits,
          FLAGS,
        )
      : MeshoptSimplifier.simplify(indices, positions, 3, ...limits, [...FLAGS, "Prune"]);
    const areaShare = areaOf(positions, fewer) / wholeArea;
    if (fewer.length > indices.length * WORTHWHILE_SHARE || !(areaShare >= LEAST_AREA)) break;
    const fitted = mesh.normals ? withFittingNormals(mesh, twins.next, fewer) : { indices: fewer, misfitArea: 0 };
    const looksWhole = areaShare >= FULL_AREA && fitted.misfitArea <= wholeArea * MOST_MISFIT_AREA;
    error = Math.max(error + added * WORST_OVER_MEAN, looksWhole ? 0 : size / 3);
    levels.push({ indices: fitted.indices, error });
    indices = fewer;
  }
  return levels;
}

/** The vertices that differ in their normals alone: for each the first such, and the next, in a ring. */
function twinsOf(
  { positions, attributes, attributeCount }: Mesh,
  size: number,
): { first: Uint32Array; next: Uint32Array } {
  const first = MeshoptSimplifier.generatePositionRemap(
    positions.map((x) => Math.round(x / (size * WELD)) + 0),
    3,
  );
  if (attributes) {
    const known = new Map<string, number>();
    first.forEach((atPosition, vertex) => {
      const key = `${atPosition} ${attributes.subarray(vertex * attributeCount, (vertex + 1) * attributeCount)}`;
      if (!known.has(key)) known.set(key, vertex);
      first[vertex] = known.get(key) as number;
    });
  }
  const next = first.map((_, vertex) => vertex);
  first.forEach((twin, vertex) => {
    if (twin !== vertex) [next[vertex], next[twin]] = [next[twin], vertex];
  });
  return { first, next };
}

/** Gives each corner the one of its twins whose normal is nearest to its triangle's, and sums where none is near. */
function withFittingNormals(
  { positions, normals }: Mesh,
  next: Uint32Array,
  welded: Uint32Array,
): { indices: Uint32Array; misfitArea: number } {
  const n = normals as Float32Array;
  const face = new Float64Array(3);
  const fitOf = (vertex: number): number =>
    face[0] * n[vertex * 3] + face[1] * n[vertex * 3 + 1] + face[2] * n[vertex * 3 + 2];
  let misfitArea = 0;
  const indices = welded.map((first, corner) => {
    if (corner % 3 === 0) crossOf(positions, welded, corner, face);
    let best = first;
    for (let twin = next[first]; twin !== first; twin = next[twin]) if (fitOf(twin) > fitOf(best)) best = twin;
    const doubleArea = Math.hypot(face[0], face[1], face[2]);
    if (fitOf(best) < doubleArea * LEAST_FIT) misfitArea += doubleArea / 6;
    return best;
  });
  return { indices, misfitArea };
}

function areaOf(positions: Float32Array, indices: Uint32Array): number {
  const cross = new Float64Array(3);
  let area = 0;
  for (let at = 0; at < indices.length; at += 3) {
    crossOf(positions, indices, at, cross);
    area += Math.sqrt(cross[0] ** 2 + cross[1] ** 2 + cross[2] ** 2) / 2;
  }
  return area;
}

/** The cross product of two sides of the triangle that starts at an index. */
function crossOf(p: Float32Array, indices: Uint32Array, at: number, into: Float64Array): void {
  const a = indices[at] * 3;
  const b = indices[at + 1] * 3;
  const c = indices[at + 2] * 3;
  into[0] = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
  into[1] = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
  into[2] = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
}
