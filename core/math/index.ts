/** The public `math` namespace. The engine imports the files themselves, so that it does not pull in wgpu-matrix. */
export * from "./arithmetic";
export { normalizeVec4 as normalizeQuaternion } from "./arithmetic";
export * from "./boundaries";
export {
  type EulerOrder,
  angleAxisToQuaternion,
  composeMat4,
  decomposeMat4,
  eulerToQuaternion,
  identityQuaternion,
  mat4ToEuler,
  mat4ToQuaternion,
  mulQuaternions,
  quaternionToEuler,
  quaternionToMat4,
  quaternionToMat4 as quaternionToRotationMat4,
  vec3ApplyQuaternion,
  vec3FromMat4Scale,
} from "./compose";
export {
  determinantMat4,
  identityMat4,
  inverseMat4,
  isIdentityMat4,
  mat4,
  mulMat4,
  transformPoint3,
  transformVec3,
  transformVec4,
  transformVec4 as mulMat4v4,
  transformVec4 as transformPoint4,
  transposeMat4,
} from "./matrix";
export * from "./matrix-makers";
export * from "./matrix3";
export { mat4ToMat3 as mat4To3 } from "./matrix3";
export * from "./points";
export { transformPositions4 as transformOBB3 } from "./points";
export { canvasPosToLocalRay, canvasPosToWorldRay, worldPosToCanvasPos, worldRayToLocalRay } from "./rays";
export type { Placed, Viewer } from "./rays";
export * from "./rotation";
export * from "./scalar";
export * from "./splines";
export * from "./triangles";
export {
  addVec3,
  angleVec3,
  cross3Vec3,
  distVec2,
  distVec3,
  dotVec3,
  lenVec3,
  lerpVec3,
  mulVec3Scalar,
  normalizeVec3,
  sqLenVec3,
  subVec3,
  vec2,
  vec3,
  vec4,
} from "./vector";
export * from "./vertices";
export { frustumMat4, lookAtMat4v, orthoMat4c, perspectiveMat4 } from "./view";
