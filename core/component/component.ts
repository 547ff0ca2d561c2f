import type { Scene } from "../scene/scene";
import type { Model } from "../objects/model";
import { scheduleTask } from "./clock";
import { getDefaultScene } from "./default-scene";
import { Events, type Listener, callSafely } from "./events";
import { type Key, idOf } from "./ids";
import { anything } from "./kinds";
import { checkOptions } from "./options";
import { declarationsOf, property } from "./property";
import { JsonReader } from "./read-json";
import { type ComponentClass, component, findType, instantiate, qualifyType } from "./registry";
import { type Draft, writeJson } from "./write-json";

export interface ComponentConfig {
  /** Unique within the scene. One of the form "__0" is made when this is left out. */
  id?: string | number;
  /** Anything that the application wants to keep with the component. */
  meta?: unknown;
  /** Marks one of a scene's built-in components. */
  isDefault?: boolean;
  /** Components to make at once, which it then owns. They may refer to each other by ID, in any order. */
  components?: readonly TypedConfig[];
  /** Of the stored format, as `json` gives it. */
  version?: number;
}

/** A config that names its class, as "xeogl.Mesh" or "Mesh". */
export interface TypedConfig extends ComponentConfig {
  type?: string;
  [option: string]: unknown;
}

/**
 * The base of everything in a Scene: it has an ID, an owner that destroys it, and events.
 *
 * The constructor sets the declared properties from the config and then calls `init`. That happens before a
 * subclass's field initialisers would run, so subclasses `declare` their fields and set them in `init`.
 *
 * ```ts
 * class Turntable extends Component {
 *   init(cfg) {
 *     super.init(cfg);
 *     this.scene.on("tick", () => this.scene.camera.orbitYaw(0.2));
 *   }
 * }
 * ```
 */
@component("Component")
export class Component<Config extends ComponentConfig = ComponentConfig> {
  declare readonly scene: Scene;
  /** The application's own data. */
  @property(anything, null) declare meta: unknown;

  /** @internal */
  declare _key: Key;
  /** @internal Null when the scene owns it. */
  declare _owner: Component | null;
  /** @internal */
  declare _owned: Set<Component> | undefined;
  /** @internal */
  declare _events: Events | undefined;
  /** @internal Those who hold this in a `reference` property, with the names of those properties. */
  declare _dependents: Map<Component, string[]> | undefined;
  /** @internal Whether its owner made it for itself and would do so again, so that it is not saved. */
  declare _isPart: boolean | undefined;
  declare private _destroyed: boolean | undefined;
  declare private _isDefault: boolean | undefined;

  constructor(cfg?: NoInfer<Config>);
  constructor(owner: Component | null | undefined, cfg?: NoInfer<Config>);
  constructor(first?: Component | Config | null, second?: Config) {
    const owner = first instanceof Component ? first : null;
    const cfg = ((owner ? second : (first ?? second)) ?? {}) as Config;
    if (owner?.destroyed) throw new Error(`Cannot make a ${this.type}: its owner "${owner.id}" has been destroyed`);
    const { components } = cfg;
    if (Array.isArray(components)) JsonReader.checkVersion(cfg);
    this._join(owner, cfg);
    if (Array.isArray(components)) new JsonReader(this, cfg, components).read(() => this._setUp(cfg));
    else this._setUp(cfg);
  }

  private _setUp(cfg: Config): void {
    checkOptions(this, cfg);
    if (cfg.isDefault) this._isDefault = true;
    const declared = declarationsOf(Object.getPrototypeOf(this));
    for (const name in cfg) declared.get(name)?.assign(this, cfg[name]);
    this.init(cfg);
    if (this._owned) for (const owned of this._owned) owned._isPart ??= true;
    this.scene._created(this);
  }

  /** @internal Sets `scene`, `id` and the owner. A Scene overrides it, being its own scene. */
  _join(owner: Component | null, cfg: ComponentConfig): void {
    const scene = owner?.scene ?? getDefaultScene();
    (this as { scene: Scene }).scene = scene;
    this._key = scene._register(this, cfg.id);
    this._owner = null;
    if (owner && owner !== scene) owner._own(this);
  }

  /** Sets the component up from its config. A subclass calls `super.init(cfg)` first. */
  init(_cfg: Config): void {}

  /** Unique within its scene. */
  get id(): string {
    return idOf(this._key);
  }

  /** The name of its class, such as "xeogl.Mesh". */
  get type(): string {
    return "xeogl.Component";
  }

  /** The types of its base classes, from "xeogl.Component" down. */
  get superTypes(): string[] {
    const types = new Set<string>();
    for (let base = Object.getPrototypeOf(this); base !== Object.prototype; base = Object.getPrototypeOf(base)) {
      types.add(base.type);
    }
    types.delete(this.type);
    return [...types].reverse();
  }

  /** Whether it is of a type or of one derived from it. Takes the class, "xeogl.Mesh" or "Mesh". */
  isType(type: string | ComponentClass): boolean {
    if (typeof type !== "string") return this instanceof type;
    return [this.type, ...this.superTypes].some((name) => name === type || name === qualifyType(type));
  }

  /** Whether `destroy` has been called. */
  get destroyed(): boolean {
    return this._destroyed === true;
  }

  /** Whether it is one of the scene's built-in components. */
  get isDefault(): boolean {
    return this._isDefault === true;
  }

  /** The component that destroys this one along with itself: the first argument of the constructor. */
  get owner(): Component | null {
    return this._owner ?? ((this.scene as Component) === this ? null : this.scene);
  }

  /** The Model that it belongs to, if any. */
  get model(): Model | null {
    let owner = this._owner;
    while (owner && !owner._asModel) owner = owner._owner;
    return owner?._asModel ?? null;
  }

  /** @internal */
  get _asModel(): Model | null {
    return null;
  }

  /** Plain data from which `scene.create` makes it again, with what it owns. Other components appear as their IDs. */
  get json(): TypedConfig {
    return writeJson(this);
  }

  /** `json` as text. */
  get string(): string {
    return JSON.stringify(this.json);
  }

  /** @internal Adds the options that are not declared properties to its JSON, or amends those that are. */
  _writeJson(_draft: Draft): void {}

  /** @internal Whether all that it owns counts as its parts. */
  get _makesAllItOwns(): boolean {
    return false;
  }

  /** @internal What is destroyed with it, and so is saved with it. */
  _contained(): Iterable<Component> {
    return this._owned ?? [];
  }

  /**
   * Makes a component that this one owns. With an `instanceId`, the scene owns it instead, and every later call with
   * that type and ID gets the same one, until each has given it back through `scene.putSharedComponent`.
   */
  create<T extends Component>(type: ComponentClass<T>, cfg?: object, instanceId?: string | number): T;
  create(type: string, cfg?: object, instanceId?: string | number): Component | undefined;
  create(cfg: TypedConfig, instanceId?: string | number): Component | undefined;
  create(first: ComponentClass | string | TypedConfig, second?: unknown, third?: unknown): Component | undefined {
    const isConfig = typeof first === "object";
    const name = isConfig ? (first.type ?? "Component") : first;
    const cfg = (isConfig ? first : (second ?? {})) as ComponentConfig;
    const instanceId = isConfig ? second : third;
    const type = typeof name === "string" ? findType(name) : name;
    if (!type) return void this.error(`cannot create a "${name}": no class of that name has been imported`);
    if (instanceId === undefined) return instantiate(type, this, cfg);
    return this.scene._shared.take(`${type.prototype.type} ${instanceId}`, () => instantiate(type, this.scene, cfg));
  }

  /** Runs a function before the next frame, with this component as `this`, unless it has been destroyed by then. */
  scheduleTask(task: () => void): void {
    scheduleTask(() => this.destroyed || task.call(this));
  }

  /** Calls the subscribers of an event. Unless `forget` is set, later subscribers are called with it too. */
  fire(event: string, value?: unknown, forget = false): void {
    if (!forget) (this._events ??= new Events()).retained.set(event, value);
    this._events?.emit(event, value);
  }

  /** Subscribes to an event, and returns a handle for `off`. A retained event is delivered at once. */
  on<T>(event: string, callback: Listener<T>, scope: unknown = this): string {
    const events = (this._events ??= new Events());
    const id = events.add(event, callback, scope);
    if (events.retained.has(event)) callSafely(callback, scope, events.retained.get(event) as T);
    return id;
  }

  /** Subscribes to the next occurrence of an event, or to a retained one. */
  once<T>(event: string, callback: Listener<T>, scope: unknown = this): string {
    let called = false;
    let id: string | undefined = undefined;
    id = this.on<T>(event, (value) => {
      if (called) return;
      called = true;
      this.off(id);
      callback.call(scope, value);
    });
    if (called) this.off(id);
    return id;
  }

  /** Ends a subscription. */
  off(subId: string | null | undefined): void {
    if (subId) this._events?.remove(subId);
  }

  /** Whether an event has a subscriber. */
  hasSubs(event: string): boolean {
    return this._events?.has(event) ?? false;
  }

  /** Writes to the console, and fires `log` on the scene. */
  log(message: string): void {
    this._report("log", message);
  }

  /** Writes to the console, and fires `warn` on the scene. */
  warn(message: string): void {
    this._report("warn", message);
  }

  /** Writes to the console, and fires `error` on the scene. */
  error(message: string): void {
    this._report("error", message);
  }

  private _report(level: "log" | "warn" | "error", message: string): void {
    const line = `[${level.toUpperCase()}] [${this.type} ${this.id}]: ${message}`;
    if (!this.scene._isHeadless) console[level](line);
    this.scene.fire(level, line, true);
  }

  /** Destroys the components that this one owns. */
  clear(): void {
    // Latest first, so that meshes go before the geometries and materials that they use.
    for (const owned of [...(this._owned ?? [])].reverse()) owned.destroy();
  }

  /** Destroys it and what it owns. Whatever held it falls back on a default. Safe to call again. */
  destroy(): void {
    if (this._destroyed) return;
    this._destroyed = true;
    this._dispose();
    Component.prototype.clear.call(this);
    for (const [dependent, names] of this._dependents ?? []) {
      for (const name of [...names]) Reflect.set(dependent, name, null);
    }
    for (const { name, slot } of declarationsOf(Object.getPrototypeOf(this)).values()) {
      const held: unknown = Reflect.get(this, slot);
      if (held instanceof Component) held._removeDependent(this, name);
    }
    this._owner?._disown(this);
    this.scene._unregister(this);
    this.fire("destroyed", true, true);
    if (this._events) this._events = undefined;
  }

  /** @internal Releases what the class holds. Called once, with `destroyed` already true. */
  _dispose(): void {}

  /** @internal Called after a declared property has been set, or a referenced component has changed. */
  _changed(_name: string): void {}

  /** @internal Fires a property's change event. The value is read only when somebody listens. */
  _announce(name: string): void {
    if (this._events?.has(name)) this._events.emit(name, Reflect.get(this, name));
  }

  /** @internal Calls `_changed` on everything that references this component. */
  _notifyDependents(): void {
    for (const [dependent, names] of this._dependents ?? []) for (const name of names) dependent._changed(name);
  }

  /** @internal */
  _addDependent(dependent: Component, name: string): void {
    const dependents = (this._dependents ??= new Map());
    dependents.set(dependent, [...(dependents.get(dependent) ?? []), name]);
  }

  /** @internal */
  _removeDependent(dependent: Component, name: string): void {
    const names = this._dependents?.get(dependent)?.filter((other) => other !== name);
    if (names?.length) this._dependents?.set(dependent, names);
    else this._dependents?.delete(dependent);
  }

  /** @internal Takes over a component's lifetime. */
  _own(owned: Component): void {
    owned._owner?._disown(owned);
    owned._owner = this;
    (this._owned ??= new Set()).add(owned);
  }

  /** @internal Hands a component's lifetime back to the scene. */
  _disown(owned: Component): void {
    this._owned?.delete(owned);
    owned._owner = null;
  }
}
