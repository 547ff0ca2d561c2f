/** Entities and their attributes, as web-ifc hands them over. */
import { IFCLENGTHMEASURE, IFCNONNEGATIVELENGTHMEASURE, IFCPOSITIVELENGTHMEASURE, REF } from "web-ifc";

/** An entity with its attributes by name, each as web-ifc wraps it. */
export interface Entity {
  expressID: number;
  type: number;
  [attribute: string]: unknown;
}

/** A value or a reference. `name` is its type in the schema, such as "IFCLENGTHMEASURE". */
export interface Wrapped {
  type: number;
  value: unknown;
  name?: string;
}

const LENGTHS = [IFCLENGTHMEASURE, IFCNONNEGATIVELENGTHMEASURE, IFCPOSITIVELENGTHMEASURE];

/** An entity that cannot be used as it is written. The message is the cause, in a user's words. */
export class Unfit extends Error {}

/** What an attribute holds, without its wrapping. */
export function valueIn(attribute: unknown): unknown {
  return (attribute as Partial<Wrapped> | null | undefined)?.value;
}

/** The lines that an attribute refers to, whether it is one reference or a list. */
export function linesIn(attribute: unknown): number[] {
  if (Array.isArray(attribute)) return attribute.flatMap(linesIn);
  const { type, value } = (attribute ?? {}) as Partial<Wrapped>;
  if (Array.isArray(value)) return linesIn(value);
  return type === REF && typeof value === "number" && value > 0 ? [value] : [];
}

/** An attribute that holds text or an enumeration. "" if it is unset. */
export function textOf(attribute: unknown): string {
  const value = valueIn(attribute);
  return typeof value === "string" ? value : "";
}

/** Undefined if it is unset. The numbers of a raw line come as text. */
export function numberOf(attribute: unknown): number | undefined {
  const value = typeof attribute === "number" ? attribute : valueIn(attribute);
  const number = typeof value === "string" ? parseFloat(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

/** Whether a value is marked as a length, in an entity or in a raw line. */
export function isLength(attribute: unknown): boolean {
  const { name = "", typecode = 0 } = (attribute ?? {}) as { name?: string; typecode?: number };
  return name.endsWith("LENGTHMEASURE") || LENGTHS.includes(typecode);
}

/** The items of a list. None if it is unset. */
export function listOf(attribute: unknown): unknown[] {
  const items = Array.isArray(attribute) ? attribute : valueIn(attribute);
  return Array.isArray(items) ? items : [];
}

export function numbersOf(attribute: unknown): number[] {
  return listOf(attribute).map((item) => numberOf(item) ?? NaN);
}

/** A number that an entity cannot do without. */
export function needNumber(entity: Entity, name: string): number {
  const number = numberOf(entity[name]);
  if (number === undefined) throw new Unfit(`#${entity.expressID} has no ${name}`);
  return number;
}
