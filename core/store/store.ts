import { emptyBox, growBox, transformBox } from "../math/bounds";
import { toHalfFloat } from "../math/half-float";
import { Arena } from "./arena";
import type { Batch } from "./batch";
import { Batching } from "./batching";
import type { Block } from "./block";
import { variantOf } from "./material-variant";
import * as L from "./layout";
import { MaterialTable, type Surface } from "./material-table";
import { ObjectTable } from "./object-table";
import { COMPONENTS, type Shape } from "./shape";
import { CLEAR, FADED, STATE, TINTED, TINT_STATES, TURNED, flagsOf } from "./states";
import type {
  BoxVisitor,
  ClipData,
  LightData,
  Settings,
  StyleData,
  SurfaceData,
  Tint,
  Vector,
  VertexArrayName,
} from "./types";

/** The sign of a tint's opacity, which `isRecolored` in wgsl/lib/objects.wgsl reads. */
const RECOLORED = 1 << 31;

/** A row's matrix in doubles, on its way into the table. */
const placing = new Float64Array(12);

/**
 * The truth about what a scene draws, in typed arrays. API objects write to it; the renderer and the picker read it.
 * All that the GPU holds is a cache of it, so a lost device costs nothing but time.
 */
export class Store {
  readonly objects = new ObjectTable();
  readonly materials = new MaterialTable();
  readonly batching = new Batching(this.objects);
  readonly arena = new Arena();
  /** Keyed by whoever set them. Call `changed` after writing to these three. */
  readonly lights = new Map<unknown, LightData>();
  readonly clips = new Map<unknown, ClipData>();
  readonly settings: Settings = {
    gammaInput: true,
    gammaOutput: true,
    gammaFactor: 2.2,
    toneMapping: "none",
    exposure: 1,
    ambientOcclusion: 0,
    occlusionCulling: true,
    levelOfDetail: true,
    frameBudget: 0,
    backgroundColor: [0, 0, 0, 1],
    backgroundImage: null,
    lightMap: null,
    reflectionMap: null,
  };

  /** Each visits parts that come and go in blocks, whether they are here or not, so that boundaries hold still. */
  readonly streamedParts = new Set<(visit: BoxVisitor) => void>();

  /** The vertices of instanced shapes that have changed since the GPU last looked, as `[first, end]`. */
  readonly editedShapes = new Map<Shape, [number, number]>();

  /** Raised by every change. */
  version = 0;
  private viewChanges = 0;
  /** Raised when a part comes, goes, moves or changes its shape. */
  boundsVersion = 0;
  /** Raised when what hides other parts changes, and when what casts shadows does. */
  occluderVersion = 0;
  casterVersion = 0;
  /** Raised when a surface, or a texture or transform that it names, changes. */
  surfaceVersion = 0;

  /** Asks for a new frame. */
  changed(): void {
    this.version++;
  }

  /** Asks for a new frame of the same content. */
  viewChanged(): void {
    this.version++;
    this.viewChanges++;
  }

  /** Raised by every change but the camera's. */
  get contentVersion(): number {
    return this.version - this.viewChanges;
  }

  /** Adds a row, which draws nothing until it has a matrix and states. */
  addRow(owner: unknown, shape: Shape, surface: Surface): number {
    const { objects } = this;
    const row = objects.take();
    objects.owners[row] = owner;
    objects.byShape.link((objects.shapes[row] = shape), row);
    objects.bySurface.link((objects.surfaces[row] = surface), row);
    this.batching.requeue(row, true);
    return row;
  }

  removeRow(row: number): void {
    const { objects } = this;
    this.setStates(row, 0);
    this.batching.requeue(row);
    objects.byShape.unlink(objects.shape(row), row);
    objects.bySurface.unlink(objects.surface(row), row);
    objects.owners[row] = objects.shapes[row] = objects.surfaces[row] = null;
    objects.rows.release(row);
    this.boundsVersion++;
    this.version++;
  }

  /**
   * Adds the rows of a block, in the batches that were planned for them.
   *
   * @param place Must call `setMatrix` for a part's row.
   * @returns The batch of each plan.
   */
  addBlock(block: Block, surfaces: readonly Surface[], place: (part: number) => void): Batch[] {
    const { objects } = this;
    block.data.rows.forEach((row, part) => {
      objects.setBlock(row, block, part);
      objects.bySurface.link((objects.surfaces[row] = surfaces[block.data.surfaces[part]]), row);
      place(part);
    });
    return this.batching.adopt(block);
  }

  removeBlock({ data }: Block): void {
    const { objects } = this;
    for (const row of data.rows) {
      this.setStates(row, 0);
      this.batching.withdraw(row);
      objects.bySurface.unlink(objects.surface(row), row);
      objects.setBlock(row, (objects.surfaces[row] = null), 0);
      objects.rows.release(row);
    }
    this.boundsVersion++;
  }

  /** @param matrix World from the geometry's own coordinates: 16 numbers, column by column. */
  setMatrix(row: number, matrix: Vector): void {
    const { objects } = this;
    const { axes, translations } = objects;
    const { origin, slab, boundsAt } = objects.bounded(row);
    let isTurned = false;
    let isChanged = false;
    for (let axis = 0; axis < 3; axis++) {
      const x = (placing[axis] = matrix[axis]);
      const y = (placing[3 + axis] = matrix[4 + axis]);
      const z = (placing[6 + axis] = matrix[8 + axis]);
      const translation = matrix[12 + axis] + (origin ? x * origin[0] + y * origin[1] + z * origin[2] : 0);
      const cell = cellOf(translation);
      if (cell !== 0) isTurned = true;
      if (cell !== cellOf(translations[row * 3 + axis])) isChanged = true;
      translations[row * 3 + axis] = placing[9 + axis] = translation;
    }
    for (let i = 0; i < 9; i++) {
      const value = Math.fround(placing[i]);
      if (value !== (i % 4 === 0 ? 1 : 0)) isTurned = true;
      if (value !== axes[row * 9 + i]) isChanged = true;
      axes[row * 9 + i] = value;
    }
    transformBox(objects.bounds, row * 6, slab, boundsAt, placing);
    if (isChanged) objects.dirtyMatrices.add(row);
    objects.dirtyStates.add(row);
    if (isTurned !== Boolean(objects.states[row] & TURNED)) {
      objects.states[row] ^= TURNED;
      this.refreshFlags(row);
    }

    const batch = objects.batches[row];
    if (batch) batch.staleBounds = true;
    if (batch && isChanged && batch.traits.mirrored !== objects.isMirrored(row)) this.batching.requeue(row);
    this.boundsVersion++;
    this.solidChanged(objects.flags[row]);
  }

  setStates(row: number, states: number): void {
    const previous = this.objects.states[row];
    if ((previous ^ states) & STATE.collidable) this.boundsVersion++;
    this.objects.states[row] = states | (previous & (TINT_STATES | TURNED));
    this.refreshFlags(row);
  }

  setTint(row: number, { colorize, color, opacity }: Tint): void {
    const { tints, states, dirtyLooks } = this.objects;
    const channel = (i: number): number => toHalfFloat(colorize[i] * (color?.[i] ?? 1));
    tints[row * 2] = channel(0) | (channel(1) << 16);
    tints[row * 2 + 1] = channel(2) | (toHalfFloat(opacity) << 16) | (color ? RECOLORED : 0);
    const isTinted = color !== null || colorize[0] !== 1 || colorize[1] !== 1 || colorize[2] !== 1 || opacity !== 1;
    const tintStates = (isTinted ? TINTED : 0) | (opacity < 1 ? FADED : 0) | (opacity > 0 ? 0 : CLEAR);
    states[row] = (states[row] & ~TINT_STATES) | tintStates;
    dirtyLooks.add(row);
    this.refreshFlags(row);
  }

  setStyle(row: number, slot: number, style: number): void {
    this.objects.setStyle(row, slot, style);
    this.version++;
  }

  setDefaultStyle(slot: number, style: number): void {
    const { objects } = this;
    if (objects.defaultStyles[slot] === style) return;
    objects.defaultStyles[slot] = style;
    objects.dirtyLooks.addAll(1, objects.rows.end);
    this.version++;
  }

  /** Follow it with `setMatrix`, since the new shape has other bounds. */
  setShape(row: number, shape: Shape): void {
    const { objects } = this;
    objects.byShape.unlink(objects.shape(row), row);
    objects.byShape.link((objects.shapes[row] = shape), row);
    this.rebatch(row);
  }

  setSurface(row: number, surface: Surface): void {
    const { objects } = this;
    const previous = objects.surface(row);
    objects.bySurface.unlink(previous, row);
    objects.bySurface.link((objects.surfaces[row] = surface), row);
    if (surface.variant.key !== previous.variant.key) this.rebatch(row);
    if (surface.variant.masked) this.solidChanged(objects.flags[row]);
    this.refreshFlags(row);
  }

  setPlacement(row: number, layer: number, placement: number): void {
    this.objects.layers[row] = layer;
    this.objects.placements[row] = placement;
    this.rebatch(row);
  }

  updateSurface(surface: Surface, data: SurfaceData): void {
    const variant = variantOf(data);
    this.materials.writeSurface(surface.row, data);
    if (variant.key !== surface.variant.key) {
      surface.variant = variant;
      for (const row of this.objects.bySurface.rowsOf(surface)) {
        this.rebatch(row);
        this.refreshFlags(row);
      }
    }
    if (variant.rich) this.surfaceVersion++;
    if (variant.masked || variant.custom) this.surfaceShapeChanged();
    this.version++;
  }

  /** Call when a mask or a custom program has changed: they decide where a surface is, and so what it hides. */
  surfaceShapeChanged(): void {
    this.solidChanged(L.IN_OPAQUE | L.IN_SHADOW);
  }

  updateStyle(row: number, data: StyleData): void {
    this.materials.writeStyle(row, data);
    this.version++;
  }

  /** Overwrites some vertices of a shape. After new positions, call `setMatrix` for each row that uses it. */
  updateShape(shape: Shape, name: VertexArrayName, values: Vector, firstVertex: number): void {
    const { objects, editedShapes } = this;
    const hadLevels = Boolean(shape.levels?.length);
    shape.write(name, values, firstVertex);
    for (const row of objects.byShape.rowsOf(shape)) {
      const batch = objects.batches[row];
      if (batch) batch.edits++;
      if (batch && hadLevels) batch.hasStaleLevels = true;
      if (batch?.traits.shape) {
        const [first, end] = editedShapes.get(shape) ?? [Infinity, 0];
        const newEnd = firstVertex + values.length / COMPONENTS[name];
        editedShapes.set(shape, [Math.min(first, firstVertex), Math.max(end, newEnd)]);
      } else {
        batch?.edited.add(objects.slots[row]);
      }
      this.solidChanged(objects.flags[row]);
    }
  }

  /** The API objects of the rows that use a shape or a surface. */
  ownersOf(shared: Shape | Surface): unknown[] {
    const { objects } = this;
    return ("variant" in shared ? objects.bySurface : objects.byShape).rowsOf(shared).map((row) => objects.owner(row));
  }

  /** The box around the collidable parts, or around those of them that pass a test. */
  computeBounds(counts?: (boxes: Float64Array, at: number, states: number) => boolean): Float64Array {
    const { states, bounds, rows, blockRows } = this.objects;
    const box = emptyBox();
    const visit: BoxVisitor = (boxes, at, state) => {
      if (state & STATE.collidable && (!counts || counts(boxes, at, state))) growBox(box, 0, boxes, at);
    };
    for (let row = 1; row < rows.end; row++) if (!blockRows?.blocks[row]) visit(bounds, row * 6, states[row]);
    for (const visitParts of this.streamedParts) visitParts(visit);
    return box;
  }

  private rebatch(row: number): void {
    // A row with nothing to draw has no batch, and is not waiting for one either.
    this.batching.requeue(row, true);
    this.solidChanged(this.objects.flags[row]);
  }

  private refreshFlags(row: number): void {
    const { objects } = this;
    const flags = flagsOf(objects.states[row], objects.surface(row).variant.blended);
    const flipped = flags ^ objects.flags[row];
    objects.flags[row] = flags;
    objects.dirtyStates.add(row);
    const batch = objects.batches[row];
    if (batch && flipped) batch.staleFlags = true;
    this.solidChanged(flipped & L.IS_CLIPPABLE ? flipped | flags : flipped);
  }

  private solidChanged(flags: number): void {
    if (flags & L.IN_OPAQUE) this.occluderVersion++;
    if (flags & L.IN_SHADOW) this.casterVersion++;
    this.version++;
  }
}

/** The cell that a world coordinate lies in. */
export function cellOf(coordinate: number): number {
  return Math.round(coordinate / L.CELL_SIZE);
}
