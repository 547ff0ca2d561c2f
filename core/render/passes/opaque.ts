import { IN_OPAQUE, MODE_SHADED } from "../../store/layout";
import type { DrawList } from "../draw-list";
import type { Frame, ListOptions } from "../frame";
import type { Picture } from "../picture";

/** Without multi-draw, this keeps a large scene to a few dozen draw calls, however its parts are hidden. */
const MOST_DRAW_CALLS = 64;

/** Sparing the parts that culling or the frame budget leaves out is worth more. */
const MOST_THINNED_DRAW_CALLS = 512;

export function listOpaque(frame: Frame, picture: Picture, options: ListOptions = {}): DrawList {
  const { hidden, isExact } = frame.sight.visibility;
  const mostCalls = hidden || !isExact ? MOST_THINNED_DRAW_CALLS : MOST_DRAW_CALLS;
  const mostRanges = frame.gpu.device.features.multiDraw ? undefined : mostCalls;
  return frame.list({ pass: IN_OPAQUE, paint: MODE_SHADED, target: picture.opaque }, { mostRanges, ...options });
}

/** Draws the parts that hide what is behind them, lit. */
export function addOpaquePass(frame: Frame, picture: Picture, options?: ListOptions): void {
  const list = listOpaque(frame, picture, options);
  if (!list.isEmpty) frame.graph.addPass("opaque", { ...picture.attachments, reads: frame.shadowMaps }, list.record);
}
