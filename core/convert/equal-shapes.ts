/** Finds shapes that are others moved and turned: many exporters spell out each copy. */
import { identityMat4, inverseMat4, mat4, mulMat4 } from "../math/matrix";
import { cross3Vec3, normalizeVec3, vec3 } from "../math/vector";
import type { PlainShape, ShapeTable } from "./shape-table";

/** Shapes that are alike in size and indices, and yet differ, are few. This keeps the search linear if they are not. */
const MOST_CANDIDATES = 6;

/** Shapes are sorted into bins by size, each this many times the slack wide. A copy across a border is missed. */
const BIN_WIDTH = 16;

/** How far a copy's normal or tangent may be from the original's, in any axis. */
const DIRECTION_SLACK = 0.004;

export interface Original {
  shape: number;
  /** From the original's coordinates to the copy's. */
  matrix: Float64Array;
}

function hashOf({ indices, uv, uv2, colors }: PlainShape): number {
  let hash = 0;
  for (let i = 0; i < indices.length; i++) hash = Math.imul(hash ^ indices[i], 0x9e3779b1) ^ (hash >>> 15);
  for (const values of [uv, uv2, colors]) {
    for (let i = 0; values && i < values.length; i++) hash = Math.imul(hash ^ (values[i] * 65536), 0x85ebca6b) + 1;
  }
  return hash;
}

/** The vertex that lies farthest from the first, or from a line through it, and the square of that distance. */
function farthest(p: Float32Array, along?: ArrayLike<number>): [at: number, squared: number] {
  let [best, most] = [0, 0];
  for (let at = 3; at < p.length; at += 3) {
    const x = p[at] - p[0];
    const y = p[at + 1] - p[1];
    const z = p[at + 2] - p[2];
    const squared = x * x + y * y + z * z - (along ? (x * along[0] + y * along[1] + z * along[2]) ** 2 : 0);
    if (squared <= most) continue;
    best = at;
    most = squared;
  }
  return [best, most];
}

const offsetOf = (p: Float32Array, at: number): number[] => [p[at] - p[0], p[at + 1] - p[1], p[at + 2] - p[2]];

/** The frame that the first vertex and two others span. */
function frameOf(p: Float32Array, second: number, third: number): Float64Array {
  const x = normalizeVec3(offsetOf(p, second), vec3());
  const z = normalizeVec3(cross3Vec3(x, offsetOf(p, third), vec3()));
  const y = cross3Vec3(z, x, vec3());
  return Float64Array.of(x[0], x[1], x[2], 0, y[0], y[1], y[2], 0, z[0], z[1], z[2], 0, p[0], p[1], p[2], 1);
}

/** Whether a matrix takes some points, or with `w` of 0 some directions, to within `slack` of others. */
function maps(m: Float64Array, from: Float32Array, to: Float32Array, width: number, w: number, slack: number): boolean {
  for (let at = 0; at < from.length; at += width) {
    let squared = width === 4 ? (from[at + 3] - to[at + 3]) ** 2 : 0;
    for (let i = 0; i < 3; i++) {
      squared +=
        (m[i] * from[at] + m[4 + i] * from[at + 1] + m[8 + i] * from[at + 2] + m[12 + i] * w - to[at + i]) ** 2;
    }
    if (!(squared <= slack * slack)) return false;
  }
  return true;
}

function isSameArray(a?: ArrayLike<number> | null, b?: ArrayLike<number> | null): boolean {
  if (!a || !b || a.length !== b.length) return !a && !b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function fits(matrix: Float64Array, original: PlainShape, copy: PlainShape, slack: number): boolean {
  const turns = (from: Float32Array | null, to: Float32Array | null, width: number): boolean =>
    from && to ? maps(matrix, from, to, width, 0, DIRECTION_SLACK) : from === to;
  return (
    maps(matrix, original.positions, copy.positions, 3, 1, slack) &&
    turns(original.normals, copy.normals, 3) &&
    turns(original.tangents, copy.tangents, 4) &&
    (["indices", "uv", "uv2", "colors", "edgeIndices"] as const).every((name) =>
      isSameArray(original[name], copy[name]),
    ) &&
    original.edgeThreshold === copy.edgeThreshold &&
    JSON.stringify(original.faces) === JSON.stringify(copy.faces)
  );
}

/** Adds shapes to a table, unless it has their like. */
export class EqualShapes {
  private readonly bins = new Map<string, number[]>();

  constructor(private readonly table: ShapeTable) {}

  /** @param slack How far a copy's vertex may lie from the original's, in the shape's units. */
  add(shape: PlainShape, slack: number): Original {
    const { positions, topology } = shape;
    const [second, squared] = farthest(positions);
    const key = `${topology} ${positions.length} ${hashOf(shape)} ${Math.round(Math.sqrt(squared) / slack / BIN_WIDTH)}`;
    const candidates = this.bins.get(key) ?? [];
    let third: number | undefined;
    for (const candidate of candidates) {
      const original = this.table.get(candidate);
      const moved = identityMat4();
      for (let axis = 0; axis < 3; axis++) moved[12 + axis] = positions[axis] - original.positions[axis];
      if (fits(moved, original, shape, slack)) return { shape: candidate, matrix: moved };
      third ??= farthest(positions, normalizeVec3(offsetOf(positions, second)))[0];
      const fromOriginal = inverseMat4(frameOf(original.positions, second, third));
      const turned = mulMat4(frameOf(positions, second, third), fromOriginal, mat4());
      if (fits(turned, original, shape, slack)) return { shape: candidate, matrix: turned };
    }
    const added = this.table.add(shape);
    this.bins.set(key, [added, ...candidates.slice(0, MOST_CANDIDATES - 1)]);
    return { shape: added, matrix: identityMat4() };
  }
}
