import { Damaged } from "./types";

/** A record has 72 columns of data, its section's letter, and its number within that section. */
const RECORD = /.{72}[SGDPT][ \d]{7}/g;

/** In metres, by the global section's unit flag. Flag 3 leaves it to the unit's name. */
const UNITS = [NaN, 0.0254, 1e-3, NaN, 0.3048, 1609.344, 1, 1e3, 2.54e-5, 1e-6, 1e-2, 2.54e-8];
const UNIT_NAMES = ["", "IN", "MM", "", "FT", "MI", "M", "KM", "MIL", "UM", "CM", "UIN"];

/** Where the fields are in an entity's two directory records, counted in eight columns. */
const FIELDS = { type: 0, start: 1, matrix: 6, status: 8, typeAgain: 10, color: 12, length: 13, label: 17 };
type Field = keyof typeof FIELDS;

/** An IGES file's records, with its entities by their pointers: 1, 3, 5 and so on. */
export class IgesDirectory {
  /** The size of the file's unit, in metres. */
  readonly unit: number;
  private readonly sections: Record<string, string[]> = { S: [], G: [], D: [], P: [], T: [] };
  private readonly separator: string;
  private readonly terminator: string;

  /** @param text One character for each byte, since columns count bytes. */
  constructor(text: string) {
    for (const record of text.match(RECORD) ?? []) this.sections[record[72]].push(record);
    this.checkCounts();
    const global = this.sections.G.map((record) => record.slice(0, 72)).join("");
    const [, separator = ",", terminator = ";"] = /^\s*(?:1H(.))?.(?:1H(.))?/.exec(global) ?? [];
    [this.separator, this.terminator] = [separator, terminator];
    const [flag, name = ""] = this.split(global).slice(13);
    this.unit = UNITS[Number(flag || 1)] || UNITS[UNIT_NAMES.indexOf(name.replace("INCH", "IN"))] || UNITS[2];
  }

  pointersTo(type: number): number[] {
    const all = Array.from({ length: this.sections.D.length >> 1 }, (_, index) => index * 2 + 1);
    return all.filter((pointer) => this.number(pointer, "type") === type);
  }

  field(pointer: number, name: Field): string {
    const [line, column] = placeOf(pointer, name);
    return (pointer % 2 === 1 && this.sections.D[line]?.slice(column, column + 8)) || "";
  }

  number(pointer: number, name: Field): number {
    return Number(this.field(pointer, name)) || 0;
  }

  /** Without the type, which comes first. A string is its content. */
  parameters(pointer: number): string[] {
    const start = this.number(pointer, "start") - 1;
    const records = start < 0 ? [] : this.sections.P.slice(start, start + this.number(pointer, "length"));
    return this.split(records.map((record) => record.slice(0, 64)).join("")).slice(1);
  }

  /** Gives an entity another type and other parameters, and takes its label. Type 0 is nothing at all. */
  replace(pointer: number, type: number, parameters: (string | number)[]): void {
    const { D, P } = this.sections;
    const set = (name: Field, value: number | string): void => {
      const [line, column] = placeOf(pointer, name);
      D[line] = D[line].slice(0, column) + String(value).padStart(8) + D[line].slice(column + 8);
    };
    set("type", type);
    set("typeAgain", type);
    set("label", "");
    set("start", P.length + 1);
    set("length", parameters.length + 1);
    for (const [index, value] of [type, ...parameters].entries()) {
      const data = `${value}${index < parameters.length ? this.separator : this.terminator}`;
      P.push(`${data.padEnd(64)}${String(pointer).padStart(8)}P${String(P.length + 1).padStart(7)}`);
    }
  }

  /** The file's records. Each entity's parameters follow those of the one before, as the decoder expects. */
  *records(): Generator<string> {
    const { S, G, D, P } = this.sections;
    const numbered = (record: string, number: number): string => record.slice(0, 73) + String(number).padStart(7);
    const data: string[] = [];
    yield* [...S, ...G];
    for (let pointer = 1; pointer < D.length; pointer += 2) {
      const first = D[pointer - 1];
      yield first.slice(0, 8) + String(data.length + 1).padStart(8) + first.slice(16);
      yield D[pointer];
      const start = this.number(pointer, "start") - 1;
      for (let line = start; Number(P[line]?.slice(64, 72)) === pointer; line++) data.push(P[line]);
    }
    for (const [index, record] of data.entries()) yield numbered(record, index + 1);
    const counts = Object.entries({ S, G, D, P: data }).map(([name, { length }]) => name + String(length).padStart(7));
    yield numbered(`${counts.join("").padEnd(72)}T`, 1);
  }

  /** The decoder passes over records that are missing, and would show what is left without a word. */
  private checkCounts(): void {
    const [last] = this.sections.T;
    if (!last) throw new Damaged("the file is cut short, or its lines are not 80 columns wide; export it again");
    for (const [, section, count] of last.slice(0, 32).matchAll(/([DP])([ \d]{7})/g)) {
      const found = this.sections[section].length;
      if (found >= Number(count)) continue;
      throw new Damaged(`it has ${found} of the ${Number(count)} lines of its ${section} section; export it again`);
    }
  }

  /** A string is its length, an H, and that many characters of any kind. */
  private split(text: string): string[] {
    const values: string[] = [];
    const string = / *(\d+)H/y;
    for (let at = 0; at < text.length && text[at - 1] !== this.terminator; at++) {
      string.lastIndex = at;
      const length = string.exec(text)?.[1];
      const start = length ? string.lastIndex : at;
      const end = start + Number(length ?? 0);
      for (at = end; at < text.length && text[at] !== this.separator && text[at] !== this.terminator;) at++;
      values.push(text.slice(start, length ? end : at).trim());
    }
    return values;
  }
}

function placeOf(pointer: number, name: Field): [line: number, column: number] {
  return [pointer - 1 + Math.floor(FIELDS[name] / 10), (FIELDS[name] % 10) * 8];
}
