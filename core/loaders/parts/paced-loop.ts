import type { LoadContext } from "../load-context";

/** A millisecond or so of light steps. */
const STEPS_BETWEEN_PAUSES = 4096;

/** Calls `step` with each number from 0 up to `count`, and gives the page its turns meanwhile. */
export async function pacedLoop(context: LoadContext, count: number, step: (index: number) => void): Promise<void> {
  for (let start = 0; start < count; start += STEPS_BETWEEN_PAUSES) {
    const end = Math.min(count, start + STEPS_BETWEEN_PAUSES);
    for (let index = start; index < end; index++) step(index);
    await context.pace();
  }
}
