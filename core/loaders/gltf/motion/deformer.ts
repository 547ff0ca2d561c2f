import { determinantMat4, identityMat4, inverseMat4, mulMat4 } from "../../../math/matrix";
import type { Geometry } from "../../../geometry/geometry";
import type { Mesh } from "../../../scene/mesh";
import type { SceneObject } from "../../../scene/scene-object";
import type { Values } from "../accessors";

/** Positions and normals, or the offsets that a morph target adds to them. */
export interface Form {
  positions?: Values;
  normals?: Values;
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
  private readonly rest: { positions: Float64Array; normals?: Float64Array };
  private readonly posed: { positions: Float64Array; normals?: Float64Array };
  /** The joints' matrices and the weights of the last update. */
  private readonly state: Float64Array;

  /** @param weights Of the targets. The meshes of a node share them, and animations write to them. */
  constructor(
    private readonly mesh: Mesh,
    private readonly targets: Form[],
    private readonly weights: Float64Array,
    private readonly skin: Skin | undefined,
  ) {
    this.geometry = mesh.geometry;
    const { positions, normals } = this.geometry;
    const copy = (): typeof this.rest => ({
      positions: Float64Array.from(positions ?? []),
      normals: normals ? Float64Array.from(normals) : undefined,
    });
    this.rest = copy();
    this.posed = copy();
    this.state = new Float64Array((skin?.joints.length ?? 0) * 16 + weights.length).fill(NaN);
  }

  /** Does nothing if its joints and weights are as they were. */
  update(): void {
    const { geometry, posed, skin } = this;
    if (this.mesh.destroyed || geometry.destroyed || !this.readState()) return;
    for (const name of ["positions", "normals"] as const) this.morph(name);
    if (skin) this.bend(skin);
    geometry.update("positions", posed.positions);
    if (posed.normals) geometry.update("normals", unitLength(posed.normals));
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

  private morph(name: keyof Form): void {
    const values = this.posed[name];
    if (!values) return;
    values.set(this.rest[name] as Float64Array);
    this.targets.forEach(({ [name]: offsets }, target) => {
      const weight = this.weights[target];
      if (offsets && weight) for (let i = 0; i < values.length; i++) values[i] += weight * offsets[i];
    });
  }

  /** Linear blend skinning. */
  private bend({ influences }: Skin): void {
    const { state, posed } = this;
    const blend = new Float64Array(16);
    for (let vertex = 0; vertex * 3 < posed.positions.length; vertex++) {
      blend.fill(0);
      for (const { joints, weights } of influences) {
        for (let at = vertex * 4; at < vertex * 4 + 4; at++) {
          const weight = weights[at];
          if (weight) for (let i = 0; i < 16; i++) blend[i] += weight * state[joints[at] * 16 + i];
        }
      }
      // The last element is the sum of the weights, which rounding leaves a little off 1.
      if (!blend[15]) continue;
      transformInPlace(posed.positions, vertex * 3, blend, 1);
      if (posed.normals) transformInPlace(posed.normals, vertex * 3, blend, 0);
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

function unitLength(vectors: Float64Array): Float64Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2) || 1;
    for (let i = 0; i < 3; i++) vectors[at + i] /= length;
  }
  return vectors;
}
