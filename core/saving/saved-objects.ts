/** The part of a saved view that holds the state of objects. It lists only those that differ from their parents. */
import { type Kind, fraction, vec3 } from "../component/kinds";
import { DEFAULT_STATES, STATE, type StateName } from "../store/states";
import { count, flag, listOf, optional, record, words } from "./json-kinds";
import type { Scene } from "../scene/scene";
import { SceneObject } from "../objects/scene-object";
import type { Switches } from "../objects/switches";
import { NO_TINT, changeTo, tintDifference } from "../objects/tint";
import type { Stateful } from "../objects/unmade";

/** What is left out has its default. */
export interface SavedState extends Partial<Switches> {
  color?: number[];
  colorize?: number[];
  opacity?: number;
}

/** The objects of one model, or all those that lie in none. */
export interface SavedObjects {
  model?: { id?: string; name?: string };
  /** How many have no ID of their own, and a checksum of their names. They are known by their place in the tree. */
  unnamed: number;
  checksum: number;
  /** That of the topmost objects, unless they are listed. */
  state: SavedState;
  /** Each of `places` counts on from the one before. */
  exceptions: { state: SavedState; ids: string[]; places: number[] }[];
}

/** The objects that one SavedObjects is about, parents first, and what each is known by. */
interface Scope {
  model: SceneObject | null;
  keys: Map<Stateful, string | number>;
  unnamed: Stateful[];
}

const SWITCHES = Object.keys(STATE) as StateName[];
const isOn = (object: Stateful, name: StateName): boolean => (object._states & STATE[name]) !== 0;
const isOnByDefault = (name: StateName): boolean => (DEFAULT_STATES & STATE[name]) !== 0;

const savedState = record<SavedState>({
  ...(Object.fromEntries(SWITCHES.map((name) => [name, optional(flag)])) as Record<StateName, Kind<unknown>>),
  color: optional(vec3),
  colorize: optional(vec3),
  opacity: optional(fraction),
});

export const savedObjects = record<SavedObjects>({
  model: optional(record({ id: optional(words), name: optional(words) })),
  unnamed: count,
  checksum: count,
  state: savedState,
  exceptions: listOf(record({ state: savedState, ids: listOf(words), places: listOf(count) })),
});

/** An ID that the scene made up is another one the next time. */
export function hasOwnId({ id }: { id: string }): boolean {
  return !id.startsWith("__");
}

function scopeOf(model: SceneObject | null, roots: SceneObject[]): Scope {
  const scope: Scope = { model, keys: new Map(), unnamed: [] };
  const add = (object: Stateful): void => {
    // The readers of IFC, OBJ and STL put the model's ID before the name that a part has in its file.
    if (model && object.id.startsWith(`${model.id}#`)) scope.keys.set(object, object.id.slice(model.id.length));
    else scope.keys.set(object, object !== model && hasOwnId(object) ? object.id : scope.unnamed.push(object) - 1);
  };
  for (const root of roots) {
    const objects: Stateful[] = [root];
    for (const object of objects) {
      add(object);
      if (object.numChildren > 0) for (const child of object._statefulChildren()) objects.push(child);
    }
  }
  return scope;
}

function scopesOf(scene: Scene): Scope[] {
  const roots = Object.values(scene.rootObjects);
  // The meshes that a tool draws itself with are that tool's affair.
  const isContent = (root: SceneObject): boolean =>
    hasOwnId(root) || !root._owner || root._owner instanceof SceneObject;
  const loose = roots.filter((root) => !root._asModel && isContent(root));
  const models = roots.filter((root) => root._asModel).map((model) => scopeOf(model, [model]));
  return loose.length > 0 ? [...models, scopeOf(null, loose)] : models;
}

/** FNV-1a over the names of the first `length` unnamed objects. The model's own is left out: files get renamed. */
function checksumOf({ model, unnamed }: Scope, length: number): number {
  let hash = 0x811c9dc5;
  for (const object of unnamed.slice(0, length)) {
    const name = `${object === model ? "" : (object.name ?? "")}/`;
    for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  }
  return hash >>> 0;
}

function stateOf(object: Stateful): SavedState {
  const state: SavedState = {};
  for (const name of SWITCHES) if (isOn(object, name) !== isOnByDefault(name)) state[name] = isOn(object, name);
  Object.assign(state, structuredClone(tintDifference(object._tint, NO_TINT)));
  return state;
}

function applyState(object: Stateful, state: SavedState): void {
  for (const name of SWITCHES) {
    const value = state[name] ?? isOnByDefault(name);
    if (isOn(object, name) !== value) object._setState(name, value);
  }
  const { color = null, colorize = NO_TINT.colorize, opacity = 1 } = state;
  const change = changeTo({ color, colorize, opacity });
  if (change(object._tint) !== object._tint) object._setTint(change);
}

const signatureOf = ({ _states, _tint }: Stateful): string =>
  `${_states} ${_tint.color} ${_tint.colorize} ${_tint.opacity}`;

/** One of the topmost objects, in the state that most of those have. */
function typicalRoot({ keys }: Scope): Stateful {
  const counts = new Map<string, number>();
  let [[typical], most] = [keys.keys(), 0];
  for (const object of keys.keys()) {
    if (object.parent) continue;
    const signature = signatureOf(object);
    const seen = (counts.get(signature) ?? 0) + 1;
    counts.set(signature, seen);
    if (seen > most) [typical, most] = [object, seen];
  }
  return typical;
}

export function saveObjects(scene: Scene): SavedObjects[] {
  return scopesOf(scene).map((scope) => {
    const { model, keys, unnamed } = scope;
    const typical = typicalRoot(scope);
    const exceptions = new Map<string, SavedObjects["exceptions"][number]>();
    for (const [object, key] of keys) {
      const above = object.parent ?? typical;
      if (object._states === above._states && object._tint === above._tint) continue;
      const signature = signatureOf(object);
      if (signature === signatureOf(above)) continue;
      const exception = exceptions.get(signature) ?? { state: stateOf(object), ids: [], places: [] };
      exceptions.set(signature, exception);
      if (typeof key === "string") exception.ids.push(key);
      else exception.places.push(key);
    }
    for (const { places } of exceptions.values())
      for (let i = places.length - 1; i > 0; i--) places[i] -= places[i - 1];
    return {
      ...(model && { model: { ...(hasOwnId(model) && { id: model.id }), ...(model.name && { name: model.name }) } }),
      unnamed: unnamed.length,
      checksum: checksumOf(scope, unnamed.length),
      state: stateOf(typical),
      exceptions: [...exceptions.values()],
    };
  });
}

/** Whether places mean the objects that they meant. More may have been added at the end. */
function hasSamePlaces(scope: Scope, { unnamed, checksum }: SavedObjects): boolean {
  return scope.unnamed.length >= unnamed && checksumOf(scope, unnamed) === checksum;
}

function restoreScope(scene: Scene, scope: Scope, saved: SavedObjects): void {
  const listed = new Map<string | number, SavedState>();
  for (const { state, ids, places } of saved.exceptions) {
    let place = 0;
    for (const id of ids) listed.set(id, state);
    for (const step of places) listed.set((place += step), state);
  }
  const trustsPlaces = hasSamePlaces(scope, saved);
  if (!trustsPlaces && saved.exceptions.some(({ places }) => places.length > 0)) {
    const where = scope.model ? `"${scope.model.name ?? scope.model.id}"` : "the scene";
    scene.warn(`The objects of ${where} have changed since the view was saved: only those with IDs are restored`);
  }
  const states = new Map<Stateful | null, SavedState>([[null, saved.state]]);
  for (const [object, key] of scope.keys) {
    const own = trustsPlaces || typeof key === "string" ? listed.get(key) : undefined;
    const state = own ?? states.get(object.parent) ?? saved.state;
    if (object.numChildren > 0) states.set(object, state);
    applyState(object, state);
  }
}

/** How a saved model is recognised, surest first. */
const MATCHES: ((scope: Scope, saved: SavedObjects) => boolean)[] = [
  ({ model }, saved) => model?.id === saved.model?.id,
  ({ model }, saved) => (model?.name ?? undefined) === saved.model?.name,
  (scope, saved) => saved.unnamed > 1 && hasSamePlaces(scope, saved),
];

/** Pairs each of the saved with the objects that it is about, if the scene has them. */
function match(scene: Scene, all: SavedObjects[]): Map<SavedObjects, Scope> {
  const free = new Set(scopesOf(scene));
  const pairs = new Map<SavedObjects, Scope>();
  for (const matches of MATCHES) {
    for (const saved of all.filter((each) => !pairs.has(each))) {
      const scope = [...free].find((each) => !each.model === !saved.model && matches(each, saved));
      if (!scope) continue;
      free.delete(scope);
      pairs.set(saved, scope);
    }
  }
  return pairs;
}

function namesOfMissing(all: SavedObjects[], pairs: Map<SavedObjects, Scope>): string[] {
  return all.flatMap((saved) => (saved.model && !pairs.has(saved) ? (saved.model.name ?? saved.model.id ?? "") : []));
}

/** The names of the saved models that are not in the scene. */
export function missingModels(scene: Scene, all: SavedObjects[]): string[] {
  return namesOfMissing(all, match(scene, all));
}

export function restoreObjects(scene: Scene, all: SavedObjects[]): void {
  const pairs = match(scene, all);
  for (const [saved, scope] of pairs) restoreScope(scene, scope, saved);
  for (const name of namesOfMissing(all, pairs))
    scene.warn(`The view is of a model that is not in the scene: "${name}"`);
}
