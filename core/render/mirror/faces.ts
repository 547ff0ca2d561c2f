import type { Buffer, BufferUsage, Device, RenderPass, Resource } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import type { ObjectTable } from "../../store/object-table";
import type { Shape } from "../../store/shape";
import { type DrawableSource, type Level, bufferOf, prefixSum } from "./drawable";
import { type PackedIndices, packIndices, packRows } from "./face-packer";
import { takePrepacked } from "./prepacked";
import { scratch } from "./scratch";
import { Vertices, isRich, packVertices } from "./vertices";

const NOT_PACKED = { packed: undefined, scales: undefined };

/** The usage of a buffer that compaction may copy from. */
export function listUsage(device: Device, usage: BufferUsage): BufferUsage[] {
  return device.compute ? [usage, "storage"] : [usage];
}

/** The index buffer of some shapes, with each of their levels of detail. */
class Indices implements Resource {
  readonly levels: Level[];
  readonly buffer: Buffer;

  constructor(device: Device, { levels, words }: PackedIndices) {
    this.levels = levels;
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
    const offer = takePrepacked(batch, "faces");
    // Its material may have been given a texture since.
    const { packed, scales } = offer && offer.packed.streams.length > Number(isRich(traits)) ? offer : NOT_PACKED;
    const shapes = packed ? [] : this.shapes();
    const firsts = packed?.firstVertices ?? prefixSum(rows.length, (slot) => shapes[slot]?.vertexCount ?? 0);
    this.firstVertices = firsts;
    this.vertices = new Vertices(device);
    this.vertices.fill(
      isRich(traits),
      (stream) => packed?.streams[stream] ?? packVertices(stream, shapes, firsts[rows.length]),
    );
    this.rows = bufferOf(device, "rows", ["vertex"], packed?.rows ?? packRows(rows, firsts));
    if (packed && scales) this.index(packed.indices, scales);
  }

  /** It is another one once its shapes' levels of detail have changed. */
  get source(): DrawableSource {
    const { batch, objects } = this;
    if (this.indexed?.levelsVersion === batch.levelsVersion) return this.indexed.source;
    const scales = Float32Array.from(batch.rows, (row) => objects.scaleOf(row));
    return this.index(
      packIndices(this.shapes(), this.firstVertices, scales, this.device.features.maxBufferSize),
      scales,
    );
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

  private index(packed: PackedIndices, scales: Float32Array): DrawableSource {
    this.indexed?.indices.destroy();
    const indices = new Indices(this.device, packed);
    const source = {
      levels: indices.levels,
      scales: indices.levels.length > 1 ? scales : null,
      list: indices.buffer,
      bind: this.binder(indices.buffer),
    };
    this.indexed = { indices, levelsVersion: this.batch.levelsVersion, source };
    return source;
  }

  private binder(indices: Buffer): DrawableSource["bind"] {
    return (pass, list = indices) => {
      this.vertices.bind(pass, this.rows);
      pass.setIndexBuffer(list, "uint32");
    };
  }

  private shapes(): (Shape | null)[] {
    return Array.from(this.batch.rows, (row) => (row ? this.objects.shape(row) : null));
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
    this.vertices = new Vertices(device);
  }

  /** Uploads the vertex buffers that a batch needs, and that it lacks. */
  prepareFor({ traits }: Batch): void {
    this.vertices.fill(isRich(traits), (stream) => packVertices(stream, [this.shape], this.shape.vertexCount));
  }

  /** For some instances of it. It is another one once the shape's levels of detail have changed. */
  sourceFor(rows: Buffer): DrawableSource {
    const { shape, vertices } = this;
    if (!this.indexed || this.indexed.levels !== shape.levels) {
      this.indexed?.indices.destroy();
      this.indexed = {
        indices: new Indices(this.device, packIndices([shape], [0], [1], this.device.features.maxBufferSize)),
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
