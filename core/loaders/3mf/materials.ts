import type { Picture } from "../../materials/images";
import type { MetallicMaterial } from "../../materials/metallic-material";
import { Texture } from "../../materials/texture";
import type { Model } from "../../objects/model";
import { type UndecodedImage, decodeImage } from "../images";
import type { LoadContext } from "../load-context";
import { type PartOptions, paint } from "../parts/surfaces";
import type { Package } from "./package";
import type { Piece } from "./pieces";
import { type TextureInfo, channelsOf } from "./properties";

/** Makes a material for each different look among the pieces of a file. */
export class Materials {
  private readonly materials = new Map<string, MetallicMaterial>();
  private readonly textures = new Map<string, Texture | null>();

  constructor(
    private readonly model: Model,
    private readonly context: LoadContext,
    private readonly parts: Package,
    private readonly options: PartOptions,
  ) {}

  async of({ color, isTranslucent, texture: info }: Piece): Promise<MetallicMaterial> {
    const key = JSON.stringify([color, isTranslucent, info]);
    const known = this.materials.get(key);
    if (known && !known.destroyed) return known;
    const texture = info ? await this.textureOf(info) : null;
    this.context.signal.throwIfAborted();
    const [red, green, blue, alpha] = channelsOf(color).map((channel) => channel / 255);
    const material = paint(this.model, [red, green, blue, alpha], 0.5, this.options);
    material.baseColorMap = texture;
    if (isTranslucent) material.alphaMode = "blend";
    this.materials.set(key, material);
    return material;
  }

  private async textureOf(info: TextureInfo): Promise<Texture | null> {
    const key = JSON.stringify(info);
    if (!this.textures.has(key)) this.textures.set(key, await this.readTexture(info));
    return this.textures.get(key) ?? null;
  }

  private async readTexture({ path, wrapS, wrapT, isNearest, backdrop }: TextureInfo): Promise<Texture | null> {
    const { context } = this;
    const bytes = await this.parts.read(path);
    if (!bytes) context.warn(`texture "${path}" is not in the file, and is left out`);
    const [decoded] = (bytes && (await decodeImage(context, bytes, `texture "${path}"`))) ?? [];
    const image = decoded && backdrop !== undefined ? await overBackdrop(decoded, backdrop) : decoded;
    context.signal.throwIfAborted();
    if (!image) return null;
    const magFilter = isNearest ? "nearest" : "linear";
    return new Texture(this.model, { image, wrapS, wrapT, magFilter, encoding: "sRGB", flipY: true });
  }
}

/** Puts a colour behind an image's clear pixels. */
async function overBackdrop(image: Picture | UndecodedImage, color: number): Promise<Picture> {
  if ("file" in image) return (await import("../image-pixels")).withBackdrop(image, channelsOf(color));
  const canvas = "close" in image ? new OffscreenCanvas(image.width, image.height) : null;
  const surface = canvas?.getContext("2d");
  if (!canvas || !surface) return image;
  surface.fillStyle = `rgb(${channelsOf(color).slice(0, 3).join()})`;
  surface.fillRect(0, 0, canvas.width, canvas.height);
  surface.drawImage(image as ImageBitmap, 0, 0);
  return canvas.transferToImageBitmap();
}
