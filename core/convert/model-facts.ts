/** What the converter asks of a loaded model, beside its geometry. */
import { Light } from "../lights/light";
import { FileModel } from "../loaders/file-model";
import { GLTFModel } from "../loaders/gltf/gltf-model";
import { IFCModel } from "../loaders/ifc/ifc-model";
import { Mesh } from "../objects/mesh";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import type { ConvertedSource } from "../tiles/converted-info";
import { TiledModel } from "../tiles/tiled-model";

/** The files that it came from, with their rows among its own objects. */
export function sourcesOf(model: Model): ConvertedSource[] {
  if (model instanceof TiledModel && model._converted?.sources.length) return model._converted.sources;
  const format = model instanceof FileModel ? (model.constructor as typeof FileModel)._format.name : "Model";
  const { schema, georeference } = (model instanceof IFCModel && model._session) || {};
  return [{ name: model.name ?? model.id, format, root: -1, schema, georeference: georeference ?? undefined }];
}

/** What a model has that a conversion of it would lack. */
export function lossesOf(model: Model, objects: readonly SceneObject[]): Set<string> {
  const losses = new Set<string>();
  if (model instanceof GLTFModel) {
    if (model.animations.length > 0) losses.add("animations");
    if (model.cameras.length > 0) losses.add("cameras");
    if (model.variants.length > 0) losses.add("material variants");
    if (model.scenes.length > 1) losses.add("other scenes");
  }
  model.iterate((owned) => owned instanceof Light && losses.add("lights"));
  // Only a headless scene keeps the files of its images.
  const isTextured = (object: SceneObject): boolean =>
    object instanceof Mesh && Boolean(object.material._describe().maps);
  if (!model.scene._isHeadless && objects.some(isTextured)) losses.add("textures");
  return losses;
}

/** Parents first, and children in their order. */
export function inPreOrder(roots: readonly SceneObject[]): SceneObject[] {
  const objects: SceneObject[] = [];
  const waiting = roots.toReversed();
  for (let object; (object = waiting.pop());) {
    objects.push(object);
    for (let i = object.children.length - 1; i >= 0; i--) waiting.push(object.children[i]);
  }
  return objects;
}

/** What follows the model's ID and "#" in an object's. Null for one that the scene made up. */
export function idOf({ _key: key }: SceneObject, model: Model): string | null {
  if (typeof key === "number") return null;
  return key.startsWith(`${model.id}#`) ? key.slice(model.id.length + 1) : key;
}
