import { packOctahedral } from "../math/octahedral";
import { HalfEdges, OPEN, UNLISTED } from "./half-edges";
import type { Shape } from "./shape";

/** The feature size of an edge that has no faces, and so never fades. */
export const NO_FEATURE_SIZE = 1e9;

/** Vertex normals whose cosine is above this shade smoothly across an edge. */
const SAME_NORMAL = 0.999;

/**
 * @param size About how wide the faces beside the edge are, in the shape's units.
 * @param tangents The ways that its two faces leave it, packed octahedrally in two bytes each; 0 if it has none.
 */
export type EdgeVisitor = (start: number, end: number, size: number, tangents: number) => void;

/** Sets that can be joined (union-find), each known by its root. */
class DisjointSets {
  readonly parents: Uint32Array;

  constructor(size: number) {
    this.parents = new Uint32Array(size);
  }

  reset(count: number): void {
    for (let item = 0; item < count; item++) this.parents[item] = item;
  }

  rootOf(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(a: number, b: number): void {
    this.parents[this.rootOf(a)] = this.rootOf(b);
  }
}

/** Finds the feature edges of shapes up to a size: open borders, and creases beyond the shape's threshold. */
class EdgeFinder extends HalfEdges {
  private readonly isFeature = new Uint8Array(this.size * 2);
  /** For each vertex: the number of feature edges that end there, and their numbers, combined by exclusive or. */
  private readonly degrees = new Uint32Array(this.size);
  private readonly incident = new Uint32Array(this.size);
  /** Triangles that no feature edge parts, and their area and the length of their border. */
  private readonly patches = new DisjointSets(this.size);
  private readonly patchAreas = new Float32Array(this.size);
  private readonly patchBorders = new Float32Array(this.size);
  /** Vertices that feature edges join, and the length of those. */
  private readonly networks = new DisjointSets(this.size);
  private readonly networkLengths = new Float32Array(this.size);

  visit(shape: Shape, visit: EdgeVisitor): void {
    this.build(shape);
    if (shape.edgeIndices) this.markGiven(shape.edgeIndices, visit);
    else this.markCreases(shape);
    this.measurePatches(shape);

    const { starts, ends, twins, faces, isFeature, networks, networkLengths } = this;
    for (let edge = 0; edge < this.count; edge++) {
      if (!isFeature[edge]) continue;
      const twin = twins[edge] === OPEN ? edge : twins[edge];
      // The rim of a long, thin pipe borders a large face, yet is small.
      const loopSize = networkLengths[networks.rootOf(starts[edge])] / 4;
      const size = Math.min(loopSize, Math.max(this.widthOf(faces[edge]), this.widthOf(faces[twin])));
      visit(starts[edge], ends[edge], size, this.tangentOf(shape, edge) | (this.tangentOf(shape, twin) << 16));
    }
  }

  private markGiven(given: Uint32Array, visit: EdgeVisitor): void {
    const { welded } = this.welder;
    this.isFeature.fill(0, 0, this.count);
    for (let i = 0; i < given.length; i += 2) {
      const edge = this.find(welded[given[i]], welded[given[i + 1]]);
      if (edge >= 0 && this.twins[edge] !== UNLISTED) this.isFeature[edge] = 1;
      else visit(given[i], given[i + 1], NO_FEATURE_SIZE, 0);
    }
  }

  private markCreases(shape: Shape): void {
    const { twins, isFeature } = this;
    const smoothest = Math.cos((shape.edgeThreshold * Math.PI) / 180) - 1e-6;
    for (let edge = 0; edge < this.count; edge++) {
      const twin = twins[edge];
      isFeature[edge] = Number(twin === OPEN || (twin >= 0 && this.cosineBetween(edge, twin) < smoothest));
    }
    if (shape.normals) this.dropScraps(shape);
  }

  /** A coarse fillet has creases here and there. Those that are shaded smoothly and lead nowhere are no features. */
  private dropScraps(shape: Shape): void {
    const { starts, ends, isFeature, degrees, incident } = this;
    const count = (edge: number, change: number): void => {
      degrees[starts[edge]] += change;
      degrees[ends[edge]] += change;
      incident[starts[edge]] ^= edge;
      incident[ends[edge]] ^= edge;
    };
    degrees.fill(0, 0, shape.vertexCount);
    incident.fill(0, 0, shape.vertexCount);
    for (let edge = 0; edge < this.count; edge++) if (isFeature[edge]) count(edge, 1);
    for (let first = 0; first < shape.vertexCount; first++) {
      for (let tip = first; degrees[tip] === 1 && this.isShadedSmoothly(shape, incident[tip]);) {
        const edge = incident[tip];
        isFeature[edge] = 0;
        count(edge, -1);
        tip = starts[edge] + ends[edge] - tip;
      }
    }
  }

  private isShadedSmoothly({ indices, normals }: Shape, edge: number): boolean {
    const twin = this.twins[edge];
    if (!normals || twin === OPEN || Math.max(edge, twin) >= indices.length) return false;
    const facing = this.starts[twin] === this.starts[edge] ? twin : twin - (twin % 3) + ((twin + 1) % 3);
    const a = normals.subarray(indices[edge] * 3);
    const b = normals.subarray(indices[facing] * 3);
    return (
      a[0] * b[0] + a[1] * b[1] + a[2] * b[2] >
      SAME_NORMAL * Math.hypot(a[0], a[1], a[2]) * Math.hypot(b[0], b[1], b[2])
    );
  }

  private measurePatches({ slab: p, positionsAt, indices, vertexCount }: Shape): void {
    const { starts, ends, twins, faces, isFeature, patches, patchAreas, patchBorders, networks, networkLengths } = this;
    const faceCount = indices.length / 3;
    patches.reset(faceCount);
    networks.reset(vertexCount);
    patchAreas.fill(0, 0, faceCount);
    patchBorders.fill(0, 0, faceCount);
    networkLengths.fill(0, 0, vertexCount);
    for (let edge = 0; edge < this.count; edge++) {
      if (isFeature[edge]) networks.join(starts[edge], ends[edge]);
      else if (twins[edge] >= 0) patches.join(faces[edge], faces[twins[edge]]);
    }
    for (let face = 0; face < faceCount; face++) patchAreas[patches.rootOf(face)] += this.areas[face];
    for (let edge = 0; edge < this.count; edge++) {
      if (!isFeature[edge]) continue;
      const a = positionsAt + starts[edge] * 3;
      const b = positionsAt + ends[edge] * 3;
      const length = Math.sqrt((p[b] - p[a]) ** 2 + (p[b + 1] - p[a + 1]) ** 2 + (p[b + 2] - p[a + 2]) ** 2);
      networkLengths[networks.rootOf(starts[edge])] += length;
      patchBorders[patches.rootOf(faces[edge])] += length;
      if (twins[edge] >= 0) patchBorders[patches.rootOf(faces[twins[edge]])] += length;
    }
  }

  /** Of the patch that a triangle lies in: a strip's width, or half a square's side. */
  private widthOf(face: number): number {
    const patch = this.patches.rootOf(face);
    return (2 * this.patchAreas[patch]) / this.patchBorders[patch];
  }

  private tangentOf({ slab: p, positionsAt }: Shape, edge: number): number {
    const { normals: n } = this;
    const at = this.faces[edge] * 3;
    const a = positionsAt + this.starts[edge] * 3;
    const b = positionsAt + this.ends[edge] * 3;
    const x = p[b] - p[a];
    const y = p[b + 1] - p[a + 1];
    const z = p[b + 2] - p[a + 2];
    return packOctahedral(n[at + 1] * z - n[at + 2] * y, n[at + 2] * x - n[at] * z, n[at] * y - n[at + 1] * x, 8, 127);
  }
}

/** Small shapes, of which a model may have a million, all share one finder. */
const SHARED_SIZE = 1 << 14;
let shared: EdgeFinder | undefined;

/** Visits a shape's own lines, or the feature edges of its triangles. */
export function forEachEdge(shape: Shape, visit: EdgeVisitor): void {
  const { topology, indices, vertexCount } = shape;
  if (topology === "lines")
    for (let i = 0; i < indices.length; i += 2) visit(indices[i], indices[i + 1], NO_FEATURE_SIZE, 0);
  if (topology !== "triangles") return;
  const size = Math.max(vertexCount, indices.length);
  (size <= SHARED_SIZE ? (shared ??= new EdgeFinder(SHARED_SIZE)) : new EdgeFinder(size)).visit(shape, visit);
}

/** The same edges, as pairs of vertices. */
export function edgesOf(shape: Shape): Uint32Array {
  if (shape.topology === "lines") return shape.indices;
  const ends: number[] = [];
  forEachEdge(shape, (start, end) => ends.push(start, end));
  return Uint32Array.from(ends);
}
