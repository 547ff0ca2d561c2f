import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import type { Texture } from "../../../backends/device";
import { COPY_GROUP } from "../layouts";
import type { Picture } from "../picture";

/** Copies the picture so far into a texture with mip levels, for glass to refract. This splits the render pass. */
export function addBackdropPass(frame: Frame, picture: Picture): TextureHandle {
  const { graph, gpu } = frame;
  const { width, height, samples } = frame.size;
  const { formats } = picture.opaque;
  const mipLevels = 32 - Math.clz32(Math.max(width, height));
  const backdrop = graph.createTexture({ label: "backdrop", format: formats[0], width, height, mipLevels });
  if (samples > 1) {
    graph.resolve(picture.color, backdrop, "backdrop");
  } else {
    const inputs = [
      frame.uniforms("Copy", { scale: [1 / width, 1 / height] }),
      picture.color,
      gpu.device.createSampler({ magFilter: "nearest", minFilter: "nearest" }),
    ];
    const copy = { shader: "copy", target: { formats, samples }, layout: COPY_GROUP, inputs };
    frame.addScreenPass("backdrop", { colors: [backdrop] }, copy);
  }
  graph.addTask("backdrop mipmaps", { reads: [backdrop], writes: [backdrop] }, () =>
    gpu.device.generateMipmaps(backdrop.texture as Texture),
  );
  return backdrop;
}
