import { SLICE, nextTurn } from "../../backends/turns";
import type { Scene } from "../scene/scene";

/** Shares the thread between long work on a scene and the page, and ends the work when it is no longer wanted. */
export class Pacer {
  /** How far the work has got, from 0 to 1. It is reported at each turn. */
  fraction = 0;
  private deadline = performance.now() + SLICE;

  constructor(
    private readonly scene: Scene,
    private readonly signal?: AbortSignal,
    private readonly onProgress?: (fraction: number) => void,
  ) {
    this.check();
  }

  /** Whether the page is due a turn. */
  get isDue(): boolean {
    return performance.now() >= this.deadline;
  }

  async turn(): Promise<void> {
    this.onProgress?.(this.fraction);
    await nextTurn();
    this.check();
    this.deadline = performance.now() + SLICE;
  }

  async each<T>(items: Iterable<T>, step: (item: T) => void): Promise<void> {
    for (const item of items) {
      if (this.isDue) await this.turn();
      step(item);
    }
  }

  /** Awaits something that knows nothing of aborts. */
  wait<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }

  check(): void {
    this.signal?.throwIfAborted();
    if (this.scene.destroyed) throw new DOMException("The scene has been destroyed", "AbortError");
  }
}
