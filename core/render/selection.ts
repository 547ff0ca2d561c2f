import type { RenderPass } from "../../backends/device";
import type { Batch } from "../store/batch";
import type { Handle } from "./frame-graph";
import type { Drawable, Form } from "./mirror/drawable";
import type { Visibility } from "./visibility";

/** Which parts to draw, and how finely. */
export interface Selection {
  /** The flag that their rows must have. */
  flag: number;
  form: Form;
  visibility: Visibility;
  /** The error that a level of detail may have, in CSS pixels. */
  tolerance: number;
  /** Parts of fewer CSS pixels than this are left out. */
  smallestPart: number;
  batches?: (batch: Batch) => boolean;
  /** Spares the GPU the rows that the shader would drop anyway. */
  rows?: ((row: number) => boolean) | null;
  /** Set when the shader would not drop them, so that no draw may span a row that `rows` refuses. */
  isStrict?: boolean;
}

/** Some parts of one batch. */
export interface Draw {
  drawable: Drawable;
  /** The indices that it draws; 0 when only the GPU knows. */
  indexCount: number;
  /** Binds its vertices and draws. The pipeline is already set. */
  record(pass: RenderPass): void;
}

export interface Selected {
  draws: Draw[];
  /** What a pass that records them reads. */
  reads: Handle[];
}

/** Turns a selection into draws. Occlusion culling is one that leaves out what it knows to be hidden. */
export type Selector = (selection: Selection) => Selected;

/** The batches in view that may have parts of a selection, in the order to draw them. */
export function batchesOf({ visibility, flag, batches }: Selection): Batch[] {
  return visibility.batches.filter((batch) => batch.any & flag && batches?.(batch) !== false);
}
