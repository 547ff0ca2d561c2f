/** Points, directions and placements, in the file's own unit and with Z up. */
import { vec3n } from "wgpu-matrix";
import { type Entity, Unfit, linesIn, numberOf, numbersOf } from "../attributes";
import type { IfcFile } from "../ifc-file";

/** Three coordinates. In a plane, the last is 0. */
export type Point = number[];

/** Three axes and an origin. */
export interface Frame {
  x: Point;
  y: Point;
  z: Point;
  origin: Point;
}

export const { add, addScaled, cross, distance, dot, lerp, scale, subtract } = vec3n;

export const WORLD: Frame = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], origin: [0, 0, 0] };

/** Of length 1, however short it was. Zero stays zero. */
export function unit(vector: Point): Point {
  return scale(vector, 1 / (vec3n.length(vector) || 1));
}

/** The angle between two directions of length 1. Unlike the arc cosine, it is exact for small ones. */
export function angleBetween(a: Point, b: Point): number {
  return Math.atan2(vec3n.length(cross(a, b)), dot(a, b));
}

/** The direction at right angles to `axis` that is nearest to the first of `wishes` that is not along it. */
export function across(axis: Point, ...wishes: Point[]): Point {
  const flattened = [...wishes, WORLD.x, WORLD.y].map((wish) => addScaled(wish, axis, -dot(wish, axis)));
  return unit(flattened.find((vector) => dot(vector, vector) > 1e-12) ?? WORLD.x);
}

export function turned({ x, y, z }: Frame, [a, b, c = 0]: Point): Point {
  return [0, 1, 2].map((i) => a * x[i] + b * y[i] + c * z[i]);
}

export function placed(frame: Frame, point: Point): Point {
  return add(frame.origin, turned(frame, point));
}

export function toPoint(coordinates: unknown, line: number): Point {
  const [x, y, z = 0] = numbersOf(coordinates);
  if (!Number.isFinite(x + y + z)) throw new Unfit(`#${line} is not a point or a direction`);
  return [x, y, z];
}

/** An IfcCartesianPoint, or the ratios of an IfcDirection. */
export function pointAt(file: IfcFile, line: number): Point {
  if (!file.classAt(line)) throw new Unfit(`#${line} is missing from the file`);
  return toPoint(file.rawAttributes(line)[0], line);
}

/** The point or direction that an attribute refers to, if any. */
export function pointIn(file: IfcFile, attribute: unknown): Point | undefined {
  const [line] = linesIn(attribute);
  return line === undefined ? undefined : pointAt(file, line);
}

/** The IfcAxis2Placement2D or 3D that an attribute refers to. Where it is unset, that changes nothing. */
export function frameIn(file: IfcFile, attribute: unknown): Frame {
  const [line] = linesIn(attribute);
  if (line === undefined) return WORLD;
  const { Location, Axis, RefDirection } = file.needLine(line);
  const z = unit(pointIn(file, Axis) ?? WORLD.z);
  const x = across(z, unit(pointIn(file, RefDirection) ?? WORLD.x));
  return { x, y: cross(z, x), z, origin: pointIn(file, Location) ?? WORLD.origin };
}

/** An IfcCartesianTransformationOperator2D, which may scale and mirror. */
export function frameOfOperator(file: IfcFile, operator: Entity): Frame {
  const second = pointIn(file, operator.Axis2);
  const x = unit(pointIn(file, operator.Axis1) ?? (second ? cross(second, WORLD.z) : WORLD.x));
  const y = cross(WORLD.z, x);
  const size = numberOf(operator.Scale) ?? 1;
  return {
    x: scale(x, size),
    y: scale(y, (numberOf(operator.Scale2) ?? size) * (second && dot(second, y) < 0 ? -1 : 1)),
    z: WORLD.z,
    origin: pointIn(file, operator.LocalOrigin) ?? WORLD.origin,
  };
}
