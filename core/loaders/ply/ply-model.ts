import { component } from "../../component/registry";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { PartOptions } from "../parts/surfaces";

export interface PLYOptions extends PartOptions {
  /** The width of a point cloud's points, in CSS pixels. 3 by default. */
  pointSize?: number;
}

export interface PLYModelConfig extends FileModelConfig, PLYOptions {}

/**
 * A Model from a text or binary .ply file: a mesh, or a point cloud if the file has no faces and no edges.
 *
 * ```ts
 * const scan = new PLYModel(scene, { id: "scan", src: "scan.ply", pointSize: 2 });
 * ```
 */
@component("PLYModel")
export class PLYModel extends FileModel<PLYModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "PLY",
    importReader: async () => (await import("./read-ply")).readPly,
  };
}
