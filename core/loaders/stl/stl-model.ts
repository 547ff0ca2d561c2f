import { component } from "../../component/registry";
import type { Switches } from "../../objects/switches";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { PartOptions } from "../parts/surfaces";
import type { ModelSource } from "../source";

export interface STLOptions
  extends PartOptions, Partial<Pick<Switches, "ghosted" | "highlighted" | "selected" | "outlined" | "edges">> {
  /** Shades faces that meet at a slight angle as one curved surface. */
  smoothNormals?: boolean;
  /** The largest angle that counts as slight, in degrees. 20 by default. */
  smoothNormalsAngleThreshold?: number;
  /** Makes a mesh of each run of triangles that have one colour. */
  splitMeshes?: boolean;
}

export interface STLModelConfig extends FileModelConfig, STLOptions {}

/**
 * A Model from an ASCII or binary .stl file, with a mesh for each solid: "id#0", "id#1" and so on.
 *
 * ```ts
 * const bracket = new STLModel(scene, { id: "bracket", src: "bracket.stl", smoothNormals: true });
 * ```
 */
@component("STLModel")
export class STLModel extends FileModel<STLModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "STL",
    importReader: async () => (await import("./read-stl")).readStl,
  };

  /** The same as `src`. */
  get source(): ModelSource | null {
    return this.src;
  }
}
