import type { BindGroupLayout, Buffer, Compute } from "../../../backends/device";
import { type Batch, isFaces, isUnbounded } from "../../store/batch";
import type { DrawCounts } from "../draw-list";
import type { Frame } from "../frame";
import { type Handle, type TextureHandle, toBinding } from "../frame-graph";
import type { Gpu } from "../gpu";
import { FLOATS, SCENE_GROUP, UNIFORM, WORDS } from "../layouts";
import { Cache } from "../mirror/cache";
import type { Drawable } from "../mirror/drawable";
import { type Draw, type Selection, type Selector, batchesOf } from "../selection";
import { BATCH_GROUP, Compaction, KERNELS, STORAGE } from "./compaction";
import type { Culling } from "./culling";
import { OcclusionTest } from "./occlusion-test";

const LIST_GROUP: BindGroupLayout = [UNIFORM, WORDS, FLOATS, STORAGE];

/** The indices of triangles, and of strokes. */
const NO_TOTALS = new Uint32Array(2);

/**
 * Occlusion culling where a device has compute. The result of the test stays on the GPU, which compacts the parts that
 * show into indirect draws. So it holds for the very frame that it is made in, and costs the page nothing for a part.
 */
export class GpuDrivenCulling implements Culling {
  hasGuessed = true;
  private readonly test: OcclusionTest;
  private readonly totals: Buffer;
  /** For each batch, by the flag and the form of a selection. */
  private readonly compactions = new Cache<Batch, Cache<string, Compaction>>();
  /** The versions of the batches that the test's texture was last guessed for, and tested for. */
  private guessedFor = -1;
  private testedFor = -1;

  constructor(
    private readonly gpu: Gpu,
    private readonly compute: Compute,
  ) {
    this.test = new OcclusionTest(gpu);
    this.totals = gpu.device.createBuffer({ label: "draw totals", size: NO_TOTALS.byteLength, usage: ["storage"] });
  }

  needsPrePass(): boolean {
    return false;
  }

  addPasses(frame: Frame): void {
    const { device, store } = this.gpu;
    const { test } = this;
    if (this.guessedFor !== store.batching.version) {
      this.guessedFor = store.batching.version;
      this.compactions.keepOnly(new Set(store.batching.batches));
      device.writeTexture(test.texture, test.region, new Uint8Array(test.guess().buffer));
    }
    device.writeBuffer(this.totals, 0, NO_TOTALS);
    const hidden = frame.graph.importTexture("hidden parts", test.texture, [0, 0, 0, 0]);
    frame.unoccluded = this.selectorFor(frame, hidden);
    test.addPasses(frame, hidden);
    frame.unoccluded = this.selectorFor(frame, hidden);
  }

  async submitted(): Promise<DrawCounts> {
    this.hasGuessed = this.testedFor !== this.guessedFor;
    this.testedFor = this.guessedFor;
    const totals = await this.compute.readBuffer(this.totals, 0, this.totals.size);
    const [faceIndices, strokeIndices] = totals ? new Uint32Array(totals) : NO_TOTALS;
    return { triangles: faceIndices / 3, strokes: strokeIndices / 6 };
  }

  destroy(): void {
    for (const resource of [this.test, this.totals, this.compactions]) resource.destroy();
  }

  /** Selects by the bits as they are at this point of the frame. Lists of the same parts share their compaction. */
  private selectorFor(frame: Frame, hidden: TextureHandle): Selector {
    const done = new Map<Compaction, Handle>();
    const drawCounts = new Map<Compaction, number>();
    const drawOf = (compaction: Compaction): Draw => {
      const nth = drawCounts.get(compaction) ?? 0;
      drawCounts.set(compaction, nth + 1);
      return { drawable: compaction.drawable, indexCount: 0, record: compaction.recorderOf(nth) };
    };
    return (selection) => {
      const compactions = new Map(batchesOf(selection).map((batch) => [batch, this.compactionOf(batch, selection)]));
      const used = [...compactions.values()].filter((compaction) => compaction !== null);
      const due = used.filter((compaction) => !done.has(compaction));
      const handle = due.length > 0 && this.addCompaction(frame, selection, hidden, due);
      if (handle) for (const compaction of due) done.set(compaction, handle);

      const direct = frame.inView({ ...selection, batches: (batch) => compactions.get(batch) === null }).draws;
      const draws = [...compactions].flatMap(([batch, compaction]) =>
        compaction ? drawOf(compaction) : direct.filter((draw) => draw.drawable.batch === batch),
      );
      return { draws, reads: [...new Set(used.map((compaction) => done.get(compaction) as Handle))] };
    };
  }

  /** Null for a batch that has to be selected on the CPU. */
  private compactionOf(batch: Batch, { flag, form, isStrict }: Selection): Compaction | null {
    const { device, geometries } = this.gpu;
    if (!isFaces(batch) || isUnbounded(batch) || isStrict) return null;
    const drawable: Drawable = geometries.drawable(batch, form);
    if (!Compaction.fits(device, drawable)) return null;
    const ofBatch = this.compactions.obtain(batch, () => new Cache());
    const key = `${flag} ${form}`;
    if (ofBatch.get(key)?.drawable !== drawable) ofBatch.drop(key);
    return ofBatch.obtain(key, () => new Compaction(device, drawable));
  }

  private addCompaction(frame: Frame, selection: Selection, hidden: TextureHandle, compactions: Compaction[]): Handle {
    const { pipelines, bindings } = this.gpu;
    const { flag, form, tolerance, smallestPart } = selection;
    const uniforms = frame.uniforms("CompactedList", { flag, tolerance, smallestPart, total: Number(form !== "own") });
    const inputs = [uniforms, this.test.slots.sync(), hidden, this.totals];
    const bindGroups = [SCENE_GROUP, LIST_GROUP, BATCH_GROUP];
    const kernels = KERNELS.map((entry) =>
      pipelines.get({ label: `compaction ${entry}`, shader: pipelines.shaders.compaction, entry, bindGroups }),
    );
    for (const compaction of compactions) compaction.sync();

    const draws: Handle = { label: "indirect draws", isKept: false };
    frame.graph.addTask("compaction", { reads: [hidden], writes: [draws] }, () => {
      const pass = this.compute.beginPass("compaction");
      pass.setBindGroup(0, frame.sight.group);
      pass.setBindGroup(1, bindings.group(LIST_GROUP, inputs.map(toBinding)));
      KERNELS.forEach((kernel, i) => {
        pass.setPipeline(kernels[i]);
        for (const compaction of compactions) compaction.dispatch(pass, kernel);
      });
      pass.end();
      for (const compaction of compactions) compaction.copyArguments();
    });
    return draws;
  }
}
