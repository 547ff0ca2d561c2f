import { describeValue } from "../component/kinds";
import type { LoadModelOptions } from "../loaders/load-model";
import type { ModelSource } from "../loaders/source";
import { Model } from "../objects/model";
import type { Switches } from "../objects/switches";

/** A file to convert, with the options that `loadModel` would take for it, such as `main`, `fetch` or `position`. */
export interface ConvertInput extends Omit<
  LoadModelOptions,
  "id" | "parent" | "signal" | "onProgress" | Exclude<keyof Switches, "visible" | "collidable">
> {
  source: ModelSource;
}

/**
 * Which parts may be stored as instances of one shape: all whose shapes are equal, those of one file that share a
 * geometry once it is loaded, or none.
 */
export type Instancing = "content" | "source" | "none";

export interface ConvertProgress {
  phase: "reading" | "tiling" | "tables";
  /** The name of the file that is being read, or null. */
  file: string | null;
  /** Of the whole conversion, from 0 to 1. It never falls. */
  fraction: number;
}

export interface ConvertOptions {
  /** How far a vertex may move, in metres. 0.0001 by default, and less for a model under a metre across. */
  tolerance?: number;
  /** "content" by default. */
  instancing?: Instancing;
  /** What the model is called. By default, as its first file is. */
  name?: string;
  /** Aborts the conversion, which then rejects with an error whose `name` is "AbortError". */
  signal?: AbortSignal;
  onProgress?: (progress: ConvertProgress) => void;
  /** Hears each of the result's `warnings` as it arises. */
  onWarning?: (message: string) => void;
}

const INSTANCING = ["content", "source", "none"];
const OPTIONS = ["tolerance", "instancing", "name", "signal", "onProgress", "onWarning"];

export function checkOptions(options: ConvertOptions): void {
  const { tolerance, instancing = "content" } = options;
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) throw new TypeError(`convert has no option "${unknown}"; give a file's own as { source, ${unknown} }`);
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance >= 1e-12)) {
    throw new RangeError(
      `tolerance must be a length in metres above 0, such as 0.001, not ${describeValue(tolerance)}`,
    );
  }
  if (!INSTANCING.includes(instancing)) {
    throw new RangeError(`instancing must be "content", "source" or "none", not ${describeValue(instancing)}`);
  }
}

export function toInputs(given: readonly (ModelSource | ConvertInput | Model)[]): (ConvertInput | Model)[] {
  if (!Array.isArray(given) || given.length === 0) {
    throw new TypeError("convert needs an array of one file or more; call convert([source], options)");
  }
  return given.map((input) => (input instanceof Model || "source" in Object(input) ? input : { source: input }));
}

/** 0.1 mm, or a tenth of that for each power of ten that the model is smaller than a metre. */
export function usualTolerance(size: number): number {
  return Number(`1e${size > 0 ? Math.max(-12, Math.min(0, Math.floor(Math.log10(size))) - 4) : -4}`);
}
