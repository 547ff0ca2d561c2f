/** Builds the tiles of other tools, which unlike a converted model's are read as any glTF file is. */
import { readGltf } from "../loaders/gltf/read-gltf";
import type { GLTFOptions } from "../loaders/gltf/gltf-model";
import { OverLimit } from "../loaders/limits";
import { LoadContext, type LoadOptions } from "../loaders/load-context";
import { fileNameOf } from "../loaders/paths";
import type { LoadedFile } from "../loaders/source";
import { messageOf } from "../loaders/transfer";
import { Group } from "../objects/group";
import type { Model } from "../objects/model";
import { gltfsIn } from "./wrapped-gltf";
import { resolveTilePath } from "./tile-paths";
import type { Tile, TileFiles } from "./types";

/** What each model has warned of. Its tiles were all written alike, so one warning stands for the rest. */
const warned = new WeakMap<Model, Set<string>>();

/** A load whose buffers and textures come from the tileset's files. */
class ContentContext extends LoadContext {
  /** Of its vertices and pixels. */
  reserved = 0;

  constructor(
    private readonly model: Model,
    private readonly files: TileFiles,
    options: LoadOptions,
  ) {
    super(model, options);
  }

  override async read(reference: string, kind: string): Promise<LoadedFile> {
    const path = resolveTilePath(reference, this.file.path);
    try {
      return { name: fileNameOf(path), path, bytes: await this.files.read(path, this.signal) };
    } catch (cause) {
      throw cause instanceof OverLimit ? cause : new Error(`${kind} ${messageOf(cause)}`, { cause });
    }
  }

  override reserve(bytes: number, what: string): void {
    super.reserve(bytes, what);
    this.reserved += bytes;
  }

  override warn(message: string): void {
    const said = warned.get(this.model) ?? new Set();
    if (!said.has(message)) super.warn(message);
    warned.set(this.model, said.add(message));
  }
}

/**
 * Builds one of a tile's files below `parent`, which owns all of it. A failure leaves nothing behind.
 *
 * @returns About how much memory it takes.
 */
export async function buildContent(
  model: Model,
  parent: Group,
  path: string,
  bytes: Uint8Array,
  files: TileFiles,
  options: LoadOptions & GLTFOptions,
  signal: AbortSignal,
  upAxis: Tile["upAxis"] = "Y",
): Promise<{ bytes: number }> {
  const { limits, encoding, backfaces, edgeThreshold, lambertMaterials, ignoreMaterials } = options;
  const context = new ContentContext(model, files, { limits, encoding, signal });
  // A tile's lights would come and go with the view.
  const gltfOptions = { backfaces, edgeThreshold, lambertMaterials, ignoreMaterials, ignoreLights: true };
  const name = fileNameOf(path);
  const made: Group[] = [];
  try {
    for (const {
      gltf,
      centre: [x, y, z],
    } of gltfsIn(bytes)) {
      await context.pace();
      Object.assign(context.file, { name, path, bytes: gltf });
      const content = new Group(parent, { parent, position: { X: [z, y, -x], Y: [x, z, -y], Z: [x, y, z] }[upAxis] });
      made.push(content);
      await readGltf(content, context, gltfOptions);
    }
    return { bytes: Math.max(context.reserved, bytes.length) };
  } catch (cause) {
    for (const content of made) content.destroy();
    signal.throwIfAborted();
    throw new (cause instanceof OverLimit ? OverLimit : Error)(`"${name}": ${messageOf(cause)}`, { cause });
  } finally {
    context.end();
  }
}
