/** Timer queries and the page's clock are both coarsened, so a true reading may pass the wall clock by this, in ms. */
const CLOCK_SLACK = 2;

/** Resolves to the time at which a wait ends. */
export const timeOf = (wait: Promise<unknown>): Promise<number> => wait.then(() => performance.now());

/** Whether a timer query's milliseconds can be those of work that was recorded at `start` and has finished by now. */
export function isPlausible(milliseconds: number, start: number): boolean {
  return milliseconds >= 0 && milliseconds <= performance.now() - start + CLOCK_SLACK;
}

/** The milliseconds from when work was both issued and first in the queue until it was done. */
export async function wallTime(issued: number, queueFree: Promise<number>, done: Promise<number>): Promise<number> {
  return Math.max((await done) - Math.max(issued, await queueFree), 0);
}
