import type { Scene } from "../scene/scene";
import type { Drawing, SectionOptions, Storey, StoreyOptions } from "./types";

/**
 * Draws what is visible in a scene as a plan, section or elevation: the cut as polygons with holes, and the edges that
 * show beyond it. It gives the page its turns as it works.
 *
 * ```ts
 * const drawing = await drawSection(scene, { pos: [0, 1.2, 0], dir: [0, 1, 0] });
 * const svg = drawing.toSVG({ scale: 100 });
 * ```
 */
export async function drawSection(scene: Scene, options: SectionOptions): Promise<Drawing> {
  return (await import("./draw-section")).draw(scene, options);
}

/** The storeys of a scene's buildings, lowest first. Those that several models have at one height are listed once. */
export async function listStoreys(scene: Scene, options: StoreyOptions = {}): Promise<Storey[]> {
  return (await import("./storeys")).findStoreys(scene, options);
}
