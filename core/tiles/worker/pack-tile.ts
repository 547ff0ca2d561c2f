import { isWorthSimplifying, meshOf } from "../../detail/meshes";
import { simplify } from "../../detail/simplify";
import { mulMat4 } from "../../math/matrix";
import type { BrepFace } from "../../picking/faces";
import { type Prepacked, prepack } from "../../render/mirror/prepacked";
import type { BatchPlan, BlockData } from "../../store/block";
import type { Surface } from "../../store/material-table";
import type { MaterialVariant } from "../../store/material-variant";
import { Shape, type ShapeLevel } from "../../store/shape";
import { packShapes } from "../../store/shape-pack";
import { Store } from "../../store/store";
import type { DecodedTile, TilePart } from "../types";

/** As much of a material's variant as batching and packing look at. */
export type VariantSketch = Pick<MaterialVariant, "key" | "backfaces" | "clockwise" | "masked" | "blended" | "rich">;

/** What the page knows of a tile once it has its materials. */
export interface PackOrder {
  /** A row of the page's store for each part. */
  rows: Uint32Array;
  variants: VariantSketch[];
  /** Model from the tile's glTF. */
  matrix: Float64Array;
  withEdges: boolean;
  withLevels: boolean;
}

/** A tile as the store and the GPU take it. Its parts are in the order of their batches' slots. */
export interface PackedTile {
  block: BlockData;
  /** For each batch, unless it is instanced. */
  prepacked: (Prepacked | null)[];
  features: Uint32Array;
  /** Model from each part's shape: 16 numbers a part. */
  matrices: Float64Array;
  startsHidden: Uint8Array;
  /** By shape. Only an instanced one's levels of detail are kept: those of the others are in their batches. */
  levels: Map<number, readonly ShapeLevel[]>;
  faces: Map<number, BrepFace[]>;
}

/** Cuts a tile into batches and packs them, with a store of its own and the very code that the page would use. */
export function packTile(tile: DecodedTile, { rows, variants, matrix, withEdges, withLevels }: PackOrder): PackedTile {
  const store = new Store();
  const { objects, batching } = store;
  const shapes = tile.shapes.map((arrays) => new Shape(store.arena, arrays));
  if (withLevels) for (const shape of shapes) if (isWorthSimplifying(shape)) shape.levels = simplify(meshOf(shape));
  const surfaces = variants.map((sketch, row): Surface => ({
    row,
    variant: { ...sketch, custom: null } as MaterialVariant,
    firstRow: 0,
    rowCount: 0,
  }));
  const placing = new Float64Array(16);
  for (const part of tile.parts) {
    const row = store.addRow(part, shapes[part.shape], surfaces[part.material]);
    store.setMatrix(row, mulMat4(matrix, part.matrix, placing));
  }
  batching.leastBatch = Infinity;
  batching.update();

  const order = batching.batches.flatMap((batch) => Array.from(batch.rows));
  const parts = order.map((row) => objects.owner(row) as TilePart);
  const plans: BatchPlan[] = [];
  let firstPart = 0;
  const prepacked = batching.batches.map((batch) => {
    const { topology, hasNormals, hasColors, solid, shape } = batch.traits;
    const { chunkStarts, weight, triangleCount } = batch;
    const common = { topology, hasNormals, hasColors, solid };
    plans.push({ ...common, firstPart, chunkStarts: [...chunkStarts], weight, triangleCount, isInstanced: !!shape });
    const pageRows = rows.subarray(firstPart, (firstPart += batch.rows.length));
    if (shape) return null;
    const scales = Float32Array.from(batch.rows, (row) => objects.scaleOf(row));
    const own = Array.from(batch.rows, (row) => objects.shape(row));
    return prepack(batch, { shapes: own, rows: pageRows, scales }, withEdges);
  });

  // From the table, where the shapes' origins have been allowed for.
  const matrices = new Float64Array(order.length * 16);
  order.forEach((row, part) => {
    for (let i = 0; i < 9; i++) matrices[part * 16 + i + Math.floor(i / 3)] = objects.axes[row * 9 + i];
    for (let i = 0; i < 3; i++) matrices[part * 16 + 12 + i] = objects.translations[row * 3 + i];
    matrices[part * 16 + 15] = 1;
  });
  const instanced = plans.filter((plan) => plan.isInstanced).map((plan) => parts[plan.firstPart].shape);
  return {
    block: {
      rows: rows.slice(0, order.length),
      shapes: Uint32Array.from(parts, (part) => part.shape),
      surfaces: Uint32Array.from(parts, (part) => part.material),
      pack: packShapes(shapes),
      batches: plans,
    },
    prepacked,
    features: Uint32Array.from(parts, (part) => part.feature),
    matrices,
    startsHidden: Uint8Array.from(parts, (part) => Number(part.isHidden)),
    levels: new Map(instanced.map((index) => [index, shapes[index].levels ?? []])),
    faces: new Map(tile.shapes.flatMap(({ faces }, index) => (faces ? [[index, faces] as const] : []))),
  };
}
