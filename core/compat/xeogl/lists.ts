/** In xeogl's older releases, only the lights and clips that are in a list have an effect. */
import { Component, type ComponentConfig } from "../../component/component";
import { type Kind, expected } from "../../component/kinds";
import { type Given, check, instanceOf, property } from "../../component/property";
import { type ComponentClass, component } from "../../component/registry";
import { Light } from "../../lights/light";
import { Clip } from "../../objects/clip";
import type { Scene } from "../../scene/scene";
import { wrap } from "./patch";

export type ListName = "lights" | "clips";

const CLASSES: Record<ListName, ComponentClass> = { lights: Light, clips: Clip };

/** Those that a list has left out. They keep their properties, and a later list can take them back. */
const unlisted = new WeakSet<Component>();
/** The Lights and the Clips that a scene follows. */
const followed = { lights: new WeakMap<Scene, Component>(), clips: new WeakMap<Scene, Component>() };

function listOf(name: ListName): Kind<Component[]> {
  const member = instanceOf(() => CLASSES[name]);
  // By its name, a config makes the layer's Clip.
  const typed = (each: unknown) =>
    name === "clips" && each?.constructor === Object ? { type: "Clip", ...each } : each;
  return (value, holder) =>
    Array.isArray(value) ? value.map((each) => member(typed(each) ?? "", holder)) : expected("a list", value);
}

export function listedIn(scene: Scene, name: ListName): Component[] {
  return Object.values<Component>(scene[name]).filter((each) => !unlisted.has(each));
}

/** Takes an array, or a Lights or Clips, whose later changes then count too. */
export function setList(scene: Scene, name: ListName, given: unknown): void {
  const isHolder = given !== null && given !== undefined && !Array.isArray(given);
  const holderKind = instanceOf<Component>(() => (name === "lights" ? Lights : Clips));
  const holder = isHolder ? check(scene, name, holderKind, given) : undefined;
  const list = holder
    ? Reflect.get(holder, name)
    : isHolder
      ? undefined
      : check(scene, name, listOf(name), given ?? []);
  if (!list) return;
  if (holder) followed[name].set(scene, holder);
  else followed[name].delete(scene);
  for (const each of Object.values<Component>(scene[name])) {
    if (list.includes(each)) unlisted.delete(each);
    else unlisted.add(each);
    each._changed(name);
  }
}

export function honourLists(): void {
  for (const type of Object.values(CLASSES)) {
    // All that `_dispose` does for these is to take them out of the store.
    wrap<Component, "_changed">(type, "_changed", (self, changed, name) =>
      unlisted.has(self) ? self._dispose() : changed(name),
    );
  }
}

export abstract class List<Name extends ListName> extends Component<
  ComponentConfig & { [Key in Name]?: Given<Component>[] }
> {
  /** @internal */
  override _changed(name: string): void {
    if (followed[name as ListName]?.get(this.scene) === this) setList(this.scene, name as ListName, this);
  }
}

/** Some lights. Given to an Entity as its `lights`, they become the only ones that shine on its scene. */
@component("Lights")
export class Lights extends List<"lights"> {
  @property(listOf("lights"), Object.freeze([])) declare lights: Light[];
}

/** Some clips. Given to an Entity as its `clips`, they become the only ones that cut its scene. */
@component("Clips")
export class Clips extends List<"clips"> {
  @property(listOf("clips"), Object.freeze([])) declare clips: Clip[];
}
