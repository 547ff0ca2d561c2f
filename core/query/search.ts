/** Finds the rows that have a class, or that hold some words. */
import type { IFCValue } from "../loaders/ifc/types";
import { readColumn } from "./columns";
import type { Inventory } from "./inventory";
import { type Pace, eachRow } from "./pace";
import { namesOf } from "./property-names";
import type { Field } from "./property-sets";
import type { Reader } from "./sources";

/** IFC 4x3 renamed this class, and one name should serve for every edition. */
const foldClass = (name: IFCValue): string =>
  String(name)
    .toLowerCase()
    .replace(/^ifcbuiltelement$/, "ifcbuildingelement");

/** 1 for each row that is of one of some classes, or of a subclass. */
export async function findClasses(inventory: Inventory, classes: readonly string[], pace: Pace): Promise<Uint8Array> {
  const { count, entityType } = inventory.rows;
  const wanted = new Set(classes.map(foldClass));
  const verdicts = new Map<IFCValue, boolean>([[null, false]]);
  const isWanted = (name: IFCValue): boolean => {
    if (!verdicts.has(name)) verdicts.set(name, wanted.has(foldClass(name)));
    return verdicts.get(name) as boolean;
  };
  const found = new Uint8Array(count);
  await eachRow(count, pace, (row) => (found[row] = Number(isWanted(entityType.at(row)))));
  const namesClass = ({ kind, ofType, name }: Field): boolean => kind === "class" && !ofType && name !== "container";
  const read = (value: IFCValue): true | undefined =>
    (Array.isArray(value) ? value.some(isWanted) : isWanted(value)) || undefined;
  const readerOf = (field: Field) => (namesClass(field) ? read : undefined);
  await inventory.scan({ readerOf, visit: (row) => (found[row] = 1) }, pace, "classes");
  return found;
}

/** Without case or accents, so that "kuche" finds "Küche". */
function fold(text: string): string {
  const lower = text.toLowerCase();
  return /[^\0-\x7f]/.test(lower) ? lower.normalize("NFKD").replace(/[\u0300-\u036f]/g, "") : lower;
}

/** A word, and what it may be the plural of. */
function formsOf(word: string): string[] {
  if (word.length < 4 || !word.endsWith("s")) return [word];
  return [word, word.slice(0, -1), word.replace(/ies$/, "y").replace(/(s|x|ch|sh)es$/, "$1")];
}

/** "IfcCurtainWall" has "curtain" and "wall". */
const wordsOfClass = (name: string): string[] =>
  name
    .replace(/^Ifc/, "")
    .split(/(?<=[a-z])(?=[A-Z])/)
    .map(fold);

/** What people call the classes whose names they would not guess. */
const SYNONYMS = new Map([
  ["room", "space"],
  ["furniture", "furnishing"],
  ["story", "storey"],
]);

/** Each word is a bit of a mask. */
const MOST_WORDS = 30;

/** Text that no person would search for, and in which short words turn up by chance. */
const isOpaque = ({ kind, name, ofType }: Field): boolean =>
  kind === "class" || name === "GlobalId" || (kind === "classification" && (ofType || name === "location"));

/** Gives the bits of the words that a value holds. */
type Masker = (value: IFCValue) => number;

/** Adds to each row's mask the words in its properties, but not those in a value of its type that it overrides. */
async function maskProperties(
  inventory: Inventory,
  masks: Int32Array,
  maskerOf: (field: Field) => Masker | undefined,
  pace: Pace,
): Promise<void> {
  const ownNames = new Set<string | undefined>();
  const contested = new Map<string, Masker>();
  const readerOf = (field: Field): Reader<number> | undefined => {
    const masker = maskerOf(field);
    const name = namesOf(field)[0]?.[0];
    if (name && !field.ofType) ownNames.add(name);
    if (!masker) return undefined;
    return (value) => {
      const mask = masker(value);
      if (!mask || !field.ofType || !ownNames.has(name)) return mask || undefined;
      contested.set(name, masker);
      return undefined;
    };
  };
  await inventory.scan({ readerOf, visit: (row, mask) => (masks[row] |= mask) }, pace);
  for (const [name, masker] of contested) {
    const column = await readColumn(inventory, name, pace);
    await eachRow(masks.length, pace, (row) => (masks[row] |= masker(column(row))));
  }
}

/**
 * 1 for each row that holds every word of a text: in its name or class, in the value of a property, or in the name of
 * one that is true. A word that names a class of the model, such as "doors", is not looked for in properties.
 */
export async function findText(inventory: Inventory, text: string, pace: Pace): Promise<Uint8Array> {
  const { count, name, guid, entityType } = inventory.rows;
  const given = text.split(/\s+/).filter(Boolean).slice(0, MOST_WORDS);
  const words = given.map((word) => formsOf(fold(word)));
  const maskWhere = (test: (forms: string[]) => boolean): number =>
    words.reduce((mask, forms, bit) => (test(forms) ? mask | (1 << bit) : mask), 0);
  const maskOf = (value: string): number => {
    const folded = fold(value);
    return maskWhere((forms) => forms.some((form) => folded.includes(form)));
  };

  let classWords = 0;
  const classMasks = new Map<string | null, number>([[null, 0]]);
  const maskOfClass = (type: string | null): number => {
    if (type !== null && !classMasks.has(type)) {
      const own = [fold(type), ...wordsOfClass(type)];
      const named = maskWhere((forms) =>
        forms.some((form) => own.includes(form) || own.includes(SYNONYMS.get(form) as string)),
      );
      classWords |= named;
      classMasks.set(type, named | maskOf(type));
    }
    return classMasks.get(type) as number;
  };
  const masks = new Int32Array(count);
  const mayHoldGuid = given.some((word) => word.length >= 16);
  await eachRow(count, pace, (row) => {
    masks[row] = maskOf(name.at(row) ?? "") | maskOfClass(entityType.at(row));
    // A whole GUID only.
    const bit = mayHoldGuid ? given.indexOf(guid.at(row) as string) : -1;
    if (bit >= 0) masks[row] |= 1 << bit;
  });

  const all = 2 ** words.length - 1;
  const maskerOf = (field: Field): Masker | undefined => {
    if (field.name === null || isOpaque(field)) return undefined;
    const sought = field.name === "LongName" ? all : all & ~classWords;
    const ifTrue = maskOf(field.name);
    const maskOfValue = (value: IFCValue, depth: number): number => {
      if (typeof value === "string") return maskOf(value);
      if (typeof value !== "object" || value === null || depth > 3) return value === true ? ifTrue : 0;
      return Object.values(value).reduce<number>((mask, item) => mask | maskOfValue(item, depth + 1), 0);
    };
    return sought ? (value) => maskOfValue(value, 0) & sought : undefined;
  };
  if (all) await maskProperties(inventory, masks, maskerOf, pace);
  return new Uint8Array(count).map((_, row) => Number(masks[row] === all));
}
