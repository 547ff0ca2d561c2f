import { declarationsOf } from "../component/property";
import { crc32 } from "../loaders/archives/crc32";
import type { UndecodedImage } from "../loaders/images";
import type { SurfaceMaterial } from "../materials/material";
import { Texture } from "../materials/texture";
import type { Mesh } from "../objects/mesh";
import type { StoredMaterial, StoredTexture } from "../tiles/tile-format";

/** By the first bytes of a file, as text. */
const IMAGE_KINDS = {
  png: /^.PNG/,
  jpg: /^ÿØ/,
  webp: /^RIFF/,
  ktx2: /^.KTX/,
  gif: /^GIF8/,
  bmp: /^BM/,
  avif: /^.{4}ftyp/s,
};

const SAMPLER_DEFAULTS = { minFilter: "linearMipmapLinear", magFilter: "linear", wrapS: "repeat", wrapT: "repeat" };

/** The store keeps a material's numbers as floats. */
const shorten = (value: number): number => Number(value.toPrecision(7));

/** What a mesh does to its material: a colour in place of that one's, and factors for red, green, blue and alpha. */
export type Tint = Pick<Mesh, "color" | "colorize">;

function applyTint({ type, config }: StoredMaterial, { color, colorize: tint }: Tint): void {
  const name = type === "MetallicMaterial" ? "baseColor" : type === "LambertMaterial" ? "color" : "diffuse";
  config[name] = Array.from((color ?? config[name] ?? [1, 1, 1]) as number[], (channel, i) =>
    shorten(channel * tint[i]),
  );
  if (tint[3] === 1) return;
  const ignoresAlpha = type !== "LambertMaterial" && !config.alphaMode;
  config.alpha = shorten((ignoresAlpha ? 1 : ((config.alpha ?? 1) as number)) * tint[3]);
  if (type !== "LambertMaterial") config.alphaMode = "blend";
}

/** The different materials of a conversion, by number, and the files of their images. */
export class MaterialTable {
  readonly materials: StoredMaterial[] = [];
  /** By their paths from the tileset's folder. */
  readonly images = new Map<string, Uint8Array>();
  private readonly numbers = new Map<string, number>();
  private readonly paths = new WeakMap<Uint8Array, string>();
  private readonly byChecksum = new Map<number, string>();

  /** Gives the number of a material, or of its like. A tint becomes part of it. */
  add(material: SurfaceMaterial, tint?: Tint): number {
    const stored = this.describe(material);
    if (tint) applyTint(stored, tint);
    const key = JSON.stringify(stored);
    if (!this.numbers.has(key)) this.numbers.set(key, this.materials.push(stored) - 1);
    return this.numbers.get(key) as number;
  }

  private describe(material: SurfaceMaterial): StoredMaterial {
    const stored: StoredMaterial = { type: material.type.replace("xeogl.", ""), config: {} };
    const prototype = Object.getPrototypeOf(material);
    for (const { name, slot } of declarationsOf(prototype).values()) {
      const value: unknown = Reflect.get(material, slot);
      if (value instanceof Texture) {
        const texture = this.describeTexture(value);
        if (texture) (stored.maps ??= {})[name] = texture;
      } else if (name !== "meta" && String(value) !== String(prototype[slot])) {
        if (typeof value === "number") stored.config[name] = shorten(value);
        else if (typeof value !== "object") stored.config[name] = value;
        else if (value && "length" in value) stored.config[name] = Array.from(value as number[], shorten);
      }
    }
    return stored;
  }

  private describeTexture(texture: Texture): StoredTexture | null {
    let source = texture;
    while (source.source) source = source.source;
    const binding = texture._bind();
    const file = (source.image as UndecodedImage | null)?.file;
    if (!binding || !file) return null;
    const stored: StoredTexture = { image: this.pathOf(file) };
    for (const [name, usual] of Object.entries(SAMPLER_DEFAULTS)) {
      if (Reflect.get(source, name) !== usual) stored[name] = Reflect.get(source, name);
    }
    const matrix = Array.from(binding.transform ?? [], (value) => value + 0);
    if (matrix.join() !== "1,0,0,0,1,0") stored.matrix = matrix;
    if (binding.secondUv) stored.texCoord = 1;
    if (binding.encoded !== undefined) stored.encoding = binding.encoded ? "sRGB" : "linear";
    return stored;
  }

  private pathOf(file: Uint8Array): string {
    let path = this.paths.get(file);
    if (path) return path;
    const checksum = crc32(file);
    path = this.byChecksum.get(checksum);
    const known = this.images.get(path ?? "");
    if (!path || known?.length !== file.length || known.some((byte, i) => byte !== file[i])) {
      const start = String.fromCharCode(...file.subarray(0, 8));
      const kind = Object.entries(IMAGE_KINDS).find(([, sign]) => sign.test(start))?.[0] ?? "bin";
      path = `textures/${this.images.size}.${kind}`;
      // A copy, since it may be a view of the whole source file.
      this.images.set(path, new Uint8Array(file));
      this.byChecksum.set(checksum, path);
    }
    this.paths.set(file, path);
    return path;
  }
}
