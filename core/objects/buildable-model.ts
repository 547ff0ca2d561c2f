import type { Component, TypedConfig } from "../component/component";
import { type Kind, expected, vec3, vec4 } from "../component/kinds";
import { check } from "../component/property";
import { component } from "../component/registry";
import { type EulerOrder, eulerToQuaternion } from "../math/compose";
import { Mesh, type MeshConfig } from "./mesh";
import { Model, type ModelConfig } from "./model";

export type AssetId = string | number;

/** What the next mesh gets. */
interface Recipe {
  geometry?: AssetId | null;
  material?: AssetId | null;
  position?: Float64Array;
  scale?: Float64Array;
  rotation?: Float64Array;
  order?: EulerOrder;
  colorize?: Float64Array;
}

const eulerOrder: Kind<EulerOrder> = (axes) =>
  (axes as number[]).toSorted().join() === "0,1,2"
    ? ((axes as number[]).map((axis) => "XYZ"[axis]).join("") as EulerOrder)
    : expected("0, 1 and 2 in some order", axes);

/**
 * A Model that is built step by step: the `set...` methods say what the meshes that `createMesh` makes from then on
 * will be like. A wrong value is reported through the scene's `error` event, and the previous one stays.
 *
 * ```ts
 * const model = new BuildableModel(scene);
 * model.createAsset("post", { type: "CylinderGeometry", height: 3 });
 * model.setGeometry("post");
 * for (let x = 0; x < 50; x += 5) {
 *   model.setPosition(x, 0, 0);
 *   model.createMesh();
 * }
 * ```
 */
@component("BuildableModel")
export class BuildableModel extends Model {
  declare private _assets: Map<string, { cfg: TypedConfig; made?: Component }>;
  declare private _recipe: Recipe;

  override init(cfg: ModelConfig): void {
    super.init(cfg);
    this._assets = new Map();
    this.reset();
  }

  /** Names the config of a geometry or material, which is made when a mesh first needs it. */
  createAsset(assetId: AssetId, cfg: TypedConfig): void {
    this._assets.set(String(assetId), { cfg });
  }

  /** Chooses a geometry asset, or null for the scene's default. */
  setGeometry(assetId: AssetId | null): void {
    this._recipe.geometry = assetId;
  }

  /** Chooses a material asset, or null for the scene's default. */
  setMaterial(assetId: AssetId | null): void {
    this._recipe.material = assetId;
  }

  setPosition(x: number, y: number, z: number): void {
    this._choose("position", vec3, [x, y, z]);
  }

  setScale(x: number, y: number, z: number): void {
    this._choose("scale", vec3, [x, y, z]);
  }

  /** Sets the angles about X, Y and Z, in degrees. */
  setRotation(x: number, y: number, z: number): void {
    this._choose("rotation", vec3, [x, y, z]);
  }

  /**
   * Sets the order of the three turns, with 0, 1 and 2 for X, Y and Z. Each is about the mesh's own axis, as the turns
   * before have left it. (0, 1, 2), the default, is the order of a Mesh's `rotation`.
   */
  setRotationAxis(a: number, b: number, c: number): void {
    this._choose("order", eulerOrder, [a, b, c]);
  }

  /** Sets the factors for colour and opacity. */
  setColorize(r: number, g: number, b: number, a = 1): void {
    this._choose("colorize", vec4, [r, g, b, a]);
  }

  /** Makes a Mesh, as a child of the model, from what has been set. */
  createMesh(id?: string | number): Mesh {
    const { geometry, material, position, scale, rotation, order, colorize } = this._recipe;
    return new Mesh<MeshConfig>(this, {
      ...{ id, parent: this, position, scale, colorize, opacity: colorize?.[3] },
      geometry: this._instantiate(geometry)?.id,
      material: this._instantiate(material)?.id,
      quaternion: rotation && eulerToQuaternion(rotation, order),
    });
  }

  /** Undoes all the `set...` methods. Assets and meshes stay. */
  reset(): void {
    this._recipe = {};
  }

  /** Destroys all meshes and assets, and resets. */
  override clear(): void {
    super.clear();
    this._assets.clear();
    this.reset();
  }

  private _choose<Name extends keyof Recipe>(name: Name, kind: Kind<Recipe[Name]>, value: number[]): void {
    this._recipe[name] = check(this, name, kind, value) ?? this._recipe[name];
  }

  private _instantiate(assetId: AssetId | null | undefined): Component | undefined {
    if (assetId === undefined || assetId === null) return undefined;
    const asset = this._assets.get(String(assetId));
    if (!asset) return void this.error(`has no asset "${assetId}"; add it with createAsset`);
    if (!asset.made || asset.made.destroyed) asset.made = this.create(asset.cfg);
    return asset.made;
  }
}
