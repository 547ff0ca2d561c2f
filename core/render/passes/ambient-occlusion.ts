import type { BindGroupLayout, Blend } from "../../../backends/device";
import type { Frame } from "../frame";
import { COPY_GROUP, FLOATS, UNIFORM } from "../layouts";
import type { Picture } from "../picture";
import { addDepthPrePass } from "./opaque";

const GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const MULTIPLY: Blend = { color: ["zero", "src"], alpha: ["zero", "one"] };

/** How far a crease darkens its surroundings, as a share of the view's shorter side. */
const RADIUS = 0.06;

/** Darkens the opaque parts where their neighbours keep the surrounding light from them. */
export function addAmbientOcclusionPass(frame: Frame, picture: Picture): Picture {
  const strength = Number(frame.store.settings.ambientOcclusion);
  if (strength === 0) return picture;
  const { width, height } = frame.coarseSize;
  const depth = (frame.opaqueDepth ??= addDepthPrePass(frame, "opaque", frame.coarseSize));
  // The result is smooth, so a draft makes do with a quarter of the pixels.
  const step = frame.isDraft ? 2 : 1;
  const size = { width: Math.ceil(width / step), height: Math.ceil(height / step), samples: 1 };
  const estimate = frame.createTexture("ambient occlusion estimate", "rgba8unorm", size);
  const factor = frame.createTexture("ambient occlusion", "rgba8unorm", size);
  const uniforms = frame.uniforms("AmbientOcclusion", { radius: RADIUS * Math.min(width, height), strength, step });
  const common = {
    shader: "ambient-occlusion",
    constants: { TAPS: frame.isDraft ? 8 : 12 },
    target: { formats: ["rgba8unorm"], samples: 1 },
    layout: GROUP,
  } as const;
  frame.addScreenPass(
    "ambient occlusion estimate",
    { colors: [estimate] },
    { ...common, fragment: "estimate", inputs: [uniforms, depth] },
  );
  frame.addScreenPass(
    "ambient occlusion blur",
    { colors: [factor] },
    { ...common, fragment: "blur", inputs: [uniforms, estimate] },
  );

  const scale = [width / (step * size.width * frame.size.width), height / (step * size.height * frame.size.height)];
  const sampler = frame.gpu.device.createSampler({ magFilter: "linear", minFilter: "linear" });
  frame.addScreenPass("ambient occlusion", picture.attachments, {
    shader: "copy",
    target: { ...picture.overlay, blend: MULTIPLY },
    layout: COPY_GROUP,
    inputs: [frame.uniforms("Copy", { scale }), factor, sampler],
  });
  return picture;
}
