/** What the name of a property means: which fields it reads, and which of them wins. */
import type { IFCValue } from "../loaders/ifc/types";
import { type Field, isRecord } from "./property-sets";

/** Names that need no property: every object has them from its place in the tree. */
export const BUILT_IN = ["Name", "Class", "GlobalId", "Storey"];

/** Names that never stand for a property of the same name in some set. */
const RESERVED = new Set([...BUILT_IN, "Material", "Classification"]);

/** A way in which a field answers to a name. */
export interface Meaning {
  /** Of several, the highest counts. It is above 0. */
  rank: number;
  /** Whether the values of equal rank make a list. */
  isList?: boolean;
}

/** An object's own values override its type's. */
const rankOf = ({ ofType }: Field, base: number): number => (ofType ? base : base + 1);

/** The names that `getPropertyNames` lists for a field, the fullest first. */
export function namesOf(field: Field): [string, Meaning][] {
  const { kind, set, ofType, name } = field;
  if (name === null) return [];
  switch (kind) {
    case "properties":
    case "quantities":
      return [[`${set}.${name}`, { rank: rankOf(field, 8) }]];
    case "attributes": {
      if (!ofType) return [[name, { rank: 7 }]];
      const inherited: [string, Meaning][] = name === "PredefinedType" ? [[name, { rank: 6 }]] : [];
      return [[`Type.${name}`, { rank: 6 }], ...inherited];
    }
    case "material":
      return [["Material", { rank: rankOf(field, 4), isList: true }]];
    case "classification": {
      // An object's classifications already hold its type's.
      if (ofType || (name !== "identification" && name !== "name")) return [];
      const meaning = { rank: name === "name" ? 4 : 5, isList: true };
      const names = set === null ? ["Classification"] : [`Classification.${set}`, "Classification"];
      return names.map((each) => [each, meaning]);
    }
    default:
      return [];
  }
}

/** Follows a path such as "Finish.Paint" into a complex value. */
function descend(value: IFCValue, path: string): IFCValue {
  if (!isRecord(value)) return null;
  if (Object.hasOwn(value, path)) return value[path];
  const step = Object.keys(value).find((name) => path.startsWith(`${name}.`));
  return step === undefined ? null : descend(value[step], path.slice(step.length + 1));
}

/** Whether a field answers to a name, and how to take the answer from its value. */
export function interpret(name: string, field: Field): (Meaning & { pick(value: IFCValue): IFCValue }) | undefined {
  for (const [known, meaning] of namesOf(field)) {
    if (known === name) return { ...meaning, pick: (value) => value };
    if (!meaning.isList && name.startsWith(`${known}.`)) {
      return { ...meaning, pick: (value) => descend(value, name.slice(known.length + 1)) };
    }
  }
  const isInSet = field.kind === "properties" || field.kind === "quantities";
  if (isInSet && field.name === name && !RESERVED.has(name)) return { rank: rankOf(field, 1), pick: (value) => value };
  return undefined;
}

/** What a name stands for, once one more value has been met. */
export function prevailing(known: IFCValue, knownRank: number, value: IFCValue, { rank, isList }: Meaning): IFCValue {
  if (rank > knownRank) return isList ? [value] : value;
  return rank === knownRank && isList && Array.isArray(known) && !known.includes(value) ? [...known, value] : known;
}
