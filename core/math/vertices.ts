/** Work on the flat vertex arrays of a triangle mesh. */
import { DEGTORAD } from "./scalar";
import { triangleNormal } from "./triangles";
import type { Numbers, Vector } from "./types";
import { addScaledVec3, angleVec3, mulVec3Scalar, normalizeVec3, subVec3 } from "./vector";

function elementAt(array: Vector, index: number, size = 3): number[] {
  const element = [];
  for (let i = 0; i < size; i++) element.push(array[index * size + i]);
  return element;
}

/** The vertices that share each position, to four decimals. */
function groupByPosition(positions: Vector): number[][] {
  const groups = new Map<string, number[]>();
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const key = String(elementAt(positions, vertex).map((x) => Math.round(x * 1e4)));
    if (!groups.get(key)?.push(vertex)) groups.set(key, [vertex]);
  }
  return [...groups.values()];
}

/** For each vertex, the sum of a vector that each of its triangles gives. */
function sumOverTriangles(length: number, indices: Vector, vectorOf: (corners: number[]) => Vector): Float64Array {
  const sums = new Float64Array(length);
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const corners = elementAt(indices, triangle);
    const vector = vectorOf(corners);
    for (const vertex of corners) for (let axis = 0; axis < 3; axis++) sums[vertex * 3 + axis] += vector[axis];
  }
  return sums;
}

/** Joins the vertices that share a position. The first of them gives the normal and the UV. */
export function mergeVertices(
  positions: Vector,
  normals: Vector | null | undefined,
  uv: Vector | null | undefined,
  indices: Vector,
): { positions: number[]; indices: number[]; normals?: number[]; uv?: number[] } {
  const groups = groupByPosition(positions);
  const merged = new Uint32Array(positions.length / 3);
  groups.forEach((group, i) => group.forEach((vertex) => (merged[vertex] = i)));
  const firsts = (array: Vector, size: number): number[] => groups.flatMap(([first]) => elementAt(array, first, size));
  return {
    positions: firsts(positions, 3),
    indices: Array.from(indices, (vertex) => merged[vertex]),
    ...(normals && { normals: firsts(normals, 3) }),
    ...(uv && { uv: firsts(uv, 2) }),
  };
}

/** Gives each vertex the mean direction of its triangles' normals. `normals` is filled if it has the right length. */
export function buildNormals(positions: Vector, indices: Vector, normals?: Numbers | null): Numbers {
  const sums = sumOverTriangles(positions.length, indices, ([a, b, c]) =>
    triangleNormal(elementAt(positions, a), elementAt(positions, b), elementAt(positions, c)),
  );
  for (let i = 0; i < sums.length; i += 3) normalizeVec3(sums.subarray(i, i + 3));
  const dest = normals?.length === sums.length ? normals : new Float32Array(sums.length);
  sums.forEach((value, i) => (dest[i] = value));
  return dest;
}

/** For each vertex, the sum over its triangles of how position changes with u. */
export function buildTangents(positions: Vector, indices: Vector, uv: Vector): Float32Array {
  const sums = sumOverTriangles(positions.length, indices, ([a, ...others]) => {
    const [toB, toC] = others.map((vertex) => subVec3(elementAt(positions, vertex), elementAt(positions, a)));
    const [[uB, vB], [uC, vC]] = others.map((vertex) => [
      uv[vertex * 2] - uv[a * 2],
      uv[vertex * 2 + 1] - uv[a * 2 + 1],
    ]);
    const area = uB * vC - uC * vB;
    return area ? addScaledVec3(mulVec3Scalar(toB, vC / area), toC, -vB / area) : [0, 0, 0];
  });
  return new Float32Array(sums);
}

/** Gives each triangle vertices of its own, whose RGBA bytes spell its number, lowest byte first. */
export function buildPickTriangles(
  positions: Vector,
  indices: Vector,
  quantized = false,
): { positions: Float32Array | Uint16Array; colors: Uint8Array } {
  const corners = new (quantized ? Uint16Array : Float32Array)(indices.length * 3);
  const colors = new DataView(new ArrayBuffer(indices.length * 4));
  for (let i = 0; i < indices.length; i++) {
    corners.set(elementAt(positions, indices[i]), i * 3);
    colors.setUint32(i * 4, Math.floor(i / 3), true);
  }
  return { positions: corners, colors: new Uint8Array(colors.buffer) };
}

/** Smooths normals in place: those at one position are blended where they differ by less than an angle in degrees. */
export function faceToVertexNormals(
  positions: Vector,
  normals: Numbers,
  { smoothNormalsAngleThreshold = 20 } = {},
): void {
  for (const group of groupByPosition(positions)) {
    const originals = group.map((vertex) => normalizeVec3(elementAt(normals, vertex)));
    originals.forEach((own, i) => {
      const alike = originals.filter(
        (other) => other !== own && angleVec3(own, other) < smoothNormalsAngleThreshold * DEGTORAD,
      );
      const blend = normalizeVec3(alike.reduce((sum, other) => addScaledVec3(sum, other, 1), own.slice()));
      for (let axis = 0; axis < 3; axis++) normals[group[i] * 3 + axis] = blend[axis];
    });
  }
}
