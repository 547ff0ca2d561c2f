import type { LoadContext } from "../load-context";
import { type Scanner, quote } from "../parts/scanner";
import type { Header } from "./header";
import { type Table, cutShort, makeTables } from "./tables";

/** How C libraries print what is not a finite number. Depth cameras write one for each pixel that saw nothing. */
const NOT_FINITE = /^[-+]?(nan|inf|1\.#)/i;

/** Takes the numbers of a text file in turn. A record is usually a line, but need not be. */
export class AsciiRecords {
  private readonly tables: Table[];
  private table = 0;
  private record = 0;
  private property = 0;
  /** How many numbers the current list still needs, or -1 before its length. */
  private remaining = -1;
  /** The first line that is not one record. If the numbers go wrong later, that is where they slipped. */
  private oddLine: string | undefined;
  private hasSurplus = false;

  constructor(
    private readonly context: LoadContext,
    header: Header,
    private readonly scanner: Scanner,
  ) {
    // A digit and a space.
    this.tables = makeTables(context, header.elements, () => 2);
  }

  readLine(): void {
    const { scanner, tables } = this;
    const first = tables[this.table];
    let records = 0;
    while (this.table < tables.length && scanner.hasMore()) {
      const value = scanner.number();
      if (Number.isNaN(value) && !NOT_FINITE.test(scanner.lastWord)) {
        if (/^(comment$|#)/.test(scanner.lastWord)) break;
        throw scanner.error(`${quote(scanner.lastWord)} is not a number`);
      }
      if (this.take(value)) records++;
    }
    const isUnfinished = this.property > 0 || this.remaining >= 0;
    const isOverfull = this.table === tables.length && scanner.hasMore();
    if (first && (records > 1 || isOverfull || (isUnfinished && !scanner.isCutOff))) {
      const amount = records > 0 ? "more" : "fewer";
      this.oddLine ??= `line ${scanner.line} has ${amount} numbers than the header gives a "${first.element.name}"`;
    }
    this.hasSurplus ||= isOverfull;
  }

  finish(): Table[] {
    const unfinished = this.tables[this.table];
    if (this.oddLine && (unfinished || this.hasSurplus)) throw new Error(this.oddLine);
    if (unfinished) throw cutShort(unfinished.element, `ends after ${this.record} of the ${unfinished.count}`);
    if (this.hasSurplus) this.context.warn("it has more lines than its header counts, and those are not read");
    return this.tables;
  }

  /** Tells whether the number ended a record. */
  private take(value: number): boolean {
    const { element, slots } = this.tables[this.table];
    const column = slots[this.property];
    if (!element.properties[this.property].lengthType) {
      column?.values.push(value);
    } else {
      if (this.remaining >= 0) column?.values.push(value);
      this.remaining = this.remaining >= 0 ? this.remaining - 1 : this.checkLength(value);
      if (this.remaining > 0) return false;
      column?.starts.push(column.values.length);
      this.remaining = -1;
    }
    if (++this.property < slots.length) return false;
    this.property = 0;
    if (++this.record === element.count) [this.table, this.record] = [this.table + 1, 0];
    return true;
  }

  private checkLength(value: number): number {
    if (value >>> 0 === value) return value;
    throw this.oddLine ? new Error(this.oddLine) : this.scanner.error(`${value} is not the length of a list`);
  }
}
