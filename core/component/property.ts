import type { Component } from "./component";
import { InvalidValue, type Kind, describeValue } from "./kinds";
import { type ComponentClass, findType, instantiate } from "./registry";

/** A declared property: the constructor takes it from the config, and `json` gives it back. */
export interface Declaration {
  name: string;
  /** Where an instance keeps it. The default lies on the prototype, so an unset property costs no memory. */
  slot: string;
  /** Checks and keeps a value, telling nobody. Returns whether anything may have changed. */
  assign(component: Component, value: unknown): boolean;
}

type Slots = Record<string, unknown>;
type Decorator = (prototype: Component, name: string) => void;

const declarations = new WeakMap<object, Map<string, Declaration>>();

/** The properties declared by a class and its bases, given the class's prototype. */
export function declarationsOf(prototype: object | null): ReadonlyMap<string, Declaration> {
  return prototype ? (declarations.get(prototype) ?? declarationsOf(Object.getPrototypeOf(prototype))) : new Map();
}

/** Runs a Kind. A wrong value is reported through the scene's `error` event, and gives undefined. */
export function check<T>(component: Component, name: string, kind: Kind<T>, value: unknown): T | undefined {
  try {
    return kind(value, component);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    component.error(`${name} ${error.message}`);
    return undefined;
  }
}

/** Reads a declared property without giving the component its own copy of a default vector. Do not change the result. */
export function peek<C extends Component, K extends keyof C & string>(component: C, name: K): C[K] {
  return (component as unknown as Slots)[`_${name}`] as C[K];
}

function declare(prototype: Component, declaration: Declaration, get: (this: Component) => unknown): void {
  const { name } = declaration;
  declarations.set(prototype, new Map(declarationsOf(prototype)).set(name, declaration));
  Object.defineProperty(prototype, name, {
    configurable: true,
    get,
    set(this: Component, value: unknown) {
      if (this.destroyed || !declaration.assign(this, value)) return;
      this._changed(name);
      this._announce(name);
    },
  });
}

/**
 * Declares a checked, observable property. Setting it calls the component's `_changed` and fires an event of its
 * name; null and undefined restore the default.
 *
 * ```ts
 * @property(vec3, [0, 0, 0]) declare pos: Numbers;
 * ```
 */
export function property<T>(kind: Kind<T>, fallback: T | readonly number[] | null): Decorator {
  const isVector = Array.isArray(fallback) && typeof fallback[0] === "number";
  const initial = isVector ? Float64Array.from(fallback as number[]) : fallback;
  return (prototype, name) => {
    const slot = `_${name}`;
    (prototype as unknown as Slots)[slot] = initial;
    const assign = (component: Component, value: unknown): boolean => {
      const slots = component as unknown as Slots;
      const next = value === undefined || value === null ? initial : check(component, name, kind, value);
      if (next === undefined || (next === slots[slot] && next !== Object(value))) return false;
      slots[slot] = next;
      return true;
    };
    declare(prototype, { name, slot, assign }, function () {
      const slots = this as unknown as Slots;
      // Callers change the vector that they get and set it again, so they must never get the shared default.
      if (isVector && slots[slot] === initial) slots[slot] = (initial as Float64Array).slice();
      return slots[slot];
    });
  };
}

/** How a component is given to another: itself, its ID, or a config to make one from. */
export type Given<T extends Component, Config = Record<string, unknown>> =
  T | string | number | (Config & { type?: string });

/** Accepts a living component of the same scene. One made from a config is owned by the component that took it. */
export function instanceOf<T extends Component>(type: () => ComponentClass<T>): Kind<T> {
  return (value, component) => {
    const wanted = type();
    let found = value as Component | undefined;
    if (typeof value !== "object") {
      found = component.scene._find(value as string);
      if (!found) throw new InvalidValue(`names no component of this scene: ${describeValue(value)}`);
    } else if (!("scene" in (value as object))) {
      const { type: name } = value as { type?: string };
      const given = name === undefined ? wanted : findType(name);
      if (!given) throw new InvalidValue(`has the unknown type ${describeValue(name)}`);
      if (given !== wanted && !(given.prototype instanceof wanted)) {
        throw new InvalidValue(`must be a ${wanted.prototype.type}, not a ${name}`);
      }
      found = instantiate(given, component, value as object);
      found._isPart = false;
    }
    const other = found as Component;
    if (!(found instanceof wanted)) throw new InvalidValue(`must be a ${wanted.prototype.type}, not a ${other.type}`);
    if (found.scene !== component.scene) throw new InvalidValue(`is "${found.id}", which belongs to another scene`);
    if (found.destroyed) throw new InvalidValue(`is "${found.id}", which has been destroyed`);
    return found;
  };
}

/**
 * Declares a property that holds another component, or null. The holder's `_changed` is called whenever that one
 * calls `_notifyDependents`, and the property goes back to null when that one is destroyed.
 *
 * @param fallback What the property gives while it holds nothing.
 */
export function reference<T extends Component>(
  type: () => ComponentClass<T>,
  fallback?: (holder: Component) => T,
): Decorator {
  const kind = instanceOf(type);
  return (prototype, name) => {
    const slot = `_${name}`;
    (prototype as unknown as Slots)[slot] = null;
    const assign = (component: Component, value: unknown): boolean => {
      const slots = component as unknown as Slots;
      const previous = slots[slot] as Component | null;
      const next = value === undefined || value === null ? null : check(component, name, kind, value);
      if (next === undefined || next === previous) return false;
      slots[slot] = next;
      previous?._removeDependent(component, name);
      next?._addDependent(component, name);
      return true;
    };
    declare(prototype, { name, slot, assign }, function () {
      return (this as unknown as Slots)[slot] ?? fallback?.(this) ?? null;
    });
  };
}
