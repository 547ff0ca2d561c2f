import type { Counters, DeviceOptions, Resource } from "./device";

/** The books that both adapters keep alike: whether the device lives, what it holds, and who waits for it. */
export class Ledger {
  readonly counters: Counters = {
    drawCalls: 0,
    renderPasses: 0,
    uploadedBytes: 0,
    submits: 0,
    pipelines: 0,
    gpuBytes: 0,
    resources: 0,
  };
  /** False once the device is lost or destroyed. */
  alive = true;
  /** Whether commands have been recorded since the last submit. */
  recording = false;
  /** What closing the device destroys. */
  readonly owned = new Set<Resource>();
  private readonly deferred: (() => void)[] = [];
  private readonly waits = new Map<Promise<unknown>, (result: null) => void>();
  /** Resolves after every read so far. */
  private reads = Promise.resolve();

  private hasFaulted = false;

  constructor(private readonly options: DeviceOptions) {}

  report(message: string): void {
    if (this.alive) this.options.onError(message);
  }

  /** Tells the owner that the engine's own work fails on this device. Returns false if it has no way out. */
  fault(reason: string): boolean {
    const { onFault } = this.options;
    if (this.alive && !this.hasFaulted) {
      this.hasFaulted = true;
      onFault?.(reason);
    }
    return Boolean(onFault);
  }

  /** Has something freed when the device closes, or sooner through the result. */
  hold(free: () => void): Resource {
    const held = { destroy: (): void => void (this.owned.delete(held) && free()) };
    this.owned.add(held);
    return held;
  }

  /** Frees something as soon as no recorded command can need it. */
  release(free: () => void): void {
    if (this.recording) this.deferred.push(free);
    else free();
  }

  endRecording(): void {
    this.recording = false;
    while (this.deferred.length) this.deferred.pop()?.();
  }

  /** Starts work if the device lives. The result is null if it does not outlive the work. */
  whileAlive<T>(work: () => Promise<T>): Promise<T | null> {
    if (!this.alive) return Promise.resolve(null);
    let abandon!: (result: null) => void;
    const wait = new Promise<T | null>((resolve, reject) => {
      abandon = resolve;
      work()
        .finally(() => this.waits.delete(wait))
        .then(resolve, reject);
    });
    this.waits.set(wait, abandon);
    return wait;
  }

  /** Like `whileAlive`, and `whenIdle` waits for it. */
  read<T>(work: () => Promise<T | null>): Promise<T | null> {
    const read = this.whileAlive(work);
    this.reads = Promise.allSettled([this.reads, read]).then(() => undefined);
    return read;
  }

  /** Runs `record` in any case, under `time` if the device lives. What `record` throws is thrown at once. */
  timeWork(record: () => void, time: (record: () => void) => Promise<number | null>): Promise<number | null> {
    if (!this.alive) {
      record();
      return Promise.resolve(null);
    }
    const timing = time(record);
    return this.read(() => timing);
  }

  async whenIdle(workDone: () => Promise<unknown>): Promise<void> {
    await Promise.all([this.reads, this.whileAlive(workDone)]);
  }

  /** Ends the device's life, once. With a reason it is a loss, which the owner hears of after `cleanUp`. */
  close(cleanUp: () => void, reason?: string): void {
    if (!this.alive) return;
    this.alive = false;
    this.endRecording();
    for (const resource of this.owned) resource.destroy();
    for (const abandon of this.waits.values()) abandon(null);
    this.waits.clear();
    cleanUp();
    if (reason !== undefined) this.options.onLost(reason);
  }
}
