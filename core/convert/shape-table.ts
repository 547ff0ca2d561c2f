import type { BrepFace } from "../picking/faces";
import type { Topology } from "../store/types";
import { ATTRIBUTES } from "../tiles/tile-format";

export type Attribute = (typeof ATTRIBUTES)[number]["array"];

/** A shape as the converter works on it. Every vertex is used, and points are in the order of their indices. */
export interface PlainShape extends Record<Attribute, Float32Array | null> {
  topology: Topology;
  positions: Float32Array;
  indices: Uint32Array | Uint16Array;
  edgeThreshold: number;
  edgeIndices?: Uint32Array;
  faces?: readonly BrepFace[];
}

/** Where a shape's arrays lie, one after another. Views of their own would be larger than a small part's data. */
interface Entry extends Pick<PlainShape, "topology" | "edgeThreshold" | "edgeIndices" | "faces"> {
  slab: ArrayBuffer;
  byteOffset: number;
  vertexCount: number;
  indexCount: number;
  /** A bit for each of ATTRIBUTES that it has. */
  layout: number;
}

const SLAB_BYTES = 1 << 22;

/** About what meshopt leaves of a vertex's position and feature ID, of each other number that it has, and of an index. */
const [POSITION_BYTES, NUMBER_BYTES, INDEX_BYTES] = [5, 0.9, 0.45];

const indexTypeOf = (vertexCount: number) => (vertexCount > 1 << 16 ? Uint32Array : Uint16Array);

/** About how much of a tile a shape takes. */
export function packedBytesOf(shape: PlainShape): number {
  const numbers = ATTRIBUTES.reduce((sum, { array }) => sum + (shape[array]?.length ?? 0), 0);
  const indexCount = shape.indices.length + (shape.edgeIndices?.length ?? 0) * 2;
  return (shape.positions.length / 3) * POSITION_BYTES + numbers * NUMBER_BYTES + indexCount * INDEX_BYTES;
}

/** All the shapes of a conversion, by number, kept outside the JavaScript heap. */
export class ShapeTable {
  /** `packedBytesOf` each. */
  readonly bytes: number[] = [];
  /** 0 for lines and points. */
  readonly triangles: number[] = [];
  private readonly entries: Entry[] = [];
  private slab = new ArrayBuffer(0);
  private used = 0;

  get count(): number {
    return this.entries.length;
  }

  /** Copies a shape, and gives its number. */
  add(shape: PlainShape): number {
    const { topology, positions, indices, edgeThreshold, edgeIndices, faces } = shape;
    const vertexCount = positions.length / 3;
    const floats = [positions, ...ATTRIBUTES.flatMap(({ array }) => shape[array] ?? [])];
    const layout = ATTRIBUTES.reduce((bits, { array }, i) => bits | (shape[array] ? 1 << i : 0), 0);
    const indexType = indexTypeOf(vertexCount);
    const indexBytes = Math.ceil((indices.length * indexType.BYTES_PER_ELEMENT) / 4) * 4;
    const length = floats.reduce((sum, array) => sum + array.byteLength, indexBytes);
    if (this.used + length > this.slab.byteLength) {
      this.slab = new ArrayBuffer(Math.max(length, SLAB_BYTES));
      this.used = 0;
    }
    const { slab, used: byteOffset } = this;
    for (const array of floats) {
      new Float32Array(slab, this.used, array.length).set(array);
      this.used += array.byteLength;
    }
    new indexType(slab, this.used, indices.length).set(indices);
    this.used += indexBytes;
    const indexCount = indices.length;
    this.entries.push({
      topology,
      edgeThreshold,
      edgeIndices,
      faces,
      slab,
      byteOffset,
      vertexCount,
      indexCount,
      layout,
    });
    this.triangles.push(topology === "triangles" ? indexCount / 3 : 0);
    return this.bytes.push(packedBytesOf(shape)) - 1;
  }

  indexCountOf(index: number): number {
    return this.entries[index].indexCount;
  }

  /** Its arrays are views of the table's: do not change them. */
  get(index: number): PlainShape {
    const { topology, edgeThreshold, edgeIndices, faces, slab, vertexCount, indexCount, layout } = this.entries[index];
    let at = this.entries[index].byteOffset;
    const take = (width: number): Float32Array =>
      new Float32Array(slab, (at += vertexCount * width * 4) - vertexCount * width * 4, vertexCount * width);
    const positions = take(3);
    const [normals, tangents, uv, uv2, colors] = ATTRIBUTES.map(({ width }, i) =>
      (layout >> i) & 1 ? take(width) : null,
    );
    const indices = new (indexTypeOf(vertexCount))(slab, at, indexCount);
    return { topology, positions, indices, normals, tangents, uv, uv2, colors, edgeThreshold, edgeIndices, faces };
  }
}
