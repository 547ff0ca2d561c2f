import { component } from "../../component/registry";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { PartOptions } from "../parts/surfaces";

export type ThreeMFOptions = PartOptions;

export interface ThreeMFModelConfig extends FileModelConfig, ThreeMFOptions {}

/**
 * A Model from a .3mf file, in metres with Y up, with a child for each item of the file's build.
 *
 * ```ts
 * const plate = new ThreeMFModel(scene, { id: "plate", src: "plate.3mf" });
 * ```
 */
@component("ThreeMFModel")
export class ThreeMFModel extends FileModel<ThreeMFModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "3MF",
    importReader: async () => (await import("./read-3mf")).read3mf,
  };
}
