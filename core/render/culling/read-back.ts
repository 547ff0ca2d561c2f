import { emptyBox, growBox } from "../../math/bounds";
import { distVec3, dotVec3 } from "../../math/vector";
import type { DrawCounts } from "../draw-list";
import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { selectRanges } from "../ranges";
import type { Selector } from "../selection";
import type { View } from "../view";
import type { Culling } from "./culling";
import { OcclusionTest } from "./occlusion-test";

/** Until the camera has moved, it is expected to orbit by this many radians a frame. Beyond the second, it has jumped. */
const USUAL_STEP = 0.02;
const JUMP = 0.3;

/** A step of the eye is expected to be at most this many times the last. */
const MOST_SPEED_UP = 3;

/** A result still serves when the eye has moved, or the view has been magnified, this many times as much as it allows for. */
const OVERRUN = 1.5;

/** Where a view was. */
interface Pose {
  eye: Float64Array;
  forward: Float64Array;
  isPerspective: boolean;
  pixelSize: number;
}

/** What a frame was tested for. */
interface Question extends Pose {
  batchingVersion: number;
  occluders: number;
  drift: number;
  /** All else that a picture at rest must share with it, or null if it was a draft. */
  exactFor: string | null;
}

/**
 * Occlusion culling for a device with no compute. The result of the test is read back, and so serves later frames:
 * drafts for as long as the eye stays within the drift that the test allowed for, and a picture at rest if it is of
 * that very view.
 */
export class ReadBackCulling implements Culling {
  /** A result serves until something changes, so another frame would draw the same. */
  readonly hasGuessed = false;
  private readonly test: OcclusionTest;
  private latest: (Question & { hidden: Uint32Array }) | null = null;
  /** What the frames that have a test in them asked. */
  private readonly asked = new WeakMap<Frame, Question>();
  /** How far the eye has lately moved between a test and the use of its result. */
  private recentDrift: number | null = null;

  constructor(private readonly gpu: Gpu) {
    this.test = new OcclusionTest(gpu);
  }

  needsPrePass(frame: Frame): boolean {
    return this.hiddenIn(frame) === null;
  }

  addPasses(frame: Frame): void {
    const { test, latest } = this;
    const { version: batchingVersion } = this.gpu.store.batching;
    const hidden = this.hiddenIn(frame);
    if (latest) this.noteDrift(driftBetween(latest, poseOf(frame.view)), frame);
    if (frame.isDraft || !hidden) {
      const earlier = latest?.batchingVersion === batchingVersion ? latest.hidden : null;
      const drift = this.expectedDrift(frame.view);
      frame.unoccluded = this.without(earlier ?? test.guess());
      test.addPasses(frame, frame.graph.importTexture("hidden parts", test.texture, [0, 0, 0, 0]), drift);
      const exactFor = frame.isDraft ? null : this.describe(frame);
      this.asked.set(frame, { ...poseOf(frame.view), batchingVersion, occluders: this.occluders, drift, exactFor });
    }
    frame.unoccluded = hidden ? this.without(hidden) : frame.inView;
  }

  async submitted(frame: Frame): Promise<DrawCounts> {
    const question = this.asked.get(frame);
    const { test } = this;
    const bytes = question && (await this.gpu.device.readTexture(test.texture, test.region));
    if (bytes) this.latest = { ...question, hidden: new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4) };
    return { triangles: 0, strokes: 0 };
  }

  destroy(): void {
    this.test.destroy();
  }

  /** The parts that a frame can leave out, or null if no result serves it. */
  private hiddenIn(frame: Frame): Uint32Array | null {
    const { latest } = this;
    if (latest?.batchingVersion !== this.gpu.store.batching.version || latest.occluders !== this.occluders) return null;
    if (!frame.isDraft) return latest.exactFor === this.describe(frame) ? latest.hidden : null;
    const pose = poseOf(frame.view);
    const isNear = driftBetween(latest, pose) <= latest.drift * OVERRUN && pose.pixelSize * OVERRUN >= latest.pixelSize;
    return isNear ? latest.hidden : null;
  }

  private without(hidden: Uint32Array): Selector {
    return (selection) => ({ draws: selectRanges(this.gpu, selection, hidden), reads: [] });
  }

  /** Rises when anything but the camera has changed what hides what. */
  private get occluders(): number {
    const { store, clips } = this.gpu;
    return store.boundsVersion + store.occluderVersion + clips.version;
  }

  private describe(frame: Frame): string {
    const { width, height, samples } = frame.size;
    return [
      frame.view.version,
      width,
      height,
      samples,
      this.test.marginOf(frame),
      frame.store.settings.levelOfDetail,
    ].join();
  }

  private expectedDrift(view: View): number {
    return this.recentDrift ?? USUAL_STEP * this.orbitRadius(view, true);
  }

  /** A walk through a room must not be taken for the orbit of the whole building that came before it. */
  private noteDrift(drift: number, { view, isDraft }: Frame): void {
    if (drift > JUMP * this.orbitRadius(view, false)) this.recentDrift = null;
    else if (isDraft && drift > 0)
      this.recentDrift = Math.max(drift, Math.min(drift * MOST_SPEED_UP, (this.recentDrift ?? 0) * 0.8));
  }

  /** From the eye to the nearest or the farthest point of the scene's box; 1 in a parallel view, whose drift is an angle. */
  private orbitRadius({ eye, isPerspective }: View, toNearest: boolean): number {
    const box = emptyBox();
    for (const batch of this.gpu.store.batching.batches) growBox(box, 0, batch.bounds, 0);
    const gapAlong = (x: number, axis: number): number =>
      toNearest ? Math.max(box[axis] - x, x - box[axis + 3], 0) : Math.max(x - box[axis], box[axis + 3] - x);
    return isPerspective ? Math.hypot(...eye.map(gapAlong)) : 1;
  }
}

function poseOf(view: View): Pose {
  return {
    eye: view.eye.slice(),
    forward: view.depthPlane.slice(),
    isPerspective: view.isPerspective,
    pixelSize: view.pixelSizeAt(1),
  };
}

/** What shifts near parts against far ones: in perspective the eye's travel, and in a parallel view its turn. */
function driftBetween(a: Pose, b: Pose): number {
  if (a.isPerspective !== b.isPerspective) return Infinity;
  return a.isPerspective ? distVec3(a.eye, b.eye) : Math.acos(Math.min(1, dotVec3(a.forward, b.forward)));
}
