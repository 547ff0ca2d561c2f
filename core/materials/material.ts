import { Component, type ComponentConfig } from "../component/component";
import { component } from "../component/registry";
import type { Mesh } from "../objects/mesh";
import type { Surface } from "../store/material-table";
import type { StyleData, SurfaceData } from "../store/types";

/** The base of all materials. */
@component("Material")
export class Material<Config extends ComponentConfig = ComponentConfig> extends Component<Config> {}

/** A material that gives a Mesh its usual look. Materials that differ only in numbers are drawn together. */
export abstract class SurfaceMaterial<Config extends ComponentConfig = ComponentConfig> extends Material<Config> {
  /** @internal */
  declare _surface: Surface;

  override init(cfg: Config): void {
    super.init(cfg);
    this._surface = this.scene.store.materials.addSurface(this._describe());
  }

  /** @internal */
  abstract _describe(): SurfaceData;

  /** @internal */
  override _changed(): void {
    // A texture made from the config may report a change before `init` has run.
    if (this._surface) this.scene.store.updateSurface(this._surface, this._describe());
  }

  /** @internal */
  override _dispose(): void {
    const { store } = this.scene;
    for (const mesh of store.ownersOf(this._surface) as Mesh[]) mesh.material = null;
    store.materials.remove(this._surface.row);
  }
}

/** A material that marks a Mesh out: its ghost, highlight, selection, edges or outline. */
export abstract class StyleMaterial<Config extends ComponentConfig = ComponentConfig> extends Material<Config> {
  /** @internal */
  declare _row: number;

  override init(cfg: Config): void {
    super.init(cfg);
    this._row = this.scene.store.materials.addStyle();
    this._changed();
  }

  /** @internal */
  abstract _describe(): StyleData;

  /** @internal */
  override _changed(): void {
    if (this._row) this.scene.store.updateStyle(this._row, this._describe());
  }

  /** @internal */
  override _dispose(): void {
    this.scene.store.materials.remove(this._row);
    this.scene.store.changed();
  }
}
