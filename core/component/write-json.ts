/** Writes components in the stored format that docs/saving.md describes. */
import type { Component, TypedConfig } from "./component";
import { declarationsOf } from "./property";
import { JSON_VERSION, SCENE_ID } from "./read-json";

/** A config under way. Its values may be components and typed arrays, and those that are null are left out. */
export type Draft = Record<string, unknown>;

/** A component's options and, as `components`, what it contains. */
export function writeJson(top: Component): TypedConfig {
  const contents = new Set([top]);
  for (const holder of contents) for (const held of holder._contained()) if (isSaved(held, top)) contents.add(held);
  contents.delete(top);

  /** The model that must have loaded before a component can be made, since that refers to something in it. */
  const needs = new Map<Component, string | undefined>();
  const write = (component: Component): TypedConfig => {
    const config = toPlain(component, draftOf(component), (other) => {
      const { model } = other;
      const need = model && contents.has(model) && !contents.has(other) ? model.id : needs.get(other);
      if (need && component !== top) needs.set(component, need);
    });
    const owner = component === top ? top : component.owner;
    if (owner !== top) config.owner = owner === top.scene ? null : owner?.id;
    if (needs.has(component)) config.after = needs.get(component);
    return config;
  };

  const config = write(top);
  if (contents.size === 0 && top !== top.scene) return config;
  return { version: JSON_VERSION, ...config, components: inTreeOrder(contents).map(write) };
}

/** The options of a component that differ from their defaults. */
export function draftOf(component: Component): Draft {
  const prototype = Object.getPrototypeOf(component);
  const custom = (component as { getJSON?(): Draft }).getJSON?.();
  const draft: Draft = { type: component.type, id: component.id, isDefault: component.isDefault || null, ...custom };
  for (const { name, slot } of declarationsOf(prototype).values()) {
    const [value, initial] = [Reflect.get(component, slot), prototype[slot]];
    const isInitial = initial instanceof Float64Array ? initial.every((x, i) => x === value[i]) : value === initial;
    draft[name] = isInitial ? null : value;
  }
  component._writeJson(draft);
  return draft;
}

/** What a class makes for itself, it makes again. */
function isSaved(component: Component, top: Component): boolean {
  for (let each: Component | null = component; each && each !== top; each = each._owner) {
    if (each._isPart || each._owner?._makesAllItOwns) return false;
  }
  return !(top._makesAllItOwns && component._owner === top);
}

/** Objects first, each after its parent and its elder siblings, so that `children` keeps its order. */
function inTreeOrder(components: Set<Component>): Component[] {
  type Node = Component & { _parent?: Component | null; _walkMade?(visit: (object: Component) => void): void };
  const ordered = new Set<Component>();
  for (const node of components as Set<Node>) {
    if (!components.has(node._parent as Component))
      node._walkMade?.((each) => components.has(each) && ordered.add(each));
  }
  return [...new Set([...ordered, ...components])];
}

/** The shortest decimal that gives the same single-precision number. */
function shorten(value: number): number {
  for (let digits = 6; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value || digits > 8) return rounded;
  }
}

function toPlain(component: Component, draft: Draft, onReference: (other: Component) => void): TypedConfig {
  const replace = (_key: string, value: unknown): unknown => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    if (value instanceof Float32Array) return Array.from(value, shorten);
    if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
    if ("_writeJson" in value) {
      onReference(value as Component);
      return value === component.scene ? SCENE_ID : (value as Component).id;
    }
    if (Object.prototype.toString.call(value) === "[object Object]") return value;
    throw new Error(`${value.constructor.name} has no JSON form`);
  };
  const config: TypedConfig = {};
  for (const [name, value] of Object.entries(draft)) {
    try {
      const text = JSON.stringify(value ?? undefined, replace);
      if (text && text !== "{}") config[name] = JSON.parse(text);
    } catch (error) {
      component.warn(`${name} is not saved: ${(error as Error).message}`);
    }
  }
  return config;
}
