/** Kinds for checking stored JSON. They convert nothing, and their errors give the path to the fault. */
import { InvalidValue, type Kind, expected } from "../component/kinds";

export const flag: Kind<boolean> = (value) => (typeof value === "boolean" ? value : expected("true or false", value));

export const words: Kind<string> = (value) => (typeof value === "string" ? value : expected("text", value));

export const count: Kind<number> = (value) =>
  Number.isInteger(value) && (value as number) >= 0 ? (value as number) : expected("a whole number", value);

export function optional<T>(kind: Kind<T>): Kind<T | undefined> {
  return (value, holder) => (value === undefined || value === null ? undefined : kind(value, holder));
}

function within<T>(step: string | number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { message } = error as Error;
    throw new InvalidValue(`${step}${message.startsWith("must") ? " " : "."}${message}`);
  }
}

export function listOf<T>(kind: Kind<T>, most = Infinity): Kind<T[]> {
  return (value, holder) => {
    if (!Array.isArray(value)) return expected("a list", value);
    if (value.length > most) throw new InvalidValue(`must hold ${most} at most, not ${value.length}`);
    return Array.from(value, (item, i) => within(i, () => kind(item, holder)));
  };
}

/** Copies the fields that it knows into plain data. */
export function record<T>(fields: Record<keyof T, Kind<unknown>>): Kind<T> {
  return (value, holder) => {
    if (typeof value !== "object" || !value) return expected("an object", value);
    const copy: Record<string, unknown> = {};
    for (const [name, kind] of Object.entries<Kind<unknown>>(fields)) {
      const field = within(name, () => kind(Reflect.get(value, name), holder));
      // JSON has no -0.
      if (field !== undefined) copy[name] = field instanceof Float64Array ? Array.from(field, (x) => x + 0) : field;
    }
    return copy as T;
  };
}
