import type { Sampler, SamplerDescriptor } from "./device";

export interface NativeSampler<Handle> extends Sampler {
  readonly handle: Handle;
}

/** A descriptor with its defaults filled in, and anisotropy only where WebGPU allows it. */
export type SamplerState = SamplerDescriptor &
  Required<Pick<SamplerDescriptor, "addressModeU" | "addressModeV" | "maxAnisotropy">>;

/** One sampler for each distinct descriptor. */
export class Samplers<Handle> {
  readonly all = new Map<string, NativeSampler<Handle>>();

  constructor(private readonly create: (state: SamplerState) => Handle) {}

  get(descriptor: SamplerDescriptor): NativeSampler<Handle> {
    const { magFilter, minFilter, mipmapFilter, compare, maxAnisotropy = 1 } = descriptor;
    const linear = magFilter === "linear" && minFilter === "linear" && mipmapFilter === "linear";
    const state: SamplerState = {
      magFilter,
      minFilter,
      mipmapFilter,
      compare,
      addressModeU: descriptor.addressModeU ?? "clamp-to-edge",
      addressModeV: descriptor.addressModeV ?? "clamp-to-edge",
      maxAnisotropy: linear ? Math.min(Math.max(Math.floor(maxAnisotropy) || 1, 1), 16) : 1,
    };
    const key = Object.values(state).join();
    let sampler = this.all.get(key);
    if (!sampler) this.all.set(key, (sampler = { descriptor: { ...descriptor }, handle: this.create(state) }));
    return sampler;
  }
}
