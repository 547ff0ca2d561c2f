import { Component } from "../component/component";
import { isList } from "../component/kinds";
import { type Given, check, instanceOf, property } from "../component/property";
import { component } from "../component/registry";
import type { IFCProperties } from "../loaders/ifc/types";
import type { ObjectGroup, ObjectList, Query } from "../query/types";
import { type ById, Catalog, keysOf, listed } from "./catalog";
import { Group } from "./group";
import { LISTINGS } from "./listings";
import type { Mesh } from "./mesh";
import { SceneObject, type SceneObjectConfig } from "./scene-object";
import type { Unmade } from "./unmade";
import { type LengthUnit, type UpAxis, basisOf, lengthUnit, upAxis } from "./units";

export interface ModelConfig extends SceneObjectConfig {
  unit?: LengthUnit;
  upAxis?: UpAxis;
}

const aComponent = instanceOf(() => Component);
const importQueries = () => import("../query/query");

/**
 * A Group that also holds the geometries, materials and other components of its content, and destroys them with it.
 * A component belongs to a model when it was made with that model as its owner, or given to `add`.
 */
@component("Model")
export class Model<Config extends ModelConfig = ModelConfig> extends Group<Config> {
  /** Its components, by ID. The other maps are those of a Scene, for this model alone. */
  @listed(LISTINGS.components) declare readonly components: ById<Component>;
  @listed(LISTINGS.types) declare readonly types: ById<ById<Component>>;
  @listed(LISTINGS.objects) declare readonly objects: ById<SceneObject>;
  @listed(LISTINGS.meshes) declare readonly meshes: ById<Mesh>;
  @listed(LISTINGS.guidObjects) declare readonly guidObjects: ById<SceneObject>;
  @keysOf(LISTINGS.guidObjects) declare readonly objectGUIDs: string[];
  @listed(LISTINGS.entities) declare readonly entities: ById<SceneObject>;
  @keysOf(LISTINGS.entities) declare readonly entityIds: string[];
  @listed(LISTINGS.entityTypes) declare readonly entityTypes: ById<ById<SceneObject>>;
  @keysOf(LISTINGS.entityTypes) declare readonly entityTypeIds: string[];

  /** @internal Set where its objects are made only when they are asked for. */
  declare _table: Unmade | undefined;

  /** The unit of its content, which is scaled to metres before the model's own transform applies. */
  @property(lengthUnit, "m") declare unit: LengthUnit;
  /** The axis of its content that points up. With "z", the content is turned to stand along the world's Y. */
  @property(upAxis, "y") declare upAxis: UpAxis;

  declare private _maps: Catalog | undefined;

  /** @internal */
  override get _basis(): number[] | undefined {
    return basisOf(this.unit, this.upAxis);
  }

  /** @internal */
  override _changed(name: string): void {
    super._changed(name);
    if (name === "unit" || name === "upAxis") this._moved();
  }

  /** @internal */
  get _catalog(): Catalog {
    return (this._maps ??= new Catalog(
      () => this._owned ?? [],
      () => (this._table ? [this._table] : []),
    ));
  }

  get numComponents(): number {
    return this._owned?.size ?? 0;
  }

  /** Takes components into the model, and fires `added` for each. An object with no parent becomes its child. */
  add(given: Given<Component> | readonly Given<Component>[]): void {
    if (isList(given)) return Array.from(given).forEach((each) => this.add(each as Given<Component>));
    const added = check(this, "component", aComponent, given);
    if (!added) return;
    for (let owner = this as Component | null; owner; owner = owner.owner) {
      if (owner === added) return this.error(`cannot hold "${added.id}", which holds it`);
    }
    if (added instanceof SceneObject && !added.parent) this.addChild(added, false);
    if (added._owner === this) return;
    this._own(added);
    this._admit(added);
  }

  /** Hands all its components to the scene without destroying them, and fires `removed` for each. */
  removeAll(): void {
    for (const owned of [...(this._owned ?? [])]) {
      if (owned instanceof SceneObject) this.removeChild(owned);
      this._disown(owned);
    }
  }

  /** Calls back for each of its components. */
  iterate(callback: (component: Component) => void, scope: unknown = this): void {
    this._table?.make({});
    for (const owned of [...(this._owned ?? [])]) callback.call(scope, owned);
  }

  /** Destroys all its components, as `clear` does. */
  destroyAll(): void {
    this.clear();
  }

  /**
   * Finds its objects by class, by property or by words, in the order of the tree. A part of several meshes is one.
   *
   * ```ts
   * const walls = await house.query({ type: "IfcWall", where: { "Pset_WallCommon.IsExternal": true } });
   * ```
   */
  async query(query: Query = {}): Promise<SceneObject[]> {
    return (await importQueries()).query(this, query);
  }

  /** As `query`, for counting and paging: a converted model makes only those objects that are read from the list. */
  async list(query: Query = {}): Promise<ObjectList> {
    return (await importQueries()).list(this, query);
  }

  /** Sorts the objects that match a query by their value of a property. Those that have none come last. */
  async groupBy(property: string, query: Query = {}): Promise<ObjectGroup[]> {
    return (await importQueries()).groupBy(this, property, query);
  }

  /** The names of the properties that its objects have, as queries take them. */
  async getPropertyNames(): Promise<string[]> {
    return (await importQueries()).getPropertyNames(this);
  }

  /**
   * Reads what the file says of an object, as plain data. Outside IFC that is its `meta`, such as a glTF's `extras`:
   * each record in it is a property set, and all else is an attribute.
   *
   * @param target An object of this model, its ID or its GUID. A mesh stands for the part that it is a piece of.
   */
  async getProperties(target: SceneObject | string): Promise<IFCProperties> {
    return (await importQueries()).getProperties(this, target);
  }

  /** @internal */
  override get _asModel(): Model {
    return this;
  }

  /** @internal Lists a component that it has come to own. */
  _admit(owned: Component): void {
    if (owned._owner !== this) return;
    this._maps?.add(owned);
    this._events?.emit("added", owned);
  }

  /** @internal */
  override _disown(owned: Component): void {
    super._disown(owned);
    this._maps?.update(owned, false);
    this._events?.emit("removed", owned);
  }
}
