/** The draw lists of an emphasis: ghost, highlight, selection and plain edges are one mechanism with their own styles. */
import { isFaces } from "../store/batch";
import { FILL_SOLID, FILL_TWO_SIDED, MODE_STYLED } from "../store/layout";
import type { DrawList } from "./draw-list";
import type { Frame, ListOptions } from "./frame";
import type { Target, Technique } from "./programs";
import type { Emphasis, Style } from "./styles";

export const TRANSPARENT_FILLS = [0, FILL_TWO_SIDED];
export const SOLID_FILLS = [FILL_SOLID, FILL_SOLID | FILL_TWO_SIDED];
export const ALL_FILLS = [...TRANSPARENT_FILLS, ...SOLID_FILLS];

/** Only the nearest surface is filled, so a draft leaves out the far sides of solids, unless a clip may lay them open. */
export function cullsGhosts(frame: Frame): boolean {
  return frame.isDraft && frame.clipping === 0;
}

/** A list for each class of fill that is in use. */
export function listFills(
  frame: Frame,
  emphasis: Emphasis,
  fillClasses: readonly number[],
  target: Target,
  options?: ListOptions,
): DrawList[] {
  const { name, flag, styleSlot } = emphasis;
  return fillClasses.flatMap((fillClass) => {
    const rows = frame.gpu.styles.rowsWhose(emphasis, (style) => style.fillClass === fillClass);
    const technique = {
      label: `${name} fill`,
      flag,
      mode: MODE_STYLED,
      styleSlot,
      fillClass,
      target,
      cullsSolids: cullsGhosts(frame),
    };
    return rows === false ? [] : frame.list(technique, { ...options, rows });
  });
}

export function listEdges(
  frame: Frame,
  emphasis: Emphasis,
  which: Pick<Technique, "edges" | "half" | "cullsSolids">,
  target: Target,
  options?: ListOptions,
): DrawList[] {
  const { name, flag, styleSlot } = emphasis;
  const technique = { label: name, flag, mode: MODE_STYLED, styleSlot, form: "edges", ...which, target } as const;
  const rowsWhose = (test: (style: Style) => boolean) => frame.gpu.styles.rowsWhose(emphasis, test);
  const withEdges = rowsWhose(({ edgeWidth }) => edgeWidth > 0);
  // The edges of a line are the line, and would paint over its fill.
  const unfilled = rowsWhose(({ edgeWidth, fillClass }) => edgeWidth > 0 && fillClass === null);
  return [
    withEdges !== false && frame.list(technique, { ...options, batches: isFaces, rows: withEdges }),
    unfilled !== false &&
      frame.list(technique, { ...options, batches: (batch) => !isFaces(batch), rows: unfilled, isStrict: true }),
  ].filter((list) => list !== false);
}

export function listVertices(frame: Frame, emphasis: Emphasis, target: Target): DrawList[] {
  const { name, flag, styleSlot } = emphasis;
  const rows = frame.gpu.styles.rowsWhose(emphasis, (style) => style.hasVertices);
  const technique = {
    label: `${name} vertices`,
    flag,
    mode: MODE_STYLED,
    styleSlot,
    form: "vertices",
    target,
  } as const;
  return rows === false ? [] : [frame.list(technique, { rows, selector: frame.inView })];
}
