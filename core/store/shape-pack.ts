import type { Memory } from "./arena";
import { Shape } from "./shape";
import type { Topology } from "./types";

const FLOAT_ARRAYS = ["normals", "tangents", "uv", "uv2", "colors"] as const;

/** One array of many shapes, end to end. A shape that lacks it starts at -1. */
interface Ragged<Values> {
  values: Values;
  starts: Int32Array;
  ends: Int32Array;
}

/** Many shapes in a few typed arrays, which one thread can hand to another without a copy. */
export interface ShapePack extends Record<(typeof FLOAT_ARRAYS)[number], Ragged<Float32Array> | null> {
  topologies: Topology[];
  edgeThresholds: Float32Array;
  /** Each one's box and then its positions, as in its own slab. */
  slabs: Ragged<Float32Array>;
  indices: Ragged<Uint32Array>;
  edgeIndices: Ragged<Uint32Array> | null;
}

function join<Values extends Float32Array | Uint32Array>(
  type: new (length: number) => Values,
  arrays: (ArrayLike<number> | null | undefined)[],
): Ragged<Values> {
  const values = new type(arrays.reduce((sum, array) => sum + (array?.length ?? 0), 0));
  const [starts, ends] = [new Int32Array(arrays.length).fill(-1), new Int32Array(arrays.length)];
  let at = 0;
  arrays.forEach((array, i) => {
    if (!array) return;
    values.set(array, (starts[i] = at));
    ends[i] = at += array.length;
  });
  return { values, starts, ends };
}

/** The shapes' origins are left out: whoever places them must allow for those. */
export function packShapes(shapes: readonly Shape[]): ShapePack {
  const optional = <Values extends Float32Array | Uint32Array>(
    type: new (length: number) => Values,
    name: (typeof FLOAT_ARRAYS)[number] | "edgeIndices",
  ): Ragged<Values> | null => {
    const arrays = shapes.map((shape) => shape[name]);
    return arrays.some(Boolean) ? join(type, arrays) : null;
  };
  const slabs = shapes.map(({ slab, boundsAt, vertexCount }) =>
    slab.subarray(boundsAt, boundsAt + 6 + vertexCount * 3),
  );
  const indices = shapes.map((shape) => shape.indices);
  return {
    topologies: shapes.map((shape) => shape.topology),
    edgeThresholds: Float32Array.from(shapes, (shape) => shape.edgeThreshold),
    slabs: join(Float32Array, slabs),
    indices: join(Uint32Array, indices),
    edgeIndices: optional(Uint32Array, "edgeIndices"),
    normals: optional(Float32Array, "normals"),
    tangents: optional(Float32Array, "tangents"),
    uv: optional(Float32Array, "uv"),
    uv2: optional(Float32Array, "uv2"),
    colors: optional(Float32Array, "colors"),
  };
}

/** Makes a Shape whose arrays are views of the pack's. */
export function unpackShape(pack: ShapePack, index: number): Shape {
  const view = <Values extends Float32Array | Uint32Array>(ragged: Ragged<Values> | null): Values | null =>
    ragged && ragged.starts[index] >= 0
      ? (ragged.values.subarray(ragged.starts[index], ragged.ends[index]) as Values)
      : null;
  const inPlace: Memory = {
    start: pack.slabs.starts[index],
    reserve: () => pack.slabs.values,
    copy: (_name, values) => (values ?? null) as Float32Array | null,
    copyIndices: (values) => values as Uint32Array,
  };
  return new Shape(inPlace, {
    ...Object.fromEntries(FLOAT_ARRAYS.map((name) => [name, view(pack[name])])),
    topology: pack.topologies[index],
    edgeThreshold: pack.edgeThresholds[index],
    positions: (view(pack.slabs) as Float32Array).subarray(6),
    indices: view(pack.indices) as Uint32Array,
    edgeIndices: view(pack.edgeIndices),
  });
}
