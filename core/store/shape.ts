import type { Memory } from "./arena";
import type { ShapeArrays, Topology, Vector, VertexArrayName } from "./types";

export const COMPONENTS: Readonly<Record<VertexArrayName, number>> = {
  positions: 3,
  normals: 3,
  tangents: 4,
  uv: 2,
  uv2: 2,
  colors: 4,
};

const SHAREABLE = ["normals", "tangents", "uv", "uv2", "colors"] as const;

/** Floats are exact to about a tenth of a millimetre this far out, in metres. */
const FAR_FROM_ZERO = 2048;

/** A level of detail: fewer triangles between the same vertices. */
export interface ShapeLevel {
  indices: Uint32Array;
  /** About how far it lies from the true surface, in the shape's own units. */
  error: number;
}

/** As much of a Shape as tells where it lies. */
export type Bounded = Pick<Shape, "slab" | "boundsAt" | "origin">;

/** The vertices and primitives of a Geometry. Its counts never change: other counts make another Shape. */
export class Shape {
  readonly topology: Topology;
  readonly vertexCount: number;
  readonly indices: Uint32Array;
  /** Holds its box from `boundsAt`, and then its positions. A view of its own would be larger than a small part's box. */
  readonly slab: Float32Array;
  readonly boundsAt: number;
  /** These may be shared with other shapes: change them through `write` alone. */
  normals: Float32Array | null;
  tangents: Float32Array | null;
  uv: Float32Array | null;
  uv2: Float32Array | null;
  colors: Float32Array | null;
  readonly edgeThreshold: number;

  /** The head of the list of rows that use it, and the list's length. */
  firstRow = 0;
  rowCount = 0;

  // Few shapes have these, and the rest spend no memory on them.
  /** Where the positions are measured from, when they lie too far from zero for floats. */
  declare origin: number[] | undefined;
  /** The edges that it was given, as pairs of vertices. */
  declare edgeIndices: Uint32Array | undefined;
  /** Simpler versions of it, from fine to coarse. Undefined until they have been made, and after any change. */
  declare levels: readonly ShapeLevel[] | undefined;
  /** Raised by every change. */
  declare version: number | undefined;
  /** What has been worked out from the positions, by the function that did. */
  declare private derived: Map<unknown, unknown> | undefined;
  declare private ownsArrays: boolean | undefined;

  constructor(arena: Memory, arrays: ShapeArrays) {
    this.topology = arrays.topology;
    this.vertexCount = arrays.positions.length / 3;
    this.edgeThreshold = arrays.edgeThreshold ?? 2;
    this.indices = arena.copyIndices(arrays.indices);
    if (arrays.edgeIndices) this.edgeIndices = Uint32Array.from(arrays.edgeIndices);
    this.normals = arena.copy("normals", arrays.normals);
    this.tangents = arena.copy("tangents", arrays.tangents);
    this.uv = arena.copy("uv", arrays.uv);
    this.uv2 = arena.copy("uv2", arrays.uv2);
    this.colors = arena.copy("colors", arrays.colors);
    this.slab = arena.reserve(6 + arrays.positions.length);
    this.boundsAt = arena.start;
    this.writePositions(arrays.positions, 0);
  }

  get positionsAt(): number {
    return this.boundsAt + 6;
  }

  /** Measured from `origin`. Each read makes a view, so a loop over many shapes reads `slab` instead. */
  get positions(): Float32Array {
    return this.slab.subarray(this.positionsAt, this.positionsAt + this.vertexCount * 3);
  }

  /** Of `positions`, and a new view likewise. */
  get bounds(): Float32Array {
    return this.slab.subarray(this.boundsAt, this.positionsAt);
  }

  /** Overwrites part of an array that it has. */
  write(name: VertexArrayName, values: Vector, firstVertex: number): void {
    this.version = (this.version ?? 0) + 1;
    this.levels &&= undefined;
    if (name === "positions") return this.writePositions(values, firstVertex);
    if (!this.ownsArrays) for (const other of SHAREABLE) this[other] = this[other]?.slice() ?? null;
    this.ownsArrays = true;
    this[name]?.set(values, firstVertex * COMPONENTS[name]);
  }

  /** The result of `compute`, kept until the positions change. */
  derive<T>(compute: (shape: Shape) => T): T {
    const derived = (this.derived ??= new Map());
    if (!derived.has(compute)) derived.set(compute, compute(this));
    return derived.get(compute) as T;
  }

  private writePositions(values: Vector, firstVertex: number): void {
    const { slab, boundsAt, positionsAt, vertexCount } = this;
    if (values.length === vertexCount * 3) {
      const isFar = Math.max(Math.abs(values[0]), Math.abs(values[1]), Math.abs(values[2])) > FAR_FROM_ZERO;
      if (isFar) this.origin = [Math.round(values[0]), Math.round(values[1]), Math.round(values[2])];
      else this.origin &&= undefined;
    }
    const { origin } = this;
    const at = positionsAt + firstVertex * 3;
    if (origin) for (let i = 0; i < values.length; i++) slab[at + i] = values[i] - origin[i % 3];
    else slab.set(values, at);

    const end = positionsAt + vertexCount * 3;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = positionsAt + axis; i < end; i += 3) {
        const value = slab[i];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      slab[boundsAt + axis] = low;
      slab[boundsAt + axis + 3] = high;
    }
    this.derived &&= undefined;
  }
}
