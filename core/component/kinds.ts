import type { Component } from "./component";

/**
 * Checks a value that a user gave and returns the form to keep. It throws an InvalidValue that says what was
 * expected; the property reports that through the scene's `error` event and keeps its old value.
 */
export type Kind<T> = (value: unknown, component: Component) => T;

/** Its message continues the name of a property: "position must be 3 finite numbers, not [1, NaN, 0]". */
export class InvalidValue extends Error {}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (isList(value)) return value.length > 16 ? `${value.length} values` : `[${Array.from(value, String).join(", ")}]`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function expected(what: string, value: unknown): never {
  throw new InvalidValue(`must be ${what}, not ${describeValue(value)}`);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export const anything: Kind<unknown> = (value) => value;

export const boolean: Kind<boolean> = (value) => Boolean(value);

export const number: Kind<number> = (value) =>
  Number.isFinite(value) ? (value as number) : expected("a finite number", value);

export const positive: Kind<number> = (value) =>
  Number.isFinite(value) && (value as number) > 0 ? (value as number) : expected("a number above 0", value);

export const text: Kind<string> = (value) =>
  typeof value === "string" || typeof value === "number" ? String(value) : expected("text", value);

export function clamped(min: number, max = Infinity): Kind<number> {
  return (value, component) => Math.min(max, Math.max(min, number(value, component)));
}

export const fraction: Kind<number> = clamped(0, 1);

export function oneOf<const T extends string>(...names: T[]): Kind<T> {
  return (value) =>
    names.includes(value as T) ? (value as T) : expected(`one of ${names.map(describeValue).join(", ")}`, value);
}

/** Checks the first `length` elements without copying them. More are allowed, as when RGBA is given for RGB. */
export function checkNumbers(value: unknown, length: number): ArrayLike<number> {
  let valid = isList(value) && value.length >= length;
  for (let i = 0; valid && i < length; i++) valid = Number.isFinite((value as ArrayLike<unknown>)[i]);
  return valid ? (value as ArrayLike<number>) : expected(`${length} finite numbers`, value);
}

export function numbers(length: number): Kind<Float64Array> {
  return (value) => {
    const source = checkNumbers(value, length);
    const copy = new Float64Array(length);
    for (let i = 0; i < length; i++) copy[i] = source[i];
    return copy;
  };
}

export const vec2: Kind<Float64Array> = numbers(2);
export const vec3: Kind<Float64Array> = numbers(3);
export const vec4: Kind<Float64Array> = numbers(4);
export const mat4: Kind<Float64Array> = numbers(16);

export const direction: Kind<Float64Array> = (value, component) => {
  const vector = vec3(value, component);
  return vector.some((x) => x !== 0) ? vector : expected("a direction", value);
};
