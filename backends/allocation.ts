import type {
  Buffer,
  BufferDescriptor,
  Features,
  Resource,
  Texture,
  TextureDescriptor,
  TextureDimension,
  TextureFormat,
} from "./device";
import type { Ledger } from "./ledger";

export const BYTES_PER_TEXEL: Record<TextureFormat, number> = {
  rgba8unorm: 4,
  "rgba8unorm-srgb": 4,
  bgra8unorm: 4,
  r16float: 2,
  rgba16float: 8,
  rgba32float: 16,
  r32uint: 4,
  rgba32uint: 16,
  depth32float: 4,
};

/** The least that WebGPU and WebGL2 promise. */
const MAX_LAYERS = 256;

/** What every part of an adapter knows of its device. */
export interface Owner {
  readonly ledger: Ledger;
  readonly features: Features;
}

/** GPU memory. It has no handle if it was refused or has been freed, and then whatever would use it is skipped. */
export abstract class Allocation<Handle> implements Resource {
  private handle: Handle | null = null;
  private bytes = 0;
  private destroyed = false;

  constructor(
    private readonly ledger: Ledger,
    readonly label: string,
  ) {}

  protected abstract free(handle: Handle): void;

  protected allocate(bytes: number, refusal: string | null, create: () => Handle): void {
    const { ledger } = this;
    if (refusal) ledger.report(`"${this.label}" cannot be made: ${refusal}`);
    if (refusal || !ledger.alive) return;
    this.handle = create();
    this.bytes = bytes;
    ledger.owned.add(this);
    ledger.counters.resources++;
    ledger.counters.gpuBytes += bytes;
  }

  use(): Handle | null {
    if (this.destroyed && !this.handle) this.ledger.report(`"${this.label}" is used after it was destroyed`);
    return this.handle;
  }

  destroy(): void {
    const { ledger, handle } = this;
    this.destroyed = true;
    if (!ledger.owned.delete(this)) return;
    ledger.counters.resources--;
    ledger.counters.gpuBytes -= this.bytes;
    ledger.release(() => {
      this.handle = null;
      if (handle) this.free(handle);
    });
  }
}

export abstract class BufferAllocation<Handle> extends Allocation<Handle> implements Buffer {
  readonly size: number;

  constructor({ ledger, features }: Owner, { label, size }: BufferDescriptor, create: () => Handle) {
    super(ledger, label);
    this.size = size;
    const limit = features.maxBufferSize;
    const fits = size >= 0 && size <= limit && size % 4 === 0;
    this.allocate(size, fits ? null : `it has ${size} bytes, and needs a multiple of 4 up to ${limit}`, create);
  }
}

export abstract class TextureAllocation<Handle> extends Allocation<Handle> implements Texture {
  readonly format: TextureFormat;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly dimension: TextureDimension;
  readonly layers: number;
  readonly mipLevels: number;

  constructor(
    { ledger, features }: Owner,
    descriptor: TextureDescriptor,
    create: (texture: TextureAllocation<Handle>) => Handle,
  ) {
    super(ledger, descriptor.label);
    const { format, width, height, samples = 1, dimension = "2d", mipLevels = 1 } = descriptor;
    const layers = dimension === "cube" ? 6 : (descriptor.layers ?? 1);
    this.format = format;
    this.width = width;
    this.height = height;
    this.samples = samples;
    this.dimension = dimension;
    this.layers = layers;
    this.mipLevels = mipLevels;

    let texels = 0;
    for (let level = 0; level < mipLevels; level++) texels += (width >> level || 1) * (height >> level || 1);
    const limit = features.maxTextureSize;
    let refusal = null;
    if (!(Math.min(width, height) >= 1 && Math.max(width, height) <= limit)) {
      refusal = `it is ${width} x ${height}, and this device allows 1 to ${limit} on a side`;
    } else if (layers > MAX_LAYERS) refusal = `it has ${layers} layers, and the limit is ${MAX_LAYERS}`;
    this.allocate(texels * layers * samples * BYTES_PER_TEXEL[format], refusal, () => create(this));
  }
}
