/** The places that properties come from, behind one interface. */
import type { IFCValue } from "../loaders/ifc/types";
import type { SceneObject } from "../objects/scene-object";
import { type Pace, eachRow } from "./pace";
import { type Field, type PropertySet, type SetLabel, put, setsOfMeta } from "./property-sets";
import type { Entries, Links, PropertyTable, StoredField } from "./property-table";

/** Makes something of a field's value, or gives undefined to pass over it. */
export type Reader<T> = (value: IFCValue) => T | undefined;

export interface Scan<T> {
  /** Undefined for a field that is of no interest. */
  readerOf(field: Field): Reader<T> | undefined;
  /** Called with each thing that a reader has made, for each record that has the value. */
  visit(record: number, found: T): void;
}

export interface PropertySource {
  fields(pace: Pace): Promise<readonly Field[]>;
  scan<T>(scan: Scan<T>, pace: Pace): Promise<void>;
  /** The sets of each of some records. They are shared, and must not be changed. */
  read(records: readonly number[], pace: Pace): Promise<PropertySet[][]>;
}

/** A run of a table's rows, with the range of the column that they are sorted by. */
export interface Chunk<Rows> {
  first: number;
  last: number;
  load(): Rows | Promise<Rows>;
}

/** The first place in a sorted list that holds no less than a value. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many chunks are fetched ahead of the one that is being read. */
const AHEAD = 4;

async function* loadInTurn<Rows>(chunks: readonly Chunk<Rows>[]): AsyncGenerator<[Chunk<Rows>, Rows]> {
  const loads: Promise<Rows>[] = [];
  for (const [index, chunk] of chunks.entries()) {
    for (const next of chunks.slice(index + loads.length, index + AHEAD)) {
      loads.push(Promise.resolve(next.load()));
      // Its failure is met in its turn, if that comes.
      loads.at(-1)?.catch(() => {});
    }
    yield [chunk, await (loads.shift() as Promise<Rows>)];
  }
}

/** Visits the rows that hold any of some keys, and loads only the chunks that they lie in. */
async function lookUp<Rows>(
  chunks: readonly Chunk<Rows>[],
  keys: Iterable<number>,
  columnOf: (rows: Rows) => ArrayLike<number>,
  pace: Pace,
  visit: (key: number, rows: Rows, row: number) => void,
): Promise<void> {
  const sorted = Float64Array.from(keys).sort();
  const keysIn = ({ first, last }: Chunk<Rows>): Float64Array =>
    sorted.subarray(lowerBound(sorted, first), lowerBound(sorted, last + 1));
  for await (const [chunk, rows] of loadInTurn(chunks.filter((chunk) => keysIn(chunk).length > 0))) {
    const [column, wanted] = [columnOf(rows), keysIn(chunk)];
    await eachRow(wanted.length, pace, (index) => {
      const key = wanted[index];
      for (let row = lowerBound(column, key); column[row] === key; row++) visit(key, rows, row);
    });
  }
}

/** A PropertyTable, whole or in chunks that are loaded when they are needed. */
export class TableSource implements PropertySource {
  constructor(
    private readonly stored: readonly StoredField[],
    private readonly links: readonly Chunk<Links>[],
    private readonly entries: readonly Chunk<Entries>[],
  ) {}

  static of({ fields, links, entries }: PropertyTable): TableSource {
    const whole = <Rows>(rows: Rows): Chunk<Rows>[] => [{ first: 0, last: Infinity, load: () => rows }];
    return new TableSource(fields, whole(links), whole(entries));
  }

  async fields(): Promise<readonly Field[]> {
    return this.stored;
  }

  async scan<T>({ readerOf, visit }: Scan<T>, pace: Pace): Promise<void> {
    const readers = this.stored.map(readerOf);
    const wanted = this.stored.filter((_, index) => readers[index]);
    const isWanted = ({ first, last }: Chunk<Entries>): boolean =>
      wanted.some(({ firstSet, lastSet }) => firstSet <= last && lastSet >= first);
    const foundBySet = new Map<number, T[]>();
    for await (const [, { sets, fields, values, dictionary }] of loadInTurn(this.entries.filter(isWanted))) {
      await eachRow(sets.length, pace, (row) => {
        const found = readers[fields[row]]?.(dictionary[values[row]]);
        if (found !== undefined && !foundBySet.get(sets[row])?.push(found)) foundBySet.set(sets[row], [found]);
      });
    }
    if (foundBySet.size === 0) return;
    for await (const [, { records, sets }] of loadInTurn(this.links)) {
      await eachRow(sets.length, pace, (row) => {
        const all = foundBySet.get(sets[row]);
        if (all) for (const found of all) visit(records[row], found);
      });
    }
  }

  async read(records: readonly number[], pace: Pace): Promise<PropertySet[][]> {
    const linked = new Map(records.map((record) => [record, [] as number[]]));
    const numbers = new Set<number>();
    const link = (record: number, { sets }: Links, row: number): void => {
      linked.get(record)?.push(sets[row]);
      numbers.add(sets[row]);
    };
    await lookUp(this.links, linked.keys(), (links) => links.records, pace, link);

    const sets = new Map<number, PropertySet>();
    const enter = (number: number, { fields, values, dictionary }: Entries, row: number): void => {
      const { kind, set, ofType, name } = this.stored[fields[row]];
      if (!sets.has(number)) sets.set(number, { kind, set, ofType, values: {} });
      if (name !== null) put((sets.get(number) as PropertySet).values, name, dictionary[values[row]]);
    };
    await lookUp(this.entries, numbers, (entries) => entries.sets, pace, enter);
    return records.map((record) => (linked.get(record) as number[]).flatMap((number) => sets.get(number) ?? []));
  }
}

/** What some objects hold in `meta` at this moment. A record is a place in their list. */
export class MetaSource implements PropertySource {
  constructor(private readonly objects: readonly SceneObject[]) {}

  async fields(pace: Pace): Promise<readonly Field[]> {
    const fields: Field[] = [];
    await this.scan({ readerOf: (field) => void fields.push(field), visit() {} }, pace);
    return fields;
  }

  scan<T>({ readerOf, visit }: Scan<T>, pace: Pace): Promise<void> {
    const readers = new Map<SetLabel["set"], Map<string, Reader<T> | undefined>>();
    return eachRow(this.objects.length, pace, (record) => {
      for (const { kind, set, ofType, values } of setsOfMeta(this.objects[record].meta)) {
        let known = readers.get(set);
        if (!known) readers.set(set, (known = new Map()));
        for (const name in values) {
          if (!known.has(name)) known.set(name, readerOf({ kind, set, ofType, name }));
          const found = known.get(name)?.(values[name]);
          if (found !== undefined) visit(record, found);
        }
      }
    });
  }

  async read(records: readonly number[]): Promise<PropertySet[][]> {
    return records.map((record) => setsOfMeta(this.objects[record].meta));
  }
}
