import type { Ledger } from "../ledger";

/** In milliseconds. Timers that follow one another come no faster. */
const NUDGE_INTERVAL = 4;

/**
 * Waits for the GPU. Firefox looks for finished work only every 100 ms, or when something is submitted (Mozilla bug
 * 1870699), so empty submits go out for as long as anyone waits. They cost other browsers next to nothing.
 */
export class Completion {
  private waits = 0;
  private timer?: ReturnType<typeof setInterval>;

  constructor(
    private readonly gpu: GPUDevice,
    private readonly ledger: Ledger,
  ) {}

  async of<T>(work: Promise<T>): Promise<T> {
    if (this.waits++ === 0) this.timer = setInterval(this.nudge, NUDGE_INTERVAL);
    try {
      return await work;
    } finally {
      if (--this.waits === 0) clearInterval(this.timer);
    }
  }

  /** Resolves when all that has been submitted is done. Some browsers reject when the device is lost. */
  ofQueue(): Promise<unknown> {
    return this.of(this.gpu.queue.onSubmittedWorkDone()).catch(() => undefined);
  }

  private readonly nudge = (): void => {
    if (this.ledger.alive) this.gpu.queue.submit([]);
    else clearInterval(this.timer);
  };
}
