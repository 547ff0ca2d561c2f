import type { Component } from "../component/component";
import type { Unmade, Wanted } from "./unmade";

export type ById<T> = Readonly<Record<string, T>>;

/** Says which components a map holds, and under which keys. */
export interface Listing {
  includes(component: Component): boolean;
  /** The ID by default. */
  key?(component: Component): string;
  /** Makes it a map of maps. */
  group?(component: Component): string;
  /** Which unmade objects belong under a key, or with none, which it takes for all the keys to be there. */
  unmade?(key?: string): Wanted[];
}

type Entries = Record<string, Component>;

/** What the maps inherit: nothing, so that any ID is just a key, unless the xeogl layer adds to it. */
export const mapPrototype: object = Object.create(null);

export function emptyMap<T>(): Record<string, T> {
  return Object.create(mapPrototype);
}

class Index {
  readonly map = emptyMap<Component | Entries>();
  /** Stands for the map where some objects have not been made, and makes those that are looked for. */
  proxy: object | undefined;
  private readonly sizes = new Map<string, number>();
  /** Those whose key a later component has taken. They get it back when that one goes. */
  private readonly displaced = new Map<string, Component[]>();

  constructor(private readonly listing: Listing) {}

  update(component: Component, isMember: boolean, isNew: boolean): void {
    const { listing } = this;
    const belongs = isMember && listing.includes(component);
    if (!belongs && isNew) return;
    const key = listing.key?.(component) ?? component.id;
    if (belongs) this.add(component, key, listing.group?.(component));
    else this.remove(component, key, listing.group?.(component));
  }

  private add(component: Component, key: string, group: string | undefined): void {
    const entries = (group === undefined ? this.map : (this.map[group] ??= emptyMap())) as Entries;
    const holder = entries[key];
    if (holder === component || this.displaced.get(key)?.includes(component)) return;
    if (holder) this.displaced.set(key, [...(this.displaced.get(key) ?? []), holder]);
    entries[key] = component;
    if (group !== undefined) this.sizes.set(group, (this.sizes.get(group) ?? 0) + 1);
  }

  private remove(component: Component, key: string, group: string | undefined): void {
    const entries = (group === undefined ? this.map : this.map[group]) as Entries | undefined;
    const others = this.displaced.get(key)?.filter((other) => other !== component) ?? [];
    if (entries?.[key] === component) {
      if (others.length > 0) entries[key] = others.pop() as Component;
      else delete entries[key];
      if (group !== undefined) this.shrink(group);
    }
    if (others.length > 0) this.displaced.set(key, others);
    else this.displaced.delete(key);
  }

  private shrink(group: string): void {
    const size = (this.sizes.get(group) as number) - 1;
    if (size > 0) return void this.sizes.set(group, size);
    this.sizes.delete(group);
    delete this.map[group];
  }
}

/** The maps of a Scene or a Model. Each is built when it is first read and kept current from then on, so unread ones cost nothing. */
export class Catalog {
  private readonly indices = new Map<Listing, Index>();

  constructor(
    private readonly members: () => Iterable<Component>,
    private readonly unmade: () => readonly Unmade[],
  ) {}

  get(listing: Listing): object {
    let index = this.indices.get(listing);
    if (!index) {
      this.indices.set(listing, (index = new Index(listing)));
      for (const member of this.members()) index.update(member, true, true);
    }
    return listing.unmade && this.unmade().length > 0 ? (index.proxy ??= this.proxyOf(index.map, listing)) : index.map;
  }

  add(component: Component): void {
    this.update(component, true, true);
  }

  /** Call when a component leaves, or changes in a way that a listing asks about. */
  update(component: Component, isMember = true, isNew = false): void {
    if (this.indices.size > 0) for (const index of this.indices.values()) index.update(component, isMember, isNew);
  }

  private proxyOf(map: object, listing: Listing): object {
    const make = (key?: string | symbol): void => {
      if (typeof key === "symbol") return;
      for (const wanted of listing.unmade?.(key) ?? []) for (const objects of this.unmade()) objects.make(wanted);
    };
    // A group may be there and yet not whole.
    const find = (key: string | symbol): void => {
      if (listing.group || !Object.hasOwn(map, key)) make(key);
    };
    return new Proxy(map, {
      get: (_, key) => (find(key), Reflect.get(map, key)),
      has: (_, key) => Reflect.has(map, key) || (make(key), Reflect.has(map, key)),
      getOwnPropertyDescriptor: (_, key) => (
        Object.hasOwn(map, key) || make(key),
        Reflect.getOwnPropertyDescriptor(map, key)
      ),
      ownKeys: () => (make(), Reflect.ownKeys(map)),
    });
  }
}

type Decorator = (prototype: { _catalog: Catalog }, name: string) => void;

/** Declares a read-only map that the holder's catalog keeps. */
export function listed(listing: Listing): Decorator {
  return (prototype, name) => {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: typeof prototype) {
        return this._catalog.get(listing);
      },
    });
  };
}

/** Declares a read-only list of the keys of such a map. */
export function keysOf(listing: Listing): Decorator {
  return (prototype, name) => {
    Object.defineProperty(prototype, name, {
      get(this: typeof prototype) {
        return Object.keys(this._catalog.get(listing));
      },
    });
  };
}
