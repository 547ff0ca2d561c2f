import type { Picture } from "../../materials/images";
import { PhongMaterial } from "../../materials/phong-material";
import { Texture } from "../../materials/texture";
import type { Model } from "../../objects/model";
import { type UndecodedImage, decodeImage } from "../images";
import type { LoadContext } from "../load-context";
import type { ObjMaterial } from "./materials";
import type { MapInfo, MaterialInfo } from "./parse-mtl";

/** For each statement, the property of a PhongMaterial and of a MetallicMaterial whose map it gives. */
const ROLES = new Map<string, [phong: string | null, metallic: string | null]>([
  ["map_kd", ["diffuse", "baseColor"]],
  ["map_ka", ["ambient", null]],
  ["map_ks", ["specular", null]],
  ["map_ke", ["emissive", "emissive"]],
  ["map_d", ["alpha", "alpha"]],
  ["map_pr", [null, "roughness"]],
  ["map_pm", [null, "metallic"]],
  ...["norm", "map_kn", "bump", "map_bump"].map((keyword): [string, [string, string]] => [
    keyword,
    ["normal", "normal"],
  ]),
]);

const SAMPLE_SIDE = 32;

/** An image's pixels, or a sample of them. It is empty where they cannot be read. */
async function sampleOf(image: Picture | UndecodedImage): Promise<ArrayLike<number>> {
  if ("file" in image) return (await import("../image-pixels")).pixelsOf(image)?.data ?? [];
  const canvas = "close" in image ? new OffscreenCanvas(SAMPLE_SIDE, SAMPLE_SIDE).getContext("2d") : null;
  if (!canvas) return [];
  canvas.imageSmoothingEnabled = false;
  canvas.drawImage(image as ImageBitmap, 0, 0, SAMPLE_SIDE, SAMPLE_SIDE);
  return canvas.getImageData(0, 0, SAMPLE_SIDE, SAMPLE_SIDE).data;
}

/** The share of some pixels that pass a test. */
function shareOf(
  data: ArrayLike<number>,
  test: (red: number, green: number, blue: number, alpha: number) => boolean,
): number {
  let count = 0;
  for (let at = 0; at < data.length; at += 4) if (test(data[at], data[at + 1], data[at + 2], data[at + 3])) count++;
  return count && (count * 4) / data.length;
}

/** Gives materials their textures as the images arrive, so that no part waits for one. */
export class Maps {
  /** A texture for each image, which those of the materials take their pixels from. */
  private readonly sources = new Map<string, Promise<Texture | null>>();
  private readonly pending: Promise<void>[] = [];

  constructor(
    private readonly model: Model,
    private readonly context: LoadContext,
  ) {}

  addTo(material: ObjMaterial, info: MaterialInfo): void {
    for (const [keyword, map] of info.maps) {
      const role = ROLES.get(keyword)?.[material instanceof PhongMaterial ? 0 : 1];
      if (!role) continue;
      const added = this.add(material, role, map, info);
      // A failure is met in `finish`, unless the load fails before that.
      added.catch(() => {});
      this.pending.push(added);
    }
  }

  async finish(): Promise<void> {
    await Promise.all(this.pending);
  }

  private async add(material: ObjMaterial, role: string, map: MapInfo, info: MaterialInfo): Promise<void> {
    const source = await this.sourceOf(map);
    const isJudged = source && !source.destroyed && (role === "normal" || role === "alpha");
    const pixels = isJudged ? await sampleOf([source.image as Picture].flat()[0]) : [];
    this.context.signal.throwIfAborted();
    if (!source || source.destroyed || material.destroyed) return;

    if (role === "normal") {
      // "bump" was meant for heights, but most exporters now put normals there.
      if (shareOf(pixels, (red, green, blue) => red === green && green === blue) > 0.95) {
        return this.context.warn(`texture "${map.path}" holds heights, not normals, and is left out`);
      }
      material.normalScale = map.options["-bm"]?.[0] ?? 1;
    } else if (role === "alpha") {
      const isInAlpha = map.path === info.maps.get("map_kd")?.path;
      const partlyClear = shareOf(
        pixels,
        (red, _green, _blue, alpha) => Math.abs((isInAlpha ? alpha : red) - 128) < 96,
      );
      material.alphaMode = material.alpha < 1 || partlyClear > 0.25 ? "blend" : "mask";
      // The colour map's own alpha channel applies already.
      if (isInAlpha) return;
    } else if (/roughness|metallic/.test(role)) {
      Reflect.set(material, role, 1);
    } else if (!/ambient|specular/.test(role)) {
      // A map multiplies its colour, yet exporters write black, or no colour, beside a map that is to replace it.
      const given = info.numbers.get(role === "emissive" ? "ke" : "kd");
      if (!given?.some((channel) => channel > 0)) Reflect.set(material, role, [1, 1, 1]);
    }

    const [width = 1, height = 1] = map.options["-s"] ?? [];
    const [left = 0, bottom = 0] = map.options["-o"] ?? [];
    const texture = new Texture(this.model, { source, scale: [width, height], translate: [left, bottom], flipY: true });
    Reflect.set(material, `${role}Map`, texture);
    if (role === "diffuse" && !info.maps.has("map_ka")) (material as PhongMaterial).ambientMap = texture;
  }

  private sourceOf({ path, library, options }: MapInfo): Promise<Texture | null> {
    const { context } = this;
    const wrap = options["-clamp"]?.[0] ? "clampToEdge" : "repeat";
    const key = JSON.stringify([library.path, path, wrap]);
    const read = async (): Promise<Texture | null> => {
      const file = await context.readOptional(path, "texture", library);
      const levels = file && (await decodeImage(context, file.bytes, `texture "${path}"`));
      context.signal.throwIfAborted();
      const image = levels?.length === 1 ? levels[0] : levels;
      return image && new Texture(this.model, { image, wrapS: wrap, wrapT: wrap, encoding: "sRGB" });
    };
    if (!this.sources.has(key)) this.sources.set(key, read());
    return this.sources.get(key) as Promise<Texture | null>;
  }
}
