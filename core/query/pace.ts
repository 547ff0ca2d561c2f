import { SLICE, nextTurn } from "../../backends/turns";

/** Gives a promise to await when the page is due its turn. It throws once the work has been aborted. */
export type Pace = () => Promise<void> | undefined;

/** Rows between two looks at the clock. */
const STRIDE = 1024;

export function pacer(signal?: AbortSignal): Pace {
  let deadline = performance.now() + SLICE;
  return () => {
    signal?.throwIfAborted();
    if (performance.now() < deadline) return undefined;
    return nextTurn().then(() => {
      signal?.throwIfAborted();
      deadline = performance.now() + SLICE;
    });
  };
}

/** Counts from 0 up to `count`, and lets the page draw meanwhile. */
export async function eachRow(count: number, pace: Pace, visit: (row: number) => unknown): Promise<void> {
  for (let start = 0; start < count; start += STRIDE) {
    for (let row = start, end = Math.min(count, start + STRIDE); row < end; row++) visit(row);
    await pace();
  }
}
