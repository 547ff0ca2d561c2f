/** How tools take part in a saved view. They lie in a higher layer, and a page that has none does not fetch them. */
import type { Component } from "../component/component";
import type { Kind } from "../component/kinds";
import { findType } from "../component/registry";
import type { SceneObject } from "../objects/scene-object";
import type { Scene } from "../scene/scene";
import { count, listOf, optional, record, words } from "./json-kinds";
import { hasOwnId } from "./saved-objects";

/** A tool's class has one as `_viewPart`. */
export interface ToolPart<Saved> {
  kind: Kind<Saved>;
  save(scene: Scene): Saved[];
  restore(scene: Scene, saved: Saved[]): void;
}

/** An object, in a form that finds it again in another session. */
export interface SavedObjectPath {
  /** The name of the root model that it lies in, "" if that has none. Left out if it lies in none. */
  model?: string;
  /** Without its model's prefix. Left out where the scene made it up. */
  id?: string;
  name?: string;
  /** Its root's index among those that are models, or that are not, and then an index into `children` for each level. */
  path: number[];
}

export const savedObjectPath = record<SavedObjectPath>({
  model: optional(words),
  id: optional(words),
  name: optional(words),
  path: listOf(count),
});

/** Apart from `scene.types`, which lists every part of a large model too. */
const tools = new WeakMap<Scene, Set<Component>>();

export function enlist(tool: Component): void {
  const all = tools.get(tool.scene) ?? new Set();
  tools.set(tool.scene, all.add(tool));
  tool.on("destroyed", () => all.delete(tool));
}

/** Those that have enlisted, oldest first. */
export function toolsOf<T extends Component>(scene: Scene, type: `xeogl.${string}`): T[] {
  const kind = findType(type);
  return [...(tools.get(scene) ?? [])].filter((tool) => kind && tool instanceof kind) as T[];
}

export function ownIdOf(component: Component): { id?: string } {
  return hasOwnId(component) ? { id: component.id } : {};
}

/** Gives each saved tool a live one: that of its ID, or else the next that has none. The rest are `spare`. */
export function pairUp<T extends Component>(
  live: T[],
  saved: { id?: string }[],
): { kept: (T | undefined)[]; spare: T[] } {
  const unnamed = live.filter((tool) => !hasOwnId(tool));
  const kept = saved.map(({ id }) => (id === undefined ? unnamed.shift() : live.find((tool) => tool.id === id)));
  return { kept, spare: live.filter((tool) => !kept.includes(tool)) };
}

function rootsOf(scene: Scene, areModels: boolean): SceneObject[] {
  return Object.values(scene.rootObjects).filter((root) => Boolean(root._asModel) === areModels);
}

export function pathOf(object: SceneObject): SavedObjectPath {
  const path: number[] = [];
  let root = object;
  for (; root.parent; root = root.parent) path.unshift(root.parent.children.indexOf(root));
  const isModel = Boolean(root._asModel);
  return {
    ...(isModel && { model: root.name ?? "" }),
    ...(object.id.startsWith(`${root.id}#`) ? { id: object.id.slice(root.id.length) } : ownIdOf(object)),
    // A model's name is that of its file, which may change.
    ...(object.name && !object._asModel && { name: object.name }),
    path: [rootsOf(object.scene, isModel).indexOf(root), ...path],
  };
}

/** The objects that a path may mean, likeliest first. Files get renamed, and opened in another order. */
export function objectsAt(scene: Scene, { model, id, name, path: [index, ...steps] }: SavedObjectPath): SceneObject[] {
  const all = rootsOf(scene, model !== undefined);
  const rank = (root: SceneObject): number => ((root.name ?? "") === model ? 2 : 0) + (root === all[index] ? 1 : 0);
  const roots = all.filter((root) => model !== undefined || rank(root) > 0).sort((a, b) => rank(b) - rank(a));
  const byId = id === undefined ? [] : id.startsWith("#") ? roots.map((root) => root.id + id) : [id];
  const byPlace = roots.map((root) => steps.reduce<SceneObject | undefined>((at, step) => at?.children[step], root));
  return [
    ...byId.map((each) => scene._find(each)).filter((found): found is SceneObject => found?.isType("Object") === true),
    ...byPlace.filter(
      (found): found is SceneObject =>
        found !== undefined && (found._asModel !== null || (found.name || undefined) === name),
    ),
  ];
}
