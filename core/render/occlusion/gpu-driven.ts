import type { BindGroup, BindGroupLayout, Buffer, Compute, Pipeline, Resource } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import { type Draw, prepareDraw } from "../draw-list";
import { type Frame, toBinding } from "../frame";
import type { Handle, TextureHandle } from "../frame-graph";
import type { Gpu } from "../gpu";
import { SCENE_GROUP, UNIFORM, WORDS } from "../layouts";
import { Cache } from "../mirror/cache";
import { bufferOf } from "../mirror/drawable";
import type { Faces } from "../mirror/faces";
import { addOpaquePass, isFaces, listOpaque } from "../passes/opaque";
import type { Picture } from "../picture";
import type { ChunkTable } from "./chunk-table";
import { addPyramidPasses } from "./pyramid";

const STORAGE = { type: "storage" } as const;
const READ_STORAGE = { type: "read-only-storage" } as const;
const CULL_GROUP: BindGroupLayout = [STORAGE, WORDS, WORDS, WORDS, WORDS, WORDS, READ_STORAGE, STORAGE, UNIFORM];
const GATHER_GROUP: BindGroupLayout = [UNIFORM, READ_STORAGE, READ_STORAGE, STORAGE];

const VERDICT_BYTES = 44;
const DRAW_WORDS = 6;

/** What a frame of GPU-driven culling came to, in triangles. */
export interface Outcome {
  inView: number;
  drawn: number;
  drawnLate: number;
  /** In the parts that turned out to show. */
  shown: number;
}

/** Where a batch's chosen parts are copied together. */
interface Gathering extends Resource {
  list: Buffer;
  /** The batch's entry in the table of batches, as a uniform. */
  entry: Buffer;
  group: BindGroup;
}

/** Occlusion culling by wgsl/cull.wgsl, where a device has compute. It is exact in every frame. */
export class GpuDrivenCulling implements Resource {
  private readonly gatherings = new Cache<Batch, Gathering>();
  private verdicts: Buffer | null = null;
  private tables: { batches: Buffer; draws: Buffer; indices: Map<Batch, number>; version: number } | null = null;

  constructor(
    private readonly gpu: Gpu,
    private readonly compute: Compute,
    private readonly chunks: ChunkTable,
  ) {}

  /** Adds the opaque passes, and returns a function to call after a submit, to learn how they went. */
  addPasses(frame: Frame, picture: Picture): () => Promise<Outcome | null> {
    const { draws } = listOpaque(frame, picture, { batches: isFaces, isCoarse: true, mostRanges: Infinity });
    const tables = this.sync();
    frame.eachTime(() => {
      for (const { batch } of draws) if (batch.rows.length > 1 && !this.gatherings.has(batch)) this.addGathering(batch);
    });
    const commands: Handle = { label: "draw commands", isKept: false };
    const addPhase = (name: string, pyramid: TextureHandle[]): void => {
      const phase = Number(pyramid.length > 0);
      frame.graph.addTask(`cull ${name}`, { reads: pyramid, writes: [commands] }, this.cull(frame, draws, pyramid));
      const uses = { ...picture.attachments, reads: [commands, ...frame.shadowMaps] };
      frame.graph.addPass(`opaque ${name}`, uses, (pass) => {
        for (const draw of draws) {
          const at = (tables.indices.get(draw.batch) as number) * 2 + phase;
          prepareDraw(pass, draw);
          (draw.drawable as Faces).bind(pass, this.gatherings.get(draw.batch)?.list);
          this.compute.drawIndexedIndirect(pass, tables.draws, at * DRAW_WORDS * 4);
        }
      });
    };
    addPhase("early", []);
    addPhase("late", addPyramidPasses(frame, picture));
    addOpaquePass(frame, picture, { batches: (batch) => !isFaces(batch) });

    return async () => {
      const inView = draws.reduce((sum, draw) => sum + draw.triangles, 0);
      const bytes = await this.compute.readBuffer(tables.draws, 0, tables.draws.size);
      if (!bytes) return null;
      const words = new Uint32Array(bytes);
      const outcome = { inView, drawn: 0, drawnLate: 0, shown: 0 };
      for (let early = 0; early < words.length; early += 2 * DRAW_WORDS) {
        const late = early + DRAW_WORDS;
        outcome.drawn += (words[early] * words[early + 1] + words[late] * words[late + 1]) / 3;
        outcome.drawnLate += (words[late] * words[late + 1]) / 3;
        outcome.shown += words[late + DRAW_WORDS - 1] / 3;
      }
      return outcome;
    };
  }

  destroy(): void {
    for (const resource of [this.gatherings, this.verdicts, this.tables?.batches, this.tables?.draws])
      resource?.destroy();
    this.verdicts = this.tables = null;
  }

  private cull(frame: Frame, draws: readonly Draw[], pyramid: TextureHandle[]): () => void {
    const { bindings, pipelines } = this.gpu;
    const kernel = (entry: string, ...groups: BindGroupLayout[]): Pipeline =>
      pipelines.get({
        label: entry,
        shader: pipelines.shaders.cull,
        entry,
        bindGroups: [SCENE_GROUP, CULL_GROUP, ...groups],
      });
    const [judgeChunks, judgeParts, tally] = ["judgeChunks", "judgeParts", "tally"].map((entry) => kernel(entry));
    const gather = kernel("gather", GATHER_GROUP);
    const { batches, draws: commands, indices } = this.sync();
    const { textures } = this.chunks;
    const { chunkCount } = this.gpu.store.batching;
    // The early phase reads no tiles, so any texture of their type will do.
    const tiles = pyramid.length > 0 ? pyramid : [0, 1, 2].map(() => textures[0]);
    let group: BindGroup | undefined;
    const phase = frame.uniform(16, () => (group ? null : Float32Array.of(pyramid.length, this.chunks.largeGirth)));
    return () => {
      group ??= bindings.group(CULL_GROUP, [
        this.verdicts as Buffer,
        ...textures,
        ...tiles.map(toBinding),
        batches,
        commands,
        phase,
      ]);
      const pass = this.compute.beginPass("cull");
      pass.setBindGroup(0, frame.sight.group);
      pass.setBindGroup(1, group);
      pass.setPipeline(judgeChunks);
      pass.dispatch(Math.ceil(chunkCount / 64));
      pass.setPipeline(judgeParts);
      pass.dispatch(chunkCount);
      pass.setPipeline(tally);
      pass.dispatch(Math.ceil(indices.size / 16));
      pass.setPipeline(gather);
      for (const { batch } of draws) {
        const gathering = this.gatherings.get(batch);
        if (!gathering) continue;
        pass.setBindGroup(2, gathering.group);
        pass.dispatch(batch.chunkCount);
      }
      pass.end();
    };
  }

  /** A batch of one part needs none: it is drawn from its own list, or not at all. */
  private addGathering(batch: Batch): void {
    const { device, geometries } = this.gpu;
    const faces = geometries.faces(batch);
    const usage = [batch.traits.shape ? "vertex" : "index", "storage"] as const;
    const list = device.createBuffer({ label: "gathered", size: faces.list.size, usage });
    const entry = bufferOf(device, "batch", ["uniform"], Uint32Array.from(entryOf(batch)));
    const firsts = faces.starts ?? new Uint32Array(batch.rows.length + 1).map((_, slot) => slot);
    const starts = bufferOf(device, "starts", ["storage"], firsts);
    const group = device.createBindGroup(GATHER_GROUP, [entry, starts, faces.list, list]);
    const destroy = (): void => [list, entry, starts].forEach((buffer) => buffer.destroy());
    this.gatherings.set(batch, { list, entry, group, destroy });
  }

  private sync(): NonNullable<typeof this.tables> {
    const { device } = this.gpu;
    const { batches, version } = this.gpu.store.batching;
    // What showed in the last frame is only a hint, so it is kept even when chunks have been numbered anew.
    if (this.verdicts?.size !== this.chunks.capacity * VERDICT_BYTES) {
      this.verdicts?.destroy();
      this.verdicts = device.createBuffer({
        label: "verdicts",
        size: this.chunks.capacity * VERDICT_BYTES,
        usage: ["storage"],
      });
    }
    if (this.tables?.version === version) return this.tables;
    this.tables?.batches.destroy();
    this.tables?.draws.destroy();
    this.gatherings.keepOnly(new Set(batches));
    for (const [batch, { entry }] of this.gatherings) device.writeBuffer(entry, 0, Uint32Array.from(entryOf(batch)));
    return (this.tables = {
      batches: bufferOf(device, "batches", ["storage"], Uint32Array.from(batches.flatMap(entryOf))),
      draws: device.createBuffer({
        label: "draws",
        size: batches.length * 2 * DRAW_WORDS * 4,
        usage: ["storage", "indirect"],
      }),
      indices: new Map(batches.map((batch, index) => [batch, index])),
      version,
    });
  }
}

function entryOf({ firstChunk, chunkCount, traits }: Batch): number[] {
  return [firstChunk, chunkCount, traits.shape?.indices.length ?? 0, 0];
}
