import type { Buffer, BufferUsage, Device, RenderPass, Resource } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import type { ObjectTable } from "../../store/object-table";
import type { Shape } from "../../store/shape";
import { type DrawableSource, type Level, LevelPlanner, bufferOf, prefixSum } from "./drawable";
import { scratch } from "./scratch";
import { Vertices, isRich } from "./vertices";

/** The usage of a buffer that compaction may copy from. */
export function listUsage(device: Device, usage: BufferUsage): BufferUsage[] {
  return device.compute ? [usage, "storage"] : [usage];
}

/** The index buffer of some shapes, with each of their levels of detail. */
class Indices implements Resource {
  readonly levels: Level[] = [];
  readonly buffer: Buffer;

  /** @param scales Of each shape in the world. */
  constructor(
    device: Device,
    shapes: readonly (Shape | null)[],
    firstVertices: ArrayLike<number>,
    scales: ArrayLike<number>,
  ) {
    const planner = new LevelPlanner();
    let total = 0;
    shapes.forEach((shape, slot) => {
      let count = shape?.indices.length ?? 0;
      total += count;
      for (const { error, indices } of shape?.levels ?? []) {
        planner.add(error * scales[slot], count - indices.length);
        count = indices.length;
      }
    });
    const indicesAt = (slot: number, error: number): Uint32Array | undefined => {
      const shape = shapes[slot];
      const level = error > 0 ? shape?.levels?.findLast((each) => each.error * scales[slot] <= error) : null;
      return (level ?? shape)?.indices;
    };
    let end = 0;
    for (const error of planner.errors(total)) {
      const starts = prefixSum(shapes.length, (slot) => indicesAt(slot, error)?.length ?? 0, end);
      if (end > 0 && starts[shapes.length] * 4 > device.features.maxBufferSize) break;
      this.levels.push({ error, starts });
      end = starts[shapes.length];
    }

    const { words } = scratch(end);
    for (const { error, starts } of this.levels) {
      for (let slot = 0; slot < shapes.length; slot++) {
        const indices = indicesAt(slot, error);
        const first = firstVertices[slot];
        if (indices) for (let i = 0, at = starts[slot]; i < indices.length; i++) words[at++] = indices[i] + first;
      }
    }
    this.buffer = bufferOf(device, "indices", listUsage(device, "index"), words);
  }

  destroy(): void {
    this.buffer.destroy();
  }
}

/** The triangles of many shapes in shared buffers, each vertex with its row. */
export class PooledFaces implements Resource {
  private readonly firstVertices: Uint32Array;
  private readonly vertices: Vertices;
  private readonly rows: Buffer;
  private indexed: { indices: Indices; levelsVersion: number; source: DrawableSource } | null = null;

  constructor(
    private readonly device: Device,
    private readonly objects: ObjectTable,
    private readonly batch: Batch,
  ) {
    const { rows, traits } = batch;
    const shapes = this.shapes();
    const firsts = (this.firstVertices = prefixSum(rows.length, (slot) => shapes[slot]?.vertexCount ?? 0));
    this.vertices = new Vertices(device, shapes, firsts[rows.length]);
    if (isRich(traits)) this.vertices.addRich();
    shapes.length = 0;

    const rowWords = scratch(firsts[rows.length]).words;
    rows.forEach((row, slot) => rowWords.fill(row, firsts[slot], firsts[slot + 1]));
    this.rows = bufferOf(device, "rows", ["vertex"], rowWords);
  }

  /** It is another one once its shapes' levels of detail have changed. */
  get source(): DrawableSource {
    const { batch, objects } = this;
    if (this.indexed?.levelsVersion === batch.levelsVersion) return this.indexed.source;
    this.indexed?.indices.destroy();
    const scales = Float32Array.from(batch.rows, (row) => objects.scaleOf(row));
    const indices = new Indices(this.device, this.shapes(), this.firstVertices, scales);
    const source = {
      levels: indices.levels,
      scales: indices.levels.length > 1 ? scales : null,
      list: indices.buffer,
      bind: this.binder(indices.buffer),
    };
    this.indexed = { indices, levelsVersion: batch.levelsVersion, source };
    return source;
  }

  /** Hands the vertices of a part that has left to row 0, which nothing draws. */
  vacate(slot: number): void {
    const count = this.firstVertices[slot + 1] - this.firstVertices[slot];
    if (count > 0) this.device.writeBuffer(this.rows, this.firstVertices[slot] * 4, scratch(count).words.fill(0));
  }

  rewrite(slot: number, shape: Shape): void {
    this.vertices.rewrite(shape, 0, shape.vertexCount, this.firstVertices[slot]);
  }

  destroy(): void {
    for (const resource of [this.vertices, this.rows, this.indexed?.indices]) resource?.destroy();
  }

  private binder(indices: Buffer): DrawableSource["bind"] {
    return (pass, list = indices) => {
      this.vertices.bind(pass, this.rows);
      pass.setIndexBuffer(list, "uint32");
    };
  }

  private shapes(): (Shape | null)[] {
    return Array.from(this.batch.rows, (row) => this.objects.shapes[row]);
  }
}

/** The triangles of one shape, for every batch of its instances. */
export class ShapeFaces implements Resource {
  readonly vertices: Vertices;
  private indexed: { indices: Indices; levels: Shape["levels"]; sources: WeakMap<Buffer, DrawableSource> } | null =
    null;

  constructor(
    private readonly device: Device,
    private readonly shape: Shape,
  ) {
    this.vertices = new Vertices(device, [shape], shape.vertexCount);
  }

  /** For some instances of it. It is another one once the shape's levels of detail have changed. */
  sourceFor(rows: Buffer): DrawableSource {
    const { shape, vertices } = this;
    if (!this.indexed || this.indexed.levels !== shape.levels) {
      this.indexed?.indices.destroy();
      this.indexed = {
        indices: new Indices(this.device, [shape], [0], [1]),
        levels: shape.levels,
        sources: new WeakMap(),
      };
    }
    const { indices, sources } = this.indexed;
    const bind = (pass: RenderPass, list = rows): void => {
      vertices.bind(pass, list);
      pass.setIndexBuffer(indices.buffer, "uint32");
    };
    if (!sources.has(rows)) sources.set(rows, { levels: indices.levels, scales: null, list: rows, bind });
    return sources.get(rows) as DrawableSource;
  }

  destroy(): void {
    this.vertices.destroy();
    this.indexed?.indices.destroy();
  }
}
