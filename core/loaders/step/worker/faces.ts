import type { OcctMesh } from "occt-import-js";
import { NumberList } from "../../parts/number-list";
import { TripleIndex } from "../../parts/triple-index";
import { Damaged, type FaceRange, type Look, type Tessellation } from "../types";
import { MILLIMETRE } from "./occt";

/** The triangles of one face, in metres, with vertices of its own. */
export interface Face extends Look {
  positions: number[];
  normals: number[] | null;
  indices: number[];
}

/** Past the Moon: only damage gives this, and it would make every boundary useless. */
const FARTHEST = 1e9;

/** The faces of a mesh of the decoder's. One that it could not mesh has no indices. */
export function facesOf(mesh: OcctMesh, lookOf: (color: number[] | null) => Look): Face[] {
  return mesh.brep_faces.map(({ first, last, color }) => {
    const indices = mesh.index.array.slice(first * 3, last * 3 + 3);
    const start = indices.reduce((a, b) => Math.min(a, b), Infinity);
    const end = indices.reduce((a, b) => Math.max(a, b + 1), 0);
    return {
      ...lookOf(color),
      positions: mesh.attributes.position.array.slice(start * 3, end * 3).map((x) => x * MILLIMETRE),
      normals: mesh.attributes.normal?.array.slice(start * 3, end * 3) ?? null,
      indices: indices.map((index) => index - start),
    };
  });
}

/** Numbers the points that vertices are at. Neighbouring faces agree on those only to within rounding. */
export function pointsOf(positions: ArrayLike<number>, step: number): Uint32Array {
  const points = new TripleIndex(positions.length / 3);
  // The offset keeps round numbers, which models are full of, from lying where the rounding flips.
  const cell = (at: number): number => Math.floor(positions[at] / step + 0.3183);
  return new Uint32Array(positions.length / 3).map((_, i) =>
    points.indexOf(cell(i * 3), cell(i * 3 + 1), cell(i * 3 + 2)),
  );
}

/**
 * The sides of triangles that bound a face, as pairs of vertices in the order of its winding. A seam, where a face
 * wraps round to meet itself, has triangles on both sides and so is none; nor is a pole, which has no length.
 */
export function rimOf(indices: ArrayLike<number>, points: Uint32Array): [from: number, to: number][] {
  const open = new Map<number, [number, number]>();
  for (let i = 0; i < indices.length; i++) {
    const [from, to] = [indices[i], indices[i % 3 === 2 ? i - 2 : i + 1]];
    const key = sideKey(points, from, to);
    if (points[from] !== points[to] && !open.delete(key)) open.set(key, [from, to]);
  }
  return [...open.values()];
}

/** The same for all sides that join the same two points, either way. */
export function sideKey(points: Uint32Array, from: number, to: number): number {
  return Math.min(points[from], points[to]) * points.length + Math.max(points[from], points[to]);
}

/** The length of the longest side of the box around some points. */
export function extentOf(positions: ArrayLike<number>): number {
  let extent = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < positions.length; i += 3) {
      low = Math.min(low, positions[i]);
      high = Math.max(high, positions[i]);
    }
    extent = Math.max(extent, high - low);
  }
  return extent;
}

function edgesOf(positions: Float64Array, indices: Uint32Array, faces: FaceRange[]): Uint32Array {
  const points = pointsOf(positions, extentOf(positions) * 1e-7 || 1);
  const edges = new NumberList(Uint32Array);
  const drawn = new Set<number>();
  for (const { firstIndex, indexCount } of faces) {
    for (const [from, to] of rimOf(indices.subarray(firstIndex, firstIndex + indexCount), points)) {
      const key = sideKey(points, from, to);
      if (drawn.has(key)) continue;
      drawn.add(key);
      edges.push(from);
      edges.push(to);
    }
  }
  return edges.values.slice();
}

export function isSound({ positions, normals, indices }: Face): boolean {
  return indices.length > 0 && positions.every((x) => Math.abs(x) < FARTHEST) && (normals ?? []).every(Number.isFinite);
}

/** Joins faces into a body, with its edges. `expected` is how many faces the file gives it. */
export function joinFaces(all: Face[], expected = all.length): Tessellation {
  const sound = all.filter(isSound);
  if (sound.length === 0) throw new Damaged("none of its faces can be meshed");
  const positions = new Float64Array(sound.reduce((sum, face) => sum + face.positions.length, 0));
  const indices = new Uint32Array(sound.reduce((sum, face) => sum + face.indices.length, 0));
  const normals = sound.every((face) => face.normals) ? new Float32Array(positions.length) : null;
  let [vertex, index] = [0, 0];
  const faces = sound.map((face): FaceRange => {
    const firstIndex = index;
    positions.set(face.positions, vertex * 3);
    normals?.set(face.normals as number[], vertex * 3);
    for (const corner of face.indices) indices[index++] = vertex + corner;
    vertex += face.positions.length / 3;
    return { name: face.name, color: face.color, firstIndex, indexCount: face.indices.length };
  });
  const lostFaces = Math.max(0, expected - sound.length);
  return { positions, normals, indices, edgeIndices: edgesOf(positions, indices, faces), faces, lostFaces };
}

/** Encodes one channel of a linear colour as sRGB. */
export function toSrgb(channel: number): number {
  return channel <= 0.0031308 ? channel * 12.92 : 1.055 * channel ** (1 / 2.4) - 0.055;
}
