import { InvalidValue, isList } from "../component/kinds";
import { COMPONENTS } from "../store/shape";
import type { ShapeArrays, Topology, Vector, VertexArrayName } from "../store/types";

export type Primitive = Topology | "line-loop" | "line-strip" | "triangle-strip" | "triangle-fan";

/** The vertices of a Geometry, and how they are joined. */
export interface GeometryArrays {
  /** "triangles" by default. */
  primitive?: Primitive;
  positions?: ArrayLike<number> | null;
  /** Without them, triangles are shaded flat. */
  normals?: ArrayLike<number> | null;
  /** For a normal map, as in glTF: `x, y, z` and a handedness of 1 or -1. Without them, they follow from `uv`. */
  tangents?: ArrayLike<number> | null;
  uv?: ArrayLike<number> | null;
  /** A second set of texture coordinates. */
  uv2?: ArrayLike<number> | null;
  /** Linear RGB or RGBA in 0..1. */
  colors?: ArrayLike<number> | null;
  /** Without them, the vertices are taken in order. */
  indices?: ArrayLike<number> | null;
  /** The edges of a mesh of triangles, as pairs of vertices. Without them, `edgeThreshold` finds its edges. */
  edgeIndices?: ArrayLike<number> | null;
}

const TOPOLOGIES: Readonly<Record<Primitive, Topology>> = {
  points: "points",
  lines: "lines",
  "line-loop": "lines",
  "line-strip": "lines",
  triangles: "triangles",
  "triangle-strip": "triangles",
  "triangle-fan": "triangles",
};

function checkFinite(name: string, values: Vector): void {
  if (!isList(values)) throw new InvalidValue(`${name} must be an array of numbers`);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new InvalidValue(`${name}[${i}] is ${values[i]}, not a finite number`);
  }
}

/** Checks one array against the number of vertices, and widens RGB colours to RGBA. */
export function checkVertexArray(name: VertexArrayName, values: Vector, vertexCount: number): Vector {
  checkFinite(name, values);
  if (values.length === vertexCount * COMPONENTS[name]) return values;
  if (name === "colors" && values.length === vertexCount * 3) {
    return Float32Array.from({ length: vertexCount * 4 }, (_, i) => (i % 4 === 3 ? 1 : values[i - (i >> 2)]));
  }
  throw new InvalidValue(
    `${name} has ${values.length} numbers, not ${COMPONENTS[name]} for each of ${vertexCount} vertices`,
  );
}

function checkIndices(name: string, indices: Vector, vertexCount: number): Vector {
  if (!isList(indices)) throw new InvalidValue(`${name} must be an array of numbers`);
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index >>> 0 !== index || index >= vertexCount) {
      throw new InvalidValue(`${name}[${i}] is ${index}, which is out of range for ${vertexCount} vertices`);
    }
  }
  return indices;
}

function tabulate(length: number, valueAt: (i: number) => number): Uint32Array {
  return new Uint32Array(Math.max(0, length)).map((_, i) => valueAt(i));
}

/** Spells a strip, fan or loop out as a list. Indices that make no whole primitive are dropped, as OpenGL does. */
function toList(primitive: Primitive, indices: Vector): Vector {
  const count = indices.length;
  switch (primitive) {
    case "line-strip":
      return tabulate((count - 1) * 2, (i) => indices[(i + 1) >> 1]);
    case "line-loop":
      return tabulate(count > 1 ? count * 2 : 0, (i) => indices[((i + 1) >> 1) % count]);
    case "triangle-fan":
      return tabulate((count - 2) * 3, (i) => indices[i % 3 && Math.floor(i / 3) + (i % 3)]);
    case "triangle-strip":
      return tabulate((count - 2) * 3, (i) => {
        const first = Math.floor(i / 3);
        return indices[first + (first & 1 ? (3 - (i % 3)) % 3 : i % 3)];
      });
    default: {
      const spare = count % (primitive === "triangles" ? 3 : primitive === "lines" ? 2 : 1);
      return spare ? tabulate(count - spare, (i) => indices[i]) : indices;
    }
  }
}

/** Throws an InvalidValue that names the array and the place in it. */
export function toShapeArrays(arrays: GeometryArrays, edgeThreshold?: number): ShapeArrays {
  const primitive = arrays.primitive ?? "triangles";
  if (!Object.hasOwn(TOPOLOGIES, primitive)) {
    throw new InvalidValue(`primitive must be one of ${Object.keys(TOPOLOGIES).join(", ")}, not "${primitive}"`);
  }
  const positions = arrays.positions ?? [];
  const count = Math.floor(positions.length / 3);
  const { normals, tangents, uv, uv2, colors, indices, edgeIndices } = arrays;
  return {
    topology: TOPOLOGIES[primitive],
    positions: checkVertexArray("positions", positions, count),
    normals: normals?.length ? checkVertexArray("normals", normals, count) : null,
    tangents: tangents?.length ? checkVertexArray("tangents", tangents, count) : null,
    uv: uv?.length ? checkVertexArray("uv", uv, count) : null,
    uv2: uv2?.length ? checkVertexArray("uv2", uv2, count) : null,
    colors: colors?.length ? checkVertexArray("colors", colors, count) : null,
    indices: toList(primitive, indices ? checkIndices("indices", indices, count) : tabulate(count, (i) => i)),
    edgeThreshold,
    edgeIndices: edgeIndices && toList("lines", checkIndices("edgeIndices", edgeIndices, count)),
  };
}
