import type { Binding, Device, Resource, Texture } from "../../../backends/device";
import type { TextureData } from "../../store/types";
import { Cache } from "./cache";
import { downscale, isPixels, sizeOf } from "./downscale";

/** What stands in for a texture that is not there. */
export type Blank = "white" | "flat" | "black cube";

const BLANK_COLORS = { white: [255, 255, 255, 255], flat: [128, 128, 255, 255], "black cube": [0, 0, 0, 255] };

interface Uploaded extends Resource {
  texture: Texture | null;
  /** Tells whether the texture can take the next version. */
  shape: string;
  version: number;
  /** A video would otherwise warn at every frame. */
  hasWarned?: boolean;
}

/** The store's images on the GPU. */
export class Textures {
  private readonly uploaded = new Cache<TextureData, Uploaded>();
  /** Those that the GPU decodes from sRGB before it filters them. An image that is also data is in both. */
  private readonly uploadedAsSrgb = new Cache<TextureData, Uploaded>();
  private readonly blanks: Partial<Record<Blank, Texture>> = {};

  constructor(
    private readonly device: Device,
    private readonly onWarning: (message: string) => void,
  ) {}

  /** The texture as it is now, or null when it has nothing to show. */
  get(data: TextureData | null | undefined, isSrgb = false): Texture | null {
    if (!data) return null;
    const entry = (isSrgb ? this.uploadedAsSrgb : this.uploaded).obtain(data, () => ({
      texture: null,
      shape: "",
      version: NaN,
      destroy() {
        this.texture?.destroy();
        this.texture = null;
      },
    }));
    if (entry.version !== data.version) this.upload(data, entry, isSrgb);
    return entry.texture;
  }

  /** A texture and its sampler, for a bind group. */
  bindings(data: TextureData | null | undefined, blank: Blank, isSrgb = false): Binding[] {
    const texture = this.get(data, isSrgb);
    const sampler = data && texture ? data.sampler : ({ magFilter: "nearest", minFilter: "nearest" } as const);
    return [texture ?? this.blank(blank), this.device.createSampler(sampler)];
  }

  keepOnly(used: ReadonlySet<unknown>): void {
    this.uploaded.keepOnly(used);
    this.uploadedAsSrgb.keepOnly(used);
  }

  private blank(label: Blank): Texture {
    if (this.blanks[label]) return this.blanks[label];
    const dimension = label === "black cube" ? "cube" : "2d";
    const texture = this.device.createTexture({ label, format: "rgba8unorm", width: 1, height: 1, dimension });
    for (let layer = 0; layer < (dimension === "cube" ? 6 : 1); layer++) {
      this.device.writeTexture(
        texture,
        { x: 0, y: 0, width: 1, height: 1, layer },
        Uint8Array.from(BLANK_COLORS[label]),
      );
    }
    return (this.blanks[label] = texture);
  }

  /** The levels, scaled down if the device cannot hold them. */
  private fit(levels: TextureData["levels"], entry: Uploaded): TextureData["levels"] {
    const limit = this.device.features.maxTextureSize;
    const size: number[] = levels[0]?.[0] ? sizeOf(levels[0][0]) : [];
    if (Math.max(...size) <= limit || size.includes(0)) return levels;
    const smaller = downscale(levels, limit);
    const [from, to] = [size, sizeOf(smaller[0][0])].map((sides) => sides.join(" by "));
    if (!entry.hasWarned)
      this.onWarning(`A texture of ${from} is scaled down to ${to}: this device allows ${limit} a side`);
    entry.hasWarned = true;
    return smaller;
  }

  private upload({ levels: given, sampler, version }: TextureData, entry: Uploaded, isSrgb: boolean): void {
    const { device } = this;
    entry.version = version;
    const levels = this.fit(given, entry);
    const first = levels[0]?.[0];
    const [width, height] = first ? sizeOf(first) : [0, 0];
    if (!(width * height > 0)) return entry.destroy();

    const isFloat = isPixels(first) && first.data instanceof Uint16Array;
    const makesLevels = levels.length === 1 && !isFloat && sampler.mipmapFilter !== undefined;
    const descriptor = {
      label: "texture",
      format: isFloat ? "rgba16float" : isSrgb ? "rgba8unorm-srgb" : "rgba8unorm",
      dimension: levels[0].length === 6 ? "cube" : "2d",
      mipLevels: makesLevels ? 32 - Math.clz32(Math.max(width, height)) : levels.length,
      renderable: !isFloat,
      width,
      height,
    } as const;
    const shape = JSON.stringify(descriptor);
    if (entry.shape !== shape) entry.destroy();
    entry.shape = shape;
    const texture = (entry.texture ??= device.createTexture(descriptor));
    levels.forEach((faces, mipLevel) =>
      faces.forEach((image, layer) => {
        if (!isPixels(image)) return device.writeImage(texture, image, layer);
        const data = isFloat ? image.data : new Uint8Array(image.data.buffer, image.data.byteOffset, image.data.length);
        device.writeTexture(texture, { x: 0, y: 0, width: image.width, height: image.height, layer, mipLevel }, data);
      }),
    );
    if (makesLevels) device.generateMipmaps(texture);
  }
}
