import type { Rectangle } from "../../../backends/device";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { COPY_GROUP, OVER } from "../layouts";
import type { Picture } from "../picture";

/**
 * Puts the picture on the canvas.
 *
 * @param viewport Where on the canvas it goes, or null when it is the whole canvas and replaces what is there.
 */
export function addPresentPass(
  frame: Frame,
  { color }: Picture,
  canvas: TextureHandle,
  viewport: Rectangle | null,
): void {
  const { graph, gpu, size } = frame;
  if (!viewport && size.samples > 1) return void graph.resolve(color, canvas, "present");
  const resolved = graph.resolve(color);
  const { x = 0, y = 0 } = viewport ?? {};
  const scale = [1 / size.width, 1 / size.height];
  const draw = frame.screen({
    shader: "copy",
    target: { formats: [gpu.device.canvasFormat], samples: 1, blend: viewport ? OVER : undefined },
    layout: COPY_GROUP,
    inputs: [
      frame.uniforms("Copy", { scale, offset: [-x * scale[0], -y * scale[1]] }),
      resolved,
      gpu.device.createSampler({ magFilter: "nearest", minFilter: "nearest" }),
    ],
  });
  graph.addPass("present", { reads: [resolved], colors: [canvas] }, (pass) => {
    const [left, top] = [Math.max(0, x), Math.max(0, y)];
    const width = Math.min(x + size.width, canvas.texture?.width ?? 0) - left;
    const height = Math.min(y + size.height, canvas.texture?.height ?? 0) - top;
    if (width <= 0 || height <= 0) return;
    pass.setViewport({ x: left, y: top, width, height });
    draw(pass);
  });
}
