import { component } from "../../component/registry";
import type { Model } from "../../objects/model";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { LoadOptions } from "../load-context";
import type { PartOptions } from "../parts/surfaces";

export interface OBJOptions extends PartOptions {
  /** The text of the materials, in place of the .mtl files that the model names. */
  mtl?: string;
}

export interface OBJModelConfig extends FileModelConfig, OBJOptions {}

/**
 * A Model from a Wavefront .obj file and its .mtl files. Each object and group of the file has the ID "id#name".
 *
 * ```ts
 * const room = new OBJModel(scene, { id: "room", src: "conference.obj" });
 * room.on("loaded", () => scene.setGhosted("room#table", true));
 * ```
 */
@component("OBJModel")
export class OBJModel extends FileModel<OBJModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "OBJ",
    importReader: async () => (await import("./read-obj")).readObj,
  };

  /** Like `load`, given the file's content. `parse(model, objText, mtlText, basePath)` works too. */
  static override parse(
    model: Model,
    content: string | ArrayBuffer | ArrayBufferView | object,
    options?: (LoadOptions & OBJOptions) | string | null,
    ok?: (() => void) | string,
    error?: (message: string) => void,
  ): Promise<void> {
    const given = typeof options === "string" ? { mtl: options } : options;
    if (typeof ok === "string") return super.parse(model, content, { ...given, basePath: ok });
    return super.parse(model, content, given, ok, error);
  }

  /** Of the models, this one alone keeps "loaded" for those who subscribe late, as xeogl's pages expect. */
  override fire(event: string, value?: unknown, forget = false): void {
    super.fire(event, value, forget && event !== "loaded");
  }

  override clear(): void {
    this._events?.retained.delete("loaded");
    super.clear();
  }
}
