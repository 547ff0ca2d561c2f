import { MODE_ROW_ID } from "../../store/layout";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { WRITE_DEPTH } from "../picture";
import { drawCaps } from "./caps";

const TARGET = { formats: ["rgba8unorm"], samples: 1, depth: WRITE_DEPTH } as const;

/** Draws the row of the nearest part or cap at each pixel, as three bytes, and returns its depth. */
export function addRowIdPass(
  frame: Frame,
  ids: TextureHandle,
  flag: number,
  accepts: ((row: number) => boolean) | null = null,
): TextureHandle {
  const depth = frame.createTexture("row depth", "depth32float");
  const list = frame.list(
    { label: "row IDs", flag, mode: MODE_ROW_ID, target: TARGET },
    { rows: accepts, isStrict: accepts !== null },
  );
  const caps = drawCaps(frame, MODE_ROW_ID, TARGET, flag, accepts);
  frame.graph.addPass("row IDs", { colors: [ids], depth, reads: list.reads }, (pass) => {
    list.record(pass);
    caps?.(pass);
  });
  return depth;
}
