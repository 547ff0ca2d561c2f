import type { BindGroupLayout, Resource, Texture } from "../../../backends/device";
import { distVec3, dotVec3 } from "../../math/vector";
import { ROWS_PER_LINE } from "../../store/layout";
import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { UNIFORM, WORDS } from "../layouts";
import type { Picture } from "../picture";
import { View } from "../view";
import type { ChunkTable } from "./chunk-table";
import { addPyramidPasses } from "./pyramid";

const REPORT_GROUP: BindGroupLayout = [UNIFORM, WORDS, WORDS, WORDS, WORDS, WORDS];

/** A report serves this many frames after its own, which is how late a part can come into view. */
const FRAMES_OF_USE = 2;

/** A camera that has turned further, in radians, or moved by more than this share of the view's depth, has jumped. */
const JUMP = 0.2;

/** Which parts a frame found hidden, and what that frame showed. */
export interface Report {
  /** Two words for each chunk, with a bit for each of its parts. */
  hidden: Uint32Array;
  frame: number;
  stamp: string;
  view: View;
  depth: number;
}

/**
 * Occlusion culling for a device with no compute. Each frame tests every chunk against its own depth, and the verdicts
 * are read back to thin out the next frames. That is close, but not exact, so it serves only while the camera moves.
 */
export class ReadBackCulling implements Resource {
  private target: Texture | null = null;
  private latest: Report | null = null;

  constructor(
    private readonly gpu: Gpu,
    private readonly chunks: ChunkTable,
  ) {}

  /** The parts that a frame can leave out, if a fresh enough report tells. */
  hiddenFrom(view: View, frame: number): Uint32Array | null {
    const { latest } = this;
    if (!latest || frame - latest.frame > FRAMES_OF_USE || latest.stamp !== this.stampOf(view)) return null;
    const isNear =
      dotVec3(view.depthPlane, latest.view.depthPlane) > Math.cos(JUMP) &&
      distVec3(view.eye, latest.view.eye) < JUMP * latest.depth;
    return isNear ? latest.hidden : null;
  }

  /** Adds the passes that test the chunks, and returns a function to call after the submit, which gets the report. */
  addPasses(frame: Frame, picture: Picture, frameNumber: number): () => Promise<Report | null> {
    const { device, store } = this.gpu;
    const { chunkCount } = store.batching;
    const region = { x: 0, y: 0, width: ROWS_PER_LINE * 2, height: this.chunks.capacity / ROWS_PER_LINE };
    if (this.target?.height !== region.height) this.destroy();
    const target = (this.target ??= device.createTexture({
      label: "cull report",
      format: "rgba8unorm",
      renderable: true,
      ...region,
    }));
    const pyramid = addPyramidPasses(frame, picture);
    const draw = frame.screen({
      shader: "cull-report",
      target: { formats: ["rgba8unorm"], samples: 1 },
      layout: REPORT_GROUP,
      inputs: [...this.chunks.textures, ...pyramid],
      parameters: [chunkCount],
    });
    frame.graph.addPass(
      "cull report",
      { reads: pyramid, colors: [frame.graph.importTexture("report", target, [0, 0, 0, 0])] },
      draw,
    );

    const { view } = frame.sight;
    const seen = new View().set(view.viewFromWorld, view.clipFromView, view.width, view.height);
    const known = { frame: frameNumber, stamp: this.stampOf(view), view: seen, depth: view.far - view.near / 2 };
    return async () => {
      const pixels = await device.readTexture(target, region);
      return (
        pixels &&
        (this.latest = { ...known, hidden: new Uint32Array(pixels.buffer, pixels.byteOffset, chunkCount * 2) })
      );
    };
  }

  destroy(): void {
    this.target?.destroy();
    this.target = this.latest = null;
  }

  /** Differs when anything but the camera has changed what hides what. */
  private stampOf(view: View): string {
    const { store, clips } = this.gpu;
    return [
      store.batching.version,
      store.boundsVersion,
      store.occluderVersion,
      clips.version,
      view.isPerspective,
    ].join();
  }
}
