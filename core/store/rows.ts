import { ROWS_PER_LINE } from "./layout";

type Column = Float64Array | Float32Array | Uint32Array | Uint16Array | Uint8Array;

/** A longer copy of a column. */
export function grown<T extends Column>(column: T, length: number): T {
  const copy = new (column.constructor as new (length: number) => T)(length);
  copy.set(column);
  return copy;
}

/** Hands out the rows of a table, freed ones first. Row 0 is never handed out, so that 0 can mean none. */
export class RowPool {
  /** One more than the highest row handed out so far. */
  end = 1;
  /** The rows that the columns have room for: whole lines. */
  capacity = 0;
  private readonly free: number[] = [];
  private holds = 0;

  constructor(private readonly grow: (capacity: number) => void) {}

  take(): number {
    const row = (this.holds === 0 ? this.free.pop() : undefined) ?? this.end++;
    if (row >= this.capacity) {
      this.capacity = Math.ceil((row * 1.3) / ROWS_PER_LINE) * ROWS_PER_LINE;
      this.grow(this.capacity);
    }
    return row;
  }

  release(row: number): void {
    this.free.push(row);
  }

  /** Hands out no freed row until some work is done. */
  withoutReuse<T>(work: Promise<T>): Promise<T> {
    this.holds++;
    return work.finally(() => this.holds--);
  }
}

/** The rows of a table that the GPU has not seen yet, as one span for each line. */
export class DirtyRows {
  private readonly lines: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  add(row: number): void {
    const line = Math.floor(row / ROWS_PER_LINE);
    while (this.ends.length <= line) {
      this.starts.push(0);
      this.ends.push(0);
    }
    if (this.ends[line] === 0) {
      this.lines.push(line);
      this.starts[line] = row;
    } else if (row < this.starts[line]) {
      this.starts[line] = row;
    }
    if (row >= this.ends[line]) this.ends[line] = row + 1;
  }

  /** Hands over each span and forgets it. */
  drain(visit?: (start: number, end: number) => void): void {
    for (const line of this.lines) {
      visit?.(this.starts[line], this.ends[line]);
      this.ends[line] = 0;
    }
    this.lines.length = 0;
  }
}

/** Something that rows refer to, and that can list them. */
export interface Shared {
  firstRow: number;
  rowCount: number;
}

/** Threads a doubly linked list through the rows that share a thing, so that the thing needs no array of its own. */
export class RowLinks {
  private next = new Uint32Array(0);
  private previous = new Uint32Array(0);

  grow(capacity: number): void {
    this.next = grown(this.next, capacity);
    this.previous = grown(this.previous, capacity);
  }

  link(shared: Shared, row: number): void {
    this.next[row] = shared.firstRow;
    this.previous[row] = 0;
    this.previous[shared.firstRow] = row;
    shared.firstRow = row;
    shared.rowCount++;
  }

  unlink(shared: Shared, row: number): void {
    const { next, previous } = this;
    if (shared.firstRow === row) shared.firstRow = next[row];
    else next[previous[row]] = next[row];
    previous[next[row]] = previous[row];
    shared.rowCount--;
  }

  rowsOf(shared: Shared): number[] {
    const rows: number[] = [];
    for (let row = shared.firstRow; row !== 0; row = this.next[row]) rows.push(row);
    return rows;
  }
}
