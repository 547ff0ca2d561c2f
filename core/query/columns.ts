/** Reads properties across all of an inventory's rows, or all the properties of a few. */
import type { IFCValue } from "../loaders/ifc/types";
import type { Inventory } from "./inventory";
import { type Pace, eachRow } from "./pace";
import { type Meaning, interpret, namesOf, prevailing } from "./property-names";
import type { Field, PropertySet } from "./property-sets";

/** Null where a row has no value. */
export type Column = (row: number) => IFCValue;

/** The name of the storey that each row lies in, or is. Undefined if there is no storey. */
async function storeyColumn({ rows }: Inventory, pace: Pace): Promise<Column | undefined> {
  const storeys = new Int32Array(rows.count);
  const names = new Map<number, string | null>();
  await eachRow(rows.count, pace, (row) => {
    const isStorey = rows.entityType.at(row) === "IfcBuildingStorey";
    if (isStorey) names.set(row, rows.name.at(row));
    storeys[row] = isStorey ? row : (storeys[rows.parents[row]] ?? -1);
  });
  return names.size > 0 ? (row) => names.get(storeys[row]) ?? null : undefined;
}

function classColumn({ rows: { count, entityType } }: Inventory): Column | undefined {
  for (let row = 0; row < count; row++) if (entityType.at(row)) return (at) => entityType.at(at);
  return undefined;
}

export async function readColumn(inventory: Inventory, name: string, pace: Pace): Promise<Column> {
  // Where the tree has these, the properties need not be read at all.
  if (name === "Storey" || name === "Class") {
    const column = name === "Storey" ? await storeyColumn(inventory, pace) : classColumn(inventory);
    if (column) return column;
  }
  const { rows } = inventory;
  const values = new Array<IFCValue>(rows.count).fill(null);
  const ranks = new Uint8Array(rows.count);
  const readerOf = (field: Field) => {
    const meaning = interpret(name, field);
    if (!meaning) return undefined;
    return (stored: IFCValue): [IFCValue, Meaning] | undefined => {
      const value = meaning.pick(stored) ?? null;
      return value === null ? undefined : [value, meaning];
    };
  };
  const visit = (row: number, [value, meaning]: [IFCValue, Meaning]): void => {
    values[row] = prevailing(values[row], ranks[row], value, meaning);
    ranks[row] = Math.max(ranks[row], meaning.rank);
  };
  await inventory.scan({ readerOf, visit }, pace);
  const fallback = name === "Name" ? rows.name : name === "GlobalId" ? rows.guid : undefined;
  return (row) => values[row] ?? fallback?.at(row) ?? null;
}

/** The values that some sets hold, by the names that queries use. Those that are unset are left out. */
export function valuesByName(sets: readonly PropertySet[]): Map<string, IFCValue> {
  const values = new Map<string, IFCValue>();
  const ranks = new Map<string, number>();
  for (const { kind, set, ofType, values: own } of sets) {
    for (const [field, value] of Object.entries(own)) {
      if (value === null || value === undefined) continue;
      for (const [name, meaning] of namesOf({ kind, set, ofType, name: field })) {
        const rank = ranks.get(name) ?? 0;
        values.set(name, prevailing(values.get(name) ?? null, rank, value, meaning));
        ranks.set(name, Math.max(rank, meaning.rank));
      }
    }
  }
  return values;
}
