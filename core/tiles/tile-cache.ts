import { messageOf } from "../loaders/transfer";
import { withRetries } from "./retry";
import type { Tile } from "./types";

/** As many as a browser sends to one host at a time. */
const MOST_REQUESTS = 6;

/** A tile that has failed is left alone for this long, or for the second if a measure is waiting for it. */
const FAILED_MILLISECONDS = 30_000;
const URGENT_MILLISECONDS = 3000;

/** A tile in memory. It starts hidden. */
export interface Content {
  /** On the processor's side and the GPU's together. */
  readonly bytes: number;
  show(isShown: boolean): void;
  destroy(): void;
}

export type ContentLoader = (tile: Tile, signal: AbortSignal) => Promise<Content>;

/** Fetches tiles and keeps them, within a budget. */
export class TileCache {
  /** From the one that was needed longest ago. */
  readonly loaded = new Map<Tile, Content>();
  readonly failures = new Map<Tile, { error: Error; time: number }>();
  private readonly requests = new Map<Tile, AbortController>();
  /** Of all that have ever been loaded. */
  private readonly costs = new Map<Tile, number>();
  private summedCosts = 0;

  /** @param onSettled Hears of each request that ends, with its error if it failed. */
  constructor(
    private readonly load: ContentLoader,
    private readonly onSettled: (tile: Tile, error?: Error) => void,
  ) {}

  get isBusy(): boolean {
    return this.requests.size > 0;
  }

  get bytes(): number {
    let sum = 0;
    for (const { bytes } of this.loaded.values()) sum += bytes;
    return sum;
  }

  /** One that has never been loaded is taken to be like the others. */
  costOf(tile: Tile): number {
    return this.loaded.get(tile)?.bytes ?? this.costs.get(tile) ?? this.summedCosts / (this.costs.size || 1);
  }

  /** Sends for the first of some tiles that it lacks, and gives up on all others. */
  request(chosen: ReadonlySet<Tile>): void {
    const { loaded, requests, failures } = this;
    for (const [tile, controller] of requests) if (!chosen.has(tile) && requests.delete(tile)) controller.abort();
    for (const tile of chosen) {
      const content = loaded.get(tile);
      if (content && loaded.delete(tile)) loaded.set(tile, content);
      if (content || tile.contents.length === 0 || requests.has(tile) || requests.size >= MOST_REQUESTS) continue;
      if (performance.now() - (failures.get(tile)?.time ?? -Infinity) > FAILED_MILLISECONDS) void this.fetch(tile);
    }
  }

  /** Lets the tiles that have failed be asked for again, unless that was only just now. */
  forgive(): void {
    for (const [tile, { time }] of this.failures)
      if (performance.now() - time > URGENT_MILLISECONDS) this.failures.delete(tile);
  }

  /** The tiles that must leave if what is loaded and what is on its way are to fit. Those that are drawn go last. */
  surplus(budget: number, chosen: ReadonlySet<Tile>, isDrawn: (tile: Tile) => boolean): Set<Tile> {
    let excess = this.bytes - budget;
    for (const tile of this.requests.keys()) excess += this.costOf(tile);
    const spare = excess > 0 ? [...this.loaded.keys()].filter((tile) => !chosen.has(tile)) : [];
    const leaving = new Set<Tile>();
    for (const tile of [...spare.filter((each) => !isDrawn(each)), ...spare.filter(isDrawn).reverse()]) {
      if (excess <= 0) break;
      excess -= this.costOf(tile);
      leaving.add(tile);
    }
    return leaving;
  }

  drop(tile: Tile): void {
    this.loaded.get(tile)?.destroy();
    this.loaded.delete(tile);
  }

  private async fetch(tile: Tile): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    this.requests.set(tile, controller);
    this.failures.delete(tile);
    let error: Error | undefined;
    try {
      const content = await withRetries(signal, () => this.load(tile, signal));
      if (signal.aborted) return content.destroy();
      this.loaded.set(tile, content);
      this.summedCosts += content.bytes - (this.costs.get(tile) ?? 0);
      this.costs.set(tile, content.bytes);
    } catch (cause) {
      if (signal.aborted) return;
      error = cause instanceof Error ? cause : new Error(messageOf(cause));
      this.failures.set(tile, { error, time: performance.now() });
    }
    this.requests.delete(tile);
    this.onSettled(tile, error);
  }
}
