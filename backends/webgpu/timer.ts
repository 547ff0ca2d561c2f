import { isPlausible, timeOf, wallTime } from "../timing";
import type { Completion } from "./completion";
import type { Downloads } from "./downloads";

/** Each submit is timed by itself, so that the GPU's wait for the next is left out. Any more share the last span. */
const MAX_SPANS = 8;
const TIMESTAMP_BYTES = 8;

interface Queries {
  querySet: GPUQuerySet;
  resolved: GPUBuffer;
}

interface Timing {
  queries: Queries | null;
  /** How many pairs of timestamps have been begun, and whether the last one takes the next pass. */
  spans: number;
  spanIsOpen: boolean;
  firstSubmit?: number;
}

/** Times work by the timestamps of its passes, or by the wall clock where there are none to be trusted. */
export class GpuTimer {
  private usesQueries: boolean;
  /** One set serves every timing, since the queue copies it out before later work writes to it. */
  private queries?: Queries;
  private current: Timing | null = null;

  constructor(
    private readonly gpu: GPUDevice,
    private readonly completion: Completion,
    private readonly downloads: Downloads,
  ) {
    this.usesQueries = gpu.features.has("timestamp-query");
  }

  /** What the next pass is to write. */
  timestampWrites(): GPURenderPassTimestampWrites | undefined {
    const timing = this.current;
    if (!timing?.queries) return undefined;
    const begins = !timing.spanIsOpen;
    if (begins) timing.spans++;
    timing.spanIsOpen = true;
    const end = timing.spans * 2 - 1;
    const { querySet } = timing.queries;
    return { querySet, beginningOfPassWriteIndex: begins ? end - 1 : undefined, endOfPassWriteIndex: end };
  }

  noteSubmit(): void {
    const timing = this.current;
    if (!timing) return;
    timing.firstSubmit ??= performance.now();
    if (timing.spans < MAX_SPANS) timing.spanIsOpen = false;
  }

  time(record: () => void): Promise<number | null> {
    const start = performance.now();
    const queries = this.usesQueries ? (this.queries ??= this.createQueries()) : null;
    const queueFree = queries ? null : timeOf(this.completion.ofQueue());
    const timing: Timing = (this.current = { queries, spans: 0, spanIsOpen: false });
    try {
      record();
    } finally {
      this.current = null;
    }
    if (timing.firstSubmit === undefined) return Promise.resolve(0);
    if (queueFree) return wallTime(timing.firstSubmit, queueFree, timeOf(this.completion.ofQueue()));
    return this.readSpans(queries as Queries, timing.spans, start);
  }

  private async readSpans({ querySet, resolved }: Queries, spans: number, start: number): Promise<number | null> {
    const size = spans * 2 * TIMESTAMP_BYTES;
    const stamps = await this.downloads.download(
      size,
      (encoder, staging) => {
        encoder.resolveQuerySet(querySet, 0, spans * 2, resolved, 0);
        encoder.copyBufferToBuffer(resolved, 0, staging, 0, size);
      },
      (mapped) => new BigInt64Array(mapped.slice(0)),
    );
    if (!stamps) return null;
    let milliseconds = 0;
    for (let i = 0; i < stamps.length; i += 2) milliseconds += Number(stamps[i + 1] - stamps[i]) / 1e6;
    // A browser may hide timestamps as zeros, and a GPU's clock may jump or run at another rate than it states.
    if (!stamps.includes(0n) && isPlausible(milliseconds, start)) return milliseconds;
    this.usesQueries = false;
    return null;
  }

  private createQueries(): Queries {
    const label = "timestamps";
    const count = MAX_SPANS * 2;
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    return {
      querySet: this.gpu.createQuerySet({ label, type: "timestamp", count }),
      resolved: this.gpu.createBuffer({ label, size: count * TIMESTAMP_BYTES, usage }),
    };
  }
}
