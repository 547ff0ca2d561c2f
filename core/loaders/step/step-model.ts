import { component } from "../../component/registry";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { PartOptions } from "../parts/surfaces";

/** What STEP and IGES take. */
export interface STEPOptions extends Pick<PartOptions, "backfaces"> {
  /** How far a triangle may lie from the true surface, in metres. By default, a thousandth of each body's size. */
  tolerance?: number;
  /** How far a surface may turn from one triangle to the next, in degrees. 20 by default. */
  angularTolerance?: number;
}

export interface STEPModelConfig extends FileModelConfig, STEPOptions {}

/**
 * A Model from a STEP file (AP203, AP214 or AP242), in metres with Y up. Its objects form the assembly's tree, with a
 * mesh for each body. Edges are those of the B-rep, and a pick with `pickSurface` gives the `face` that it hit.
 *
 * ```ts
 * const gearbox = new STEPModel(scene, { src: "gearbox.step", tolerance: 0.0001, edges: true });
 * ```
 */
@component("STEPModel")
export class STEPModel extends FileModel<STEPModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "STEP",
    importReader: async () => (await import("./read-cad")).readStep,
  };
}

/** A Model from an IGES file, which is like one from STEP. */
@component("IGESModel")
export class IGESModel extends FileModel<STEPModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "IGES",
    importReader: async () => (await import("./read-cad")).readIges,
  };
}
