import type { Picture } from "../../materials/images";
import { type MinFilter, Texture, type Wrap } from "../../materials/texture";
import { decodeImage } from "../images";
import type { Asset } from "./asset";
import type { TextureInfo } from "./schema";

const NEAREST = 9728;

const MIN_FILTERS: Record<number, MinFilter | undefined> = {
  [NEAREST]: "nearest",
  9729: "linear",
  9984: "nearestMipmapNearest",
  9985: "linearMipmapNearest",
  9986: "nearestMipmapLinear",
};

const WRAPS: Record<number, Wrap | undefined> = { 33071: "clampToEdge", 33648: "mirroredRepeat" };

/** Makes the Textures that materials ask for. They are empty at first, so that no part waits for an image. */
export class Textures {
  private readonly images = new Map<number, Promise<Picture[] | null>>();
  private readonly byKey = new Map<string, Texture>();
  private readonly pending: Promise<void>[] = [];

  constructor(private readonly asset: Asset) {}

  get(info: TextureInfo | undefined): Texture | undefined {
    if (!info) return undefined;
    const source = this.plain(info.index);
    const transform = info.extensions?.KHR_texture_transform;
    const texCoord = transform?.texCoord ?? info.texCoord ?? 0;
    if (texCoord > 1) {
      this.asset.context.warn(`textures that read TEXCOORD_${texCoord} are left out: only two sets can be used`);
      return undefined;
    }
    if (!transform && texCoord === 0) return source;
    const { offset: [x, y] = [0, 0], scale: [width, height] = [1, 1], rotation = 0 } = transform ?? {};
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
    const matrix = [cos * width, sin * height, x, -sin * width, cos * height, y];
    return this.once(
      `${source.id} ${texCoord} ${matrix}`,
      () => new Texture(this.asset.model, { source, matrix, texCoord: texCoord ? 1 : 0 }),
    );
  }

  /** Waits for the images of all the textures made so far. */
  async finish(): Promise<void> {
    await Promise.all(this.pending);
  }

  private once(key: string, make: () => Texture): Texture {
    if (!this.byKey.has(key)) this.byKey.set(key, make());
    return this.byKey.get(key) as Texture;
  }

  private plain(index: number): Texture {
    const { json, model } = this.asset;
    const { sampler, source, extensions } = json.textures[index];
    // KTX2 is unpacked to full size here, so an ordinary image beside it is both better and cheaper.
    const candidates = [extensions?.EXT_texture_webp?.source, source, extensions?.KHR_texture_basisu?.source];
    return this.once(`${sampler} ${candidates}`, () => {
      const { minFilter = 0, magFilter, wrapS = 0, wrapT = 0 } = json.samplers[sampler ?? -1] ?? {};
      const texture = new Texture(model, {
        minFilter: MIN_FILTERS[minFilter],
        magFilter: magFilter === NEAREST ? "nearest" : "linear",
        wrapS: WRAPS[wrapS],
        wrapT: WRAPS[wrapT],
        // Maps that hold no colour pass this over.
        encoding: "sRGB",
      });
      const filled = this.fill(texture, candidates, `textures[${index}]`);
      // A failure is met in `finish`, unless the load fails before that.
      filled.catch(() => {});
      this.pending.push(filled);
      return texture;
    });
  }

  private async fill(texture: Texture, candidates: (number | undefined)[], name: string): Promise<void> {
    const indices = candidates.filter((index) => index !== undefined);
    if (indices.length === 0) this.asset.context.warn(`${name} has no image that can be read, and is left out`);
    for (const index of indices) {
      if (!this.images.has(index)) this.images.set(index, this.readImage(index));
      const levels = await this.images.get(index);
      if (!levels) continue;
      texture.image = levels.length > 1 ? levels : levels[0];
      return;
    }
  }

  private async readImage(index: number): Promise<Picture[] | null> {
    const { json, views, context } = this.asset;
    const { uri, bufferView } = json.images[index];
    const name = uri && !uri.startsWith("data:") ? `texture "${uri}"` : `images[${index}]`;
    if (bufferView !== undefined) return decodeImage(context, views[bufferView], name);
    if (!uri) context.warn(`${name} has neither a uri nor a bufferView, and is left out`);
    const file = uri ? await context.readOptional(uri, "texture") : null;
    return file && decodeImage(context, file.bytes, name);
  }
}
