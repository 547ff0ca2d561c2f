import type { BindGroupLayout, Blend } from "../../../backends/device";
import type { Frame } from "../frame";
import { FLOATS, UNIFORM } from "../layouts";
import type { Picture } from "../picture";
import { singleDepthOf } from "./single-depth";

const ESTIMATE_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const BLUR_GROUP: BindGroupLayout = [UNIFORM, FLOATS, FLOATS];
const MULTIPLY: Blend = { color: ["zero", "src"], alpha: ["zero", "one"] };

/** How far a crease darkens its surroundings, as a share of the view's shorter side. */
const REACH = 0.06;

/** Darkens the opaque parts where their neighbours keep the surrounding light from them. */
export function addAmbientOcclusionPasses(frame: Frame, picture: Picture): void {
  const strength = Number(frame.store.settings.ambientOcclusion);
  if (strength === 0) return;
  const { graph, size } = frame;
  const depth = singleDepthOf(frame, picture);
  // The estimate is smooth, so a dense screen needs no more of it than a plain one.
  const scale = Math.max(1, Math.round(frame.pixelRatio));
  const [width, height] = [Math.ceil(size.width / scale), Math.ceil(size.height / scale)];
  const estimate = graph.createTexture({ label: "occlusion", format: "rgba8unorm", width, height });
  const common = {
    shader: "ambient-occlusion",
    parameters: [REACH * Math.min(size.width, size.height), strength, scale],
  };
  graph.addPass(
    "ambient occlusion",
    { reads: [depth], colors: [estimate] },
    frame.screen({
      ...common,
      fragment: "estimate",
      target: { formats: ["rgba8unorm"], samples: 1 },
      layout: ESTIMATE_GROUP,
      inputs: [depth],
    }),
  );
  graph.addPass(
    "ambient occlusion blur",
    { reads: [depth, estimate], colors: [picture.color] },
    frame.screen({
      ...common,
      fragment: "blur",
      target: { ...picture.overlay, blend: MULTIPLY },
      layout: BLUR_GROUP,
      inputs: [depth, estimate],
    }),
  );
}
