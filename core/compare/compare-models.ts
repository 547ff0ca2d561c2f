import type { Model } from "../objects/model";
import type { CompareOptions, Comparison } from "./types";

/**
 * Finds what differs between two versions of a model, each taken in its own coordinates. Parts are matched by their
 * GlobalId, or else by name and place.
 *
 * ```ts
 * const { added, removed, changed } = await compareModels(before, after);
 * scene.setHighlighted(changed.filter(({ moved }) => moved).map(({ after }) => after), true);
 * ```
 */
export async function compareModels(before: Model, after: Model, options: CompareOptions = {}): Promise<Comparison> {
  return (await import("./compare")).compare(before, after, options);
}
