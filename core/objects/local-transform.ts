import { composeMat4, decomposeMat4 } from "../math/compose";

/**
 * An object's own transform in one small array: a position alone; position, quaternion and scale; or else a whole
 * matrix, which keeps any shear that it was given with.
 */
export type LocalTransform = number[];

export const POSITION = 0;
export const QUATERNION = 3;
export const SCALE = 7;

const POSITION_LENGTH = 3;
const PARTS_LENGTH = 10;
const MATRIX_LENGTH = 16;

const position = new Float64Array(3);
const quaternion = new Float64Array(4);
const scale = new Float64Array(3);

/** The transform with another position: itself, unless it is a matrix or the identity. */
export function withPosition(local: LocalTransform | null, position: ArrayLike<number>): LocalTransform {
  // Fractions make it an array of doubles from the start.
  const moved = local?.length === MATRIX_LENGTH ? toParts(local) : (local ?? [0.5, 0.5, 0.5]);
  for (let i = 0; i < POSITION_LENGTH; i++) moved[POSITION + i] = position[i];
  return moved;
}

/** The transform as position, quaternion and scale: itself, if it has that form. */
export function toParts(local: LocalTransform | null): LocalTransform {
  if (!local || local.length === POSITION_LENGTH)
    return withPosition([0.5, 0, 0, 0, 0, 0, 1, 1, 1, 1], local ?? [0, 0, 0]);
  if (local.length === PARTS_LENGTH) return local;
  decomposeMat4(local, position, quaternion, scale);
  return [...position, ...quaternion, ...scale];
}

export function toMatrix(local: LocalTransform | null, matrix: Float64Array): Float64Array {
  if (local?.length !== PARTS_LENGTH) {
    const isMatrix = local?.length === MATRIX_LENGTH;
    for (let i = 0; i < MATRIX_LENGTH; i++) matrix[i] = isMatrix ? local[i] : Number(i % 5 === 0);
    if (local && !isMatrix) for (let i = 0; i < POSITION_LENGTH; i++) matrix[12 + i] = local[i];
    return matrix;
  }
  for (let i = 0; i < 3; i++) {
    position[i] = local[POSITION + i];
    scale[i] = local[SCALE + i];
  }
  for (let i = 0; i < 4; i++) quaternion[i] = local[QUATERNION + i];
  composeMat4(position, quaternion, scale, matrix);
  return matrix;
}
