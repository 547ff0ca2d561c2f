import { isFaces } from "../../store/batch";
import { IN_OPAQUE, MODE_DEPTH, MODE_SHADED } from "../../store/layout";
import type { Frame, Size } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { type Picture, WRITE_DEPTH } from "../picture";
import { drawCaps } from "./caps";

/** Draws the parts that hide what is behind them, lit. */
export function addOpaquePass(frame: Frame, picture: Picture): Picture {
  const list = frame.list({ label: "opaque", flag: IN_OPAQUE, mode: MODE_SHADED, target: picture.opaque });
  frame.addListPass("opaque", picture.attachments, [list]);
  return picture;
}

/** Draws the depth of the opaque triangles and their caps, off screen. */
export function addDepthPrePass(frame: Frame, name: string, size: Size): TextureHandle {
  const depth = frame.createTexture(`${name} depth`, "depth32float", size);
  const target = { formats: [], samples: size.samples, depth: WRITE_DEPTH };
  const list = frame.list({ label: name, flag: IN_OPAQUE, mode: MODE_DEPTH, target }, { batches: isFaces });
  const caps = drawCaps(frame, MODE_DEPTH, target);
  frame.graph.addPass(`${name} pre-pass`, { depth, reads: list.reads }, (pass) => {
    list.record(pass);
    caps?.(pass);
  });
  return depth;
}
