import type { Buffer, Device } from "../../../backends/device";
import { type Batch, isFaces } from "../../store/batch";
import type { Shape } from "../../store/shape";
import type { Store } from "../../store/store";
import { Cache } from "./cache";
import { Drawable, type DrawableSource, type Form, bufferOf } from "./drawable";
import { PooledFaces, ShapeFaces, listUsage } from "./faces";
import { takePrepacked } from "./prepacked";
import { packStrokes } from "./stroke-packer";
import { QuadIndices, Strokes } from "./strokes";

const NO_ROW = new Uint32Array(1);

/** The vertices and indices of the store's batches on the GPU. */
export class Geometries {
  private readonly pooled = new Cache<Batch, PooledFaces>();
  private readonly shapes = new Cache<Shape, ShapeFaces>();
  private readonly instanceRows = new Cache<Batch, Buffer>();
  private readonly strokes = new Cache<Batch | Shape, Cache<Form, Strokes>>();
  private readonly quads: QuadIndices;
  private readonly drawables = new WeakMap<DrawableSource, Drawable>();
  /** Those that change faster than their strokes can be built in slices. */
  private readonly deforming = new WeakSet<Batch | Shape>();
  private version = -1;

  constructor(
    private readonly device: Device,
    private readonly store: Store,
  ) {
    this.quads = new QuadIndices(device);
  }

  /**
   * Uploads every batch, so that turning the camera never has to. Returns false if the deadline came first; the next
   * call then carries on.
   *
   * @param edgeFlags The flags of the rows whose edges are drawn.
   */
  upload(edgeFlags: number, deadline: number): boolean {
    const { batches } = this.store.batching;
    this.applyChanges();
    for (const batch of batches) {
      if (performance.now() > deadline) return false;
      this.drawable(batch, "own");
      if (!(batch.any & edgeFlags) || this.deforming.has(batch.traits.shape ?? batch)) continue;
      if (!this.strokesOf(batch, "edges").build(deadline)) return false;
    }
    return true;
  }

  /** It is the same one for as long as its buffers are. What is not on the GPU yet is uploaded now. */
  drawable(batch: Batch, form: Form): Drawable {
    const isStrokes = form !== "own" || !isFaces(batch);
    const source = isStrokes
      ? this.strokesOf(batch, form).sourceFor(batch.traits.shape && this.rowsOf(batch))
      : this.facesOf(batch);
    if (!this.drawables.has(source))
      this.drawables.set(source, new Drawable(this.store.objects, batch, source, isStrokes));
    return this.drawables.get(source) as Drawable;
  }

  private facesOf(batch: Batch): DrawableSource {
    const { device } = this;
    const { shape } = batch.traits;
    if (!shape) return this.pooled.obtain(batch, () => new PooledFaces(device, this.store.objects, batch)).source;
    const faces = this.shapes.obtain(shape, () => new ShapeFaces(device, shape));
    faces.prepareFor(batch);
    return faces.sourceFor(this.rowsOf(batch));
  }

  private strokesOf(batch: Batch, form: Form): Strokes {
    const { objects } = this.store;
    const { shape, hasColors } = batch.traits;
    return this.strokes
      .obtain(shape ?? batch, () => new Cache())
      .obtain(form, () => {
        const prepacked = form === "vertices" ? undefined : takePrepacked(batch, form);
        if (prepacked) return new Strokes(this.device, this.quads, prepacked.scales, prepacked.packed);
        const parts = {
          shapes: shape ? [shape] : Array.from(batch.rows, (row) => (row ? objects.shape(row) : null)),
          rows: batch.rows,
          scales: shape ? Float32Array.of(1) : Float32Array.from(batch.rows, (row) => objects.scaleOf(row)),
          hasColors: hasColors && form === "own",
        };
        return new Strokes(this.device, this.quads, parts.scales, packStrokes(parts, form));
      });
  }

  private rowsOf(batch: Batch): Buffer {
    return this.instanceRows.obtain(batch, () =>
      bufferOf(this.device, "instances", listUsage(this.device, "vertex"), batch.rows),
    );
  }

  private applyChanges(): void {
    const { batching, editedShapes } = this.store;
    if (this.version !== batching.version) {
      const used = new Set(batching.batches.flatMap((batch) => [batch, batch.traits.shape]));
      for (const cache of [this.pooled, this.shapes, this.instanceRows, this.strokes]) cache.keepOnly(used);
      if (this.strokes.size === 0) this.quads.destroy();
      this.version = batching.version;
    }
    for (const batch of batching.batches) if (batch.vacated.length > 0 || batch.edited.size > 0) this.patch(batch);
    for (const [shape, [first, end]] of editedShapes) {
      this.shapes.get(shape)?.vertices.rewrite(shape, first, end, first);
      this.dropStrokes(shape);
    }
    editedShapes.clear();
  }

  private patch(batch: Batch): void {
    const faces = this.pooled.get(batch);
    const rows = this.instanceRows.get(batch);
    for (const slot of batch.vacated) {
      faces?.vacate(slot);
      if (rows) this.device.writeBuffer(rows, slot * 4, NO_ROW);
    }
    for (const slot of batch.edited) faces?.rewrite(slot, this.store.objects.shape(batch.rows[slot]));
    this.dropStrokes(batch);
    batch.vacated.length = 0;
    batch.edited.clear();
  }

  private dropStrokes(owner: Batch | Shape): void {
    if (this.strokes.get(owner)?.get("edges")?.isBuilt === false) this.deforming.add(owner);
    this.strokes.drop(owner);
  }
}
