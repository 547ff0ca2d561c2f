import type { Component } from "../component/component";
import type { Store } from "../store/store";
import type { Settings } from "../store/types";

export type Surroundings = Partial<Pick<Settings, "lightMap" | "reflectionMap">>;

const offers = new WeakMap<Store, Map<Component, Surroundings>>();

/**
 * Says which maps a component would light its scene with, or null when it has gone. A scene has one map of each kind:
 * that of the newest component to offer one.
 */
export function offerSurroundings(component: Component, maps: Surroundings | null): void {
  const { store } = component.scene;
  const standing = offers.get(store) ?? new Map<Component, Surroundings>();
  offers.set(store, standing);
  if (maps) standing.set(component, maps);
  else standing.delete(component);
  Object.assign(store.settings, { lightMap: null, reflectionMap: null }, ...standing.values());
  store.changed();
}
