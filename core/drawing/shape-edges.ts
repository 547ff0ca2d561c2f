import { HalfEdges, OPEN } from "../store/half-edges";
import type { Shape } from "../store/shape";

/** Faces at this cosine lie in one plane, and so never have a silhouette between them. */
const FLAT = 1 - 1e-7;

/** Up to 50°, an edge that is shaded smoothly is a facet's, and no feature of the surface that it stands for. */
const SHARPEST_FACET = Math.cos((50 * Math.PI) / 180);

/** Small shapes share one set of arrays. */
const SHARED_SIZE = 1 << 14;

/** The edges of a shape that a drawing may show. */
export interface ShapeEdges {
  /** Pairs of vertices: creases and open borders, which count from every side. */
  creases: Uint32Array;
  /** Two vertices and then two triangles: gentle bends, which count where they are a silhouette. */
  bends: Uint32Array;
}

/** Finds the edges of shapes, once for each however many parts share it. */
export class EdgeCache {
  private readonly known = new Map<Shape, ShapeEdges>();
  private readonly shared = new HalfEdges(SHARED_SIZE);

  of(shape: Shape): ShapeEdges {
    if (shape.topology === "lines") return { creases: shape.indices, bends: new Uint32Array(0) };
    const edges = this.known.get(shape) ?? this.find(shape);
    this.known.set(shape, edges);
    return edges;
  }

  private find(shape: Shape): ShapeEdges {
    const size = Math.max(shape.vertexCount, shape.indices.length);
    const halves = size <= SHARED_SIZE ? this.shared : new HalfEdges(size);
    halves.build(shape);
    const { starts, ends, twins, faces } = halves;
    const smoothest = Math.cos((shape.edgeThreshold * Math.PI) / 180) - 1e-6;
    const creases = Array.from(shape.edgeIndices ?? []);
    const bends: number[] = [];
    for (let edge = 0; edge < halves.count; edge++) {
      const twin = twins[edge];
      if (twin === OPEN) creases.push(starts[edge], ends[edge]);
      if (twin < 0) continue;
      const cosine = halves.cosineBetween(edge, twin);
      const isSharp = !shape.edgeIndices && cosine < smoothest;
      if (isSharp && !(cosine > SHARPEST_FACET && sharesNormal(shape, halves, edge)))
        creases.push(starts[edge], ends[edge]);
      else if (cosine < FLAT) bends.push(starts[edge], ends[edge], faces[edge], faces[twin]);
    }
    return { creases: Uint32Array.from(creases), bends: Uint32Array.from(bends) };
  }
}

/** Whether the two triangles at an edge have the same normal at one of its ends. */
function sharesNormal({ indices, normals }: Shape, { welder, faces, twins }: HalfEdges, edge: number): boolean {
  if (!normals) return false;
  const [first, second] = [faces[edge] * 3, faces[twins[edge]] * 3];
  for (let pair = 0; pair < 9; pair++) {
    const a = indices[first + (pair % 3)];
    const b = indices[second + Math.floor(pair / 3)];
    if (welder.welded[a] !== welder.welded[b]) continue;
    let difference = 0;
    for (let i = 0; i < 3; i++) difference += Math.abs(normals[a * 3 + i] - normals[b * 3 + i]);
    if (difference < 0.02) return true;
  }
  return false;
}

/**
 * The creases, and the bends whose triangles both lie to one side as they are seen, as pairs of vertices.
 *
 * @param tolerance A triangle that looks thinner lies to neither side. It is no less than the reach of a face beyond its
 * border, or a face could hide the silhouette beside it, and yet not have one itself.
 */
export function edgesSeen(
  { creases, bends }: ShapeEdges,
  indices: Uint32Array,
  points: Float64Array,
  tolerance: number,
): number[] {
  const pairs = Array.from(creases);
  for (let i = 0; i < bends.length; i += 4) {
    const x = points[bends[i] * 3];
    const y = points[bends[i] * 3 + 1];
    const dx = points[bends[i + 1] * 3] - x;
    const dy = points[bends[i + 1] * 3 + 1] - y;
    const least = tolerance * Math.sqrt(dx * dx + dy * dy);
    let sides = 0;
    for (let face = 2; face < 4; face++) {
      let side = 0;
      for (let corner = bends[i + face] * 3, end = corner + 3; corner < end; corner++)
        side += dx * (points[indices[corner] * 3 + 1] - y) - dy * (points[indices[corner] * 3] - x);
      if (Math.abs(side) > least) sides += Math.sign(side);
    }
    if (sides !== 0) pairs.push(bends[i], bends[i + 1]);
  }
  return pairs;
}
