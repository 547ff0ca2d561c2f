import type { ComputePass, RenderPass } from "./device";

const skip = (): void => undefined;

/** Stands for a pass that cannot run, because the device is lost or an attachment was refused. */
export const SKIPPED_PASS: RenderPass & ComputePass = {
  setViewport: skip,
  setPipeline: skip,
  setBindGroup: skip,
  setVertexBuffer: skip,
  setIndexBuffer: skip,
  draw: skip,
  drawIndexed: skip,
  drawRanges: skip,
  dispatch: skip,
  end: skip,
};
