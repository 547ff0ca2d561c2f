import { component } from "../../component/registry";
import { SceneObject } from "../../objects/scene-object";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { PartOptions } from "../parts/surfaces";
import type { IfcSession } from "./session";
import type { IFCProperties } from "./types";

export interface IFCOptions extends PartOptions {
  /** The entity types that start hidden. By default, spaces, zones and openings. */
  hiddenTypes?: readonly string[];
  /** Whether a model with a map conversion lines up with the first such model in the scene. True by default. */
  mapConversion?: boolean;
}

export interface IFCModelConfig extends FileModelConfig, IFCOptions {}

/**
 * A Model from an IFC 2x3, 4 or 4x3 file, in metres with Y up. Its objects form the file's spatial tree, and each has
 * its class as `entityType`, its GlobalId as `guid`, and a `name`.
 *
 * ```ts
 * const house = new IFCModel(scene, { src: "house.ifc" });
 * await house.whenLoaded();
 * scene.setGhosted(["IfcWall"], true);
 * const { propertySets } = await house.getProperties(scene.pick({ canvasPos }).mesh);
 * ```
 */
@component("IFCModel")
export class IFCModel extends FileModel<IFCModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "IFC",
    importReader: async () => (await import("./read-ifc")).readIfc,
  };

  /** @internal */
  declare _session: IfcSession | undefined;

  /** The schema that the file names, such as "IFC2X3". Null until it has been opened. */
  get schema(): string | null {
    return this._session?.schema ?? null;
  }

  /**
   * Reads what the file says of an object, as plain data. It works as soon as the object shows.
   *
   * @param target An object of this model, its ID or its GlobalId. A mesh stands for the element that it is part of.
   */
  override async getProperties(target: SceneObject | string): Promise<IFCProperties> {
    const found = typeof target === "string" ? (this.components[target] ?? this.guidObjects[target]) : target;
    for (let object = found instanceof SceneObject ? found : null; object; object = object.parent) {
      const line = this._session?.lines.get(object);
      if (line !== undefined) return (this._session as IfcSession).call("properties", line);
    }
    const name = target instanceof SceneObject ? target.id : target;
    throw new Error(`The model "${this.id}" has no IFC object "${name}"; give one of its objects, an ID or a GlobalId`);
  }
}
