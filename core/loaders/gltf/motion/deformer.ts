import { determinantMat4, identityMat4, inverseMat4, mulMat4 } from "../../../math/matrix";
import type { Geometry } from "../../../geometry/geometry";
import type { Mesh } from "../../../objects/mesh";
import type { SceneObject } from "../../../objects/scene-object";
import { COMPONENTS } from "../../../store/shape";
import type { VertexArrayName } from "../../../store/types";
import type { Values } from "../accessors";

/** The offsets that a morph target adds to the arrays. One may leave out the last number of each vertex. */
export type Target = Partial<Record<VertexArrayName, Values>>;

/** The arrays that a skin turns, with the fourth coordinate of their vectors. */
const SKINNED: Partial<Record<VertexArrayName, number>> = { positions: 1, normals: 0, tangents: 0 };

interface MovingArray {
  name: VertexArrayName;
  rest: Float64Array;
  posed: Float64Array;
}

export interface Skin {
  /** Undefined for a joint that is not in the scene, and so holds still. */
  joints: (SceneObject | undefined)[];
  /** Sixteen numbers for each joint. */
  inverseBindMatrices: Values | undefined;
  /** Each gives every vertex four joints and their weights. */
  influences: { joints: Values; weights: Values }[];
}

/** Reshapes one mesh on the CPU, by its morph targets and then its skin. */
export class Deformer {
  private readonly geometry: Geometry;
  private readonly arrays: MovingArray[] = [];
  private readonly vertexCount: number;
  /** The joints' matrices and the weights of the last update. */
  private readonly state: Float64Array;

  /** @param weights Of the targets. The meshes of a node share them, and animations write to them. */
  constructor(
    private readonly mesh: Mesh,
    private readonly targets: Target[],
    private readonly weights: Float64Array,
    private readonly skin: Skin | undefined,
  ) {
    this.geometry = mesh.geometry;
    this.vertexCount = (this.geometry.positions?.length ?? 0) / 3;
    for (const name of Object.keys(COMPONENTS) as VertexArrayName[]) {
      const moves = (skin && name in SKINNED) || targets.some((target) => target[name]);
      const values = moves && this.geometry[name];
      if (values) this.arrays.push({ name, rest: Float64Array.from(values), posed: new Float64Array(values.length) });
    }
    this.state = new Float64Array((skin?.joints.length ?? 0) * 16 + weights.length).fill(NaN);
  }

  /** Does nothing if its joints and weights are as they were. */
  update(): void {
    const { geometry, arrays, skin } = this;
    if (this.mesh.destroyed || geometry.destroyed || !this.readState()) return;
    for (const array of arrays) this.morph(array);
    if (skin) this.bend(skin);
    for (const { name, posed } of arrays) {
      if (SKINNED[name] === 0) toUnitLength(posed, COMPONENTS[name]);
      if (name === "colors") posed.forEach((value, i) => (posed[i] = Math.min(Math.max(value, 0), 1)));
      geometry.update(name, posed);
    }
  }

  /** Returns whether it has changed. */
  private readState(): boolean {
    const { joints = [], inverseBindMatrices } = this.skin ?? {};
    const state = new Float64Array(this.state.length);
    // A skin lies where its joints put it, wherever its own node is: so that node's transform is undone.
    const meshFromWorld = this.mesh.worldMatrix;
    if (joints.length > 0 && !determinantMat4(meshFromWorld)) return false;
    inverseMat4(meshFromWorld);
    joints.forEach((joint, i) => {
      const matrix = identityMat4(state.subarray(i * 16, i * 16 + 16));
      if (!joint || joint.destroyed) return;
      mulMat4(meshFromWorld, joint.worldMatrix, matrix);
      if (inverseBindMatrices) mulMat4(matrix, inverseBindMatrices.subarray(i * 16, i * 16 + 16));
    });
    state.set(this.weights, joints.length * 16);
    if (!state.every((value) => Math.abs(value) < 1e30) || state.every((value, i) => value === this.state[i])) {
      return false;
    }
    this.state.set(state);
    return true;
  }

  private morph({ name, rest, posed }: MovingArray): void {
    const width = COMPONENTS[name];
    posed.set(rest);
    this.targets.forEach(({ [name]: offsets }, target) => {
      const weight = this.weights[target];
      if (!offsets || !weight) return;
      const given = offsets.length / this.vertexCount;
      for (let at = 0, from = 0; at < posed.length; at += width) {
        for (let i = 0; i < given; i++) posed[at + i] += weight * offsets[from++];
      }
    });
  }

  /** Linear blend skinning. */
  private bend({ influences }: Skin): void {
    const { state, vertexCount } = this;
    const turned = this.arrays.flatMap(({ name, posed }) => {
      const w = SKINNED[name];
      return w === undefined ? [] : { posed, width: COMPONENTS[name], w };
    });
    const blend = new Float64Array(16);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      blend.fill(0);
      for (const { joints, weights } of influences) {
        for (let at = vertex * 4; at < vertex * 4 + 4; at++) {
          const weight = weights[at];
          if (weight) for (let i = 0; i < 16; i++) blend[i] += weight * state[joints[at] * 16 + i];
        }
      }
      // The last element is the sum of the weights, which rounding leaves a little off 1.
      if (!blend[15]) continue;
      for (const { posed, width, w } of turned) transformInPlace(posed, vertex * width, blend, w);
    }
  }
}

function transformInPlace(values: Float64Array, at: number, matrix: Float64Array, w: number): void {
  const x = values[at];
  const y = values[at + 1];
  const z = values[at + 2];
  for (let i = 0; i < 3; i++) {
    values[at + i] = (matrix[i] * x + matrix[4 + i] * y + matrix[8 + i] * z + matrix[12 + i] * w) / matrix[15];
  }
}

function toUnitLength(vectors: Float64Array, width: number): void {
  for (let at = 0; at < vectors.length; at += width) {
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2) || 1;
    for (let i = 0; i < 3; i++) vectors[at + i] /= length;
  }
}
