import { ROWS_PER_LINE } from "./layout";

type Column = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** A copy of a column with another length. */
export function resized<T extends Column>(column: T, length: number): T {
  const copy = new (column.constructor as new (length: number) => T)(length);
  copy.set(column.subarray(0, length));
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

  constructor(private readonly resize: (capacity: number) => void) {}

  take(): number {
    const row = (this.holds === 0 ? this.free.pop() : undefined) ?? this.end++;
    if (row >= this.capacity) this.makeRoom(row * 2);
    return row;
  }

  /** Gives back the room that was kept for more rows, if that is much. */
  trim(): void {
    if (this.capacity > this.end * 1.1 + ROWS_PER_LINE) this.makeRoom(this.end);
  }

  release(row: number): void {
    this.free.push(row);
  }

  /** Hands out no freed row until some work is done. */
  withoutReuse<T>(work: Promise<T>): Promise<T> {
    this.holds++;
    return work.finally(() => this.holds--);
  }

  private makeRoom(rows: number): void {
    this.resize((this.capacity = Math.ceil(rows / ROWS_PER_LINE) * ROWS_PER_LINE));
  }
}

/** The rows of a table that the GPU has not seen yet, as one span for each line. */
export class DirtyRows {
  /** The first row and the end of each line's span. A clean line ends at 0. */
  private spans = new Uint32Array(0);
  isClean = true;

  constructor(readonly rowsPerLine = ROWS_PER_LINE) {}

  /** @param end Within the row's line. */
  add(row: number, end = row + 1): void {
    const at = ((row / this.rowsPerLine) | 0) * 2;
    if (at >= this.spans.length) this.spans = resized(this.spans, at * 2 + 2);
    const { spans } = this;
    if (spans[at + 1] === 0 || row < spans[at]) spans[at] = row;
    if (end > spans[at + 1]) spans[at + 1] = end;
    this.isClean = false;
  }

  addAll(start: number, end: number): void {
    const { rowsPerLine } = this;
    for (let row = start; row < end; row += rowsPerLine - (row % rowsPerLine))
      this.add(row, Math.min(end, row - (row % rowsPerLine) + rowsPerLine));
  }

  /** Hands over each span, in order, and forgets it. */
  drain(visit: (start: number, end: number) => void): void {
    const { spans } = this;
    for (let at = 0; at < spans.length; at += 2) if (spans[at + 1] > 0) visit(spans[at], spans[at + 1]);
    spans.fill(0);
    this.isClean = true;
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

  resize(capacity: number): void {
    this.next = resized(this.next, capacity);
    this.previous = resized(this.previous, capacity);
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
