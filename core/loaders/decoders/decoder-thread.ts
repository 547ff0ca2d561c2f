import type { LoadContext } from "../load-context";
import type { Decode, Reply } from "./serve";

/**
 * Runs a decoder in a worker that ends with its load. Where no worker can start, as in Node or when the package is on
 * another origin, the decoder runs in the page, a job at a time.
 */
export class DecoderThread<Job, Result> {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply: Reply<Result> | null) => void>();
  private jobCount = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: LoadContext,
    workerUrl: string,
    private readonly importDecoder: () => Promise<Decode<Job, Result>>,
  ) {
    try {
      this.worker = new Worker(workerUrl, { type: "module" });
    } catch {
      return;
    }
    this.worker.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
      this.waiting.get(data.id)?.(data);
      this.waiting.delete(data.id);
    };
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.stop();
    };
    context.signal.addEventListener("abort", () => this.stop());
  }

  /** The job is copied with the whole buffer of any array in it. */
  async run(job: Job): Promise<Result> {
    const { context, worker } = this;
    const reply = await new Promise<Reply<Result> | null>((resolve) => {
      if (!worker) return resolve(null);
      this.waiting.set(++this.jobCount, resolve);
      worker.postMessage({ id: this.jobCount, job });
    });
    context.signal.throwIfAborted();
    if (reply?.result) return reply.result;
    if (reply) throw new Error(reply.error);
    const result = this.queue.then(async () => {
      await context.pace();
      return (await this.importDecoder())(job, []);
    });
    this.queue = result.catch(() => {});
    return context.wait(result);
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const resolve of this.waiting.values()) resolve(null);
    this.waiting.clear();
  }
}
