import type { Scene } from "../scene/scene";
import type { SceneObject } from "./scene-object";

/** Some objects with all that is below them, or whatever lies in a world box that passes a test. */
export type Region = readonly SceneObject[] | ((box: Float64Array) => boolean);

/** A model whose parts are not all in the store, or not at full detail. */
export interface Streamed {
  /** Shows what the scene's view now needs, as far as that is loaded, and sends for the rest. */
  update(): void;
  /** Loads a region at full detail, and keeps it so until the function that it resolves to is called. */
  hold(region: Region): Promise<() => void>;
}

/**
 * Runs some work while every part of a region is in the store, in its place and with its true triangles. It rejects if
 * a tile that it needs cannot be loaded.
 */
export async function withFullDetail<T>(scene: Scene, region: Region, work: () => T | Promise<T>): Promise<T> {
  const holds = await Promise.allSettled(Array.from(scene._streamed, (model) => model.hold(region)));
  try {
    for (const hold of holds) if (hold.status === "rejected") throw hold.reason;
    scene._flush();
    return await work();
  } finally {
    for (const hold of holds) if (hold.status === "fulfilled") hold.value();
  }
}
