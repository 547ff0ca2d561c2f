import type { SceneObject } from "../objects/scene-object";
import type { CSVOptions } from "./types";

/**
 * A table with a line for each object: what identifies it, and its quantities. Text that a spreadsheet would take for
 * a formula gets an apostrophe in front.
 *
 * ```ts
 * const text = await toCSV(await house.query({ type: "IfcDoor" }));
 * ```
 */
export async function toCSV(objects: Iterable<SceneObject>, options: CSVOptions = {}): Promise<string> {
  const listed = [...objects];
  return (await import("./csv")).writeCSV(listed, options);
}
