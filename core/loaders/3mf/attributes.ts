/** The values of 3MF's attributes. Each function throws an error that names the attribute. */
import { LARGEST_NUMBER, quote } from "../parts/scanner";
import type { Attributes } from "./xml";

/** In place of an ID or index that is left out. */
export const NONE = -1;

function refuse(name: string, text: string | undefined, expected: string): never {
  throw new Error(
    text === undefined ? `the attribute ${name} is missing` : `${name} is ${quote(text)}, not ${expected}`,
  );
}

/** Exporters that follow the user's locale write a decimal comma, which can mean nothing else here. */
function toNumber(text: string | undefined): number {
  if (!text?.trim()) return NaN;
  const value = Number(text);
  return Number.isNaN(value) ? Number(text.replace(",", ".")) : value;
}

const isUsable = (value: number): boolean => Math.abs(value) < LARGEST_NUMBER;

/** @param fallback Without one, the attribute is required. */
export function numberOf(attributes: Attributes, name: string, fallback?: number): number {
  const text = attributes[name];
  const value = text === undefined ? (fallback ?? NaN) : toNumber(text);
  return isUsable(value) ? value : refuse(name, text, "a number");
}

/** An ID, or a place in a list. */
export function indexOf(attributes: Attributes, name: string, fallback?: number): number {
  const text = attributes[name];
  if (!text && fallback !== undefined) return fallback;
  const value = toNumber(text);
  return (value & 0x7fffffff) === value ? value : refuse(name, text, "a whole number from 0 up");
}

export function numbersOf(attributes: Attributes, name: string): number[] {
  const values = attributes[name]?.match(/\S+/g)?.map(toNumber) ?? [];
  return values.every(isUsable) ? values : refuse(name, attributes[name], "a list of numbers");
}

/** As a column-major 4 x 4 matrix. The file has the three axes and then the position. */
export function transformOf(attributes: Attributes): number[] {
  const values = numbersOf(attributes, "transform");
  if (values.length === 0) return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  if (values.length !== 12) throw new Error(`transform has ${values.length} numbers, not 12`);
  return [0, 1, 2, 3].flatMap((column) => [...values.slice(column * 3, column * 3 + 3), column === 3 ? 1 : 0]);
}

/** As 0xRRGGBBAA. */
export function colorOf(attributes: Attributes, name: string): number {
  const digits = /^\s*#([\da-f]{6}(?:[\da-f]{2})?)\s*$/i.exec(attributes[name] ?? "")?.[1];
  return digits ? parseInt(digits.padEnd(8, "f"), 16) : refuse(name, attributes[name], 'a colour such as "#FF8000"');
}

/** A copy, since a slice would keep megabytes of the file alive. */
export function textOf(attributes: Attributes, name: string): string | undefined {
  return structuredClone(attributes[name]) || undefined;
}
