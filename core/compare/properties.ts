/** The differences between what two models say of a part. */
import type { IFCValue } from "../loaders/ifc/types";
import { valuesByName } from "../query/columns";
import { type PropertySet, isRecord, toJson } from "../query/property-sets";
import type { Part, Side } from "./parts";
import type { PropertyChange } from "./types";

/** Exporters round numbers to different lengths. */
const NEARLY = 1e-6;

/** What a file numbers anew at each export, and what repeats another name. */
const isPassedOver = (name: string): boolean => /^(Type\.)?GlobalId$|^Classification\./.test(name);

/** Lists whose order is only that of the file's lines. */
const UNORDERED = ["Material", "Classification"];

function isSame(a: IFCValue | undefined, b: IFCValue | undefined, depth = 0): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= NEARLY * Math.max(Math.abs(a), 1e-3);
  const areAlike = Array.isArray(a) ? Array.isArray(b) : isRecord(a) && isRecord(b);
  if (!areAlike || depth > 8) return toJson(a) === toJson(b);
  const [ours, theirs] = [a, b] as Record<string, IFCValue>[];
  const names = Object.keys(ours);
  return (
    names.length === Object.keys(theirs).length && names.every((name) => isSame(ours[name], theirs[name], depth + 1))
  );
}

const inOrder = (values: IFCValue[]): IFCValue[] => values.toSorted((a, b) => (toJson(a) < toJson(b) ? -1 : 1));

/** All that is compared of a part, by name. */
export function describe(
  { storeys }: Side,
  { row, object }: Part,
  sets: readonly PropertySet[],
): Map<string, IFCValue> {
  const values = valuesByName(sets);
  for (const name of UNORDERED) {
    const list = values.get(name);
    if (Array.isArray(list)) values.set(name, inOrder(list));
  }
  if (!values.has("Name")) values.set("Name", object.name);
  if (object.entityType) values.set("Class", object.entityType);
  if (object.entityType !== "IfcBuildingStorey") values.set("Storey", storeys(row));
  return values;
}

/** Of two properties or sets with one name, the later in the file is "Name (2)". */
const stemOf = (name: string): string => name.replace(/ \(\d+\)(?=\.|$)/g, "");

export function compareProperties(before: Map<string, IFCValue>, after: Map<string, IFCValue>): PropertyChange[] {
  const changes: PropertyChange[] = [];
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const change = { name, before: before.get(name) ?? null, after: after.get(name) ?? null };
    if (!isSame(change.before, change.after) && !isPassedOver(name)) changes.push(change);
  }
  const byStem = new Map<string, PropertyChange[]>();
  for (const change of changes)
    if (!byStem.get(stemOf(change.name))?.push(change)) byStem.set(stemOf(change.name), [change]);
  const haveOnlySwapped = (namesakes: PropertyChange[]): boolean =>
    isSame(inOrder(namesakes.map((each) => each.before)), inOrder(namesakes.map((each) => each.after)));
  return [...byStem.values()].filter((namesakes) => !haveOnlySwapped(namesakes)).flat();
}
