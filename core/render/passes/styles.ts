import { type Batch, isFaces } from "../../store/batch";
import * as L from "../../store/layout";
import type { DrawList } from "../draw-list";
import type { Frame } from "../frame";
import type { Target } from "../pipelines";

/** One kind of emphasis: the rows that have it, and which of their styles gives its inks. */
export interface Emphasis {
  name: string;
  pass: number;
  styleSlot: number;
}

export const EDGES: Emphasis = { name: "edges", pass: L.IN_EDGES, styleSlot: L.EDGE_STYLE };
export const GHOST: Emphasis = { name: "ghost", pass: L.IN_GHOST, styleSlot: L.GHOST_STYLE };
export const HIGHLIGHT: Emphasis = { name: "highlight", pass: L.IN_HIGHLIGHT, styleSlot: L.HIGHLIGHT_STYLE };
export const SELECTED: Emphasis = { name: "selected", pass: L.IN_SELECTED, styleSlot: L.SELECTED_STYLE };

export const SEE_THROUGH_FILLS = [0, L.FILL_TWO_SIDED];
export const SOLID_FILLS = [L.FILL_SOLID, L.FILL_SOLID | L.FILL_TWO_SIDED];

/** A test for rows by their style, or false if no style passes it. */
function rowsWhose(
  frame: Frame,
  styleSlot: number,
  test: (style: number) => boolean,
): ((row: number) => boolean) | false {
  const { objects, materials } = frame.store;
  for (const style of materials.styles) if (test(style)) return (row) => test(objects.style(row, styleSlot));
  return false;
}

export function isShown(frame: Frame, { pass }: Emphasis): boolean {
  return frame.store.batching.batches.some((batch) => batch.any & pass);
}

/** The fills of an emphasis, a list for each class of fill that is in use. */
export function listFills(
  frame: Frame,
  { pass, styleSlot }: Emphasis,
  fillClasses: readonly number[],
  target: Target,
  batches?: (batch: Batch) => boolean,
): DrawList[] {
  const { materials } = frame.store;
  return fillClasses.flatMap((fillClass) => {
    const isOfClass = (style: number): boolean =>
      materials.read(style, L.FILL_COLOR, 3) > 0 && materials.read(style, L.STYLE_SIZES, 0) === fillClass;
    const rows = rowsWhose(frame, styleSlot, isOfClass);
    const list = rows && frame.list({ pass, paint: L.MODE_STYLED, styleSlot, fillClass, target }, { batches, rows });
    return list && !list.isEmpty ? list : [];
  });
}

/** The edges of an emphasis, and then its vertices. */
export function listStrokes(
  frame: Frame,
  { pass, styleSlot }: Emphasis,
  target: Target,
  takes = (_batch: Batch): boolean => true,
): DrawList[] {
  const { materials, objects } = frame.store;
  return (["edges", "vertices"] as const).flatMap((form) => {
    const hasInk = rowsWhose(
      frame,
      styleSlot,
      (style) => materials.read(style, form === "edges" ? L.EDGE_COLOR : L.VERTEX_COLOR, 3) > 0,
    );
    if (!hasInk) return [];
    const technique = { pass, paint: L.MODE_STYLED, styleSlot, form, target };
    const coversItself = (batch: Batch): boolean => form === "edges" && !isFaces(batch);
    // The edges of a line are the line, and would paint over its fill.
    const isUnfilled = (row: number): boolean =>
      hasInk(row) && materials.read(objects.style(row, styleSlot), L.FILL_COLOR, 3) === 0;
    return [
      frame.list(technique, { batches: (batch) => takes(batch) && !coversItself(batch), rows: hasInk }),
      frame.list(technique, {
        batches: (batch) => takes(batch) && coversItself(batch),
        rows: isUnfilled,
        mostRanges: Infinity,
      }),
    ].filter((list) => !list.isEmpty);
  });
}
