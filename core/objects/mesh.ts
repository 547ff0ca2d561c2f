import { boolean, number, oneOf } from "../component/kinds";
import { type Given, check, instanceOf, peek, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { type AnyGeometry, Geometry } from "../geometry/geometry";
import { EdgeMaterial } from "../materials/edge-material";
import { EmphasisMaterial } from "../materials/emphasis-material";
import { SurfaceMaterial } from "../materials/material";
import { OutlineMaterial } from "../materials/outline-material";
import { growBox } from "../math/bounds";
import type { Numbers } from "../math/types";
import * as L from "../store/layout";
import { SceneObject, type SceneObjectConfig } from "./scene-object";
import { NO_TINT } from "./tint";

export type Billboard = "none" | "spherical" | "cylindrical";

export interface MeshConfig extends SceneObjectConfig {
  geometry?: Given<AnyGeometry>;
  material?: Given<SurfaceMaterial>;
  ghostMaterial?: Given<EmphasisMaterial>;
  highlightMaterial?: Given<EmphasisMaterial>;
  selectedMaterial?: Given<EmphasisMaterial>;
  edgeMaterial?: Given<EdgeMaterial>;
  outlineMaterial?: Given<OutlineMaterial>;
  layer?: number;
  stationary?: boolean;
  billboard?: Billboard;
}

/** The properties that hold a mesh's styles, and the slots that the store keeps them in. */
export const STYLE_SLOTS = [
  ["edgeMaterial", L.EDGE_STYLE],
  ["outlineMaterial", L.OUTLINE_STYLE],
  ["ghostMaterial", L.GHOST_STYLE],
  ["highlightMaterial", L.HIGHLIGHT_STYLE],
  ["selectedMaterial", L.SELECTED_STYLE],
] as const;

const BILLBOARDS = { none: 0, spherical: L.FACES_CAMERA, cylindrical: L.TURNS_TO_CAMERA };
const aGeometry = instanceOf<AnyGeometry>(() => Geometry);
const aMaterial = instanceOf<SurfaceMaterial>(() => SurfaceMaterial);

/**
 * A part: a Geometry drawn with a Material. It is a row in a table, not a draw call, so a scene can hold a million.
 * What is not given is the scene's default, and so is what is set to null or destroyed.
 *
 * ```ts
 * new Mesh(scene, { geometry: new TorusGeometry(scene), position: [0, 2, 0], edges: true });
 * ```
 */
@component("Mesh")
export class Mesh<Config extends MeshConfig = MeshConfig> extends SceneObject<Config> {
  @reference(() => EmphasisMaterial, (mesh) => mesh.scene.ghostMaterial) declare ghostMaterial: EmphasisMaterial;
  @reference(() => EmphasisMaterial, (mesh) => mesh.scene.highlightMaterial)
  declare highlightMaterial: EmphasisMaterial;
  @reference(() => EmphasisMaterial, (mesh) => mesh.scene.selectedMaterial) declare selectedMaterial: EmphasisMaterial;
  @reference(() => EdgeMaterial, (mesh) => mesh.scene.edgeMaterial) declare edgeMaterial: EdgeMaterial;
  @reference(() => OutlineMaterial, (mesh) => mesh.scene.outlineMaterial) declare outlineMaterial: OutlineMaterial;

  /** Layers are drawn in rising order. Within one, transparency does not depend on order. */
  @property(number, 0) declare layer: number;
  /** Measures its position from the eye, so that it never comes nearer: a sky. */
  @property(boolean, false) declare stationary: boolean;
  /** Turns it to the camera, wholly or about the Y axis. Its own rotation and scale then have no effect. */
  @property(oneOf("none", "spherical", "cylindrical"), "none") declare billboard: Billboard;

  /** @internal Its row in the store, or 0 once it is destroyed. */
  declare _row: number;
  /** @internal */
  declare _geometry: AnyGeometry;
  /** @internal */
  declare _material: SurfaceMaterial;
  declare private _worldPositions: Float64Array | undefined;

  /** @internal */
  override _enter(cfg: Config): void {
    this._geometry = this._toGeometry(cfg.geometry) ?? this.scene.geometry;
    this._material = this._toMaterial(cfg.material) ?? this.scene.material;
    this._row = this.scene.store.addRow(this, this._geometry._shape, this._material._surface);
    this._restyled();
    if (this._tint !== NO_TINT) this._retinted();
    if (cfg.layer || cfg.stationary || cfg.billboard) this._changed("layer");
    if (cfg.edgeMaterial ?? cfg.outlineMaterial ?? cfg.ghostMaterial ?? cfg.highlightMaterial ?? cfg.selectedMaterial) {
      this._changed("edgeMaterial");
    }
  }

  get geometry(): AnyGeometry {
    return this._geometry;
  }

  set geometry(value: Given<AnyGeometry> | null) {
    const geometry = this._row ? this._toGeometry(value) : undefined;
    if (!geometry || geometry === this._geometry) return;
    this._geometry = geometry;
    this._reshape();
    this._announce("geometry");
  }

  get material(): SurfaceMaterial {
    return this._material;
  }

  set material(value: Given<SurfaceMaterial> | null) {
    const material = this._row ? this._toMaterial(value) : undefined;
    if (!material || material === this._material) return;
    this._material = material;
    this.scene.store.setSurface(this._row, material._surface);
    this._announce("material");
  }

  /** RGB factors for its colours, and then its opacity. Setting it takes the first three. */
  override get colorize(): Numbers {
    return Float64Array.of(...this._tint.colorize, this._tint.opacity);
  }

  override set colorize(value: ArrayLike<number> | null) {
    super.colorize = value;
  }

  /** Its vertices in the world, kept until it moves. Set it to null to free them sooner. */
  get worldPositions(): Float64Array {
    this.scene._hierarchy.flush();
    return (this._worldPositions ??= toWorld(this.worldMatrix, this.geometry.positions ?? [], 3));
  }

  set worldPositions(_value: null | undefined) {
    this._worldPositions = undefined;
  }

  override get obb(): Float64Array {
    return toWorld(this.worldMatrix, this._geometry.obb, 4);
  }

  /** @internal A point of its row's shape, in its own coordinates. */
  _fromShape(point: Float64Array): Float64Array {
    const { origin } = this._geometry._shape;
    return origin ? point.map((x, i) => x + origin[i]) : point;
  }

  /** @internal Called when its geometry has another shape. */
  _reshape(): void {
    this.scene.store.setShape(this._row, this._geometry._shape);
    this._moved();
  }

  /** @internal */
  override _restyled(): void {
    this.scene.store.setStates(this._row, this._states);
  }

  /** @internal */
  override _retinted(): void {
    this.scene.store.setTint(this._row, this._tint);
  }

  /** @internal */
  override _settled(worldMatrix: Float64Array): void {
    if (this._row) this.scene.store.setMatrix(this._row, worldMatrix);
    if (this._worldPositions) this._worldPositions = undefined;
  }

  /** @internal */
  override _addBoundsTo(box: Float64Array): void {
    if (this._row) growBox(box, 0, this.scene.store.objects.bounds, this._row * 6);
  }

  /** @internal */
  override _changed(name: string): void {
    super._changed(name);
    const { store } = this.scene;
    if (!this._row) return;
    if (name === "layer" || name === "stationary" || name === "billboard") {
      store.setPlacement(
        this._row,
        this.layer,
        BILLBOARDS[this.billboard] | (this.stationary ? L.MOVES_WITH_CAMERA : 0),
      );
    } else if (name.endsWith("Material")) {
      for (const [property, slot] of STYLE_SLOTS) store.setStyle(this._row, slot, peek(this, property)?._row ?? 0);
    }
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    super._writeJson(draft);
    for (const name of ["geometry", "material"] as const) if (!this[name].isDefault) draft[name] = this[name];
  }

  /** @internal */
  override _dispose(): void {
    this.scene.store.removeRow(this._row);
    this._row = 0;
    super._dispose();
  }

  /** @internal */
  _toGeometry(value: unknown): AnyGeometry | undefined {
    return value === undefined || value === null ? this.scene.geometry : check(this, "geometry", aGeometry, value);
  }

  /** @internal */
  _toMaterial(value: unknown): SurfaceMaterial | undefined {
    return value === undefined || value === null ? this.scene.material : check(this, "material", aMaterial, value);
  }
}

function toWorld(matrix: Float64Array, points: ArrayLike<number>, stride: number): Float64Array {
  const moved = Float64Array.from(points);
  for (let at = 0; at < points.length; at += stride) {
    for (let axis = 0; axis < 3; axis++) {
      moved[at + axis] =
        matrix[axis] * points[at] +
        matrix[4 + axis] * points[at + 1] +
        matrix[8 + axis] * points[at + 2] +
        matrix[12 + axis];
    }
  }
  return moved;
}
