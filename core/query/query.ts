/** The code behind a Model's `query`, `list`, `groupBy`, `getPropertyNames` and `getProperties`. */
import { describeValue } from "../component/kinds";
import type { IFCProperties, IFCValue } from "../loaders/ifc/types";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import { readColumn } from "./columns";
import { toTest } from "./conditions";
import { isConverted, whenListed } from "./converted-model";
import { Inventory } from "./inventory";
import { type Pace, eachRow, pacer } from "./pace";
import { BUILT_IN, namesOf } from "./property-names";
import { isRecord, toJson, toProperties } from "./property-sets";
import { findClasses, findText } from "./search";
import { lowerBound } from "./sources";
import type { ObjectGroup, ObjectList, Query } from "./types";

const KEYS = ["type", "where", "text", "parent", "signal"];

/** Puts "Level 2" before "Level 10". */
const collator = new Intl.Collator("en", { numeric: true });

class RowList implements ObjectList {
  constructor(
    private readonly inventory: Inventory,
    private readonly rows: readonly number[],
  ) {}

  get length(): number {
    return this.rows.length;
  }

  at(index: number): SceneObject | undefined {
    const row = this.rows.at(index);
    return row === undefined ? undefined : (this.inventory.objectAt(row) ?? undefined);
  }

  indexOf(object: SceneObject): number {
    const row = this.inventory.rowOf(object) ?? -1;
    const index = lowerBound(this.rows, row);
    return this.rows[index] === row ? index : -1;
  }

  *[Symbol.iterator](): Iterator<SceneObject> {
    for (const row of this.rows) {
      const object = this.inventory.objectAt(row);
      if (object) yield object;
    }
  }
}

/** A misspelt query would otherwise match everything. */
function checkQuery(query: Query): void {
  const refuse = (what: string, value: unknown, wanted: string): never => {
    throw new TypeError(`${what} must be ${wanted}, not ${describeValue(value)}`);
  };
  if (!isRecord(query as unknown)) refuse("A query", query, 'an object such as { type: "IfcWall" }');
  const unknown = Object.keys(query).find((key) => !KEYS.includes(key));
  if (unknown) throw new TypeError(`A query has no "${unknown}"; conditions on properties go in its "where"`);
  const { type = [], where = {}, text = "" } = query;
  if (![type].flat().every((name) => typeof name === "string"))
    refuse("A query's type", type, "a class or a list of classes");
  if (!isRecord(where)) refuse("A query's where", where, "an object of conditions by the name of their property");
  if (typeof text !== "string") refuse("A query's text", text, "a string");
}

async function findRows(model: Model, query: Query): Promise<{ inventory: Inventory; rows: number[]; pace: Pace }> {
  checkQuery(query);
  const { type, where = {}, text, parent, signal } = query;
  const tests = Object.entries(where).map(([name, condition]) => ({ name, test: toTest(name, condition) }));
  const pace = pacer(signal);
  await pace();
  const inventory = await Inventory.of(model);
  const { count, parents } = inventory.rows;
  const parts = await inventory.parts(pace);
  const parentRow = parent === model ? -1 : parent && inventory.rowOf(parent);
  let rows: number[] = [];
  const isCandidate = (row: number): boolean =>
    parts[row] === row && (!parent || parents[row] === parentRow) && !inventory.isDestroyed(row);
  await eachRow(count, pace, (row) => isCandidate(row) && rows.push(row));

  const keep = async (passes: (row: number) => unknown): Promise<void> => {
    const before = rows;
    rows = [];
    await eachRow(before.length, pace, (index) => passes(before[index]) && rows.push(before[index]));
  };
  const keepMarked = (marks: Uint8Array): Promise<void> => keep((row) => marks[row]);
  if (type !== undefined) await keepMarked(await findClasses(inventory, [type].flat(), pace));
  if (text) await keepMarked(await findText(inventory, text, pace));
  for (const { name, test } of tests) {
    if (rows.length === 0) break;
    const column = await readColumn(inventory, name, pace);
    await keep((row) => test(column(row)));
  }
  return { inventory, rows, pace };
}

export async function list(model: Model, query: Query): Promise<ObjectList> {
  const { inventory, rows } = await findRows(model, query);
  return new RowList(inventory, rows);
}

export async function query(model: Model, given: Query): Promise<SceneObject[]> {
  const { inventory, rows, pace } = await findRows(model, given);
  const objects: (SceneObject | null)[] = [];
  await eachRow(rows.length, pace, (index) => objects.push(inventory.objectAt(rows[index])));
  return objects.filter((object) => object !== null);
}

/** Numbers first, by size, then all else by its text, and last what has no value. */
function compareValues(a: IFCValue, b: IFCValue): number {
  const orderOf = (value: IFCValue): number => (value === null ? 2 : typeof value === "number" ? 0 : 1);
  const textOf = (value: IFCValue): string => (typeof value === "object" ? toJson(value) : String(value));
  if (typeof a === "number" && typeof b === "number") return a - b;
  return orderOf(a) - orderOf(b) || collator.compare(textOf(a), textOf(b));
}

export async function groupBy(model: Model, name: string, query: Query): Promise<ObjectGroup[]> {
  if (typeof name !== "string") throw new TypeError(`groupBy needs the name of a property, not ${describeValue(name)}`);
  const { inventory, rows, pace } = await findRows(model, query);
  const column = await readColumn(inventory, name, pace);
  const plain = new Map<unknown, number[]>();
  const complex = new Map<unknown, number[]>();
  await eachRow(rows.length, pace, (index) => {
    const value = column(rows[index]);
    const [groups, key] = typeof value === "object" && value !== null ? [complex, toJson(value)] : [plain, value];
    if (!groups.get(key)?.push(rows[index])) groups.set(key, [rows[index]]);
  });
  const make = (value: unknown, members: number[]): ObjectGroup => ({
    value: value as IFCValue,
    objects: new RowList(inventory, members),
  });
  return [
    ...Array.from(plain, ([value, members]) => make(value, members)),
    ...Array.from(complex, ([json, members]) => make(JSON.parse(json as string), members)),
  ].sort((a, b) => compareValues(a.value, b.value));
}

export async function getPropertyNames(model: Model): Promise<string[]> {
  const pace = pacer();
  const inventory = await Inventory.of(model);
  const builtIn: string[] = [];
  for (const name of BUILT_IN) {
    const column = await readColumn(inventory, name, pace);
    let row = 0;
    while (row < inventory.rows.count && column(row) === null) row++;
    if (row < inventory.rows.count) builtIn.push(name);
  }
  const names = new Set((await inventory.fields(pace)).flatMap(namesOf).map(([name]) => name));
  const sorted = [...names].sort((a, b) => Number(a.includes(".")) - Number(b.includes(".")) || collator.compare(a, b));
  return [...new Set([...builtIn, ...sorted])];
}

export async function getProperties(model: Model, target: SceneObject | string): Promise<IFCProperties> {
  if (typeof target === "string") await whenListed(model);
  const object = typeof target === "string" ? (model.objects[target] ?? model.guidObjects[target]) : target;
  if (object?.model !== model) {
    const name = object?.id ?? target;
    throw new Error(`The model "${model.id}" has no object "${name}"; give one of its objects, an ID or a GUID`);
  }
  const { parent } = object;
  const isListed = isConverted(model) && model._rowOf(object) !== undefined;
  const hasParent = parent && !parent._asModel && object.numChildren === 0;
  const inventory = isListed ? await Inventory.of(model) : Inventory.ofObjects(hasParent ? [parent, object] : [object]);
  const row = inventory.rowOf(object) as number;
  const part = inventory.partOf(row);
  const [own, ofPart] = await inventory.read([row, part], pacer());
  const properties = toProperties(own.length > 0 ? own : ofPart, inventory.rows.entityType.at(part));
  // What a table holds is shared, and the caller may change what it is given.
  return isListed ? structuredClone(properties) : properties;
}
