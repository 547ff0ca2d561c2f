/** Rules for parsed JSON. A rule returns the value to use, and its type is inferred from how it is put together. */
import { describeValue } from "../../component/kinds";

/** `root` is the whole file, whose lists an index is checked against. */
export type Rule<T> = (value: unknown, root: Record<string, unknown>) => T;

type Shape = Record<string, Rule<unknown>>;
type Checked<S extends Shape> = { [Key in keyof S]: ReturnType<S[Key]> };

/** Its message grows at the front as it passes outwards: "nodes[3].matrix must be 16 numbers, not [1]". */
export class Malformed extends Error {}

function fail(what: string, value: unknown): never {
  throw new Malformed(` must be ${what}, not ${describeValue(value)}`);
}

/** Notes in an error the key or index under which it was met, and returns it. */
export function metAt(place: string | number, error: unknown): unknown {
  if (error instanceof Malformed) {
    error.message = (typeof place === "number" ? `[${place}]` : `.${place}`) + error.message;
  }
  return error;
}

export const unchecked: Rule<unknown> = (value) => value;
export const flag: Rule<boolean> = (value) => (typeof value === "boolean" ? value : fail("true or false", value));
export const real: Rule<number> = (value) => (Number.isFinite(value) ? (value as number) : fail("a number", value));
export const text: Rule<string> = (value) => (typeof value === "object" ? fail("text", value) : String(value));
export const array: Rule<unknown[]> = (value) => (Array.isArray(value) ? value : fail("a list", value));

export const count: Rule<number> = (value) =>
  Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : fail("a whole number", value);

export function reals(length: number, longest = length): Rule<number[]> {
  return (value) => {
    if (!Array.isArray(value) || value.length < length || !value.every(Number.isFinite))
      fail(`${length}${longest > length ? ` or ${longest}` : ""} numbers`, value);
    if (value.length <= longest) return value;
    // [1,5, 0, 0] is valid JSON, and must not pass for [1, 5, 0].
    throw new Malformed(` has ${value.length} numbers, not ${longest}; was it written with decimal commas?`);
  };
}

export function among<const T>(...options: T[]): Rule<T> {
  return (value) => (options.includes(value as T) ? (value as T) : fail(`one of ${options.join(", ")}`, value));
}

/** An index into one of the file's top-level lists. */
export function indexInto(name: string): Rule<number> {
  return (value, root) => {
    const length = (root[name] as unknown[] | undefined)?.length ?? 0;
    if (count(value, root) < length) return value as number;
    throw new Malformed(` is ${value}, which is out of range: there are ${length} ${name}`);
  };
}

export function listOf<T>(rule: Rule<T>): Rule<T[]> {
  return (value, root) => {
    const items = array(value, root);
    let i = 0;
    try {
      for (; i < items.length; i++) items[i] = rule(items[i], root);
    } catch (error) {
      throw metAt(i, error);
    }
    return items as T[];
  };
}

function asObject(value: unknown): Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? (value as Record<string, unknown>) : fail("an object", value);
}

export function mapOf<T>(rule: Rule<T>): Rule<Record<string, T | undefined>> {
  return (value, root) => {
    const entries = asObject(value);
    for (const key in entries) {
      try {
        rule(entries[key], root);
      } catch (error) {
        throw metAt(key, error);
      }
    }
    return entries as Record<string, T>;
  };
}

/** An object. Keys that are not named are left alone, and null counts as absent, since some exporters write it so. */
export function object<Optional extends Shape, Needed extends Shape = Record<never, never>>(
  optional: Optional,
  needed?: Needed,
): Rule<Partial<Checked<Optional>> & Checked<Needed>> {
  const neededKeys = Object.keys(needed ?? {});
  const rules = [...Object.values(needed ?? {}), ...Object.values(optional)];
  // So few keys are searched faster than they are hashed.
  const keys = [...neededKeys, ...Object.keys(optional)];
  return (value, root) => {
    const fields = asObject(value);
    let missing = neededKeys.length;
    for (const key in fields) {
      let at = 0;
      while (at < keys.length && keys[at] !== key) at++;
      if (at === keys.length) continue;
      const field = fields[key];
      if (field !== null && at < neededKeys.length) missing--;
      try {
        const checked = field === null ? undefined : rules[at](field, root);
        if (checked !== field) fields[key] = checked;
      } catch (error) {
        throw metAt(key, error);
      }
    }
    if (missing > 0) throw new Malformed(` has no ${neededKeys.find((key) => fields[key] === undefined)}`);
    return fields as Partial<Checked<Optional>> & Checked<Needed>;
  };
}
