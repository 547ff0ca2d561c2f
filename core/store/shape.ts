import type { ShapeArrays, Topology, Vector, VertexArrayName } from "./types";

export const COMPONENTS: Readonly<Record<VertexArrayName, number>> = {
  positions: 3,
  normals: 3,
  uv: 2,
  uv2: 2,
  colors: 4,
};

const SLAB_WORDS = 1 << 15;

/** Floats are exact to about a tenth of a millimetre this far out, in metres. */
const FAR_FROM_ZERO = 2048;

type Words = Float32Array | Uint32Array;

/**
 * Hands out small arrays as views of shared slabs, since an ArrayBuffer costs far more than a small part's data.
 * Nothing is freed by hand: a slab is collected with the last of its views.
 */
export class Arena {
  private slab = new ArrayBuffer(0);
  private used = 0;
  private readonly latest: Record<string, Words | undefined> = {};

  allocate<T extends Words>(type: new (buffer: ArrayBuffer, offset: number, length: number) => T, length: number): T {
    if (length > SLAB_WORDS / 8) return new type(new ArrayBuffer(length * 4), 0, length);
    if ((this.used + length) * 4 > this.slab.byteLength) {
      this.slab = new ArrayBuffer(SLAB_WORDS * 4);
      this.used = 0;
    }
    this.used += length;
    return new type(this.slab, (this.used - length) * 4, length);
  }

  /** Copies an array, or shares the previous copy of that name if it is equal: runs of like parts are the rule. */
  copy<T extends Words>(name: string, type: new (b: ArrayBuffer, o: number, l: number) => T, values: Vector): T {
    const latest = this.latest[name];
    if (latest?.length === values.length) {
      let i = 0;
      while (i < values.length && (latest[i] === values[i] || latest[i] === Math.fround(values[i]))) i++;
      if (i === values.length) return latest as T;
    }
    const copy = this.allocate(type, values.length);
    copy.set(values);
    if (values.length <= SLAB_WORDS / 8) this.latest[name] = copy;
    return copy;
  }
}

/** The vertices and primitives of a Geometry. Its counts never change: other counts make another Shape. */
export class Shape {
  readonly topology: Topology;
  readonly indices: Uint32Array;
  /** Measured from `origin`. */
  positions: Float32Array;
  /** These may be shared with other shapes: change them through `write` alone. */
  normals: Float32Array | null;
  uv: Float32Array | null;
  uv2: Float32Array | null;
  colors: Float32Array | null;
  /** Where the positions are measured from, when they lie too far from zero for floats. */
  origin: number[] | null = null;
  /** Of `positions`. */
  readonly bounds: number[] = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5];
  readonly edgeThreshold: number;

  /** The head of the list of rows that use it, and the list's length. */
  firstRow = 0;
  rowCount = 0;
  /** What has been worked out from the positions, by the function that did. */
  private derived: Map<unknown, unknown> | null = null;
  private shares = true;

  constructor(arena: Arena, arrays: ShapeArrays) {
    this.topology = arrays.topology;
    this.edgeThreshold = arrays.edgeThreshold ?? 2;
    this.indices = arena.copy("indices", Uint32Array, arrays.indices);
    this.normals = arrays.normals ? arena.copy("normals", Float32Array, arrays.normals) : null;
    this.uv = arrays.uv ? arena.copy("uv", Float32Array, arrays.uv) : null;
    this.uv2 = arrays.uv2 ? arena.copy("uv2", Float32Array, arrays.uv2) : null;
    this.colors = arrays.colors ? arena.copy("colors", Float32Array, arrays.colors) : null;
    this.positions = arena.allocate(Float32Array, arrays.positions.length);
    this.write("positions", arrays.positions, 0);
  }

  get vertexCount(): number {
    return this.positions.length / 3;
  }

  /** Overwrites part of an array that it has. */
  write(name: VertexArrayName, values: Vector, firstVertex: number): void {
    if (name === "positions") return this.writePositions(values, firstVertex * 3);
    if (this.shares) {
      for (const other of ["normals", "uv", "uv2", "colors"] as const) this[other] = this[other]?.slice() ?? null;
      this.shares = false;
    }
    this[name]?.set(values, firstVertex * COMPONENTS[name]);
  }

  /** The result of `compute`, kept until the positions change. */
  derive<T>(compute: (shape: Shape) => T): T {
    const derived = (this.derived ??= new Map());
    if (!derived.has(compute)) derived.set(compute, compute(this));
    return derived.get(compute) as T;
  }

  private writePositions(values: Vector, at: number): void {
    const { positions, bounds } = this;
    if (values.length === positions.length) {
      const isFar = Math.max(Math.abs(values[0]), Math.abs(values[1]), Math.abs(values[2])) > FAR_FROM_ZERO;
      this.origin = isFar ? [Math.round(values[0]), Math.round(values[1]), Math.round(values[2])] : null;
    }
    const { origin } = this;
    if (origin) for (let i = 0; i < values.length; i++) positions[at + i] = values[i] - origin[i % 3];
    else positions.set(values, at);

    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = axis; i < positions.length; i += 3) {
        if (positions[i] < low) low = positions[i];
        if (positions[i] > high) high = positions[i];
      }
      bounds[axis] = low;
      bounds[axis + 3] = high;
    }
    this.derived = null;
  }
}
