import { BufferAllocation, type Owner, TextureAllocation } from "../allocation";
import type { BufferDescriptor, BufferUsage, Texture, TextureDescriptor, TextureFormat } from "../device";

export interface GpuOwner extends Owner {
  readonly gpu: GPUDevice;
}

/** A texture that a pass can draw to. */
export interface Attachable extends Texture {
  attachmentView(layer?: number): GPUTextureView | undefined;
}

function bufferUsage(usages: readonly BufferUsage[]): GPUBufferUsageFlags {
  const { VERTEX, INDEX, UNIFORM, STORAGE, INDIRECT, COPY_SRC, COPY_DST } = GPUBufferUsage;
  const flags = { vertex: VERTEX, index: INDEX, uniform: UNIFORM, storage: STORAGE | COPY_SRC, indirect: INDIRECT };
  return usages.reduce((all, usage) => all | flags[usage], COPY_DST);
}

/** No more than is needed, since each usage can cost a driver an optimisation. */
function textureUsage(format: TextureFormat, samples: number, renderable = false): GPUTextureUsageFlags {
  const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_SRC, COPY_DST } = GPUTextureUsage;
  if (samples > 1 || format === "depth32float") return TEXTURE_BINDING | RENDER_ATTACHMENT;
  return TEXTURE_BINDING | COPY_DST | (renderable ? RENDER_ATTACHMENT : 0) | (format === "rgba8unorm" ? COPY_SRC : 0);
}

export class GpuBuffer extends BufferAllocation<GPUBuffer> {
  constructor(owner: GpuOwner, descriptor: BufferDescriptor) {
    super(owner, descriptor, () => owner.gpu.createBuffer({ ...descriptor, usage: bufferUsage(descriptor.usage) }));
  }

  protected free(buffer: GPUBuffer): void {
    buffer.destroy();
  }
}

export class GpuTexture extends TextureAllocation<GPUTexture> implements Attachable {
  private wholeView?: GPUTextureView;
  private readonly layerViews: (GPUTextureView | undefined)[] = [];

  constructor(owner: GpuOwner, descriptor: TextureDescriptor) {
    super(owner, descriptor, ({ label, format, width, height, layers, mipLevels, samples }) =>
      owner.gpu.createTexture({
        label,
        format,
        size: [width, height, layers],
        mipLevelCount: mipLevels,
        sampleCount: samples,
        usage: textureUsage(format, samples, descriptor.renderable),
      }),
    );
  }

  bindingView(): GPUTextureView | undefined {
    const texture = this.use();
    return texture ? (this.wholeView ??= texture.createView({ dimension: this.dimension })) : undefined;
  }

  attachmentView(layer = 0): GPUTextureView | undefined {
    const texture = this.use();
    return texture ? (this.layerViews[layer] ??= sliceView(texture, layer, 0)) : undefined;
  }

  protected free(texture: GPUTexture): void {
    texture.destroy();
  }
}

/** One level of one layer. */
export function sliceView(texture: GPUTexture, baseArrayLayer: number, baseMipLevel: number): GPUTextureView {
  return texture.createView({ dimension: "2d", baseArrayLayer, arrayLayerCount: 1, baseMipLevel, mipLevelCount: 1 });
}
