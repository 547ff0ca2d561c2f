import { Camera } from "../../camera/camera";
import { Frustum, Ortho, Perspective } from "../../camera/projections";
import { Component } from "../../component/component";
import { callSafely } from "../../component/events";
import { unknownOptions } from "../../component/options";
import { check, declarationsOf, instanceOf } from "../../component/property";
import { type ComponentClass, findType, registerType, unregistered } from "../../component/registry";
import { Curve } from "../../curves/curve";
import { Shadow } from "../../lights/shadow";
import { Clip } from "../../objects/clip";
import { addMembers, addSpellings, afterInit, shadow, wrap } from "./patch";
import { viewerOf } from "./viewer";

type Handler = ((value: never) => void) | { callback: (value: never) => void; scope?: unknown };

/** What a subclass gives to `_attach`. */
interface Attachment {
  name: string;
  component?: unknown;
  type?: string;
  /** Whether the scene's property of that name stands in for a missing component. */
  sceneDefault?: boolean;
  on?: Record<string, Handler>;
  onAttached?: Handler;
  onDetached?: Handler;
}

/** The members that xeogl keeps for its subclasses. */
interface Subclass extends Component {
  _attached: Record<string, Component | undefined>;
  _detachers?: Record<string, (() => void) | undefined>;
  _updateScheduled?: boolean;
  _attach(attachment: Attachment): Component | undefined;
  _update?(): void;
}

const scoped = (handler: Handler, self: unknown): [(value: never) => void, unknown] =>
  typeof handler === "function" ? [handler, self] : [handler.callback, handler.scope ?? self];

function attach(self: Subclass, attachment: Attachment): Component | undefined {
  const { name, component: given, type = "Component", sceneDefault, on = {}, onAttached, onDetached } = attachment;
  const kind = instanceOf(() => findType(type) ?? Component);
  const fallback = sceneDefault ? (Reflect.get(self.scene, name) as Component) : undefined;
  const next = given ? check(self, name, kind, given) : fallback;
  if ((given && !next) || (next && next === self._attached[name])) return next;

  const detachers = (self._detachers ??= {});
  detachers[name]?.();
  detachers[name] = undefined;
  self._attached[name] = next;
  if (next) {
    if (onAttached) callSafely(...scoped(onAttached, self), next as never);
    const ids = Object.entries(on).map(([event, handler]) => next.on(event, ...scoped(handler, next)));
    ids.push(next.on("destroyed", () => attach(self, { ...attachment, component: null })));
    const end = self.on("destroyed", () => ids.forEach((id) => next.off(id)));
    detachers[name] = () => {
      self.off(end);
      for (const id of ids) next.off(id);
      if (onDetached) callSafely(...scoped(onDetached, self), next as never);
    };
  }
  self.fire(name, next);
  return next;
}

function addSubclassMembers(): void {
  addMembers(Component as { prototype: Component } as { prototype: Subclass }, {
    get _attached() {
      const attached = {};
      shadow("_attached").call(this, attached);
      return attached;
    },
    _attach(attachment: Attachment) {
      return attach(this as Subclass, attachment);
    },
    /** Has `_update` called once before the next frame, or at once for priority 0. */
    _needUpdate(this: Subclass, priority?: number) {
      if (this._updateScheduled) return;
      if (priority === 0) return this._update?.();
      this._updateScheduled = true;
      this.scheduleTask(() => {
        this._updateScheduled = false;
        this._update?.();
      });
    },
  });
  // A subclass may have fields of these names, which xeogl does not use.
  for (const name of ["owner", "json", "string", "isDefault", "superTypes"]) {
    Object.defineProperty(Component.prototype, name, { set: shadow(name) });
  }
}

/** A class of the page's is known by its `type` once one has been made, and before that by where the page has put it. */
function findPageClasses(namespace: object): void {
  unregistered.find = (name) => {
    const short = name.replace(/^xeogl\./, "");
    const found = [namespace, globalThis].map((home) => Reflect.get(home, short) as ComponentClass | undefined);
    return found.find((type) => type?.prototype instanceof Component);
  };
  const seen = new WeakSet<object>();
  afterInit(Component, ({ constructor, type }) => {
    if (seen.has(constructor)) return;
    seen.add(constructor);
    if (!findType(type)) registerType(type, constructor as ComponentClass);
  });
  // By the class, so that "xeogl.Entity" is "xeogl.Mesh".
  wrap(Component, "isType", (self, isType, type) => isType(type) || (typeof type === "string" && isOf(self, type)));
}

function isOf(component: Component, name: string): boolean {
  const type = findType(name);
  return type !== undefined && component instanceof type;
}

/** In xeogl, a new subscriber to a property of one of these classes is given its value at once. */
function retainProperties(): void {
  for (const type of [Camera, Perspective, Ortho, Frustum, Clip, Shadow, Curve] as { prototype: Component }[]) {
    wrap(type, "on", (self, on, event, callback, scope = self) => {
      const id = on(event, callback, scope);
      const isProperty = event !== "meta" && declarationsOf(Object.getPrototypeOf(self)).has(event);
      const value: unknown = isProperty ? Reflect.get(self, event) : null;
      if (value !== null) callSafely(callback, scope, value);
      return id;
    });
  }
}

export function addOlderComponent(namespace: object): void {
  unknownOptions.warn = false;
  // Pages write `mesh.meta.name = ...` with no config. It is made when first read, so that most meshes have none.
  Object.defineProperty(Component.prototype, "meta", {
    get(this: { _meta: unknown }) {
      return (this._meta ??= {});
    },
  });
  addSpellings(Component, { metadata: "meta" });
  addMembers(Component, {
    get viewer() {
      return viewerOf((this as Component).scene);
    },
  });
  addSubclassMembers();
  findPageClasses(namespace);
  retainProperties();
}
