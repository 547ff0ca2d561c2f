import type { BindGroupLayout, Resource, Texture } from "../../../backends/device";
import { distVec3, dotVec3 } from "../../math/vector";
import { ROWS_PER_LINE } from "../../store/layout";
import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { UNIFORM, WORDS } from "../layouts";
import type { Picture } from "../picture";
import type { View } from "../view";
import type { Hidden } from "../visibility";
import type { ChunkTable } from "./chunk-table";
import { addPyramidPasses } from "./pyramid";

const REPORT_GROUP: BindGroupLayout = [UNIFORM, WORDS, WORDS, WORDS, WORDS, WORDS];

/** A report serves this many frames after its own, which is how late a part can come into view. */
const FRAMES_OF_USE = 2;

/** A camera that has turned further, in radians, or moved by more than this share of the view's depth, has jumped. */
const JUMP = 0.2;

/** Which parts a frame found hidden, and what that frame showed. */
export interface Report extends Hidden {
  frame: number;
  stamp: number;
  viewVersion: number;
  pixels: number;
  /** How far beyond its part, in CSS pixels, an edge was taken to show. */
  reach: number;
  isPerspective: boolean;
  eye: Float64Array;
  forward: Float64Array;
  depth: number;
}

/**
 * Occlusion culling for a device with no compute. A frame tests every part against its own depth, and the verdicts
 * are read back to thin out later frames: roughly while the camera moves, and exactly for the view that they are of.
 */
export class ReadBackCulling implements Resource {
  private target: Texture | null = null;
  private latest: Report | null = null;

  constructor(
    private readonly gpu: Gpu,
    private readonly chunks: ChunkTable,
  ) {}

  /** The parts that cannot show in this very view, if they are known. */
  knownFrom(view: View, pixels: number, reach: number, frame: number): Hidden | null {
    const { latest } = this;
    const isOfView = latest?.isExact && latest.viewVersion === view.version && latest.pixels === pixels;
    if (!isOfView || latest.reach < reach || latest.stamp !== this.stamp) return null;
    // It is as fresh as a report of this frame would be.
    latest.frame = frame;
    return latest;
  }

  /** The parts that were hidden a moment ago from about there, if a fresh enough report tells. */
  guessFrom(view: View, frame: number): Hidden | null {
    const { latest } = this;
    if (!latest || latest.stamp !== this.stamp || latest.isPerspective !== view.isPerspective) return null;
    const isNear =
      dotVec3(view.depthPlane, latest.forward) > Math.cos(JUMP) && distVec3(view.eye, latest.eye) < JUMP * latest.depth;
    return isNear && frame - latest.frame <= FRAMES_OF_USE ? { parts: latest.parts, isExact: false } : null;
  }

  /** Adds the passes that test the parts, and returns a function to call after a submit, which gets the report. */
  addPasses(
    frame: Frame,
    picture: Picture,
    isExact: boolean,
    reach: number,
  ): (frameNumber: number) => Promise<Report | null> {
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
    const pyramid = addPyramidPasses(frame, picture, isExact);
    const draw = frame.screen({
      shader: "cull-report",
      target: { formats: ["rgba8unorm"], samples: 1 },
      layout: REPORT_GROUP,
      inputs: [...this.chunks.textures, ...pyramid],
      parameters: [chunkCount, reach],
    });
    frame.graph.addPass(
      "cull report",
      { reads: pyramid, colors: [frame.graph.importTexture("report", target, [0, 0, 0, 0])] },
      draw,
    );

    const { view } = frame.sight;
    return async (frameNumber) => {
      const { version: viewVersion, isPerspective } = view;
      const pose = { eye: view.eye.slice(), forward: view.depthPlane.slice(), depth: view.far - view.near / 2 };
      const { stamp } = this;
      const bytes = await device.readTexture(target, region);
      if (!bytes) return null;
      const parts = new Uint32Array(bytes.buffer, bytes.byteOffset, chunkCount * 2);
      const pixels = frame.size.width * frame.size.height;
      return (this.latest = {
        parts,
        isExact,
        frame: frameNumber,
        stamp,
        viewVersion,
        pixels,
        reach,
        isPerspective,
        ...pose,
      });
    };
  }

  destroy(): void {
    this.target?.destroy();
    this.target = this.latest = null;
  }

  /** Rises when anything but the camera has changed what hides what. */
  private get stamp(): number {
    const { store, clips } = this.gpu;
    return store.batching.version + store.boundsVersion + store.occluderVersion + clips.version;
  }
}
