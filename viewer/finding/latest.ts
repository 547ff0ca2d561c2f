import { showMessage } from "../ui/notices";

/** Runs one job at a time: starting another aborts it. A failure is shown, unless the job had been given up. */
export class Latest {
  private controller = new AbortController();
  /** Settles when the latest job has. */
  done: Promise<void> = Promise.resolve();

  run(job: (signal: AbortSignal) => Promise<unknown>): void {
    this.abort();
    const { signal } = (this.controller = new AbortController());
    this.done = job(signal).then(
      () => {},
      (error: Error) => void (signal.aborted || showMessage(error.message)),
    );
  }

  abort(): void {
    this.controller.abort();
  }
}
