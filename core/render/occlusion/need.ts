import type { Store } from "../../store/store";

/** A smaller scene is drawn sooner than it is culled. */
export const LEAST_VERTICES = 40_000;
const LEAST_CHUNKS = 16;

/** A scene of this many vertices takes longer to draw whole, even once, than culling takes to get ready. */
export const HEAVY_VERTICES = 400_000;

/** The vertices of a scene, or 0 if it is not to be culled however many they are. */
export function cullableVertices({ settings, batching }: Store): number {
  return settings.occlusionCulling && batching.chunkCount >= LEAST_CHUNKS ? batching.vertexCount : 0;
}
