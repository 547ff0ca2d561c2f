/** Finds bodies that are others moved and turned: IGES and flattened STEP files spell out each copy. */
import { transformPoint3 } from "../../math/matrix";
import { cross3Vec3, distVec3, normalizeVec3, sqLenVec3, subVec3, vec3 } from "../../math/vector";
import { alignment } from "./placements";
import type { Tessellation } from "./types";

/** Of a body's size: how far a copy's vertex may be from the original's. */
const SLACK = 1e-6;
/** Bodies that are alike in size and counts, and yet differ, are few. This keeps the search linear if they are not. */
const MOST_CANDIDATES = 8;

/** Three vertices that are far apart and not in a line. */
type Landmarks = [number, number, number];

function vertexOf(positions: Float64Array, index: number, dest = vec3()): Float64Array {
  for (let axis = 0; axis < 3; axis++) dest[axis] = positions[index * 3 + axis];
  return dest;
}

function farthest(positions: Float64Array, distanceOf: (point: Float64Array) => number): [index: number, by: number] {
  const point = vec3();
  let [best, most] = [0, 0];
  for (let index = 0; index < positions.length / 3; index++) {
    const distance = distanceOf(vertexOf(positions, index, point));
    if (distance > most) [best, most] = [index, distance];
  }
  return [best, most];
}

function landmarksOf(positions: Float64Array, second: number): Landmarks {
  const origin = vertexOf(positions, 0);
  const along = subVec3(vertexOf(positions, second), origin);
  return [0, second, farthest(positions, (point) => sqLenVec3(cross3Vec3(subVec3(point, origin), along)))[0]];
}

function frameAt(positions: Float64Array, landmarks: Landmarks): Float64Array {
  const [origin, second, third] = landmarks.map((index) => vertexOf(positions, index));
  const x = normalizeVec3(subVec3(second, origin));
  const z = normalizeVec3(cross3Vec3(x, subVec3(third, origin), vec3()));
  return Float64Array.of(...x, 0, ...cross3Vec3(z, x, vec3()), 0, ...z, 0, ...origin, 1);
}

/** From the original's coordinates to the copy's, if it is one. */
function fit(original: Tessellation, copy: Tessellation, landmarks: Landmarks, slack: number): Float64Array | null {
  if (!original.indices.every((index, i) => index === copy.indices[i])) return null;
  const matrix = alignment(frameAt(original.positions, landmarks), frameAt(copy.positions, landmarks));
  const [moved, target] = [vec3(), vec3()];
  for (let index = 0; index < copy.positions.length / 3; index++) {
    transformPoint3(matrix, vertexOf(original.positions, index, moved), moved);
    if (!(distVec3(moved, vertexOf(copy.positions, index, target)) <= slack)) return null;
  }
  return matrix;
}

/** Remembers what was made of each different body. */
export class Originals<Made> {
  private readonly known = new Map<string, { body: Tessellation; made: Made }[]>();

  /**
   * What was made of an earlier body of this shape, and the matrix that brings it here; or else what `make` gives.
   *
   * @param look Bodies that differ in this are not copies.
   */
  find(body: Tessellation, look: string, make: () => Made): { made: Made; matrix?: Float64Array } {
    const { positions, indices } = body;
    const origin = vertexOf(positions, 0);
    const [second, size] = farthest(positions, (point) => distVec3(point, origin));
    const key = `${positions.length} ${indices.length} ${size.toPrecision(4)} ${look}`;
    const candidates = this.known.get(key) ?? [];
    const landmarks = candidates.length > 0 && landmarksOf(positions, second);
    for (const { body: original, made } of candidates) {
      const matrix = landmarks && fit(original, body, landmarks, size * SLACK);
      if (matrix) return { made, matrix };
    }
    const made = make();
    this.known.set(key, [{ body, made }, ...candidates].slice(0, MOST_CANDIDATES));
    return { made };
  }
}
