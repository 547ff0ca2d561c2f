import type { Region, Streamed } from "../objects/detail";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import { Sight } from "./sight";
import { type ContentLoader, TileCache } from "./tile-cache";
import { chooseTiles, cutTree } from "./traversal";
import type { Tile } from "./types";

/** While more tiles are on their way, the picture changes no more often than this, nor than so many frames take. */
const SWAP_MILLISECONDS = 150;
const SWAP_FRAMES = 4;

/** Detail that is drawn stays until the error that it mends has shrunk to this share of what is allowed. */
const HYSTERESIS = 0.5;

/** Above any that a view gives, and yet within the budget. */
const LINGERING_URGENCY = 1e12;

/** What is particular to converted models, or to other tools' tilesets. */
export interface TileKind {
  /** The screen-space error that is good enough, in CSS pixels. */
  readonly allowedError: number;
  /** Raised when the model or any of its parts moves. */
  readonly placeVersion: number;
  load: ContentLoader;
  /** Tells a sight where the model and its moved parts are. */
  place(sight: Sight): void;
  /** The tiles that hold some objects in full. */
  tilesOf(objects: readonly SceneObject[]): Promise<Tile[]>;
}

/** Keeps the tiles of one model in the store that its scene's view needs. */
export class Streamer implements Streamed {
  private readonly sight: Sight;
  private readonly cache: TileCache;
  private cut = { reached: new Set<Tile>(), drawn: new Set<Tile>() };
  /** Each with all the tiles above it. */
  private readonly holds = new Set<Set<Tile>>();
  /** What was held last stays until the view changes, so that picks near each other agree and are quick. */
  private lingering = new Set<Tile>();
  /** Tiles that have come and are kept out of the picture until the next swap. */
  private readonly fresh = new Set<Tile>();
  private swap = { time: -Infinity, timer: undefined as ReturnType<typeof setTimeout> | undefined };
  /** Each is called after every change, until it returns true. */
  private readonly watchers = new Set<() => boolean>();
  private placeVersion = -1;
  private state: "opening" | "streaming" | "closed" = "opening";
  private isTracked = false;

  constructor(
    private readonly model: Model & { memoryBudget: number },
    private readonly root: Tile,
    private readonly kind: TileKind,
  ) {
    this.sight = new Sight(kind.allowedError);
    this.cache = new TileCache(kind.load.bind(kind), (tile, error) => this.arrived(tile, error));
  }

  get bytes(): number {
    return this.cache.bytes;
  }

  /** Resolves when the coarsest level of the whole is in the store. */
  async open(): Promise<void> {
    this.revise();
    await this.until(() => !this.cache.isBusy);
    for (const { error } of this.cache.failures.values()) throw error;
  }

  /** From now on it follows the scene's view. */
  start(): void {
    this.state = "streaming";
    this.model.scene._streamed.add(this);
  }

  close(): void {
    this.state = "closed";
    this.model.scene._streamed.delete(this);
    clearTimeout(this.swap.timer);
    this.cache.request(new Set());
    for (const tile of [...this.cache.loaded.keys()]) this.cache.drop(tile);
    this.notify();
  }

  update(): void {
    const hasTurned = this.sight.look(this.model.scene._viewpoint());
    if (hasTurned) this.lingering.clear();
    if (hasTurned || this.placeVersion !== this.kind.placeVersion) this.revise();
  }

  async hold(region: Region): Promise<() => void> {
    this.model.scene._flush();
    const finest = typeof region === "function" ? this.tilesWithin(region) : await this.kind.tilesOf(region);
    const held = new Set<Tile>();
    for (const tile of finest) for (let each: Tile | null = tile; each; each = each.parent) held.add(each);
    const release = (): void => {
      if (!this.holds.delete(held)) return;
      this.lingering = held;
      this.revise();
    };
    const isMet = (): boolean => finest.every((tile) => this.cut.reached.has(tile));
    this.holds.add(held);
    if (!isMet()) this.cache.forgive();
    this.revise();
    await this.until(() => isMet() || !this.cache.isBusy);
    if (isMet() || this.state === "closed") return release;
    const [failure] = this.cache.failures.values();
    release();
    throw new Error(`${this.model.name} cannot be had at full detail: ${failure?.error.message}`, {
      cause: failure?.error,
    });
  }

  /** Chooses anew, sends for what is missing, and shows what may be shown. */
  revise(): void {
    if (this.state === "closed") return;
    const { cache, sight, cut, root } = this;
    if (this.placeVersion !== this.kind.placeVersion) this.kind.place(sight);
    this.placeVersion = this.kind.placeVersion;
    const need = { urgencyOf: this.urgencyOf.bind(this), costOf: cache.costOf.bind(cache) };
    const chosen = chooseTiles(root, need, this.model.memoryBudget);
    cache.request(chosen);
    if (!cache.isBusy || this.holds.size > 0) this.fresh.clear();

    const leaving = cache.surplus(this.model.memoryBudget, chosen, (tile) => cut.reached.has(tile));
    this.cut = cutTree(root, {
      chosen,
      wasReached: (tile) => cut.reached.has(tile),
      mayStay: (tile) => {
        const coarser = tile.parent ?? tile;
        return cut.reached.has(tile) && sight.errorAt(coarser, coarser.isReplaced ? coarser : tile) > HYSTERESIS;
      },
      isLoaded: (tile) => cache.loaded.has(tile) && !leaving.has(tile) && !this.fresh.has(tile),
    });
    // A part's coarse row must go before its fine one comes.
    for (const tile of cut.drawn) if (!this.cut.drawn.has(tile)) cache.loaded.get(tile)?.show(false);
    for (const tile of leaving) cache.drop(tile);
    for (const tile of this.cut.drawn) if (!cut.drawn.has(tile)) cache.loaded.get(tile)?.show(true);
    this.track();
    this.notify();
  }

  private urgencyOf(coarser: Tile, place: Tile): number {
    const isIn = (tiles: Set<Tile>): boolean =>
      place === coarser ? coarser.children.some((child) => tiles.has(child)) : tiles.has(place);
    for (const held of this.holds) if (isIn(held)) return Infinity;
    if (this.lingering.size > 0 && isIn(this.lingering)) return LINGERING_URGENCY;
    return this.state === "streaming" ? Math.min(LINGERING_URGENCY / 2, this.sight.urgencyOf(coarser, place)) : 0;
  }

  /** A tile that stands in for its children is left only when all of them are there, so one of them will do. */
  private tilesWithin(test: (box: Float64Array) => boolean): Tile[] {
    const tiles = test(this.sight.boxOf(this.root)) ? [this.root] : [];
    for (const { children, isReplaced } of tiles) {
      const within = children.filter((child) => test(this.sight.boxOf(child)));
      tiles.push(...(isReplaced && within.length === 0 ? children.slice(0, 1) : within));
    }
    return tiles;
  }

  /** On a slow GPU, a frame for every tile would leave no time for the tiles. */
  private arrived(tile: Tile, error: Error | undefined): void {
    const { model, swap } = this;
    if (error && this.state === "streaming") model.error(`${model.name}: ${error.message}; a coarser level is shown`);
    const pause = Math.max(SWAP_MILLISECONDS, model.scene._display.scheduler.duration * SWAP_FRAMES);
    this.fresh.add(tile);
    model.scene._hierarchy.flush();
    this.revise();
    clearTimeout(swap.timer);
    if (this.fresh.size === 0) return void (swap.time = performance.now());
    const show = (): void => {
      swap.time = performance.now();
      this.fresh.clear();
      this.revise();
    };
    swap.timer = setTimeout(show, swap.time + pause - performance.now());
  }

  /** Has `whenRendered` wait for the tiles that are on their way. */
  private track(): void {
    if (this.isTracked || !this.cache.isBusy) return;
    this.isTracked = true;
    this.swap.time = performance.now();
    this.model.scene._track(this.until(() => !(this.isTracked = this.cache.isBusy)));
  }

  private until(isDone: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const watcher = (): boolean => (isDone() ? (resolve(), true) : false);
      if (!watcher()) this.watchers.add(watcher);
    });
  }

  private notify(): void {
    for (const watcher of this.watchers) if (watcher()) this.watchers.delete(watcher);
  }
}
