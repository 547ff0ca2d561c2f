import type { FileModel } from "../loaders/file-model";
import type { Model } from "../objects/model";
import type { TiledModel } from "../tiles/tiled-model";

type Listed = "_files" | "_converted" | "_objects";

/** A TiledModel that `convert` wrote, once its objects have been listed. */
export type ConvertedModel = TiledModel & { [Name in Listed]: NonNullable<TiledModel[Name]> };

export function isConverted(model: Model): model is ConvertedModel {
  const { _converted, _objects } = model as Model & Partial<Pick<TiledModel, Listed>>;
  return Boolean(_converted && _objects);
}

/** Waits until a model has all its objects. A failed load leaves none, but a converted model's list can fail alone. */
export async function whenListed(model: Model): Promise<void> {
  const loading = model as Model & Partial<Pick<FileModel, "whenLoaded"> & Pick<TiledModel, "_converted">>;
  await loading.whenLoaded?.().catch((error: unknown) => {
    if (loading._converted) throw error;
  });
}
