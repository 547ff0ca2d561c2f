import { composeMat4, decomposeMat4 } from "../math/compose";

/**
 * An object's own transform in one small array: position, quaternion and scale, or else a whole matrix, which keeps
 * any shear that it was given with.
 */
export type LocalTransform = number[];

export const POSITION = 0;
export const QUATERNION = 3;
export const SCALE = 7;

const PARTS_LENGTH = 10;

const position = new Float64Array(3);
const quaternion = new Float64Array(4);
const scale = new Float64Array(3);

/** The transform as position, quaternion and scale: itself, if it has that form. */
export function toParts(local: LocalTransform | null): LocalTransform {
  // The first element makes it an array of doubles from the start.
  if (!local) return [-0, 0, 0, 0, 0, 0, 1, 1, 1, 1].fill(0, 0, 1);
  if (local.length === PARTS_LENGTH) return local;
  decomposeMat4(local, position, quaternion, scale);
  return [...position, ...quaternion, ...scale];
}

export function toMatrix(local: LocalTransform | null, matrix: Float64Array): Float64Array {
  if (local?.length !== PARTS_LENGTH) {
    for (let i = 0; i < 16; i++) matrix[i] = local ? local[i] : Number(i % 5 === 0);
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
