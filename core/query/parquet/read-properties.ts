import type { IFCValue } from "../../loaders/ifc/types";
import type { ConvertedModel } from "../converted-model";
import type { Pace } from "../pace";
import type { PropertySet, SetKind } from "../property-sets";
import type { Entries, Links, StoredField } from "../property-table";
import { type Chunk, type PropertySource, TableSource } from "../sources";
import { ParquetFile } from "./parquet-file";
import { LINKS_FILE, NAMES_FILE, VALUES_FILE, withIdentity } from "./tables";

/** Of each table, the row groups that stay decoded: some 30 MB of each. */
const KEPT_GROUPS = 64;

/** A table's row groups. Those last used are kept, and one that failed is fetched again when it is next needed. */
function chunksOf<Rows>(file: ParquetFile, names: string[], make: (columns: unknown[][]) => Rows): Chunk<Rows>[] {
  const kept = new Map<object, Promise<Rows>>();
  return file.groups.map((group) => ({
    first: group.first,
    last: group.last,
    load() {
      const rows = kept.get(group) ?? file.read(group, names, make);
      kept.delete(group);
      kept.set(group, rows);
      if (kept.size > KEPT_GROUPS) kept.delete(kept.keys().next().value as object);
      rows.catch(() => kept.delete(group));
      return rows;
    },
  }));
}

const integers = (column: unknown[]): Int32Array => new Int32Array(column as number[]);

function toFields([kinds, sets, names, ofTypes, firsts, lasts]: unknown[][]): StoredField[] {
  return kinds.map((kind, row) => ({
    kind: kind as SetKind,
    set: (sets[row] ?? null) as string | null,
    name: (names[row] ?? null) as string | null,
    ofType: Boolean(ofTypes[row]),
    firstSet: Number(firsts[row]),
    lastSet: Number(lasts[row]),
  }));
}

function toLinks([records, sets]: unknown[][]): Links {
  return { records: integers(records), sets: integers(sets) };
}

function toEntries([sets, ids, texts, numbers, booleans, jsons]: unknown[][], fieldCount: number): Entries {
  const fields = integers(ids);
  if (fields.some((id) => id < 0 || id >= fieldCount)) throw new Error(`it has a property that ${NAMES_FILE} lacks`);
  const dictionary = texts.map(
    (text, row) => (text ?? numbers[row] ?? booleans[row] ?? JSON.parse((jsons[row] as string) ?? "null")) as IFCValue,
  );
  return { sets: integers(sets), fields, values: fields.map((_, row) => row), dictionary };
}

class ConvertedSource extends TableSource {
  constructor(
    private readonly objects: ConvertedModel["_objects"],
    ...tables: ConstructorParameters<typeof TableSource>
  ) {
    super(...tables);
  }

  override async read(rows: readonly number[], pace: Pace): Promise<PropertySet[][]> {
    const { guid, name } = this.objects;
    const all = await super.read(rows, pace);
    return all.map((sets, index) => withIdentity(sets, { GlobalId: guid.at(rows[index]), Name: name.at(rows[index]) }));
  }
}

async function open(model: ConvertedModel): Promise<PropertySource> {
  const { _files: files, _converted: converted, _objects: objects } = model;
  const paths = [NAMES_FILE, LINKS_FILE, VALUES_FILE];
  if (!paths.every((path) => converted.files[path] > 0)) return new TableSource([], [], []);
  const controller = new AbortController();
  model.on("destroyed", () => controller.abort(new Error(`The model "${model.id}" has been destroyed`)));
  const [names, links, values] = await Promise.all(
    paths.map((path) => ParquetFile.open(files, path, converted.files[path], controller.signal)),
  );
  const nameColumns = ["kind", "set_name", "name", "of_type", "first_set", "last_set"];
  const fields = (await Promise.all(names.groups.map((group) => names.read(group, nameColumns, toFields)))).flat();
  const valueColumns = ["set_id", "property_id", "text", "number", "boolean", "json"];
  return new ConvertedSource(
    objects,
    fields,
    chunksOf(links, ["object_row", "set_id"], toLinks),
    chunksOf(values, valueColumns, (columns) => toEntries(columns, fields.length)),
  );
}

const sources = new WeakMap<object, Promise<PropertySource>>();

/** The property tables of a converted model. They are opened once, or again after a failure. */
export function readProperties(model: ConvertedModel): Promise<PropertySource> {
  const key = model._converted;
  let source = sources.get(key);
  if (!source) {
    sources.set(key, (source = open(model)));
    source.catch(() => sources.delete(key));
  }
  return source;
}
