import { recordAll } from "../draw-list";
import type { Frame } from "../frame";
import type { Picture } from "../picture";
import { type Emphasis, GHOST, SEE_THROUGH_FILLS, SOLID_FILLS, isShown, listFills, listStrokes } from "./styles";
import { addBlendedPasses } from "./transparent";

/** Draws the ghosts whose fill has an alpha of 1. They hide what is behind them, as in a hidden-line drawing. */
export function addSolidGhostPass(frame: Frame, picture: Picture): void {
  const lists = isShown(frame, GHOST) ? listFills(frame, GHOST, SOLID_FILLS, picture.opaque) : [];
  if (lists.length > 0) frame.graph.addPass("solid ghost", picture.attachments, recordAll(lists));
}

/** Draws a highlight or a selection over the picture, through whatever hides its parts. */
export function addEmphasisPasses(frame: Frame, picture: Picture, emphasis: Emphasis): void {
  if (!isShown(frame, emphasis)) return;
  addBlendedPasses(frame, picture, emphasis.name, undefined, (target) =>
    listFills(frame, emphasis, [...SEE_THROUGH_FILLS, ...SOLID_FILLS], target),
  );
  const strokes = listStrokes(frame, emphasis, picture.overlay);
  if (strokes.length > 0)
    frame.graph.addPass(`${emphasis.name} edges`, { colors: [picture.color] }, recordAll(strokes));
}
