import type { BindGroup, BindGroupLayout, Buffer, Compute, Pipeline, Resource } from "../../../backends/device";
import { type Batch, isFaces } from "../../store/batch";
import * as L from "../../store/layout";
import { type Draw, prepareDraw } from "../draw-list";
import { type Frame, toBinding } from "../frame";
import type { Handle, TextureHandle } from "../frame-graph";
import type { Gpu } from "../gpu";
import { SCENE_GROUP, UNIFORM, WORDS } from "../layouts";
import { type Drawable, bufferOf } from "../mirror/drawable";
import { addEdgesPass } from "../passes/edges";
import { EDGES } from "../passes/styles";
import { addOpaquePass, listOpaque } from "../passes/opaque";
import type { Picture } from "../picture";
import type { ChunkTable } from "./chunk-table";
import { GATHER_GROUP, Gatherings, READ_STORAGE, STORAGE, entryOf } from "./gatherings";
import { addPyramidPasses } from "./pyramid";

const CULL_GROUP: BindGroupLayout = [
  STORAGE,
  WORDS,
  WORDS,
  WORDS,
  WORDS,
  WORDS,
  READ_STORAGE,
  STORAGE,
  UNIFORM,
  READ_STORAGE,
];

const VERDICT_BYTES = 44;
const DRAW_WORDS = 6;
const PHASE_NAMES = ["opaque early", "opaque late", "edges"];

const WHOLE_CHUNKS = { batches: isFaces, isCoarse: true, mostRanges: Infinity };

/** What a frame of GPU-driven culling came to, in triangles. */
export interface Outcome {
  inView: number;
  drawn: number;
  drawnLate: number;
  /** In the parts that turned out to show. */
  shown: number;
  /** The edges that were drawn. */
  strokes: number;
}

/** What the kernels need for one list of batches. */
interface Tables extends Resource {
  version: number;
  indices: Map<Batch, number>;
  batches: Buffer;
  draws: Buffer;
  /** For each slot, the indices of its edges. */
  edgeCounts: Buffer;
  /** What `edgeCounts` and `batches` hold of each batch's edges. */
  counted: Map<Batch, Uint32Array | number>;
}

/** Occlusion culling by wgsl/cull.wgsl, where a device has compute. It is exact in every frame. */
export class GpuDrivenCulling implements Resource {
  private readonly faces: Gatherings;
  private readonly edges: Gatherings;
  private verdicts: Buffer | null = null;
  private tables: Tables | null = null;
  /** Of the frame that was last composed. */
  private pyramid: TextureHandle[] = [];
  private hasEdges = false;

  constructor(
    private readonly gpu: Gpu,
    private readonly compute: Compute,
    private readonly chunks: ChunkTable,
  ) {
    this.faces = new Gatherings(gpu);
    this.edges = new Gatherings(gpu);
  }

  /** Adds the opaque passes, and returns a function to call after a submit, to learn how they went. */
  addPasses(frame: Frame, picture: Picture): () => Promise<Outcome | null> {
    const { draws } = listOpaque(frame, picture, WHOLE_CHUNKS);
    const tables = this.sync();
    frame.eachTime(() => {
      // A batch of one part is drawn from its own list, or not at all.
      for (const { batch, drawable } of draws)
        if (batch.rows.length > 1) this.faces.provide(batch, drawable as Drawable);
    });
    this.pyramid = [];
    this.hasEdges = false;
    this.addPhase(frame, picture, L.PHASE_EARLY, draws);
    this.pyramid = addPyramidPasses(frame, picture);
    this.addPhase(frame, picture, L.PHASE_LATE, draws);
    addOpaquePass(frame, picture, { batches: (batch) => !isFaces(batch) });

    return async () => {
      const { hasEdges } = this;
      const inView = draws.reduce((sum, draw) => sum + draw.triangles, 0);
      const bytes = await this.compute.readBuffer(tables.draws, 0, tables.draws.size);
      if (!bytes) return null;
      const words = new Uint32Array(bytes);
      const sum = (phase: number, indicesAt = (at: number): number => words[at] * words[at + 1]): number => {
        let indices = 0;
        for (let at = phase * DRAW_WORDS; at < words.length; at += L.PHASES * DRAW_WORDS) indices += indicesAt(at);
        return indices / 3;
      };
      const drawnLate = sum(L.PHASE_LATE);
      const shown = sum(L.PHASE_LATE, (at) => words[at + DRAW_WORDS - 1]);
      return {
        inView,
        drawn: sum(L.PHASE_EARLY) + drawnLate,
        drawnLate,
        shown,
        strokes: hasEdges ? sum(L.PHASE_EDGES) / 2 : 0,
      };
    };
  }

  /**
   * Draws the edges of the parts that the depth of the early phase does not hide.
   *
   * @param reach How far, in CSS pixels, an edge may show beyond its part.
   */
  addEdgesPasses(frame: Frame, picture: Picture, reach: number): void {
    const { pass, styleSlot } = EDGES;
    const { draws } = frame.list(
      { pass, styleSlot, paint: L.MODE_STYLED, form: "edges", target: picture.blended },
      WHOLE_CHUNKS,
    );
    frame.eachTime(() => {
      for (const { batch, drawable } of draws) {
        this.edges.provide(batch, drawable as Drawable);
        this.countEdges(batch, drawable as Drawable);
      }
    });
    this.hasEdges = draws.length > 0;
    if (this.hasEdges) this.addPhase(frame, picture, L.PHASE_EDGES, draws, reach);
    addEdgesPass(frame, picture, EDGES, "edges", (batch) => !isFaces(batch));
  }

  destroy(): void {
    for (const resource of [this.faces, this.edges, this.verdicts, this.tables]) resource?.destroy();
    this.verdicts = this.tables = null;
  }

  private addPhase(frame: Frame, picture: Picture, phase: number, draws: readonly Draw[], reach = 0): void {
    const name = PHASE_NAMES[phase];
    const gatherings = phase === L.PHASE_EDGES ? this.edges : this.faces;
    const tables = this.sync();
    const commands: Handle = { label: "draw commands", isKept: false };
    const parameters = Float32Array.of(phase, this.chunks.largeGirth, reach);
    const cull = this.cull(frame, parameters, draws, gatherings);
    frame.graph.addTask(`cull ${name}`, { reads: this.pyramid, writes: [commands] }, cull);
    frame.graph.addPass(name, { ...picture.attachments, reads: [commands, ...frame.shadowMaps] }, (pass) => {
      for (const draw of draws) {
        const at = (tables.indices.get(draw.batch) as number) * L.PHASES + phase;
        prepareDraw(pass, draw);
        (draw.drawable as Drawable).bind(pass, gatherings.get(draw.batch)?.list);
        this.compute.drawIndexedIndirect(pass, tables.draws, at * DRAW_WORDS * 4);
      }
    });
  }

  private cull(frame: Frame, parameters: Float32Array, draws: readonly Draw[], gatherings: Gatherings): () => void {
    const { bindings, pipelines, store } = this.gpu;
    const kernel = (entry: string, ...groups: BindGroupLayout[]): Pipeline =>
      pipelines.get({
        label: entry,
        shader: pipelines.shaders.cull,
        entry,
        bindGroups: [SCENE_GROUP, CULL_GROUP, ...groups],
      });
    const [judgeChunks, judgeParts, tally] = ["judgeChunks", "judgeParts", "tally"].map((entry) => kernel(entry));
    const gather = kernel("gather", GATHER_GROUP);
    const { batches, draws: commands, edgeCounts, indices } = this.sync();
    const { textures } = this.chunks;
    const { chunkCount } = store.batching;
    // The early phase reads no tiles, so any texture of their type will do.
    const tiles = this.pyramid.length > 0 ? this.pyramid : [0, 1, 2].map(() => textures[0]);
    let group: BindGroup | undefined;
    const phase = frame.uniform(16, () => (group ? null : parameters));
    const inputs = [this.verdicts as Buffer, ...textures, ...tiles, batches, commands, phase, edgeCounts];
    return () => {
      const pass = this.compute.beginPass("cull");
      pass.setBindGroup(0, frame.sight.group);
      pass.setBindGroup(1, (group ??= bindings.group(CULL_GROUP, inputs.map(toBinding))));
      pass.setPipeline(judgeChunks);
      pass.dispatch(Math.ceil(chunkCount / 64));
      pass.setPipeline(judgeParts);
      pass.dispatch(chunkCount);
      pass.setPipeline(tally);
      pass.dispatch(Math.ceil(indices.size / 16));
      pass.setPipeline(gather);
      for (const { batch } of draws) {
        const gathering = gatherings.get(batch);
        if (!gathering) continue;
        pass.setBindGroup(2, gathering.group);
        pass.dispatch(batch.chunkCount);
      }
      pass.end();
    };
  }

  /** Tells the kernels how many indices the edges of a batch's parts have, unless they know. */
  private countEdges(batch: Batch, { starts, indexCount }: Drawable): void {
    const { device } = this.gpu;
    const { counted, edgeCounts, batches, indices } = this.sync();
    if (counted.get(batch) === (starts ?? indexCount)) return;
    counted.set(batch, starts ?? indexCount);
    const counts = batch.rows.map((_, slot) => (starts ? starts[slot + 1] - starts[slot] : 1));
    device.writeBuffer(edgeCounts, batch.firstSlot * 4, counts);
    if (!starts) device.writeBuffer(batches, (indices.get(batch) as number) * 16 + 12, Uint32Array.of(indexCount));
  }

  private sync(): Tables {
    const { device } = this.gpu;
    const { batches: list, version, slotCount } = this.gpu.store.batching;
    const size = this.chunks.capacity * VERDICT_BYTES;
    // What showed in the last frame is only a hint, so it is kept even when chunks have been numbered anew.
    if (this.verdicts?.size !== size) {
      this.verdicts?.destroy();
      this.verdicts = device.createBuffer({ label: "verdicts", size, usage: ["storage"] });
    }
    if (this.tables?.version === version) return this.tables;
    this.tables?.destroy();
    this.faces.renumber();
    this.edges.renumber();
    const batches = bufferOf(device, "batches", ["storage"], Uint32Array.from(list.flatMap(entryOf)));
    const drawBytes = list.length * L.PHASES * DRAW_WORDS * 4;
    const draws = device.createBuffer({ label: "draws", size: drawBytes, usage: ["storage", "indirect"] });
    const edgeCounts = device.createBuffer({ label: "edge counts", size: slotCount * 4, usage: ["storage"] });
    const indices = new Map(list.map((batch, index) => [batch, index]));
    const destroy = (): void => [batches, draws, edgeCounts].forEach((buffer) => buffer.destroy());
    return (this.tables = { version, indices, batches, draws, edgeCounts, counted: new Map(), destroy });
  }
}
