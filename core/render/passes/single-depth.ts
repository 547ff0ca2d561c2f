import type { BindGroupLayout } from "../../../backends/device";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { IMAGE, UNIFORM } from "../layouts";
import type { Picture } from "../picture";

export const DEPTH_SAMPLES_GROUP: BindGroupLayout = [UNIFORM, { ...IMAGE, sampleType: "depth", multisampled: true }];

const copies = new WeakMap<Picture, TextureHandle>();

/** The depth of the opaque parts with one sample a pixel, which any shader can read. It is made once for a picture. */
export function singleDepthOf(frame: Frame, picture: Picture): TextureHandle {
  if (!copies.has(picture)) copies.set(picture, addCopyPass(frame, picture.depth));
  return copies.get(picture) as TextureHandle;
}

function addCopyPass(frame: Frame, depth: TextureHandle): TextureHandle {
  if (frame.size.samples === 1 || frame.gpu.device.features.multisampledDepth === "resolve")
    return frame.graph.resolve(depth);
  const copy = frame.createTexture("depth resolved", "depth32float");
  const draw = frame.screen({
    shader: "depth-samples",
    fragment: "firstSample",
    target: { formats: [], samples: 1, depth: { compare: "always", write: true } },
    layout: DEPTH_SAMPLES_GROUP,
    inputs: [depth],
  });
  frame.graph.addPass("resolve", { reads: [depth], depth: copy }, draw);
  return copy;
}
