import { Component, type ComponentConfig } from "../component/component";
import { type Key, idOf, keyOf } from "../component/ids";
import { type JsonReader, SCENE_ID } from "../component/read-json";
import type { Light } from "../lights/light";
import { emptyBox, growBox, isEmptyBox } from "../math/bounds";
import type { StateName } from "../store/states";
import { type ById, Catalog, keysOf, listed } from "../objects/catalog";
import type { Clip } from "../objects/clip";
import { LISTINGS } from "../objects/listings";
import type { Mesh } from "../objects/mesh";
import type { Model } from "../objects/model";
import { SceneObject } from "../objects/scene-object";
import { changeTo, checkTint } from "../objects/tint";
import type { Unmade } from "../objects/unmade";

/** Objects, their IDs, their GUIDs or their entity types: one, or a list of any mix. */
export type Targets = string | number | SceneObject | readonly (string | number | SceneObject)[];

/** The half of a Scene that knows its components: their IDs, the maps of them, and changes to many at once. */
export abstract class Directory<Config extends ComponentConfig> extends Component<Config> {
  /** Every component, by ID. */
  @listed(LISTINGS.components) declare readonly components: ById<Component>;
  /** For each type, such as "xeogl.Mesh", its components by ID. */
  @listed(LISTINGS.types) declare readonly types: ById<ById<Component>>;
  @listed(LISTINGS.objects) declare readonly objects: ById<SceneObject>;
  /** The objects that have no parent. */
  @listed(LISTINGS.rootObjects) declare readonly rootObjects: ById<SceneObject>;
  @listed(LISTINGS.meshes) declare readonly meshes: ById<Mesh>;
  @listed(LISTINGS.models) declare readonly models: ById<Model>;
  @listed(LISTINGS.lights) declare readonly lights: ById<Light>;
  @listed(LISTINGS.clips) declare readonly clips: ById<Clip>;
  @listed(LISTINGS.lightMaps) declare readonly lightMaps: ById<Component>;
  @listed(LISTINGS.reflectionMaps) declare readonly reflectionMaps: ById<Component>;
  /** By GUID. Of objects that share one, it holds the latest; the batch setters reach them all. */
  @listed(LISTINGS.guidObjects) declare readonly guidObjects: ById<SceneObject>;
  @keysOf(LISTINGS.guidObjects) declare readonly objectGUIDs: string[];
  /** The objects that have an `entityType`. */
  @listed(LISTINGS.entities) declare readonly entities: ById<SceneObject>;
  @keysOf(LISTINGS.entities) declare readonly entityIds: string[];
  /** For each entity type, its objects by ID. */
  @listed(LISTINGS.entityTypes) declare readonly entityTypes: ById<ById<SceneObject>>;
  @keysOf(LISTINGS.entityTypes) declare readonly entityTypeIds: string[];
  @listed(LISTINGS.visibleEntities) declare readonly visibleEntities: ById<SceneObject>;
  @keysOf(LISTINGS.visibleEntities) declare readonly visibleEntityIds: string[];
  @listed(LISTINGS.ghostedEntities) declare readonly ghostedEntities: ById<SceneObject>;
  @keysOf(LISTINGS.ghostedEntities) declare readonly ghostedEntityIds: string[];
  @listed(LISTINGS.highlightedEntities) declare readonly highlightedEntities: ById<SceneObject>;
  @keysOf(LISTINGS.highlightedEntities) declare readonly highlightedEntityIds: string[];
  @listed(LISTINGS.selectedEntities) declare readonly selectedEntities: ById<SceneObject>;
  @keysOf(LISTINGS.selectedEntities) declare readonly selectedEntityIds: string[];
  @listed(LISTINGS.outlinedEntities) declare readonly outlinedEntities: ById<SceneObject>;
  @keysOf(LISTINGS.outlinedEntities) declare readonly outlinedEntityIds: string[];

  /** @internal */
  declare _catalog: Catalog;
  /** @internal In the order that they were made. */
  declare _members: Map<Key, Component>;
  /** @internal The tables of the models whose objects are made only when they are asked for. */
  declare _tables: Unmade[];
  /** @internal Set while a list of `components` is being made. */
  declare _reader: JsonReader | undefined;
  @listed(LISTINGS.guidGroups) declare private readonly _guidGroups: ById<ById<SceneObject>>;
  declare private _freeKeys: number[];
  declare private _keyCount: number;

  /** The box around all collidable meshes: `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
  abstract get aabb(): Float64Array;

  /** @internal */
  _openDirectory(): void {
    this._members = new Map();
    this._catalog = new Catalog(
      () => this._members.values(),
      () => this._tables,
    );
    this._tables = [];
    this._freeKeys = [];
    this._keyCount = 0;
  }

  /** @internal The component of an ID. Unlike `components`, it builds no map. */
  _find(id: string | number): Component | undefined {
    for (const table of this._tables) table.make({ having: "id", value: String(id) });
    return this._reader?.find(id) ?? this._members.get(keyOf(id)) ?? (id === SCENE_ID ? this : undefined);
  }

  /** @internal Gives a component its key: that of the ID asked for, if it is free. */
  _register(component: Component, wanted: string | number | undefined | null): Key {
    const members = this._members;
    let key = wanted === undefined || wanted === null ? undefined : keyOf(wanted);
    const holder = key === undefined ? undefined : members.get(key);
    while (key === undefined || members.has(key)) key = this._freeKeys.pop() ?? this._keyCount++;
    members.set(key, component);
    // A generated ID means nothing beyond the JSON that it was saved in.
    if (holder && typeof holder._key === "string")
      this.error(`The ID "${wanted}" is taken by a ${holder.type}, so the new ${component.type} is "${idOf(key)}"`);
    return key;
  }

  /** @internal Called when a component's constructor has finished. */
  _created(component: Component): void {
    if (component === this || component.destroyed) return;
    this._catalog.add(component);
    component.model?._admit(component);
    this._events?.emit("componentCreated", component);
  }

  /** @internal */
  _unregister(component: Component): void {
    if (component === this) return;
    this._release(component);
    this._events?.emit("componentDestroyed", component);
  }

  /** @internal Frees a component's ID. */
  _release(component: Component): void {
    const key = component._key;
    if (this._members.get(key) !== component) return;
    this._members.delete(key);
    if (typeof key === "number") this._freeKeys.push(key);
    this._catalog.update(component, false);
  }

  /** Calls back for each object that the targets name, and returns whether any call returned true. */
  withObjects(targets: Targets, callback: (object: SceneObject) => boolean | void): boolean {
    let changed = false;
    for (const target of Array.isArray(targets) ? targets : [targets]) {
      const found = typeof target === "object" ? target : this._find(target);
      if (found instanceof SceneObject) {
        if (callback(found)) changed = true;
        continue;
      }
      const objects = this._guidGroups[target] ?? this.entityTypes[target];
      if (!objects) this.warn(`No object has the ID, GUID or entity type "${target}"`);
      for (const object of Object.values(objects ?? {})) if (callback(object)) changed = true;
    }
    return changed;
  }

  /** The box around the collidable meshes of some objects, or of the whole scene when they have none. */
  getAABB(targets?: Targets): Float64Array {
    const box = emptyBox();
    this.withObjects(targets ?? [], (object) => {
      if (object.collidable) growBox(box, 0, object.aabb, 0);
    });
    return isEmptyBox(box) ? this.aabb : box;
  }

  /** Shows or hides objects. Like the other batch setters, it returns whether anything changed. */
  setVisible(targets: Targets, visible: boolean): boolean {
    return this._setStateOf(targets, "visible", visible);
  }

  setCulled(targets: Targets, culled: boolean): boolean {
    return this._setStateOf(targets, "culled", culled);
  }

  setGhosted(targets: Targets, ghosted: boolean): boolean {
    return this._setStateOf(targets, "ghosted", ghosted);
  }

  setHighlighted(targets: Targets, highlighted: boolean): boolean {
    return this._setStateOf(targets, "highlighted", highlighted);
  }

  setSelected(targets: Targets, selected: boolean): boolean {
    return this._setStateOf(targets, "selected", selected);
  }

  setEdges(targets: Targets, edges: boolean): boolean {
    return this._setStateOf(targets, "edges", edges);
  }

  setOutlined(targets: Targets, outlined: boolean): boolean {
    return this._setStateOf(targets, "outlined", outlined);
  }

  setPickable(targets: Targets, pickable: boolean): boolean {
    return this._setStateOf(targets, "pickable", pickable);
  }

  /** Gives objects a colour in place of their materials'. Null restores them. */
  setColor(targets: Targets, color?: ArrayLike<number> | null): boolean {
    return this._setTintOf(targets, { color: color ?? null });
  }

  /** Multiplies the colours of objects. Null restores them. */
  setColorize(targets: Targets, colorize?: ArrayLike<number> | null): boolean {
    return this._setTintOf(targets, { colorize: colorize ?? null });
  }

  setOpacity(targets: Targets, opacity?: number | null): boolean {
    return this._setTintOf(targets, { opacity: opacity ?? null });
  }

  private _setTintOf(targets: Targets, given: Parameters<typeof checkTint>[1]): boolean {
    const change = changeTo(checkTint(this, given));
    return this.withObjects(targets, (object) => object._setTint(change));
  }

  private _setStateOf(targets: Targets, name: StateName, value: boolean): boolean {
    return this.withObjects(targets, (object) => object._setState(name, value));
  }
}
