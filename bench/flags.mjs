import { join, resolve } from "node:path";
import { root } from "../scripts/paths.mjs";

/** Entries for the `options` of `parseArgs`. */
export const typed = (type, names) => names.map((name) => [name, { type }]);

/** Checks the values that `parseArgs` has found. */
export class Flags {
  constructor(values) {
    this.values = values;
  }

  number(name, fallback) {
    const value = this.values[name];
    if (value === undefined) return fallback;
    if (/^[1-9]\d*$/.test(value)) return Number(value);
    throw new Error(`--${name} must be a whole number above 0, not "${value}"`);
  }

  list(name, known, fallback = known) {
    const list = this.values[name]?.split(",") ?? fallback;
    const unknown = list.find((item) => !known.includes(item));
    if (unknown !== undefined) throw new Error(`--${name}: "${unknown}" is none of ${known.join(", ")}`);
    return [...new Set(list)];
  }

  get modelsFolder() {
    return resolve(this.values.models ?? join(process.env.CUTAWAY_SHARED ?? join(root, "../shared"), "models"));
  }
}
