/** Reads the options of the built-in shapes. A wrong one throws an InvalidValue that names it. */
import { InvalidValue, checkNumbers, expected } from "../component/kinds";
import type { Numbers } from "../math/types";
import type { GeometryConfig } from "./geometry";
import type { Primitive } from "./geometry-arrays";

/** What a `build...Geometry` function gives: a config for a Geometry, with arrays that the caller may change. */
export interface BuiltArrays extends GeometryConfig {
  primitive: Primitive;
  positions: number[];
  normals?: number[];
  uv?: number[];
  indices: number[];
}

export type SurfaceArrays = BuiltArrays & { normals: number[]; uv: number[] };

export interface ShapeOptions {
  /** Joins the same vertices in another way, such as "points". */
  primitive?: Primitive;
}

export interface Centered extends ShapeOptions {
  /** Where its middle is. The origin by default. */
  center?: Numbers;
}

const ORIGIN = [0, 0, 0];

export function option<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InvalidValue ? new InvalidValue(`${name} ${error.message}`) : error;
  }
}

export function lengthOption(name: string, value: number | undefined, fallback: number): number {
  const length = value ?? fallback;
  return Number.isFinite(length) && length >= 0 ? length : option(name, () => expected("a number from 0 up", value));
}

export function pointOption(name: string, value: Numbers | undefined): ArrayLike<number> {
  return value ? option(name, () => checkNumbers(value, 3)) : ORIGIN;
}

/** A number of segments, rounded down and raised to the least that makes the shape. */
export function countOption(name: string, value: number | undefined, fallback: number, least: number): number {
  return Math.max(least, Math.floor(lengthOption(name, value === 0 ? fallback : value, fallback)));
}

/** The options that are not among a shape's own keys: `id` and the like, for a Geometry that is made from its arrays. */
export function otherOptions(options: ShapeOptions, ownKeys: readonly string[]): ShapeOptions {
  const others: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options)) if (!ownKeys.includes(key)) others[key] = value;
  return others;
}

/** Arrays to add to, along with the `otherOptions`. */
export function startSurface(options: ShapeOptions, ownKeys: readonly string[]): SurfaceArrays {
  const primitive = options.primitive ?? "triangles";
  return { ...otherOptions(options, ownKeys), primitive, positions: [], normals: [], uv: [], indices: [] };
}
