import { positive } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { type FileFormat, FileModel, type FileModelConfig } from "../loaders/file-model";
import type { IFCOptions } from "../loaders/ifc/ifc-model";
import { leaveMap } from "../loaders/ifc/shared-map";
import type { SceneObject } from "../objects/scene-object";
import type { ConvertedInfo } from "./converted-info";
import type { ObjectList } from "./objects/object-list";
import type { OpenTiles } from "./read-tiles";
import type { TileFiles } from "./types";

export interface TiledOptions {
  /** The bytes that its tiles may take, in memory and on the GPU together. 512 MB by default. */
  memoryBudget?: number;
}

export interface TiledModelConfig extends FileModelConfig, TiledOptions, Pick<IFCOptions, "mapConversion"> {}

/**
 * A Model from 3D Tiles, which loads as much detail as the view needs. One that `cutaway convert` wrote has the objects
 * of its source, with the same IDs, and makes each only when it is asked for.
 *
 * ```ts
 * const site = await loadModel(scene, "site/tileset.json", { memoryBudget: 256e6 });
 * scene.setGhosted("IfcWall", true);
 * await scene.whenRendered();
 * ```
 */
@component("TiledModel")
export class TiledModel extends FileModel<TiledModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "3D Tiles",
    importReader: async () => (await import("./read-tiles")).readTiles,
  };

  /** The bytes that its tiles may take. The coarsest level, and what a measure needs, are loaded even beyond it. */
  @property(positive, 512e6) declare memoryBudget: number;

  /** @internal */
  declare _open: OpenTiles | undefined;
  /** @internal Null for another tool's tileset. */
  declare _converted: ConvertedInfo | null | undefined;

  /** @internal Its own coordinates from those of its files, where it has been lined up with another model. */
  declare _alignment: Float64Array | null | undefined;

  /** About how many bytes its tiles take now. */
  get memoryUsed(): number {
    return this._open?.streamer.bytes ?? 0;
  }

  /** How many objects a converted model has, made or not. It is 0 for another tool's tileset. */
  get objectCount(): number {
    return this._converted?.objectCount ?? 0;
  }

  /** Also waits for the table of objects, which a model of over 200,000 loads after its first picture. */
  override async whenLoaded(): Promise<void> {
    await super.whenLoaded();
    await this._open?.converted?.list();
  }

  override clear(): void {
    this._close();
    super.clear();
  }

  /** @internal */
  get _files(): TileFiles | undefined {
    return this._open?.files;
  }

  /** @internal */
  get _objects(): ObjectList | null {
    return this._open?.converted?.tree.parts.list ?? null;
  }

  /** @internal An object's row in the tables. */
  _rowOf(object: SceneObject): number | undefined {
    return object === this ? undefined : this._open?.converted?.tree.featureOf(object);
  }

  /** @internal Null for one that has been destroyed. */
  _objectAt(row: number): SceneObject | null {
    return this._open?.converted?.tree.objectAt(row) ?? null;
  }

  /** @internal */
  override _settled(worldMatrix: Float64Array): void {
    this._open?.settle(worldMatrix);
  }

  /** @internal */
  override _changed(name: string): void {
    super._changed(name);
    if (name === "memoryBudget") this._open?.streamer.revise();
  }

  /** @internal What is loaded is only a part of it, so it is saved as its URL or not at all. */
  override get _makesAllItOwns(): boolean {
    return true;
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    super._writeJson(draft);
    if (typeof this._src === "string") return;
    draft.src = null;
    if (this._open) this.warn("its content is not saved, since it was not opened from a URL");
  }

  /** @internal */
  override _dispose(): void {
    this._close();
    super._dispose();
  }

  /** Before its materials go, or each row that uses one would be given an object. */
  private _close(): void {
    this._open?.close();
    this._open = this._converted = this._alignment = undefined;
    leaveMap(this);
  }
}
