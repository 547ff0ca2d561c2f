import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import type { TileFiles } from "../tiles/types";

export interface TextColumn {
  at(row: number): string | null;
}

/** What queries need of a TiledModel that `convert` wrote. */
export interface ConvertedModel extends Model {
  _files: TileFiles;
  _converted: { files: Record<string, number>; tolerance: number };
  _objects: { count: number; parents: ArrayLike<number>; name: TextColumn; guid: TextColumn; entityType: TextColumn };
  _rowOf(object: SceneObject): number | undefined;
  _objectAt(row: number): SceneObject;
}

export function isConverted(model: Model): model is ConvertedModel {
  const { _converted, _objects } = model as Model & Partial<Pick<ConvertedModel, "_converted" | "_objects">>;
  return Boolean(_converted && _objects);
}
