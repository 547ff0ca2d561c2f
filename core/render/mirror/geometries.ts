import type { Buffer, Device } from "../../../backends/device";
import { type Batch, isFaces } from "../../store/batch";
import type { Shape } from "../../store/shape";
import type { Store } from "../../store/store";
import { Cache } from "./cache";
import { type Faces, PooledFaces, ShapeFaces, instanceRowsOf, instancedFaces } from "./faces";
import type { StrokeSets } from "./strokes";

const NO_ROW = new Uint32Array(1);

/** The vertices and indices of the store's batches on the GPU. */
export class Geometries {
  /** Null until the code for them is in. */
  strokes: StrokeSets | null = null;
  private readonly pooled = new Cache<Batch, PooledFaces>();
  private readonly shapes = new Cache<Shape, ShapeFaces>();
  private readonly instanceRows = new Cache<Batch, Buffer>();
  private readonly instanced = new WeakMap<Batch, Faces>();
  private version = -1;

  constructor(
    private readonly device: Device,
    private readonly store: Store,
  ) {}

  /** Returns false if the deadline came first. It then carries on at the next call. */
  sync(deadline: number): boolean {
    const { batching, editedShapes } = this.store;
    if (this.version !== batching.version) {
      const used = new Set(batching.batches.flatMap((batch) => [batch, batch.traits.shape]));
      for (const cache of [this.pooled, this.shapes, this.instanceRows, this.strokes]) cache?.keepOnly(used);
      // All at once, so that turning the camera never has to wait for an upload.
      for (const batch of batching.batches) {
        if (performance.now() > deadline) return false;
        if (isFaces(batch)) this.faces(batch);
        else this.strokes?.drawable(batch, "own");
      }
      this.version = batching.version;
    }
    for (const batch of batching.batches) if (batch.vacated.length > 0 || batch.edited.size > 0) this.patch(batch);
    for (const [shape, [first, end]] of editedShapes) {
      this.shapes.get(shape)?.vertices.rewrite(shape, first, end, first);
      this.strokes?.drop(shape);
    }
    editedShapes.clear();
    return true;
  }

  faces(batch: Batch): Faces {
    const { device } = this;
    const { traits } = batch;
    const { shape } = traits;
    if (!shape) return this.pooled.obtain(batch, () => new PooledFaces(device, this.store.objects, batch));
    let faces = this.instanced.get(batch);
    if (!faces) {
      const shared = this.shapes.obtain(shape, () => new ShapeFaces(device, shape));
      this.instanced.set(batch, (faces = instancedFaces(shared, shape, traits, this.rowsOf(batch))));
    }
    return faces;
  }

  /** The rows of an instanced batch. */
  rowsOf(batch: Batch): Buffer {
    return this.instanceRows.obtain(batch, () => instanceRowsOf(this.device, batch));
  }

  private patch(batch: Batch): void {
    const faces = this.pooled.get(batch);
    const rows = this.instanceRows.get(batch);
    for (const slot of batch.vacated) {
      faces?.vacate(slot);
      if (rows) this.device.writeBuffer(rows, slot * 4, NO_ROW);
    }
    for (const slot of batch.edited) faces?.rewrite(slot, this.store.objects.shape(batch.rows[slot]));
    this.strokes?.drop(batch);
    batch.vacated.length = 0;
    batch.edited.clear();
  }
}
