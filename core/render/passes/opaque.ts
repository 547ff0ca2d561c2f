import { nearestAlong } from "../../math/bounds";
import { distVec3 } from "../../math/vector";
import { isFaces } from "../../store/batch";
import { IN_OPAQUE, MODE_DEPTH, MODE_SHADED } from "../../store/layout";
import type { Frame, ListOptions, Size } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { type Picture, WRITE_DEPTH } from "../picture";
import { drawCaps } from "./caps";

/** Draws the parts that hide what is behind them, lit. */
export function addOpaquePass(frame: Frame, picture: Picture): Picture {
  const { cullsSolids } = frame;
  const technique = { label: "opaque", flag: IN_OPAQUE, mode: MODE_SHADED, target: picture.opaque };
  const lists = [frame.list({ ...technique, cullsSolids })];
  if (cullsSolids) lists.push(frame.list({ ...technique, cullsSolids: false }, solidsAtEye(frame)));
  frame.addListPass("opaque", picture.attachments, lists);
  return picture;
}

/** The solids that the eye may be within, or that the near plane may lay open. */
function solidsAtEye({ view, store, inView }: Frame): ListOptions {
  const { eye, near, isPerspective, depthPlane } = view;
  const reach = distVec3(view.unproject(0, 0, near), eye);
  const isAtEye = (boxes: ArrayLike<number>, at: number): boolean =>
    nearestAlong(depthPlane, 0, boxes, at) <= near &&
    (!isPerspective || eye.every((x, axis) => x > boxes[at + axis] - reach && x < boxes[at + axis + 3] + reach));
  return {
    batches: (batch) => batch.traits.solid && isAtEye(batch.bounds, 0),
    rows: (row) => isAtEye(store.objects.bounds, row * 6),
    isStrict: true,
    selector: inView,
  };
}

/** Draws the depth of the opaque triangles and their caps, off screen. */
export function addDepthPrePass(frame: Frame, name: string, size: Size): TextureHandle {
  const depth = frame.createTexture(`${name} depth`, "depth32float", size);
  const target = { formats: [], samples: size.samples, depth: WRITE_DEPTH };
  const technique = { label: name, flag: IN_OPAQUE, mode: MODE_DEPTH, target, cullsSolids: frame.cullsSolids };
  const list = frame.list(technique, { batches: isFaces });
  const caps = drawCaps(frame, MODE_DEPTH, target);
  frame.graph.addPass(`${name} pre-pass`, { depth, reads: list.reads }, (pass) => {
    list.record(pass);
    caps?.(pass);
  });
  return depth;
}
