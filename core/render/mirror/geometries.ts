import type { Buffer, Device, Resource } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import type { Shape } from "../../store/shape";
import type { Store } from "../../store/store";
import { Cache } from "./cache";
import type { Drawable } from "./drawable";
import { type Faces, PooledFaces, ShapeFaces, instanceRowsOf, instancedFaces } from "./faces";
import { type Form, QuadIndices, Strokes } from "./strokes";

const NO_ROW = new Uint32Array(1);

/** What the GPU holds of a pooled batch, or of an instanced shape. Edges and vertex dots are made when they are first drawn. */
class Forms<F extends Resource> implements Resource {
  faces: F | undefined;
  readonly strokes = new Cache<Form, Strokes>();

  destroy(): void {
    this.faces?.destroy();
    this.strokes.destroy();
  }
}

/** The vertices, indices and strokes of the store's batches on the GPU. */
export class Geometries {
  private readonly pooled = new Cache<Batch, Forms<PooledFaces>>();
  private readonly shapes = new Cache<Shape, Forms<ShapeFaces>>();
  private readonly instanceRows = new Cache<Batch, Buffer>();
  private readonly instanced = new WeakMap<Batch, Faces>();
  private readonly quads: QuadIndices;
  private version = -1;

  constructor(
    private readonly device: Device,
    private readonly store: Store,
  ) {
    this.quads = new QuadIndices(device);
  }

  /** Returns false if the deadline came first. It then carries on at the next call. */
  sync(deadline: number): boolean {
    const { batching, editedShapes } = this.store;
    if (this.version !== batching.version) {
      const batches = new Set(batching.batches);
      this.pooled.keepOnly(batches);
      this.instanceRows.keepOnly(batches);
      this.shapes.keepOnly(new Set(batching.batches.map((batch) => batch.traits.shape)));
      if (![...this.pooled.values(), ...this.shapes.values()].some((forms) => forms.strokes.size > 0))
        this.quads.destroy();
      // All at once, so that turning the camera never has to wait for an upload.
      for (const batch of batching.batches) {
        if (performance.now() > deadline) return false;
        this.drawable(batch, "own");
      }
      this.version = batching.version;
    }
    for (const batch of batching.batches) if (batch.vacated.length > 0 || batch.edited.size > 0) this.patch(batch);
    for (const [shape, [first, end]] of editedShapes) {
      const forms = this.shapes.get(shape);
      forms?.faces?.vertices.rewrite(shape, first, end, first);
      forms?.strokes.destroy();
    }
    editedShapes.clear();
    return true;
  }

  faces(batch: Batch): Faces {
    const { device } = this;
    const { traits } = batch;
    const { shape } = traits;
    if (!shape) {
      const forms = this.pooled.obtain(batch, newForms<PooledFaces>);
      return (forms.faces ??= new PooledFaces(device, this.store.objects, batch));
    }
    let faces = this.instanced.get(batch);
    if (!faces) {
      const shared = (this.shapes.obtain(shape, newForms<ShapeFaces>).faces ??= new ShapeFaces(device, shape));
      this.instanced.set(batch, (faces = instancedFaces(shared, shape, traits, this.rowsOf(batch))));
    }
    return faces;
  }

  drawable(batch: Batch, form: Form): Drawable {
    const { shape, topology, hasColors } = batch.traits;
    if (form === "own" && topology === "triangles") return this.faces(batch);
    const forms = shape
      ? this.shapes.obtain(shape, newForms<ShapeFaces>)
      : this.pooled.obtain(batch, newForms<PooledFaces>);
    const strokes = forms.strokes.obtain(form, () => {
      const { shapes } = this.store.objects;
      const parts = shape ? [shape] : Array.from(batch.rows, (row) => shapes[row]);
      return new Strokes(this.device, this.quads, parts, batch.rows, form, hasColors && form === "own");
    });
    const rows = shape && this.rowsOf(batch);
    return {
      starts: rows ? null : strokes.starts,
      indexCount: strokes.starts[1],
      bind(pass, list) {
        strokes.bind(pass, rows ? undefined : list);
        if (rows) pass.setVertexBuffer(0, list ?? rows);
      },
    };
  }

  private rowsOf(batch: Batch): Buffer {
    return this.instanceRows.obtain(batch, () => instanceRowsOf(this.device, batch));
  }

  private patch(batch: Batch): void {
    const forms = this.pooled.get(batch);
    const rows = this.instanceRows.get(batch);
    for (const slot of batch.vacated) {
      forms?.faces?.vacate(slot);
      if (rows) this.device.writeBuffer(rows, slot * 4, NO_ROW);
    }
    for (const slot of batch.edited) forms?.faces?.rewrite(slot, this.store.objects.shape(batch.rows[slot]));
    forms?.strokes.destroy();
    batch.vacated.length = 0;
    batch.edited.clear();
  }
}

function newForms<F extends Resource>(): Forms<F> {
  return new Forms();
}
