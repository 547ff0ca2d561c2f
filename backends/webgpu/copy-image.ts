import type { ImageSource } from "../device";

export function copyImage(gpu: GPUDevice, texture: GPUTexture, image: ImageSource, layer: number): void {
  const { width, height } = texture;
  const destination = { texture, origin: [0, 0, layer] };
  if ("data" in image) {
    return gpu.queue.writeTexture(destination, image.data, { bytesPerRow: image.width * 4 }, [width, height]);
  }
  try {
    gpu.queue.copyExternalImageToTexture({ source: image }, destination, [width, height]);
  } catch (error) {
    // Not every browser takes a video here, but all take a canvas.
    if (!(error instanceof TypeError)) throw error;
    const source = new OffscreenCanvas(width, height);
    source.getContext("2d")?.drawImage(image, 0, 0);
    gpu.queue.copyExternalImageToTexture({ source }, destination, [width, height]);
  }
}
