/** The objects of a converted model. Each starts with its feature's state, and writes every change back to that. */
import type { Given } from "../../component/property";
import { type AnyGeometry, Geometry } from "../../geometry/geometry";
import type { SurfaceMaterial } from "../../materials/material";
import { boxCorners, growBox } from "../../math/bounds";
import { mat4, mulMat4, projectPoint3 } from "../../math/matrix";
import { Group } from "../../objects/group";
import { Mesh, type MeshConfig } from "../../objects/mesh";
import { SceneObject } from "../../objects/scene-object";
import { COMPONENTS } from "../../store/shape";
import type { ObjectTree } from "./object-tree";
import { GONE, MADE, SWITCHES } from "./parts";
import { placedArrays } from "./placed-arrays";

interface TiledConfig extends MeshConfig {
  source: { tree: ObjectTree; feature: number };
}

function enter(object: TiledGroup | TiledMesh, { tree, feature }: TiledConfig["source"]): void {
  const { parts } = tree;
  object._tree = tree;
  object._feature = feature;
  object._states = parts.states[feature] & SWITCHES;
  object._tint = parts.tintOf(feature);
  parts.states[feature] |= MADE;
  parts.made.set(feature, object);
}

export class TiledGroup extends Group<TiledConfig> {
  declare _tree: ObjectTree;
  declare _feature: number;

  override _enter({ source }: TiledConfig): void {
    enter(this, source);
    if (source.tree.runOf(source.feature)[1] > source.feature + 1) this._unmade = source.tree;
  }

  /** Making it changes nothing in the picture. */
  override _takePlace(): void {}

  override _restyled(): void {
    this._tree.parts.setStates(this._feature, this._states);
  }

  override _settled(worldMatrix: Float64Array): void {
    if (this._unmade) this._tree.settle(this, worldMatrix);
  }

  override _dispose(): void {
    this._tree.remove(this._feature);
    this._unmade = undefined;
    super._dispose();
  }
}

/**
 * Its row is that of whichever tile draws it, or 0. Once it is given a geometry, or that which it shows is changed, it
 * leaves the tiles and is a mesh like any other.
 */
export class TiledMesh extends Mesh<TiledConfig> {
  declare _tree: ObjectTree;
  declare _feature: number;
  declare private _hasLeft: boolean | undefined;
  /** Whether it has been given a material, or anything else that a new row lacks. */
  declare private _hasMaterial: boolean | undefined;
  declare private _isCustomised: boolean | undefined;
  /** A copy of what its row draws, made when it is asked for. */
  declare private _copy: Geometry | undefined;

  override _enter({ source }: TiledConfig): void {
    enter(this, source);
    this._material = this.scene.material;
    this._follow();
  }

  override _takePlace(): void {}

  /** Called when another row draws it, or none. */
  _follow(): void {
    const { parts } = this._tree;
    const row = (this._row = parts.rows[this._feature]);
    const { block, part } = parts.sourceOf(row);
    if (this._copy) this._dropCopy();
    if (!block) return;
    if (this._hasMaterial) this.scene.store.setSurface(row, this.material._surface);
    else this._material = block.materialOf(part);
    if (this._isCustomised) for (const name of ["layer", "edgeMaterial"]) super._changed(name);
  }

  /** What is drawn of it now, in its own coordinates. It is empty while no tile that holds it is loaded. */
  override get geometry(): AnyGeometry {
    return this._hasLeft ? this._geometry : (this._copy ??= this._copyRow());
  }

  override set geometry(value: Given<AnyGeometry> | null) {
    if (this._hasLeft) super.geometry = value;
    else if (!this.destroyed) this._leave(this._toGeometry(value));
  }

  override get material(): SurfaceMaterial {
    return this._material.destroyed ? this.scene.material : this._material;
  }

  override set material(value: Given<SurfaceMaterial> | null) {
    const material = this.destroyed ? undefined : this._toMaterial(value);
    if (!material) return;
    this._hasMaterial = true;
    if (this._row) super.material = material;
    else if (material !== this._material) {
      this._material = material;
      this._announce("material");
    }
  }

  override get obb(): Float64Array {
    if (this._hasLeft) return super.obb;
    const { boxes } = this._tree;
    const matrix = mulMat4(this.worldMatrix, boxes.alignment, mat4());
    const corners = boxCorners(boxes.ownBoxOf(this._feature));
    for (let at = 0; at < corners.length; at += 4)
      corners.set(projectPoint3(matrix, corners.subarray(at), new Float64Array(3)), at);
    return corners;
  }

  override _fromShape(point: Float64Array): Float64Array {
    const { block, part } = this._tree.parts.sourceOf(this._row);
    return block ? projectPoint3(block.matrixOf(part), point, new Float64Array(3)) : super._fromShape(point);
  }

  override _restyled(): void {
    if (this._hasLeft) super._restyled();
    else this._tree.parts.setStates(this._feature, this._states);
  }

  override _retinted(): void {
    if (this._hasLeft) super._retinted();
    else this._tree.parts.setTint(this._feature, this._tint);
  }

  override _settled(worldMatrix: Float64Array): void {
    if (this._hasLeft) return super._settled(worldMatrix);
    this._tree.settle(this, worldMatrix);
    if (this._copy) this.worldPositions = null;
  }

  override _addBoundsTo(box: Float64Array): void {
    if (this._hasLeft) super._addBoundsTo(box);
    else if (!this.destroyed) growBox(box, 0, this._tree.boxes.worldBoxOf(this._feature), 0);
  }

  override _changed(name: string): void {
    if (/^(layer|stationary|billboard)$|Material$/.test(name)) this._isCustomised = true;
    super._changed(name);
  }

  override _dispose(): void {
    this._tree.remove(this._feature);
    if (this._hasLeft) return super._dispose();
    this._row = 0;
    SceneObject.prototype._dispose.call(this);
  }

  private _copyRow(): Geometry {
    const { block, part } = this._tree.parts.sourceOf(this._row);
    const copy = new Geometry(this, block ? placedArrays(block.shapeOf(part), block.matrixOf(part)) : {});
    copy._isPart = true;
    for (const name of Object.keys(COMPONENTS)) copy.on(name, () => this._hasLeft || this._leave(copy));
    return copy;
  }

  /** The application, or another mesh, may still be using it. It stays readable once it is destroyed. */
  private _dropCopy(): void {
    if (this._copy?._shape.rowCount === 0) this._copy.destroy();
    this._copy = undefined;
    this.worldPositions = null;
  }

  private _leave(geometry: AnyGeometry | undefined): void {
    if (!geometry) return;
    this._hasLeft = true;
    this._tree.parts.setStates(this._feature, GONE);
    this._geometry = geometry;
    this._row = this.scene.store.addRow(this, geometry._shape, this.material._surface);
    this._restyled();
    this._retinted();
    for (const name of ["layer", "edgeMaterial"]) super._changed(name);
    this._moved();
    this._announce("geometry");
  }
}
