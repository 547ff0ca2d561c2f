/** The ways in which the layer adds to a class. */
import type { Component } from "../../component/component";

export type Options = Record<string, unknown>;
type Class<T> = { prototype: T };
type Method = (...args: never[]) => unknown;

/** Adds methods and accessors. What has no setter gives way to a subclass's field of that name, as xeogl lacks it. */
export function addMembers<T>(type: Class<T>, members: object & ThisType<T>): void {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    if (member.get) member.set ??= shadow(name);
    Object.defineProperty(type.prototype, name, { ...member, enumerable: false });
  }
}

/** A setter that makes a plain field of the instance. */
export function shadow(name: string): (value: unknown) => void {
  return function (this: object, value) {
    Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
  };
}

/** Replaces a method. `original` is the one that it had, or else the base class's at the time of the call. */
export function wrap<T extends object, Name extends keyof T>(
  { prototype }: Class<T>,
  name: Name,
  replacement: T[Name] extends (...args: infer Args) => unknown
    ? (self: T, original: (...args: Args) => unknown, ...args: Args) => unknown
    : never,
): void {
  const own = Object.hasOwn(prototype, name) ? prototype[name] : undefined;
  const value = function (this: T, ...args: never[]): unknown {
    const original = (own ?? Object.getPrototypeOf(prototype)[name]) as Method;
    return (replacement as (...all: unknown[]) => unknown)(this, original.bind(this), ...args);
  };
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}

/** Takes further options, once the class has set itself up from its own. */
export function afterInit<T extends Component>(type: Class<T>, take: (self: T, cfg: Options) => void): void {
  wrap(type as Class<Component>, "init", (self, init, cfg = {}) => {
    init(cfg);
    take(self as T, cfg as Options);
  });
}

/** Gives properties, with their options and change events, older names: `{ older: "current" }`. */
export function addSpellings(type: Class<Component>, spellings: Record<string, string>): void {
  const pairs = Object.entries(spellings);
  for (const [older, name] of pairs) {
    Object.defineProperty(type.prototype, older, {
      configurable: true,
      get(this: object) {
        return Reflect.get(this, name);
      },
      set(this: object, value: unknown) {
        Reflect.set(this, name, value);
      },
    });
  }
  afterInit(type, (self, cfg) => {
    for (const [older, name] of pairs) {
      if (cfg[older] !== undefined && cfg[name] === undefined) Reflect.set(self, name, cfg[older]);
    }
  });
  addEventSpellings(type, spellings);
}

export function addEventSpellings(type: Class<Component>, spellings: Record<string, string>): void {
  wrap(type, "on", (_self, on, event, callback, scope) =>
    on(Object.hasOwn(spellings, event) ? spellings[event] : event, callback, scope),
  );
}

/** Gives methods older names: `{ older: "current" }`. */
export function addMethodSpellings(type: Class<Component>, spellings: Record<string, string>): void {
  for (const [older, name] of Object.entries(spellings)) {
    addMembers(type, {
      [older](...args: unknown[]): unknown {
        return Reflect.apply(Reflect.get(this, name), this, args);
      },
    });
  }
}

/** Whether a config has the form of a component's `json`, whose values mean what they do without the layer. */
export function isSaved({ type, id }: { type?: unknown; id?: unknown }): boolean {
  return id !== undefined && typeof type === "string" && type.startsWith("xeogl.");
}
