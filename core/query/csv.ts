/** Writes objects and their properties as a table, after RFC 4180. */
import type { IFCValue } from "../loaders/ifc/types";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import { readColumn, valuesByName } from "./columns";
import { Inventory } from "./inventory";
import { type Pace, eachRow, pacer } from "./pace";
import { toJson } from "./property-sets";
import type { CSVOptions } from "./types";

const IDENTITY = ["GlobalId", "Name", "Class", "Storey", "Type.Name", "Material"];

/** How many objects' properties are read at a time. */
const BATCH = 4096;

type Line = Map<string, IFCValue>;

/** The lines of one inventory's objects. */
interface Share {
  inventory: Inventory;
  lines: [row: number, line: Line][];
}

function textOf(value: IFCValue): string {
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return value.join(", ");
  return typeof value === "object" ? toJson(value) : String(value);
}

function toCell(value: IFCValue | undefined): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(value);
  // A spreadsheet would run such text as a formula, whether or not it is quoted.
  const text = textOf(value).replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])/, "'");
  // Some spreadsheets part cells at semicolons or tabs.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Fills in the lines of one model's objects, and adds to `header` the names that it comes upon. */
async function fillLines(
  { inventory, lines }: Share,
  columns: CSVOptions["columns"],
  header: Set<string>,
  pace: Pace,
): Promise<void> {
  const isChosen = Array.isArray(columns);
  for (const name of isChosen ? columns : ["Class", "Storey"]) {
    const column = await readColumn(inventory, name, pace);
    await eachRow(lines.length, pace, (index) => lines[index][1].set(name, column(lines[index][0])));
  }
  if (isChosen) return;
  for (let start = 0; start < lines.length; start += BATCH) {
    const batch = lines.slice(start, start + BATCH);
    const rows = batch.map(([row]) => row);
    for (const [index, sets] of (await inventory.read(rows, pace)).entries()) {
      const [row, line] = batch[index];
      line.set("GlobalId", inventory.rows.guid.at(row)).set("Name", inventory.rows.name.at(row));
      const wanted = columns === "all" ? sets : sets.filter(({ kind }) => kind !== "properties");
      const quantities = new Set(valuesByName(sets.filter(({ kind }) => kind === "quantities")).keys());
      for (const [name, value] of valuesByName(wanted)) {
        if (columns === "all" || quantities.has(name)) header.add(name);
        if (header.has(name)) line.set(name, line.get(name) ?? value);
      }
      await pace();
    }
  }
}

export async function writeCSV(objects: readonly SceneObject[], { columns, signal }: CSVOptions): Promise<string> {
  if (columns !== undefined && columns !== "all" && !Array.isArray(columns)) {
    throw new TypeError('The columns of a CSV table must be a list of the names of properties, or "all"');
  }
  const pace = pacer(signal);
  const models = new Map<Model | null, Share>();
  for (const model of new Set(objects.map((object) => object.model))) {
    if (model) models.set(model, { inventory: await Inventory.of(model), lines: [] });
  }
  const shares = [...models.values()];
  const lines = objects.map((object) => {
    let share = models.get(object.model);
    // An object that lies below no model is an inventory of its own.
    if (share?.inventory.rowOf(object) === undefined)
      shares.push((share = { inventory: Inventory.ofObjects([object]), lines: [] }));
    const line: Line = new Map();
    share.lines.push([share.inventory.partOf(share.inventory.rowOf(object) as number), line]);
    return line;
  });

  const first: readonly string[] = Array.isArray(columns) ? columns : IDENTITY;
  const header = new Set(first);
  for (const share of shares) await fillLines(share, columns, header, pace);
  const names = [...first, ...[...header].filter((name) => !first.includes(name)).sort()];
  const text = [names.map(toCell).join()];
  await eachRow(lines.length, pace, (index) => text.push(names.map((name) => toCell(lines[index].get(name))).join()));
  // The byte order mark tells Excel that this is UTF-8.
  return `\ufeff${text.join("\r\n")}\r\n`;
}
