import type { Frame } from "../frame";
import { COPY_GROUP } from "../layouts";
import type { Picture } from "../picture";

/** Starts the picture: with the background's colour, and its image, scaled to cover the view. */
export function addBackgroundPass(frame: Frame, picture: Picture, showsImage: boolean): Picture {
  const { textures } = frame.gpu;
  const data = showsImage ? frame.store.settings.backgroundImage : null;
  const image = textures.get(data);
  if (!image) {
    frame.graph.addPass("background", picture.attachments);
    return picture;
  }
  const { width, height } = frame.size;
  const zoom = Math.max(width / image.width, height / image.height);
  const scale = [1 / (zoom * image.width), 1 / (zoom * image.height)];
  const offset = [(1 - scale[0] * width) / 2, (1 - scale[1] * height) / 2];
  const inputs = [frame.uniforms("Copy", { scale, offset, isStraight: 1 }), ...textures.bindings(data, "white")];
  frame.addScreenPass("background", picture.attachments, {
    shader: "copy",
    target: picture.overlay,
    layout: COPY_GROUP,
    inputs,
  });
  return picture;
}
