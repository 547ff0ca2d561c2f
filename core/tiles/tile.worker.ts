import { joinPage } from "../../backends/thread";
import { simplifierReady } from "../detail/simplify";
import { type Limits, OverLimit } from "../loaders/limits";
import { buffersIn } from "./buffers";
import { decodeTile } from "./decode-tile";
import type { DecodedTile } from "./types";
import { type PackOrder, packTile } from "./worker/pack-tile";
import { readObjects } from "./worker/read-objects";

/** Between the two steps of each, while the page finds its materials and its rows. */
const decoded = new Map<number, DecodedTile>();

const service = {
  async decode({
    key,
    bytes,
    limits,
    objectCount,
  }: {
    key: number;
    bytes: Uint8Array;
    limits: Limits;
    objectCount: number;
  }) {
    const tile = await decodeTile(bytes, limits);
    const stray = tile.parts.find(({ feature }) => !(feature >= 0 && feature < objectCount));
    if (stray) throw new Error(`it holds object ${stray.feature}, and the model has ${objectCount}`);
    decoded.set(key, tile);
    return { materials: tile.materials, partCount: tile.parts.length };
  },
  async pack({ key, order }: { key: number; order: PackOrder }) {
    if (order.withLevels) await simplifierReady;
    return packTile(decoded.get(key) as DecodedTile, order);
  },
  forget(key: number): void {
    decoded.delete(key);
  },
  list({ bytes, count }: { bytes: Uint8Array; count: number }) {
    return readObjects(bytes, count);
  },
};

export type TileService = typeof service;

export interface TileReply {
  id: number;
  result?: unknown;
  error?: { message: string; isOverLimit: boolean };
}

const answer = joinPage<{ id: number; method: keyof TileService; argument: never }>(
  async ({ id, method, argument }) => {
    try {
      const result: unknown = await service[method](argument);
      // What `decode` gives may lie in the buffer that the next step reads.
      answer({ id, result }, method === "decode" ? [] : [...buffersIn(result)]);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      answer({ id, error: { message, isOverLimit: error instanceof OverLimit } });
    }
  },
);
