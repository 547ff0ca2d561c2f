import { SLICE, nextTurn } from "../../backends/turns";
import { callSafely } from "../component/events";
import type { ConvertOptions, ConvertProgress } from "./options";

/** Where each phase starts and ends, as shares of the whole. */
const SHARES = { reading: [0, 0.7], tiling: [0.7, 0.93], tables: [0.93, 1] };

/** One conversion under way: its warnings, its progress and its share of the thread's time. */
export class Job {
  readonly warnings = new Set<string>();
  readonly lost = new Set<string>();
  private deadline = 0;
  private fraction = -1;

  constructor(readonly options: ConvertOptions) {}

  /** Warns once, however often the same is said. */
  warn(message: string): void {
    const { onWarning } = this.options;
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    if (onWarning) callSafely(onWarning, undefined, message);
  }

  /** @param share Of the phase. */
  progress(phase: ConvertProgress["phase"], share: number, file: string | null = null): void {
    const { onProgress } = this.options;
    const [start, end] = SHARES[phase];
    const fraction = share < 1 ? start + (end - start) * share : end;
    if (this.fraction === 1 || fraction < Math.min(1, this.fraction + 0.002)) return;
    this.fraction = fraction;
    if (onProgress) callSafely(onProgress, undefined, { phase, file, fraction });
  }

  /** Await this between steps of work. Now and then it gives the thread a turn, and throws after an abort. */
  pace(): Promise<void> | undefined {
    if (performance.now() < this.deadline) return undefined;
    return nextTurn().then(() => {
      this.options.signal?.throwIfAborted();
      this.deadline = performance.now() + SLICE;
    });
  }
}
