/** The decoder's workers. All loads share them, since each costs half a second to start and tens of megabytes. */
import workerUrl from "worker:./step.worker.ts";
import { type Thread, startThread } from "../../../backends/thread";
import type { Reply, Request } from "./types";

/** At least two, so that one body on which the decoder is stuck does not hold up every load. */
export const MOST_WORKERS = Math.max(2, Math.min(4, (globalThis.navigator?.hardwareConcurrency ?? 1) - 1));

/** How long a worker waits for another job before it ends, in milliseconds. */
const LINGER = 1000;

const idle = new Set<DecoderWorker>();
const waiting: (() => void)[] = [];
let busyCount = 0;

class DecoderWorker {
  private hasEnded = false;
  private answer: ((reply: Reply) => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly thread: Thread = startThread<Reply>(
    workerUrl,
    (reply) => this.answer?.(reply),
    (cause) => {
      const unfetched = `${workerUrl} could not be started; serve all of the package's dist folder`;
      this.end(`the decoder ${cause ? `stopped (${cause})` : unfetched}`);
    },
  );

  async ask(request: Request, signal: AbortSignal, seconds: number): Promise<Reply> {
    const abort = (): void => this.end();
    idle.delete(this);
    clearTimeout(this.timer);
    signal.addEventListener("abort", abort);
    // Counted, and not read from the clock, which runs on while a computer sleeps.
    let waited = 0;
    const watch = setInterval(() => ++waited > seconds && this.end("the decoder does not finish it", true), 1000);
    const reply = await new Promise<Reply>((resolve) => {
      this.answer = resolve;
      this.thread.post(request);
    });
    clearInterval(watch);
    signal.removeEventListener("abort", abort);
    this.answer = undefined;
    // Such a failure is the worker's own, as when it could not fetch the wasm, and the next one may fare better.
    if ("error" in reply && !reply.isDamage) this.end();
    if (!this.hasEnded) this.rest();
    return reply;
  }

  private rest(): void {
    idle.add(this);
    this.timer = setTimeout(() => this.end(), LINGER);
    // Node need wait for neither before it exits. During a job it waits for the watch.
    (this.timer as { unref?(): void }).unref?.();
    this.thread.setBusy(false);
  }

  private end(error = "the decoder was stopped", isDamage = false): void {
    this.hasEnded = true;
    idle.delete(this);
    this.thread.end();
    this.answer?.({ error, isDamage });
  }
}

/** Has a job done when a worker is free. An abort ends that worker, and so does a wait of more than `seconds`. */
export async function askWorker(request: Request, signal: AbortSignal, seconds: number): Promise<Reply> {
  if (busyCount < MOST_WORKERS) busyCount++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    signal.throwIfAborted();
    const [worker = new DecoderWorker()] = idle;
    return await worker.ask(request, signal, seconds);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else busyCount--;
  }
}
