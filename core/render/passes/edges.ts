import type { Batch } from "../../store/batch";
import { recordAll } from "../draw-list";
import type { Frame } from "../frame";
import type { Picture } from "../picture";
import { type Emphasis, isShown, listStrokes } from "./styles";

/** Draws the edges and vertices of an emphasis where no opaque part hides them. */
export function addEdgesPass(
  frame: Frame,
  picture: Picture,
  emphasis: Emphasis,
  name: string,
  batches?: (batch: Batch) => boolean,
): void {
  const lists = isShown(frame, emphasis) ? listStrokes(frame, emphasis, picture.blended, batches) : [];
  if (lists.length > 0) frame.graph.addPass(name, picture.attachments, recordAll(lists));
}
