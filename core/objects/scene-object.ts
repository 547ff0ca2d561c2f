import type { Component } from "../component/component";
import { text } from "../component/kinds";
import { configKeys } from "../component/options";
import { type Given, check, instanceOf, property } from "../component/property";
import { component } from "../component/registry";
import type { Listener } from "../component/events";
import type { Draft } from "../component/write-json";
import { boxCenter, boxCorners, emptyBox, growBox, isEmptyBox } from "../math/bounds";
import type { Numbers } from "../math/types";
import { DEFAULT_STATES, STATE, type StateName } from "../store/states";
import type { BoxVisitor, Tint } from "../store/types";
import { type ById, emptyMap } from "./catalog";
import { Spatial, type SpatialConfig } from "./spatial";
import { type Switches, inherited } from "./switches";
import { NO_TINT, type TintChange, changeTo, checkTint, tintDifference } from "./tint";
import type { Stateful, Unmade } from "./unmade";

export interface SceneObjectConfig extends SpatialConfig, Partial<Switches> {
  name?: string;
  guid?: string;
  entityType?: string;
  parent?: SceneObject | string | number | null;
  children?: readonly Given<SceneObject>[];
  /** Whether it takes its parent's switches, colours and opacity, where it has none of its own. True by default. */
  inheritStates?: boolean;
  /** False gives it none, whatever its parent has. */
  color?: ArrayLike<number> | false;
  colorize?: ArrayLike<number>;
  opacity?: number;
  aabbVisible?: boolean;
  obbVisible?: boolean;
}

const STATE_NAMES = Object.keys(STATE) as StateName[];
const anObject = instanceOf((): typeof SceneObject => SceneObject);

/**
 * A node of the scene's tree: the base of Mesh, Group and Model. Setting one of its switches, its `color`, its `colorize`
 * or its `opacity` sets that of everything below it, and each of those can then be changed again.
 */
@component("Object")
@configKeys("guid", "entityType", "children", "inheritStates")
export class SceneObject<Config extends SceneObjectConfig = SceneObjectConfig>
  extends Spatial<Config>
  implements Switches
{
  /** What people call it. Unlike the ID, it need not be unique. */
  @property(text, null) declare name: string | null;

  @inherited declare visible: boolean;
  @inherited declare culled: boolean;
  @inherited declare ghosted: boolean;
  @inherited declare highlighted: boolean;
  @inherited declare selected: boolean;
  @inherited declare edges: boolean;
  @inherited declare outlined: boolean;
  @inherited declare pickable: boolean;
  @inherited declare clippable: boolean;
  @inherited declare collidable: boolean;
  @inherited declare castShadow: boolean;
  @inherited declare receiveShadow: boolean;

  /** Whether `aabb` is drawn. */
  @property(Boolean, false) declare aabbVisible: boolean;
  /** Whether `obb` is drawn. */
  @property(Boolean, false) declare obbVisible: boolean;

  /** @internal */
  declare _parent: SceneObject | null;
  /** @internal */
  declare _children: Set<SceneObject> | undefined;
  /** @internal Set while some of its children have not been made. They are not in `_children`. */
  declare _unmade: Unmade | undefined;
  /** @internal */
  declare _states: number;
  /** @internal */
  declare _tint: Tint;
  /** @internal Whether it has moved since the store last heard. */
  declare _stale: boolean;
  declare private _guid: string | undefined;
  declare private _entityType: string | undefined;
  declare private _childList: SceneObject[] | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    const parent = cfg.parent === undefined || cfg.parent === null ? null : check(this, "parent", anObject, cfg.parent);
    const source = cfg.inheritStates === false ? null : parent;
    this._parent = null;
    this._states = source?._states ?? DEFAULT_STATES;
    for (const name in cfg) {
      const bit = STATE[name as StateName];
      if (bit > 0 && cfg[name] !== undefined) this._states = cfg[name] ? this._states | bit : this._states & ~bit;
    }
    this._tint = source?._tint ?? NO_TINT;
    if (cfg.color !== undefined || cfg.colorize || cfg.opacity !== undefined) {
      const color = cfg.color === false ? null : (cfg.color ?? undefined);
      const given = { color, colorize: cfg.colorize || undefined, opacity: cfg.opacity ?? undefined };
      this._tint = changeTo(checkTint(this, given))(this._tint);
    }
    this._stale = false;
    if (cfg.guid) this._guid = String(cfg.guid);
    if (cfg.entityType) this._entityType = String(cfg.entityType);
    if (parent) this._link(parent);
    this._enter(cfg);
    this._takePlace();
    if (this.aabbVisible || this.obbVisible) this._changed("aabbVisible");
    for (const given of cfg.children ?? []) {
      // Children keep what they were made with, but for what this object has been told to differ in.
      const child = this.addChild(given, false);
      if (child && cfg.inheritStates !== false) child._inherit(this, this._states ^ DEFAULT_STATES, false);
    }
  }

  /** @internal Called during `init`, once its own states are known. */
  _enter(_cfg: Config): void {}

  /** @internal Called after `_enter`. */
  _takePlace(): void {
    this.scene._hierarchy.add(this);
  }

  /** An identifier that holds beyond the scene, such as an IFC GlobalId. */
  get guid(): string | null {
    return this._guid ?? null;
  }

  /** Its class in a data model, such as "IfcWall". */
  get entityType(): string | null {
    return this._entityType ?? null;
  }

  /** A linear RGB colour that stands in place of its material's, textures and all. Null gives that back. */
  get color(): Numbers | null {
    return this._tint.color && Float64Array.from(this._tint.color);
  }

  set color(value: ArrayLike<number> | null) {
    this._setTint(changeTo(checkTint(this, { color: value ?? null })));
  }

  /** RGB factors for its colours. */
  get colorize(): Numbers {
    return Float64Array.from(this._tint.colorize);
  }

  set colorize(value: ArrayLike<number> | null) {
    this._setTint(changeTo(checkTint(this, { colorize: value ?? null })));
  }

  /** A factor for its alpha, in 0..1. */
  get opacity(): number {
    return this._tint.opacity;
  }

  set opacity(value: number | null) {
    this._setTint(changeTo(checkTint(this, { opacity: value ?? null })));
  }

  get parent(): SceneObject | null {
    return this._parent;
  }

  set parent(value: SceneObject | string | number | null) {
    if (value === null || value === undefined) this._parent?.removeChild(this);
    else check(this, "parent", anObject, value)?.addChild(this);
  }

  get children(): readonly SceneObject[] {
    this._unmade?.makeChildren(this);
    return this._children ? (this._childList ??= [...this._children]) : [];
  }

  get numChildren(): number {
    return (this._children?.size ?? 0) + (this._unmade?.countChildren(this) ?? 0);
  }

  get childIDs(): string[] {
    return this.children.map((child) => child.id);
  }

  get childMap(): ById<SceneObject> {
    const map = emptyMap<SceneObject>();
    for (const child of this.children) map[child.id] = child;
    return map;
  }

  override get worldMatrix(): Float64Array {
    return this.scene._hierarchy.worldMatrixOf(this);
  }

  /** The box around its collidable meshes, in the world: `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
  get aabb(): Float64Array {
    this.scene._hierarchy.flush();
    const box = emptyBox();
    this._walkMade((object) => {
      if (object === this || object.collidable) object._addBoundsTo(box);
      object._unmade?.visitBoxes(
        object,
        (boxes, at, states) => states & STATE.collidable && growBox(box, 0, boxes, at),
      );
    });
    return box;
  }

  /** The eight corners of a box around it, each as `x, y, z, 1`. A mesh's box turns with it. */
  get obb(): Float64Array {
    return boxCorners(this.aabb);
  }

  /** The middle of `aabb`. */
  get center(): Float64Array {
    return boxCenter(this.aabb);
  }

  /**
   * Makes an object its child, and returns it. A change that would make a cycle is reported, and gives undefined.
   *
   * @param inheritStates Whether the child takes this object's switches, colours and opacity.
   */
  addChild(given: Given<SceneObject>, inheritStates = true): SceneObject | undefined {
    const child = check(this, "child", anObject, given);
    if (!child || this.destroyed) return undefined;
    if (child === this || child._children?.size) {
      for (let above = this as SceneObject | null; above; above = above._parent) {
        if (above === child) return void this.error(`cannot be the parent of "${child.id}": that would be a cycle`);
      }
    }
    child._move(this);
    if (inheritStates) child._inherit(this, ~0, true);
    return child;
  }

  /** Makes a child a root object. It is not destroyed. */
  removeChild(child: SceneObject): void {
    if (child?._parent === this) child._move(null);
  }

  removeChildren(): void {
    for (const child of this.children) this.removeChild(child);
  }

  override on<T>(event: string, callback: Listener<T>, scope: unknown = this): string {
    if (event === "boundary") this.scene._hierarchy.isWatched = true;
    return super.on(event, callback, scope);
  }

  /** @internal Visits it and everything below it, parents first, without recursion. */
  _walk(visit: (object: SceneObject) => void): void {
    const objects: SceneObject[] = [this];
    if (this._children || this._unmade)
      for (const object of objects) {
        object._unmade?.makeChildren(object);
        if (object._children) for (const child of object._children) objects.push(child);
      }
    for (const object of objects) visit(object);
  }

  /** @internal The same, but it passes over the objects that have not been made. */
  _walkMade(visit: (object: SceneObject) => void): void {
    visit(this);
    if (this._children) for (const below of this._below()) visit(below);
  }

  /** @internal Visits the boxes of all meshes from it down, without making any. */
  _visitBoxes(visit: BoxVisitor): void {
    this.scene._hierarchy.flush();
    this._walkMade((object) => {
      const box = emptyBox();
      object._addBoundsTo(box);
      if (!isEmptyBox(box)) visit(box, 0, object._states);
      object._unmade?.visitBoxes(object, visit);
    });
  }

  /** @internal Its children, with stand-ins for those that have not been made. */
  _statefulChildren(): readonly Stateful[] {
    return this._unmade
      ? [...new Set([...this._unmade.statefulChildren(this), ...(this._children ?? [])])]
      : this.children;
  }

  /** @internal Puts some of its children first, in an order. */
  _orderChildren(first: readonly SceneObject[]): void {
    this._children &&= new Set([...first, ...this._children]);
    this._childList = undefined;
  }

  /** @internal Returns whether anything changed. */
  _setState(name: StateName, value: boolean, bit: number = STATE[name]): boolean {
    let changed = this._setOwnState(name, value, bit);
    if (this._children) for (const below of this._below()) if (below._setOwnState(name, value, bit)) changed = true;
    if (changed && bit === STATE.collidable) this.scene._hierarchy.announceAbove(this);
    return changed;
  }

  /** @internal Returns whether anything changed. */
  _setTint(change: TintChange): boolean {
    let changed = this._setOwnTint(change);
    if (this._children) for (const below of this._below()) if (below._setOwnTint(change)) changed = true;
    return changed;
  }

  /** @internal Called when its switches have changed. */
  _restyled(): void {}

  /** @internal Called when its tint has changed. */
  _retinted(): void {}

  /** @internal Called with its world matrix when that has changed. */
  _settled(_worldMatrix: Float64Array): void {}

  /** @internal Adds what it draws itself. */
  _addBoundsTo(_box: Float64Array): void {}

  /** @internal */
  override _moved(): void {
    if (!this.destroyed) this.scene._hierarchy.move(this);
  }

  /** @internal */
  override _changed(name: string): void {
    super._changed(name);
    if (name === "aabbVisible" || name === "obbVisible") this.scene._boxes.update(this);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    super._writeJson(draft);
    const { parent, guid, entityType } = this;
    Object.assign(draft, { parent, guid, entityType });
    // It starts with what its parent has.
    const differing = this._states ^ (parent?._states ?? DEFAULT_STATES);
    for (const name of STATE_NAMES) if (differing & STATE[name]) draft[name] = this[name];
    Object.assign(draft, tintDifference(this._tint, parent?._tint ?? NO_TINT));
    // JSON leaves out what is null.
    if (draft.color === null) draft.color = false;
  }

  /** @internal */
  override _contained(): Component[] {
    return [...super._contained(), ...(this._children ?? [])];
  }

  /** @internal */
  override _dispose(): void {
    if (this.aabbVisible || this.obbVisible) this.scene._boxes.update(this);
    if (this._children?.size) {
      // Leaves first, so that no destroy has anything left to recurse into.
      for (const below of this._below().reverse()) below.destroy();
    }
    this.scene._hierarchy.remove(this);
    this._link(null);
  }

  private _below(): SceneObject[] {
    const below = [...(this._children ?? [])];
    for (const object of below) if (object._children) for (const child of object._children) below.push(child);
    return below;
  }

  private _setOwnState(name: StateName, value: boolean, bit: number): boolean {
    if (this.destroyed) return false;
    const hasChangedUnmade = this._unmade?.setState(this, bit, Boolean(value)) ?? false;
    if (Boolean(this._states & bit) === Boolean(value)) return hasChangedUnmade;
    this._states ^= bit;
    this._restyled();
    if (this._entityType) this.scene._catalog.update(this);
    this._announce(name);
    return true;
  }

  private _setOwnTint(change: TintChange): boolean {
    const previous = this._tint;
    if (this.destroyed) return false;
    const hasChangedUnmade = this._unmade?.setTint(this, change) ?? false;
    if ((this._tint = change(previous)) === previous) return hasChangedUnmade;
    this._retinted();
    if (this._events) for (const name in tintDifference(this._tint, previous)) this._announce(name);
    return true;
  }

  private _inherit(source: SceneObject, bits: number, wholeTint: boolean): void {
    for (const name of STATE_NAMES) if (bits & STATE[name]) this._setState(name, source[name]);
    this._setTint(changeTo(wholeTint ? source._tint : tintDifference(source._tint, NO_TINT)));
  }

  private _move(parent: SceneObject | null): void {
    if (parent === this._parent) return;
    const previous = this._parent;
    this._link(parent);
    this.scene._catalog.update(this);
    if (previous) this.scene._hierarchy.announceAbove(previous, true);
    this._moved();
    this._announce("parent");
  }

  private _link(parent: SceneObject | null): void {
    if (this._parent) {
      this._parent._children?.delete(this);
      this._parent._childList = undefined;
    }
    this._parent = parent;
    if (!parent) return;
    (parent._children ??= new Set()).add(this);
    parent._childList = undefined;
  }
}
