/** From a tileset's JSON, of 3D Tiles 1.0 or 1.1, to its tree of tiles. */
import { DEFAULT_LIMITS, type Limits, OverLimit, checkLimit } from "../loaders/limits";
import { NotFound } from "../loaders/transfer";
import { identityMat4, mat4, mulMat4 } from "../math/matrix";
import { type ConvertedInfo, readConvertedInfo } from "./converted-info";
import { JsonValue, parseJson, unsupportedExtension } from "./json-value";
import { refuseUnsupported } from "./wrapped-gltf";
import { resolveTilePath } from "./tile-paths";
import type { Tile, TileFiles } from "./types";
import { boxAround, groundFrame, readVolume } from "./volumes";

export type { ConvertedInfo, ConvertedSource } from "./converted-info";

/** A tileset has Z up, and a model Y. */
const MODEL_FROM_TILESET = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1];

/** By the axis that is up in the glTF files. Only tilesets from before 1.0 name another than Y. */
const TILE_FROM_GLTF = {
  X: [0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1],
  Y: [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1],
  Z: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
};

const SUPPORTED = ["CUTAWAY_model", "3DTILES_content_gltf", "3DTILES_multiple_contents"];

/** How many further tilesets are read at once. */
const PARALLEL_READS = 6;
const MOST_TRIES = 3;

/** One of the JSON files that a tileset is made of. */
interface Part {
  /** From the tileset's folder. It is empty for the first. */
  path: string;
  from: Part | null;
  upAxis: NonNullable<Tile["upAxis"]>;
}

/** A tile that has yet to be read, and what it inherits. */
interface Pending {
  json: JsonValue;
  part: Part;
  parent: Tile | null;
  /** Model from the parent's coordinates. */
  transform: Float64Array;
  depth: number;
}

/**
 * Reads the whole tree, with the tilesets that it refers to. Another tool's model that lies on the earth is stood
 * upright at the origin, with X east and Z south.
 */
export async function readTileset(
  json: unknown,
  files: TileFiles,
  signal: AbortSignal,
  limits: Limits = DEFAULT_LIMITS,
): Promise<{ root: Tile; converted: ConvertedInfo | null }> {
  const top = new JsonValue(json);
  // First, since a newer version may be the reason why the rest looks wrong.
  const extension = top.get("extensions").optional?.get("CUTAWAY_model").optional;
  const converted = extension ? readConvertedInfo(extension) : null;
  if (converted) {
    checkLimit(limits, "nodes", converted.objectCount, "the model");
    files.expect?.(converted.files, converted.checksums ?? {});
  }
  const part = partOf(top, "", null);
  const root = top.get("root");
  const frame = converted ? identityMat4() : groundFrame(readVolume(root.get("boundingVolume")), transformOf(root));
  const transform = mulMat4(MODEL_FROM_TILESET, frame, mat4());
  const tree = new TreeReader(files, signal, limits, transform);
  return { root: await tree.read({ json: root, part, parent: null, transform, depth: 0 }), converted };
}

function partOf(json: JsonValue, path: string, from: Part | null): Part {
  const asset = json.get("asset");
  const version = asset.get("version").text();
  if (!/^(0\.0|1\.\d+)$/.test(version)) {
    throw new Error(`this is 3D Tiles ${version}, and only 1.0 and 1.1 can be read; export it as 1.1`);
  }
  for (const name of json.get("extensionsRequired").list()) {
    if (!SUPPORTED.includes(name.text())) throw unsupportedExtension(name.text());
  }
  return { path, from, upAxis: asset.get("gltfUpAxis").optional?.word("X", "Y", "Z") ?? "Y" };
}

function transformOf(tile: JsonValue): Float64Array {
  return tile.get("transform").exists ? mat4(tile.get("transform").numbers(16)) : identityMat4();
}

function urisOf(tile: JsonValue): string[] {
  const several = tile.get("extensions").optional?.get("3DTILES_multiple_contents").optional ?? tile;
  const contents = tile.get("content").exists ? [tile.get("content")] : several.get("contents").list();
  return contents.map((content) => {
    // Before 1.0 it was called "url".
    const uri = content.get("url").optional ?? content.get("uri");
    return uri.text().includes("\ufffd") ? uri.refuse("UTF-8 text") : uri.text();
  });
}

function endingOf(path: string): string {
  return /^data:application\/json/i.test(path) ? "json" : (/\.(\w+)$/.exec(nameOf(path))?.[1].toLowerCase() ?? "");
}

function nameOf(path: string): string {
  return /^data:/i.test(path) ? "data URI" : path.split(/[?#]/)[0];
}

class TreeReader {
  private root: Tile | undefined;
  private count = 0;
  /** The reads of further files that the tiles so far call for. */
  private readonly waiting: (() => Promise<Pending>)[] = [];

  constructor(
    private readonly files: TileFiles,
    private readonly signal: AbortSignal,
    private readonly limits: Limits,
    private readonly modelFromEarth: Float64Array,
  ) {}

  async read(root: Pending): Promise<Tile> {
    for (let batch = [root]; batch.length > 0;) {
      // The batch grows by the children of its tiles. A tree may be too deep for recursion.
      for (const pending of batch) this.add(pending, batch);
      batch = await Promise.all(this.waiting.splice(0, PARALLEL_READS).map((read) => read()));
    }
    return this.root as Tile;
  }

  private add(pending: Pending, queue: Pending[]): void {
    const { json } = pending;
    const spell =
      json.value instanceof Function ? json.value : json.get("implicitTiling").exists && this.speller(pending);
    if (spell) this.waiting.push(async () => ({ ...pending, json: new JsonValue(await spell()) }));
    else this.addTile(pending, queue);
  }

  private speller({ json, part }: Pending): () => Promise<object> {
    const read = (uri: string): Promise<Uint8Array> => this.readFile(resolveTilePath(uri, part.path));
    const checkCount = (tiles: number): void => checkLimit(this.limits, "nodes", tiles, "the tree of tiles");
    return async () => {
      const { ImplicitTiling } = await import("./implicit-tiling");
      return new ImplicitTiling(json, urisOf(json), read, checkCount).spellRoot();
    };
  }

  private addTile({ json, part, parent, transform: inherited, depth }: Pending, queue: Pending[]): void {
    checkLimit(this.limits, "nodes", ++this.count, "the tree of tiles");
    checkLimit(this.limits, "depth", depth, "the tree of tiles");
    const extensions = json.get("extensions").optional;
    if (extensions?.get("3DTILES_implicit_tiling").exists) throw unsupportedExtension("3DTILES_implicit_tiling");
    const transform = json.get("transform").exists ? mulMat4(inherited, transformOf(json), mat4()) : inherited;
    const paths = urisOf(json).map((uri) => resolveTilePath(uri, part.path));
    for (const path of paths) refuseUnsupported(endingOf(path), `"${nameOf(path)}"`);
    const tilesets = paths.filter((path) => endingOf(path) === "json");
    const contents = paths.filter((path) => !tilesets.includes(path));
    const scale = Math.max(...[0, 4, 8].map((at) => Math.hypot(...transform.subarray(at, at + 3))));
    const error = json.get("geometricError").length() * scale;
    const refine = json.get("refine").optional?.word("ADD", "REPLACE");
    const tile: Tile = {
      parent,
      children: [],
      box: boxAround(readVolume(json.get("boundingVolume")), transform, this.modelFromEarth),
      // The root of another tileset is drawn whenever the tile that stands for it would be.
      error: tilesets.length > 0 && contents.length === 0 ? Infinity : error,
      isReplaced: refine ? refine === "REPLACE" : (parent?.isReplaced ?? true),
      contents,
      matrix: mulMat4(transform, TILE_FROM_GLTF[part.upAxis], mat4()),
      upAxis: part.upAxis,
    };
    parent?.children.push(tile);
    this.root ??= tile;
    const below = { part, parent: tile, transform, depth: depth + 1 };
    for (const child of json.get("children").list()) queue.push({ ...below, json: child });
    for (const path of tilesets) this.waiting.push(async () => ({ ...below, ...(await this.readPart(path, part)) }));
  }

  /** One of many requests may fail by chance, and the model cannot open without it. */
  private async readFile(path: string): Promise<Uint8Array> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.files.read(path, this.signal);
      } catch (error) {
        if (tries === MOST_TRIES || error instanceof NotFound || error instanceof OverLimit) throw error;
      }
    }
  }

  private async readPart(path: string, from: Part): Promise<{ json: JsonValue; part: Part }> {
    const name = nameOf(path);
    for (let above: Part | null = from; above; above = above.from) {
      if (above.path === path) throw new Error(`the tileset "${name}" holds itself; write the tileset again`);
    }
    const json = new JsonValue(parseJson(await this.readFile(path), name), name);
    return { part: partOf(json, path, from), json: json.get("root") };
  }
}
