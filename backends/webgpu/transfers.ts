import type { ImageSource, Rectangle } from "../device";

/** WebGPU copies textures to buffers in rows of a multiple of this many bytes. */
const ROW_ALIGNMENT = 256;

/** Has `copy` fill a staging buffer ahead of any commands that are not yet submitted. Null if mapping fails. */
async function download<T>(
  gpu: GPUDevice,
  size: number,
  copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
  extract: (mapped: ArrayBuffer) => T,
): Promise<T | null> {
  const staging = gpu.createBuffer({ label: "read", size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = gpu.createCommandEncoder();
  copy(encoder, staging);
  gpu.queue.submit([encoder.finish()]);
  try {
    await staging.mapAsync(GPUMapMode.READ);
    return extract(staging.getMappedRange());
  } catch {
    // The cause is a loss or a validation error, and the device reports both.
    return null;
  } finally {
    staging.destroy();
  }
}

export function downloadBytes(gpu: GPUDevice, buffer: GPUBuffer, offset: number, size: number) {
  return download(
    gpu,
    size,
    (encoder, staging) => encoder.copyBufferToBuffer(buffer, offset, staging, 0, size),
    (mapped) => mapped.slice(0),
  );
}

export function downloadPixels(gpu: GPUDevice, texture: GPUTexture, { x, y, width, height }: Rectangle) {
  const rowBytes = width * 4;
  const bytesPerRow = Math.ceil(rowBytes / ROW_ALIGNMENT) * ROW_ALIGNMENT;
  return download(
    gpu,
    bytesPerRow * height,
    (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture, origin: [x, y] }, { buffer, bytesPerRow }, [width, height]),
    (mapped) => {
      const pixels = new Uint8Array(rowBytes * height);
      for (let row = 0; row < height; row++) {
        pixels.set(new Uint8Array(mapped, row * bytesPerRow, rowBytes), row * rowBytes);
      }
      return pixels;
    },
  );
}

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
