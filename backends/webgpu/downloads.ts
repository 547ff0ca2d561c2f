import type { Rectangle } from "../device";
import type { Completion } from "./completion";

/** WebGPU copies textures to buffers in rows of a multiple of this many bytes. */
const ROW_ALIGNMENT = 256;

/** How many bytes of idle staging buffers are kept. The longest unused go first. */
const MAX_IDLE_BYTES = 8 * 2 ** 20;

/** Brings data back from the GPU, through staging buffers that are used again. */
export class Downloads {
  private readonly idle: GPUBuffer[] = [];

  constructor(
    private readonly gpu: GPUDevice,
    private readonly completion: Completion,
  ) {}

  bytes(buffer: GPUBuffer, offset: number, size: number): Promise<ArrayBuffer | null> {
    return this.download(
      size,
      (encoder, staging) => encoder.copyBufferToBuffer(buffer, offset, staging, 0, size),
      (mapped) => mapped.slice(0),
    );
  }

  pixels(texture: GPUTexture, { x, y, width, height }: Rectangle): Promise<Uint8Array | null> {
    const rowBytes = width * 4;
    const bytesPerRow = Math.ceil(rowBytes / ROW_ALIGNMENT) * ROW_ALIGNMENT;
    return this.download(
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

  /** Has `copy` fill a staging buffer ahead of any commands that are not yet submitted. Null if mapping fails. */
  async download<T>(
    size: number,
    copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
    extract: (mapped: ArrayBuffer) => T,
  ): Promise<T | null> {
    const staging = this.take(size);
    const encoder = this.gpu.createCommandEncoder({ label: "read" });
    copy(encoder, staging);
    this.gpu.queue.submit([encoder.finish()]);
    try {
      await this.completion.of(staging.mapAsync(GPUMapMode.READ, 0, size));
      const result = extract(staging.getMappedRange(0, size));
      staging.unmap();
      this.keep(staging);
      return result;
    } catch {
      // The cause is a loss or a validation error, and the device reports both.
      staging.destroy();
      return null;
    }
  }

  private take(least: number): GPUBuffer {
    // Powers of two let reads of about the same size share a buffer.
    const size = least > MAX_IDLE_BYTES ? least : 2 ** Math.ceil(Math.log2(Math.max(least, ROW_ALIGNMENT)));
    const index = this.idle.findIndex((buffer) => buffer.size === size);
    if (index >= 0) return this.idle.splice(index, 1)[0];
    return this.gpu.createBuffer({ label: "read", size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  }

  private keep(staging: GPUBuffer): void {
    const { idle } = this;
    if (staging.size > MAX_IDLE_BYTES) return staging.destroy();
    idle.push(staging);
    while (idle.reduce((bytes, { size }) => bytes + size, 0) > MAX_IDLE_BYTES) idle.shift()?.destroy();
  }
}
