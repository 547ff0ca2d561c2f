import type { BindGroupLayout } from "../../../backends/device";
import type { Frame } from "../frame";
import { IMAGE, SAMPLER, UNIFORM } from "../layouts";
import type { Picture } from "../picture";

export const PICTURE_GROUP: BindGroupLayout = [UNIFORM, IMAGE, SAMPLER];

/** Starts the picture: with the background's colour, and its image, scaled to cover the view. */
export function addBackgroundPass(frame: Frame, picture: Picture, showsImage: boolean): void {
  const data = showsImage ? frame.store.settings.backgroundImage : null;
  const image = frame.gpu.textures.get(data);
  if (!image) return frame.graph.addPass("background", picture.attachments);
  const { width, height } = frame.size;
  const scale = Math.max(width / image.width, height / image.height);
  const [u, v] = [1 / (scale * image.width), 1 / (scale * image.height)];
  const draw = frame.screen({
    shader: "picture",
    target: { ...picture.blended, depth: { compare: "always", write: false } },
    layout: PICTURE_GROUP,
    inputs: frame.gpu.textures.bindings(data, "white"),
    parameters: [u, v, (1 - u * width) / 2, (1 - v * height) / 2, 1],
  });
  frame.graph.addPass("background", picture.attachments, draw);
}
