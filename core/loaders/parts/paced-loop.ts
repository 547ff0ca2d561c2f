import type { LoadContext } from "../load-context";

/** A few milliseconds of light steps, even where each is the first to touch a page of a large table. */
const STEPS_BETWEEN_PAUSES = 512;

/** Calls `step` with each number from 0 up to `count`, and gives the page its turns meanwhile. */
export async function pacedLoop(context: LoadContext, count: number, step: (index: number) => void): Promise<void> {
  for (let start = 0; start < count; start += STEPS_BETWEEN_PAUSES) {
    const end = Math.min(count, start + STEPS_BETWEEN_PAUSES);
    for (let index = start; index < end; index++) step(index);
    await context.pace();
  }
}
