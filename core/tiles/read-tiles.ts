import { joinMap } from "../loaders/ifc/shared-map";
import type { LoadContext } from "../loaders/load-context";
import type { Model } from "../objects/model";
import { ConvertedTiles, type TileSource } from "./converted-tiles";
import { ForeignTiles } from "./foreign-tiles";
import { parseJson } from "./json-value";
import { Streamer } from "./streamer";
import { TiledModel, type TiledModelConfig } from "./tiled-model";
import { readTileset } from "./tileset";
import type { TileFiles } from "./types";

/** A load waits for the table of up to this many objects. A longer one would hold up the first view for seconds. */
const MOST_AWAITED_OBJECTS = 200_000;

/** All that a TiledModel keeps of its open tileset. */
export interface OpenTiles {
  files: TileFiles;
  streamer: Streamer;
  converted: ConvertedTiles | null;
  settle(worldMatrix: Float64Array): void;
  close(): void;
}

export async function readTiles(model: Model, context: LoadContext, options: TiledModelConfig): Promise<void> {
  if (!(model instanceof TiledModel)) throw new Error("3D Tiles open only in a TiledModel; use loadModel");
  const { limits } = context;
  const files = context.tileFiles as TileFiles;
  const { root, converted: info } = await context.wait(
    readTileset(parseJson(context.file.bytes), files, context.signal, limits),
  );
  if (info?.name && options.name === undefined) model.name = info.name;

  // The sources have been lined up with the first of them that is on a map.
  const georeference = info?.sources.find((each) => each.georeference)?.georeference ?? null;
  const onMap = Promise.resolve(options.mapConversion === false ? null : georeference);
  model._alignment = await context.wait(joinMap(model, onMap, (message) => context.warn(message)));

  const controller = new AbortController();
  const source: TileSource = { model, root, files, options, limits, signal: controller.signal };
  const kind = info ? new ConvertedTiles(source, info) : new ForeignTiles(source);
  const converted = kind instanceof ConvertedTiles ? kind : null;
  const streamer = new Streamer(model, root, kind);
  const leaveScene = converted && joinScene(model, converted);
  model._converted = info;
  model._open = {
    ...{ files, streamer, converted },
    settle: (matrix) => (kind instanceof ConvertedTiles ? kind.tree.settle(model, matrix) : void kind.placeVersion++),
    close: () => {
      streamer.close();
      controller.abort();
      leaveScene?.();
    },
  };
  model._settled(model.worldMatrix);

  // On a slow line, the table would take half of it from the first picture.
  await context.wait(streamer.open());
  context.progress(1, 2);
  const listed = converted?.list();
  if (listed && (info?.objectCount ?? 0) <= MOST_AWAITED_OBJECTS) await context.wait(listed);
  else if (listed) {
    const report = (error: Error): unknown =>
      controller.signal.aborted || model.error(`${model.name}: ${error.message}`);
    model.scene._track(listed.catch(report));
  }
  streamer.start();
}

/** Has the scene look to a converted model's table for objects and boundaries, and returns what undoes that. */
function joinScene(model: TiledModel, { tree }: ConvertedTiles): () => void {
  const { scene } = model;
  model._table = model._unmade = tree;
  scene._tables.push(tree);
  scene.store.streamedParts.add(tree.boxes.visitAll);
  return () => {
    model._table = model._unmade = undefined;
    scene._tables = scene._tables.filter((table) => table !== tree);
    scene.store.streamedParts.delete(tree.boxes.visitAll);
    scene.store.boundsVersion++;
  };
}
