import type { IFCValue } from "../../loaders/ifc/types";
import type { SceneObject } from "../../objects/scene-object";
import { Inventory } from "../inventory";
import { type Pace, eachRow, pacer } from "../pace";
import { type PropertyTable, PropertyTableBuilder, labelKey } from "../property-table";
import { lowerBound } from "../sources";
import { LINKS_FILE, NAMES_FILE, VALUES_FILE, withoutIdentity } from "./tables";
import { type Column, writeTable } from "./write-table";

/** The rows of a row group, which is what a reader fetches and decodes at a time. */
const VALUES_GROUP = 16_384;
const LINKS_GROUP = 65_536;

/** How many objects' properties are read at a time. */
const BATCH = 8192;

/** Numbers the sets again, so that those of one name lie together: a query then reads few row groups. */
function clusterSets({ fields, entries }: PropertyTable): { numbers: Int32Array; order: Int32Array } {
  const labels = fields.map(labelKey);
  const families = new Map<string, number[]>();
  const count = entries.sets[entries.sets.length - 1] + 1;
  const starts = Int32Array.from({ length: count + 1 }, (_, set) => lowerBound(entries.sets, set));
  for (let set = 0; set < count; set++) {
    const label = labels[entries.fields[starts[set]]];
    if (!families.get(label)?.push(set)) families.set(label, [set]);
  }
  const numbers = new Int32Array(count);
  const order = new Int32Array(entries.sets.length);
  let [number, row] = [0, 0];
  for (const label of [...families.keys()].sort()) {
    for (const set of families.get(label) as number[]) {
      numbers[set] = number++;
      for (let entry = starts[set]; entry < starts[set + 1]; entry++) order[row++] = entry;
    }
  }
  return { numbers, order };
}

/** UTF-8 cannot hold half of a surrogate pair, and readers drop a leading byte order mark. JSON keeps both. */
const isText = (value: IFCValue): boolean => typeof value === "string" && !/^\ufeff|\p{Surrogate}/u.test(value);
const needsJson = (value: IFCValue): boolean =>
  typeof value === "string" ? !isText(value) : typeof value === "object";

async function writeTables(table: PropertyTable, pace: Pace): Promise<Record<string, Uint8Array>> {
  const { fields, links, entries } = table;
  if (fields.length === 0) return {};
  const { numbers, order } = clusterSets(table);

  const sortedBy = { type: "INT32", encoding: "DELTA_BINARY_PACKED", statistics: true } as const;
  const linkColumns: Column[] = [
    { name: "object_row", ...sortedBy, at: (row) => links.records[row] },
    { name: "set_id", type: "INT32", encoding: "PLAIN", at: (row) => numbers[links.sets[row]] },
  ];
  const valueIf = (test: (value: IFCValue) => boolean) => (row: number) => {
    const value = entries.dictionary[entries.values[order[row]]];
    return test(value) ? value : null;
  };
  const complexAt = valueIf(needsJson);
  const jsonAt = (row: number): string | null => (complexAt(row) === null ? null : JSON.stringify(complexAt(row)));
  const valueColumns: Column[] = [
    { name: "set_id", ...sortedBy, at: (row) => numbers[entries.sets[order[row]]] },
    { name: "property_id", type: "INT32", encoding: "PLAIN", at: (row) => entries.fields[order[row]] },
    { name: "text", type: "STRING", nullable: true, at: valueIf(isText) },
    { name: "number", type: "DOUBLE", nullable: true, at: valueIf((value) => typeof value === "number") },
    { name: "boolean", type: "BOOLEAN", nullable: true, at: valueIf((value) => typeof value === "boolean") },
    { name: "json", type: "STRING", nullable: true, at: jsonAt },
  ];
  const nameColumns: Column[] = [
    { name: "property_id", ...sortedBy, at: (row) => row },
    { name: "kind", type: "STRING", at: (row) => fields[row].kind },
    { name: "set_name", type: "STRING", nullable: true, at: (row) => fields[row].set },
    { name: "name", type: "STRING", nullable: true, at: (row) => fields[row].name },
    { name: "of_type", type: "BOOLEAN", at: (row) => fields[row].ofType },
    { name: "first_set", type: "INT32", at: (row) => numbers[fields[row].firstSet] },
    { name: "last_set", type: "INT32", at: (row) => numbers[fields[row].lastSet] },
  ];
  return {
    [LINKS_FILE]: await writeTable(linkColumns, links.sets.length, LINKS_GROUP, pace),
    [VALUES_FILE]: await writeTable(valueColumns, order.length, VALUES_GROUP, pace),
    [NAMES_FILE]: await writeTable(nameColumns, fields.length, LINKS_GROUP, pace),
  };
}

/** Gathers the properties of one source after another, and writes them as the Parquet tables of a converted model. */
export class PropertyWriter {
  private readonly builder = new PropertyTableBuilder();

  /**
   * Once it resolves, the objects may be destroyed.
   *
   * @param objects Those of the rows of objects.parquet from `firstRow` on, which must rise from call to call.
   */
  async add(objects: readonly SceneObject[], firstRow: number, signal?: AbortSignal): Promise<void> {
    const pace = pacer(signal);
    const inventory = Inventory.ofObjects(objects);
    for (let start = 0; start < objects.length; start += BATCH) {
      const rows = objects.slice(start, start + BATCH).map((_, index) => start + index);
      const sets = await inventory.read(rows, pace);
      await eachRow(rows.length, pace, (index) => {
        const { guid, name } = objects[rows[index]];
        this.builder.add(firstRow + rows[index], withoutIdentity(sets[index], { GlobalId: guid, Name: name }));
      });
    }
  }

  /** The tables by the names of their files. There are none if no object has properties. */
  finish(signal?: AbortSignal): Promise<Record<string, Uint8Array>> {
    return writeTables(this.builder.finish(), pacer(signal));
  }
}
