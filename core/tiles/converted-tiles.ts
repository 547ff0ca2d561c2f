import type { Limits } from "../loaders/limits";
import { OverLimit } from "../loaders/limits";
import { messageOf } from "../loaders/transfer";
import type { SurfaceMaterial } from "../materials/material";
import { identityMat4, mat4, mulMat4 } from "../math/matrix";
import type { SceneObject } from "../objects/scene-object";
import type { ConvertedInfo } from "./converted-info";
import { Decoders } from "./decoders";
import { TileMaterials } from "./materials";
import { type ObjectList, toObjectList } from "./objects/object-list";
import { ObjectTree } from "./objects/object-tree";
import { withRetries } from "./retry";
import type { Sight } from "./sight";
import type { TileKind } from "./streamer";
import { TileBlock } from "./tile-block";
import type { TiledModel, TiledModelConfig } from "./tiled-model";
import type { Tile, TileFiles } from "./types";
import type { VariantSketch } from "./worker/pack-tile";

const OBJECTS_FILE = "objects.parquet";

/** What all kinds of tile are loaded with. */
export interface TileSource {
  model: TiledModel;
  root: Tile;
  files: TileFiles;
  options: TiledModelConfig;
  limits: Limits;
  /** Aborted when the model is cleared or destroyed. */
  signal: AbortSignal;
}

function sketchOf({ _surface: { variant } }: SurfaceMaterial): VariantSketch {
  const { key, backfaces, clockwise, masked, blended, rich } = variant;
  return { key, backfaces, clockwise, masked, blended, rich };
}

/** Puts a file's name before what is wrong with its content. */
function blame(path: string): (cause: unknown) => never {
  return (cause) => {
    throw cause instanceof OverLimit ? cause : new Error(`"${path}" is damaged: ${messageOf(cause)}`, { cause });
  };
}

/** The tiles of a converted model, whose parts are features of one table. */
export class ConvertedTiles implements TileKind {
  readonly allowedError = 0.5;
  readonly tree: ObjectTree;
  private readonly decoders: Decoders;
  private readonly materials: TileMaterials;
  /** By the numbers in their files' names. */
  private readonly numbered = new Map<number, Tile>();
  private listing: Promise<ObjectList> | undefined;
  private loadCount = 0;

  constructor(
    private readonly source: TileSource,
    private readonly info: ConvertedInfo,
  ) {
    const { model, root, files, options, signal } = source;
    this.decoders = new Decoders(signal);
    this.tree = new ObjectTree(model, info, model._alignment ?? identityMat4());
    this.materials = new TileMaterials(model, files, options, signal);
    const tiles = [root];
    for (const tile of tiles) {
      if (tile.contents.length > 0) this.numbered.set(Number(/(\d+)\.glb/.exec(tile.contents[0])?.[1]), tile);
      for (const child of tile.children) tiles.push(child);
    }
  }

  get placeVersion(): number {
    return this.tree.parts.placeVersion;
  }

  /** Loads the table of objects, once. After a failure it tries again. */
  list(): Promise<ObjectList> {
    const { files, signal } = this.source;
    const read = async (): Promise<ObjectList> => {
      const job = { bytes: await files.read(OBJECTS_FILE, signal), count: this.info.objectCount };
      const list = toObjectList(await this.decoders.use((call) => call("list", job)).catch(blame(OBJECTS_FILE)));
      signal.throwIfAborted();
      this.tree.parts.adopt(list);
      return list;
    };
    return (this.listing ??= withRetries(signal, read).catch((error: unknown) => {
      this.listing = undefined;
      throw error;
    }));
  }

  async load(tile: Tile, signal: AbortSignal): Promise<TileBlock> {
    const { parts } = this.tree;
    const { objects } = parts.store;
    const [path] = tile.contents;
    const bytes = await this.source.files.read(path, signal);
    const key = this.loadCount++;
    return this.decoders.use(async (call) => {
      let [rows, used] = [new Uint32Array(0), 0];
      try {
        const job = { key, bytes, limits: this.source.limits, objectCount: parts.count };
        const decoded = await call("decode", job).catch(blame(path));
        const materials = await this.materials.obtain(decoded.materials);
        signal.throwIfAborted();
        // The worker writes them into the vertices.
        rows = new Uint32Array(decoded.partCount).map(() => objects.take());
        const [variants, matrix] = [materials.map(sketchOf), mulMat4(this.tree.boxes.alignment, tile.matrix, mat4())];
        // The first picture must not wait for them.
        const withLevels = parts.store.settings.levelOfDetail && tile !== this.source.root;
        const order = { rows: rows.slice(), variants, matrix, withEdges: parts.drawsEdges, withLevels };
        const packed = await call("pack", { key, order }).catch(blame(path));
        used = packed.features.length;
        return new TileBlock(parts, packed, materials);
      } finally {
        for (const row of rows.subarray(used)) objects.rows.release(row);
        call("forget", key).catch(() => {});
      }
    });
  }

  place(sight: Sight): void {
    const { parts, boxes } = this.tree;
    sight.place(mulMat4(parts.base, boxes.alignment, mat4()));
    for (const feature of parts.poses.keys()) {
      const tile = this.numbered.get(parts.list?.tiles[feature] ?? -1);
      if (tile) sight.include(tile, boxes.worldBoxOf(feature), 0);
    }
  }

  async tilesOf(objects: readonly SceneObject[]): Promise<Tile[]> {
    const { tiles } = await this.list();
    const numbers = new Set<number>();
    const add = (feature: number): unknown => numbers.add(tiles[feature]);
    for (const top of objects) {
      top._walkMade((object) => {
        const feature = this.tree.featureOf(object);
        if (feature === undefined) return;
        add(feature);
        this.tree.forEachUnmade(feature, add);
      });
    }
    return [...numbers].flatMap((number) => this.numbered.get(number) ?? []);
  }
}
