import type { BindGroup, Buffer, Device, RenderPass, Resource, Texture } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import { edgesOf, verticesOf } from "../../store/edges";
import { STROKE_TEXELS_PER_LINE } from "../../store/layout";
import type { Shape } from "../../store/shape";
import type { Gpu } from "../gpu";
import { STROKES_GROUP } from "../layouts";
import { Cache } from "./cache";
import { type Drawable, bufferOf } from "./drawable";
import { packBytes, scratch } from "./scratch";

/** What of a shape is drawn: its own primitives, its creases, or a dot on each vertex. */
export type Form = "own" | "edges" | "vertices";

const INDICES_PER_STROKE = 6;

/** The strokes of each pooled batch and each instanced shape. A form is made when it is first drawn. */
export class StrokeSets extends Cache<Batch | Shape, Cache<Form, Strokes>> {
  private readonly quads: QuadIndices;

  constructor(private readonly gpu: Gpu) {
    super();
    this.quads = new QuadIndices(gpu.device);
  }

  drawable(batch: Batch, form: Form): Drawable {
    const { device, store, geometries } = this.gpu;
    const { shape, hasColors } = batch.traits;
    const strokes = this.obtain(shape ?? batch, () => new Cache()).obtain(form, () => {
      const parts = shape ? [shape] : Array.from(batch.rows, (row) => store.objects.shapes[row]);
      return new Strokes(device, this.quads, parts, batch.rows, form, hasColors && form === "own");
    });
    const rows = shape && geometries.rowsOf(batch);
    return {
      starts: rows ? null : strokes.starts,
      indexCount: strokes.starts[1],
      bind(pass, list) {
        strokes.bind(pass, rows ? undefined : list);
        if (rows) pass.setVertexBuffer(0, list ?? rows);
      },
    };
  }

  override keepOnly(keys: ReadonlySet<unknown>): void {
    super.keepOnly(keys);
    if (this.size === 0) this.quads.destroy();
  }
}

function endsOf(shape: Shape, form: Form): Uint32Array {
  return form === "own" ? shape.indices : form === "edges" ? edgesOf(shape) : verticesOf(shape);
}

/** The lines or points of some shapes, one after another, in a texture that wgsl/stroke.wgsl makes quads from. */
class Strokes implements Resource {
  /** The first index of each shape, then the number of indices. */
  readonly starts: Uint32Array;
  private readonly texture: Texture;
  private readonly group: BindGroup;

  constructor(
    device: Device,
    private readonly quads: QuadIndices,
    shapes: readonly (Shape | null)[],
    rows: ArrayLike<number>,
    form: Form,
    hasColors: boolean,
  ) {
    const step = form === "edges" || (form === "own" && shapes.some((shape) => shape?.topology === "lines")) ? 2 : 1;
    const starts = (this.starts = new Uint32Array(shapes.length + 1));
    const ends: Uint32Array[] = [];
    shapes.forEach((shape, i) => {
      if (shape) ends[i] = shape === shapes[i - 1] ? ends[i - 1] : endsOf(shape, form);
      starts[i + 1] = starts[i] + (shape ? (ends[i].length / step) * INDICES_PER_STROKE : 0);
    });
    const count = starts[shapes.length] / INDICES_PER_STROKE;
    const texels = Math.max(1, count * (hasColors ? 3 : 2));
    const width = Math.min(texels, STROKE_TEXELS_PER_LINE);
    const height = Math.ceil(texels / width);

    const { floats, words } = scratch(width * height * 4);
    let at = 0;
    for (let slot = 0; slot < shapes.length; slot++) {
      const shape = shapes[slot];
      if (!shape) continue;
      const indices = ends[slot];
      const { slab, positionsAt } = shape;
      for (let i = 0; i < indices.length; i += step, at += hasColors ? 12 : 8) {
        const start = indices[i];
        const end = indices[i + step - 1];
        for (let axis = 0; axis < 3; axis++) {
          floats[at + axis] = slab[positionsAt + start * 3 + axis];
          floats[at + 4 + axis] = slab[positionsAt + end * 3 + axis];
        }
        words[at + 3] = rows[slot];
        if (!hasColors) continue;
        words[at + 8] = packBytes(shape.colors, start);
        words[at + 9] = packBytes(shape.colors, end);
      }
    }
    this.texture = device.createTexture({ label: "strokes", format: "rgba32uint", width, height });
    device.writeTexture(this.texture, { x: 0, y: 0, width, height }, words);
    this.group = device.createBindGroup(STROKES_GROUP, [this.texture]);
    quads.reserve(count);
  }

  bind(pass: RenderPass, indices = this.quads.buffer as Buffer): void {
    pass.setBindGroup(1, this.group);
    pass.setIndexBuffer(indices, "uint32");
  }

  destroy(): void {
    this.texture.destroy();
  }
}

/** Two triangles for every four vertices, shared by all strokes. */
class QuadIndices implements Resource {
  buffer: Buffer | null = null;
  private capacity = -1;

  constructor(private readonly device: Device) {}

  reserve(count: number): void {
    if (count <= this.capacity) return;
    this.destroy();
    this.capacity = Math.ceil(count * 1.2);
    const { words } = scratch(this.capacity * INDICES_PER_STROKE);
    const corners = [0, 1, 2, 2, 1, 3];
    for (let quad = 0, at = 0; quad < this.capacity; quad++)
      for (let i = 0; i < 6; i++) words[at++] = quad * 4 + corners[i];
    this.buffer = bufferOf(this.device, "stroke indices", ["index"], words);
  }

  destroy(): void {
    this.buffer?.destroy();
    this.buffer = null;
    this.capacity = -1;
  }
}
