import { type Limits, checkLimit } from "../../loaders/limits";
import { type Fetch, NotFound, messageOf } from "../../loaders/transfer";

/** A request that brings no byte for so many milliseconds is given up. */
export const STALL_TIME = 20_000;

/** The connection failed, or the browser refused what came over it. */
export class BrokenTransfer extends Error {}

/** Gets the number of bytes that have just come, first none, and the announced size or 0. It may throw. */
export type OnBytes = (count: number, size: number) => unknown;

export interface HostRequest {
  signal: AbortSignal;
  /** As in the header, after "bytes=". */
  range?: string;
  cache?: RequestCache;
}

/** Reads the body of a response. */
export type ReadBody = (onBytes?: OnBytes) => Promise<Uint8Array<ArrayBuffer>[]>;

/** Makes all the requests of a tileset, through the `fetch` and within the limits that its load was given. */
export class Host {
  constructor(
    private readonly fetcher: Fetch | undefined,
    readonly limits: Limits,
  ) {}

  /** Whatever of the body `use` leaves unread is not downloaded. A refused range, HTTP 416, goes to `use` too. */
  async request<T>(
    url: string,
    { signal, range, cache }: HostRequest,
    use: (response: Response, readBody: ReadBody) => Promise<T>,
  ): Promise<T> {
    signal.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort(signal.reason);
    const stall = (): void => controller.abort(new Error(`timed out: nothing came for ${STALL_TIME / 1000} seconds`));
    signal.addEventListener("abort", abort);

    /** An application's `fetch` may not heed the signal, so each step also ends on it here. */
    const step = <Result>(work: () => Promise<Result>, fault: string): Promise<Result> =>
      new Promise((resolve, reject) => {
        controller.signal.throwIfAborted();
        const timer = setTimeout(stall, STALL_TIME);
        const onAbort = (): void => (clearTimeout(timer), reject(controller.signal.reason));
        controller.signal.addEventListener("abort", onAbort);
        work()
          .then(resolve, (cause: unknown) => reject(new BrokenTransfer(`${fault} (${messageOf(cause)})`, { cause })))
          .finally(() => (clearTimeout(timer), controller.signal.removeEventListener("abort", onAbort)));
      });

    let reader: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined;
    try {
      const init = {
        signal: controller.signal,
        ...(range && { headers: { Range: `bytes=${range}` } }),
        ...(cache && { cache }),
      };
      const response = await step(async () => (this.fetcher ?? fetch)(url, init), "could not be fetched");
      const body = (reader = response.body?.getReader());
      const { ok, status, headers } = response;
      if (status === 404) throw new NotFound("not found (HTTP 404)");
      if (!ok && !(range && status === 416)) throw new Error(`could not be fetched (HTTP ${status})`);
      return await use(response, async (onBytes) => {
        const size = Number(headers.get("content-length")) || 0;
        checkLimit(this.limits, "bytes", size, "it");
        await onBytes?.(0, size);
        const chunks: Uint8Array<ArrayBuffer>[] = [];
        let length = 0;
        while (body) {
          const { value } = await step(() => body.read(), `was cut off after ${length} bytes`);
          if (!value) break;
          checkLimit(this.limits, "bytes", (length += value.length), "it");
          chunks.push(value);
          if (value.length > 0) await onBytes?.(value.length, size);
        }
        // The length of a compressed response is not its content's, and another origin need not say that it is one.
        const isPlain = response.type !== "cors" && !headers.has("content-encoding");
        if (isPlain && length < size) throw new BrokenTransfer(`was cut off after ${length} of ${size} bytes`);
        return chunks;
      });
    } finally {
      signal.removeEventListener("abort", abort);
      reader?.cancel().catch(() => {});
    }
  }
}
