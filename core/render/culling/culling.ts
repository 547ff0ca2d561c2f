import type { Resource } from "../../../backends/device";
import type { DrawCounts } from "../draw-list";
import type { Frame } from "../frame";

/**
 * Occlusion culling. Both implementations draw the parts that showed last time as occluders, and test every part's
 * box against that depth. They differ in how the result reaches the draws.
 *
 * Composing a frame changes nothing that lasts, since the frame may yet be put off.
 */
export interface Culling extends Resource {
  /** Whether it knows too little to cull a frame, and could if a frame of its passes alone went first. */
  needsPrePass(frame: Frame): boolean;
  /** Adds its passes, and sets `frame.unoccluded`. */
  addPasses(frame: Frame): void;
  /** Call after the submit. Resolves when the GPU has reported, to what it drew that the frame could not count. */
  submitted(frame: Frame): Promise<DrawCounts>;
  /** Whether the last frame had to guess at its occluders, so that another would draw less. */
  readonly hasGuessed: boolean;
}
