import workerUrl from "worker:./tile.worker.ts";
import { type Thread, startThread } from "../../backends/thread";
import { OverLimit } from "../loaders/limits";
import { buffersIn } from "./buffers";
import type { TileReply, TileService } from "./tile.worker";

const MOST_WORKERS = 4;

/** A worker that has had nothing to do for this long is ended, which frees its heap. */
const IDLE_MILLISECONDS = 3000;

/** Calls a worker. The typed arrays in the argument are moved to it. */
export type Call = <Method extends keyof TileService>(
  method: Method,
  argument: Parameters<TileService[Method]>[0],
) => Promise<Awaited<ReturnType<TileService[Method]>>>;

class Decoder {
  /** How many jobs are using it. */
  users = 0;
  private thread: Thread | null = null;
  private readonly waiting = new Map<number, (reply: Omit<TileReply, "id">) => void>();
  private requestCount = 0;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  readonly call: Call = (method, argument) =>
    new Promise((resolve, reject) => {
      const id = this.requestCount++;
      this.waiting.set(id, ({ result, error }) =>
        error ? reject(new (error.isOverLimit ? OverLimit : Error)(error.message)) : resolve(result as never),
      );
      const thread = this.start();
      thread.setBusy(true);
      thread.post({ id, method, argument }, [...buffersIn(argument)]);
    });

  start(): Thread {
    return (this.thread ??= startThread<TileReply>(
      workerUrl,
      (reply) => this.answer(reply),
      (cause) => this.stop(`its decoder ${workerUrl} ${cause ? `failed (${cause})` : "could not be started"}`),
    ));
  }

  /** Ends the thread soon, unless it is used again. */
  rest(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.users === 0 && this.stop("its decoder has been ended"), IDLE_MILLISECONDS);
    (this.idleTimer as { unref?: () => void }).unref?.();
  }

  stop(message: string): void {
    this.thread?.end();
    this.thread = null;
    for (const settle of this.waiting.values()) settle({ error: { message, isOverLimit: false } });
    this.waiting.clear();
  }

  private answer(reply: TileReply): void {
    this.waiting.get(reply.id)?.(reply);
    this.waiting.delete(reply.id);
    this.thread?.setBusy(this.waiting.size > 0);
  }
}

/** The workers that unpack a model's tiles. They are started as they are needed. */
export class Decoders {
  private readonly decoders = Array.from(
    { length: Math.min(MOST_WORKERS, globalThis.navigator?.hardwareConcurrency ?? 2) },
    () => new Decoder(),
  );

  /** @param signal Ends them. */
  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener("abort", () => this.decoders.forEach((each) => each.stop("its model has been closed")));
    // So that its code downloads beside the first tile.
    this.decoders[0].start().setBusy(false);
    this.decoders[0].rest();
  }

  /** Does a job of several calls with the worker that is least busy. */
  async use<T>(job: (call: Call) => Promise<T>): Promise<T> {
    const decoder = this.decoders.reduce((best, each) => (each.users < best.users ? each : best));
    const { signal } = this;
    decoder.users++;
    try {
      return await job((method, argument) =>
        signal.aborted ? Promise.reject(signal.reason) : decoder.call(method, argument),
      );
    } finally {
      decoder.users--;
      decoder.rest();
    }
  }
}
