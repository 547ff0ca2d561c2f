/** Further keys for the maps of scenes and models. None shows among the keys, and an ID always comes first. */
import { findType, qualifyType } from "../../component/registry";
import { mapPrototype } from "../../objects/catalog";
import { Directory } from "../../scene/directory";
import { Model } from "../../objects/model";
import type { Scene } from "../../scene/scene";
import { type ListName, honourLists, listedIn, setList } from "./lists";
import type { Options } from "./patch";

function addKeys<Holder extends object>(
  { prototype }: { prototype: object },
  name: string,
  handlerFor: (holder: Holder) => ProxyHandler<Options>,
  set?: (this: Holder, value: unknown) => void,
): void {
  const { get: read } = Object.getOwnPropertyDescriptor(prototype, name) as { get(): Options };
  const proxies = new WeakMap<Holder, Options>();
  Object.defineProperty(prototype, name, {
    get(this: Holder) {
      if (!proxies.has(this)) proxies.set(this, new Proxy(read.call(this), handlerFor(this)));
      return proxies.get(this);
    },
    set,
  });
}

/** `lights[1]`, and `lights.lights` to read and to set. */
function asList(scene: Scene, name: ListName): ProxyHandler<Options> {
  return {
    get(map, key) {
      if (typeof key === "symbol" || key in map) return Reflect.get(map, key);
      if (key === name) return listedIn(scene, name);
      return /^\d+$/.test(key) ? listedIn(scene, name)[Number(key)] : undefined;
    },
    set(_map, key, value) {
      if (key === name) setList(scene, name, value);
      return key === name;
    },
  };
}

/** `types["PhongMaterial"]` and `types["xeogl.Entity"]`. */
const byAnyName: ProxyHandler<Options> = {
  get(map, key) {
    if (typeof key === "symbol" || key in map) return Reflect.get(map, key);
    return map[findType(key)?.prototype.type ?? qualifyType(key)];
  },
};

export function addOlderMaps(): void {
  // xeogl's maps are plain objects, and pages loop over them with this.
  Object.defineProperty(mapPrototype, "hasOwnProperty", { value: Object.prototype.hasOwnProperty, writable: true });
  for (const type of [Directory, Model]) addKeys(type, "types", () => byAnyName);
  for (const name of ["lights", "clips"] as const) {
    addKeys<Scene>(
      Directory,
      name,
      (scene) => asList(scene, name),
      function (value) {
        setList(this, name, value);
      },
    );
  }
  honourLists();
}
