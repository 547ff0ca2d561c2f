import { SLICE, nextTurn } from "../../../backends/turns";

/** Long work, which yields wherever it could pause. */
export type Steps<T> = Generator<void, T>;

export function runAtOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs work to its end, and lets the page run between slices of it. */
export async function runInSlices<T>(steps: Steps<T>, signal?: AbortSignal): Promise<T> {
  let deadline = performance.now() + SLICE;
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await nextTurn();
    signal?.throwIfAborted();
    deadline = performance.now() + SLICE;
  }
}
