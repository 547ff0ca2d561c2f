/** Which keys a class takes in its config, so that a misspelt one is not ignored in silence. */
import type { Component } from "./component";
import { type ComponentClass, isLibraryClass } from "./registry";

/** Keys of the stored format, which no person is looking for. */
const STORED_KEYS = ["type", "version", "owner", "after", "components", "isDefault"];

const listed = new WeakMap<object, readonly string[]>();
/** For each class, the keys that need no warning: its options, and those that have had one. */
const quietKeys = new WeakMap<object, Set<string>>();

/** The xeogl layer turns the warnings off: its pages give options of several releases, and of their own. */
export const unknownOptions = { warn: true };

/**
 * Declares the config keys that a class reads in `init`. Those of its bases, and the names of its settable properties,
 * are known already. A class that lacks `@component` is not checked, and so neither is an application's subclass.
 */
export function configKeys(...names: string[]): (target: ComponentClass) => void {
  return (target) => void listed.set(target.prototype, names);
}

/** The keys that a class takes, given its prototype. Its own come before those of its bases. */
export function optionsOf(prototype: object): string[] {
  if (prototype === Object.prototype) return ["id", ...STORED_KEYS];
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  const settable = members.filter(([name, { set }]) => set && !name.startsWith("_")).map(([name]) => name);
  return [...(listed.get(prototype) ?? []), ...settable, ...optionsOf(Object.getPrototypeOf(prototype))];
}

/** Warns of each key that the component's class does not take, the first time that the class is given it. */
export function checkOptions(component: Component, cfg: object): void {
  const prototype: object = Object.getPrototypeOf(component);
  if (!unknownOptions.warn || !isLibraryClass(prototype)) return;
  let quiet = quietKeys.get(prototype);
  if (!quiet) quietKeys.set(prototype, (quiet = new Set(optionsOf(prototype))));
  for (const key in cfg) {
    if (quiet.has(key) || Reflect.get(cfg, key) === undefined) continue;
    quiet.add(key);
    const names = optionsOf(prototype).filter((name) => !STORED_KEYS.includes(name));
    component.warn(`unknown option "${key}" is ignored; the nearest is "${nearest(key, names)}"`);
  }
}

/** The first of the names that are most like the key. */
function nearest(key: string, names: string[]): string {
  return names.reduce((best, name) => (similarity(key, name) > similarity(key, best) ? name : best));
}

/**
 * The Dice coefficient of two words' letters and letter pairs, with a bonus for a common prefix as in Jaro-Winkler.
 * Unlike an edit distance, it finds "dir" for "direction" as well as "position" for "postion".
 */
function similarity(key: string, name: string): number {
  const [given, known] = [gramsOf(key), gramsOf(name)];
  const shared = [...given].filter((gram) => known.has(gram)).length;
  let prefix = 0;
  while (prefix < key.length && key[prefix] === name[prefix]) prefix++;
  return (2 * shared) / (given.size + known.size) + prefix / 10;
}

function gramsOf(word: string): Set<string> {
  const letters = [...word.toLowerCase()];
  return new Set([...letters, ...letters.map((letter, i) => (letters[i - 1] ?? "^") + letter)]);
}
