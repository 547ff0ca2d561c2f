import { Group } from "../objects/group";
import type { SceneObject } from "../objects/scene-object";
import type { TileSource } from "./converted-tiles";
import type { Sight } from "./sight";
import type { TileKind } from "./streamer";
import type { Content } from "./tile-cache";
import type { Tile } from "./types";

/** The tiles of another tool's tileset. Each is a Group of ordinary objects, which is `culled` while it is not drawn. */
export class ForeignTiles implements TileKind {
  /** Such tools state errors far above the true ones, and expect a reader to allow for that. */
  readonly allowedError = 8;
  placeVersion = 0;
  private readonly tiles = new Map<SceneObject, Tile>();

  constructor(private readonly source: TileSource) {}

  async load(tile: Tile, signal: AbortSignal): Promise<Content> {
    const { model, files, options } = this.source;
    const { buildContent } = await import("./foreign-content");
    signal.throwIfAborted();
    const group = new Group(model, { parent: model, matrix: tile.matrix, culled: true });
    let isDrawn = false;
    let bytes = 0;
    const show = (isShown: boolean): void => void (group.culled = !(isDrawn = isShown) || model.culled);
    // The model's own switch is set on all that is below it.
    const watch = model.on("culled", () => queueMicrotask(() => show(isDrawn)));
    const destroy = (): void => {
      this.tiles.delete(group);
      model.off(watch);
      group.destroy();
    };
    try {
      for (const path of tile.contents)
        bytes += (
          await buildContent(model, group, path, await files.read(path, signal), files, options, signal, tile.upAxis)
        ).bytes;
    } catch (error) {
      destroy();
      throw error;
    }
    this.tiles.set(group, tile);
    return { bytes, show, destroy };
  }

  place(sight: Sight): void {
    sight.place(this.source.model.worldMatrix);
  }

  /** An object of a tile has no finer self: only the model as a whole has. */
  async tilesOf(objects: readonly SceneObject[]): Promise<Tile[]> {
    const found = new Set<Tile>();
    for (const object of objects) {
      for (let above: SceneObject | null = object; above; above = above.parent)
        if (this.tiles.has(above)) found.add(this.tiles.get(above) as Tile);
    }
    if (!objects.includes(this.source.model)) return [...found];
    const all = [this.source.root];
    for (const { children } of all) for (const child of children) all.push(child);
    return all;
  }
}
