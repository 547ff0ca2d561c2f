import type { Component, ComponentConfig } from "./component";

/** Any component class. `never` lets classes with different configs share the type. */
export type ComponentClass<T extends Component = Component> = abstract new (...args: never[]) => T;

const classes = new Map<string, ComponentClass>();
const decorated = new WeakSet<object>();

/** "Mesh" and "xeogl.Mesh" name the same type; the second is the one that `type` gives. */
export function qualifyType(name: string): string {
  return name.includes(".") ? name : `xeogl.${name}`;
}

/** Gives a class its `type`, and lets configs and JSON name it. */
export function component(name: string): (target: ComponentClass) => void {
  return (target) => {
    const type = qualifyType(name);
    Object.defineProperty(target.prototype, "type", { get: () => type, configurable: true });
    decorated.add(target.prototype);
    registerType(type, target);
  };
}

/** Whether a prototype is that of one of Cutaway's own classes, and not of an application's subclass. */
export function isLibraryClass(prototype: object): boolean {
  return decorated.has(prototype);
}

export function registerType(name: string, target: ComponentClass): void {
  classes.set(qualifyType(name), target);
}

/** The xeogl layer sets `find`, for the classes that a page defines and never registers. */
export const unregistered: { find?: (name: string) => ComponentClass | undefined } = {};

export function findType(name: string): ComponentClass | undefined {
  return classes.get(qualifyType(name)) ?? unregistered.find?.(name);
}

export function instantiate<T extends Component>(type: ComponentClass<T>, owner: Component, cfg: ComponentConfig): T {
  return new (type as unknown as new (owner: Component, cfg: ComponentConfig) => T)(owner, cfg);
}
