import { declarationsOf } from "../component/property";
import { decodeImage } from "../loaders/images";
import { OverLimit } from "../loaders/limits";
import { LoadContext, type LoadOptions } from "../loaders/load-context";
import { messageOf } from "../loaders/transfer";
import type { Picture } from "../materials/images";
import { LambertMaterial } from "../materials/lambert-material";
import type { SurfaceMaterial } from "../materials/material";
import { MetallicMaterial } from "../materials/metallic-material";
import { PhongMaterial } from "../materials/phong-material";
import { SpecularMaterial } from "../materials/specular-material";
import { Texture } from "../materials/texture";
import type { Model } from "../objects/model";
import type { MaterialList, StoredMaterial, StoredTexture } from "./tile-format";
import type { DecodedTile, TileFiles } from "./types";

type MaterialClass = new (owner: Model, cfg: object) => SurfaceMaterial;

const CLASSES = new Map<string, MaterialClass>(
  Object.entries({ MetallicMaterial, SpecularMaterial, PhongMaterial, LambertMaterial }),
);

/** Milliseconds before each further try of an image. */
const RETRY_DELAYS = [250, 1000];

/** What a file may say of a class: its plain properties, and no ID, URL or other component. */
function plainOptions(type: { prototype: object }, config: Record<string, unknown>): Record<string, unknown> {
  const declared = declarationsOf(type.prototype);
  const isPlain = (name: string): boolean => declared.has(name) && !/(Map|Fresnel|shader)$/.test(name);
  return Object.fromEntries(Object.entries(config).filter(([name]) => isPlain(name)));
}

/** The materials of a converted model: one for all that are equal, whichever tiles they come in. */
export class TileMaterials {
  private readonly made = new Map<string, { material: SurfaceMaterial; hasMaps: boolean }>();
  private readonly images = new Map<string, Promise<Picture[] | null>>();
  /** A texture for each image and sampler, which those of the materials take their pixels from. */
  private readonly sources = new Map<string, Texture>();
  private readonly context: LoadContext;

  /** @param signal Ends the reading of images. */
  constructor(
    private readonly model: Model,
    private readonly files: TileFiles,
    private readonly options: LoadOptions & { backfaces?: boolean },
    signal: AbortSignal,
  ) {
    this.context = new LoadContext(model, { limits: options.limits, signal });
    this.context.file.name = model.name ?? "tileset.json";
  }

  /** Gives a tile's materials in its own order. No part waits for an image: maps are set as theirs arrive. */
  async obtain(materials: DecodedTile["materials"]): Promise<SurfaceMaterial[]> {
    this.context.signal.throwIfAborted();
    return (materials as MaterialList).map(({ material: stored, isUsed }) => {
      const key = JSON.stringify(stored);
      let made = this.made.get(key);
      if (!made || made.material.destroyed)
        this.made.set(key, (made = { material: this.make(stored), hasMaps: false }));
      if (isUsed && !made.hasMaps) {
        made.hasMaps = true;
        for (const [name, map] of Object.entries(stored.maps ?? {})) {
          const added = this.addMap(made.material, name, map);
          this.model.scene._track(added.catch((error) => this.report(map.image, error)));
        }
      }
      return made.material;
    });
  }

  private make({ type, config }: StoredMaterial): SurfaceMaterial {
    const found = CLASSES.get(type);
    if (!found) throw new Error(`the tile has a material of the unknown type "${type}"; update Cutaway`);
    return new found(this.model, {
      ...plainOptions(found, config),
      backfaces: this.options.backfaces ?? config.backfaces,
    });
  }

  private async addMap(material: SurfaceMaterial, name: string, stored: StoredTexture): Promise<void> {
    const { image: path, minFilter, magFilter, wrapS, wrapT, encoding, matrix, texCoord } = stored;
    if (!this.images.has(path)) this.images.set(path, this.readImage(path));
    const levels = await this.images.get(path);
    if (!levels || material.destroyed || !name.endsWith("Map") || !(name in material)) return;
    const sampler = { minFilter, magFilter, wrapS, wrapT };
    const key = JSON.stringify([path, sampler]);
    let source = this.sources.get(key);
    if (!source || source.destroyed) {
      source = new Texture(this.model, { ...(sampler as object), image: levels.length > 1 ? levels : levels[0] });
      this.sources.set(key, source);
    }
    Reflect.set(material, name, new Texture(this.model, { ...({ encoding, matrix, texCoord } as object), source }));
  }

  private async readImage(path: string): Promise<Picture[] | null> {
    const { context } = this;
    for (let attempt = 0; ; attempt++) {
      try {
        return await decodeImage(context, await this.files.read(path, context.signal), `texture "${path}"`);
      } catch (error) {
        if (error instanceof OverLimit || attempt === RETRY_DELAYS.length) throw error;
        await context.wait(new Promise((resolve) => setTimeout(resolve, RETRY_DELAYS[attempt])));
      }
    }
  }

  private report(path: string, error: unknown): void {
    this.context.warn(`texture "${path}" cannot be read, and is left out (${messageOf(error)})`);
  }
}
