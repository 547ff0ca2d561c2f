/** The properties of many objects in columns, with each set and each value held once. */
import type { IFCValue, IFCValues } from "../loaders/ifc/types";
import { type Field, type PropertySet, type SetLabel, toJson } from "./property-sets";

export interface StoredField extends Field {
  /** No set outside this range has it. */
  firstSet: number;
  lastSet: number;
}

/** A row for each set of each record, sorted by record. A record is an object's number in its file. */
export interface Links {
  records: ArrayLike<number>;
  sets: ArrayLike<number>;
}

/** A row for each property of each set, sorted by set. `values` are indices into `dictionary`. */
export interface Entries {
  sets: ArrayLike<number>;
  fields: ArrayLike<number>;
  values: ArrayLike<number>;
  dictionary: IFCValue[];
}

/** It can be sent between threads. */
export interface PropertyTable {
  fields: StoredField[];
  links: Links;
  entries: Entries;
}

/** The fields of all sets with one label. */
interface Family {
  fields: Map<string | null, number>;
  /** Saves looking into a set that is given again. */
  known: WeakMap<IFCValues, number>;
}

export class PropertyTableBuilder {
  private readonly fields: StoredField[] = [];
  private readonly families = new Map<string, Family>();
  private readonly setsByContent = new Map<string, number>();
  private readonly dictionary: IFCValue[] = [];
  private readonly plainValues = new Map<unknown, number>();
  private readonly jsonValues = new Map<unknown, number>();
  private readonly links = { records: [] as number[], sets: [] as number[] };
  private readonly entries = { sets: [] as number[], fields: [] as number[], values: [] as number[] };

  /** Records must come in rising order. */
  add(record: number, sets: readonly PropertySet[]): void {
    for (const set of sets) {
      this.links.records.push(record);
      this.links.sets.push(this.numberSet(set));
    }
  }

  finish(): PropertyTable {
    const { fields, links, entries, dictionary } = this;
    const pack = (numbers: number[]): Int32Array => new Int32Array(numbers);
    return {
      fields,
      links: { records: pack(links.records), sets: pack(links.sets) },
      entries: { sets: pack(entries.sets), fields: pack(entries.fields), values: pack(entries.values), dictionary },
    };
  }

  private numberSet(set: PropertySet): number {
    const family = this.familyOf(set);
    let number = family.known.get(set.values);
    if (number !== undefined) return number;

    const names = Object.keys(set.values);
    const pairs: number[] = [];
    for (const name of names) pairs.push(this.numberField(family, set, name), this.numberValue(set.values[name]));
    if (names.length === 0) pairs.push(this.numberField(family, set, null), this.numberValue(null));
    const content = pairs.join();
    number = this.setsByContent.get(content);
    if (number === undefined) {
      this.setsByContent.set(content, (number = this.setsByContent.size));
      for (let i = 0; i < pairs.length; i += 2) {
        this.entries.sets.push(number);
        this.entries.fields.push(pairs[i]);
        this.entries.values.push(pairs[i + 1]);
        this.fields[pairs[i]].lastSet = number;
      }
    }
    family.known.set(set.values, number);
    return number;
  }

  private familyOf(label: SetLabel): Family {
    const key = labelKey(label);
    let family = this.families.get(key);
    if (!family) this.families.set(key, (family = { fields: new Map(), known: new WeakMap() }));
    return family;
  }

  private numberField(family: Family, { kind, set, ofType }: SetLabel, name: string | null): number {
    let number = family.fields.get(name);
    if (number === undefined) {
      // A new field makes its set a new one.
      const firstSet = this.setsByContent.size;
      number = this.fields.push({ kind, set, ofType, name, firstSet, lastSet: firstSet }) - 1;
      family.fields.set(name, number);
    }
    return number;
  }

  private numberValue(value: IFCValue): number {
    const isPlain = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
    const [known, key] = isPlain ? [this.plainValues, value] : [this.jsonValues, toJson(value)];
    let number = known.get(key);
    if (number === undefined) {
      number = this.dictionary.push(isPlain ? value : JSON.parse(key as string)) - 1;
      known.set(key, number);
    }
    return number;
  }
}

/** Equal for equal labels. */
export function labelKey({ kind, set, ofType }: SetLabel): string {
  return `${ofType ? "type" : "own"} ${kind}${set === null ? "" : ` ${set}`}`;
}
