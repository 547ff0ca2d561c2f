import { messageOf } from "../../../backends/errors";
import { addCullingShaders } from "../../../backends/open";
import type { Store } from "../../store/store";
import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { addOpaquePass } from "../passes/opaque";
import type { Picture } from "../picture";
import type { Occlusion } from "./occlusion";

/** A smaller scene is drawn sooner than it is culled. */
const LEAST_VERTICES = 40_000;
const LEAST_CHUNKS = 16;

/** Without multi-draw, sparing hidden chunks is worth this many draw calls. */
const MOST_CULLED_RANGES = 512;

export function wantsCulling({ settings, batching: { batches, chunkCount } }: Store): boolean {
  if (!settings.occlusionCulling || chunkCount < LEAST_CHUNKS) return false;
  const vertices = batches.reduce((sum, batch) => sum + batch.weight * (batch.traits.shape?.vertexCount ?? 1), 0);
  return vertices >= LEAST_VERTICES;
}

/** Fetches occlusion culling when a scene first wants it, and draws the opaque parts without it until then. */
export class OcclusionOnDemand {
  loaded: Occlusion | null = null;
  /** Set while the code is on its way. It never rejects. */
  fetching: Promise<void> | null = null;
  private isRequested = false;

  constructor(
    private readonly gpu: Gpu,
    private readonly onError: (message: string) => void,
  ) {}

  get hasMoreToLearn(): boolean {
    return this.loaded?.hasMoreToLearn ?? this.fetching !== null;
  }

  /** @param isThinned Whether chunks in view have been left out already. */
  addOpaquePasses(frame: Frame, picture: Picture, mayCull: boolean, isThinned: boolean): void {
    const options = isThinned && !this.gpu.device.features.multiDraw ? { mostRanges: MOST_CULLED_RANGES } : {};
    if (this.loaded) return this.loaded.addOpaquePasses(frame, picture, mayCull, options);
    if (!this.isRequested && wantsCulling(this.gpu.store)) this.fetching = this.fetch();
    addOpaquePass(frame, picture, options);
  }

  private async fetch(): Promise<void> {
    this.isRequested = true;
    try {
      const {
        device,
        pipelines: { shaders },
      } = this.gpu;
      const [{ Occlusion }] = await Promise.all([import("./occlusion"), addCullingShaders({ device, shaders })]);
      this.loaded = new Occlusion(this.gpu);
      this.loaded.hasMoreToLearn = true;
    } catch (error) {
      this.onError(`Occlusion culling could not be loaded, so hidden parts are drawn too: ${messageOf(error)}`);
    }
    this.fetching = null;
  }
}
