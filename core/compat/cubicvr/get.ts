import { getDefinition } from "../../animation/definitions";

/**
 * Reads a URL, the "#id" of a script tag, or text, at once: JSON and XML come back as objects, and anything else as
 * text. Other values pass through. Given a class, it returns an instance that is made from the result.
 */
export function get(source: unknown): unknown;
export function get<T>(source: unknown, type: new (definition: never) => T): T;
export function get(source: unknown, type?: new (definition: never) => unknown): unknown {
  const value = typeof source === "string" ? getDefinition(source) : source;
  return type && !(value instanceof type) ? new type(value as never) : value;
}
