/** The matrices of STEP's placements, after the functions build_axes and base_axis of ISO 10303-42. */
import { identityMat4, inverseMat4, mulMat4 } from "../../math/matrix";
import { addScaledVec3, cross3Vec3, dotVec3, lenVec3, mulVec3Scalar, normalizeVec3, vec3 } from "../../math/vector";
import type { Entity } from "./entity";

function coordinatesOf(entity: Entity | undefined): Float64Array {
  const values = entity?.list(1) ?? [];
  return vec3().map((_, i) => (typeof values[i] === "number" ? values[i] : 0));
}

/** The first of the directions that leans away from `axis`, made square to it. */
function squareTo(axis: Float64Array, ...directions: Float64Array[]): Float64Array {
  const sides = [...directions, vec3([1, 0, 0]), vec3([0, 1, 0])].map((direction) =>
    addScaledVec3(direction, axis, -dotVec3(direction, axis), vec3()),
  );
  return normalizeVec3(sides.find((side) => lenVec3(side) > 1e-9) as Float64Array);
}

function frameOf(origin: Entity | undefined, zAxis: Entity | undefined, xAxis: Entity | undefined, unit: number) {
  const given = coordinatesOf(zAxis);
  const z = lenVec3(given) > 0 ? normalizeVec3(given) : vec3([0, 0, 1]);
  const x = squareTo(z, coordinatesOf(xAxis));
  const y = cross3Vec3(z, x, vec3());
  return Float64Array.of(...x, 0, ...y, 0, ...z, 0, ...mulVec3Scalar(coordinatesOf(origin), unit), 1);
}

/** An operator may scale and mirror. It ends in its axes, origin and scale, after one or three names. */
function operatorMatrix(operator: Entity, unit: number): Float64Array {
  const hasThreeNames = operator.entity(5)?.is("CARTESIAN_POINT");
  const values = operator.as("CARTESIAN_TRANSFORMATION_OPERATOR", hasThreeNames ? 3 : 1);
  const zAxis = operator.as("CARTESIAN_TRANSFORMATION_OPERATOR_3D", hasThreeNames ? 7 : 5).entity(0);
  const matrix = frameOf(values.entity(2), zAxis, values.entity(0), unit);
  const scale = values.number(3) || 1;
  const handedness = dotVec3(coordinatesOf(values.entity(1)), matrix.subarray(4)) < 0 ? -1 : 1;
  return matrix.map((value, i) => (i >= 12 ? value : value * scale * (i >> 2 === 1 ? handedness : 1)));
}

/** From a placement's coordinates to those that it is given in. `unit` is their size in metres. */
export function matrixOf(placement: Entity | undefined, unit: number): Float64Array {
  if (placement?.is(/^CARTESIAN_TRANSFORMATION_OPERATOR/)) return operatorMatrix(placement, unit);
  if (!placement?.is("AXIS2_PLACEMENT_3D")) return identityMat4();
  return frameOf(placement.entity(1), placement.entity(2), placement.entity(3), unit);
}

/** The matrix that brings the frame `from` to where the frame `to` is. */
export function alignment(from: Float64Array, to: Float64Array): Float64Array {
  return mulMat4(to, inverseMat4(from));
}
