import { boxSideSum } from "../math/bounds";
import { Batch, type Traits } from "./batch";
import type { Block } from "./block";
import { isSolid } from "./closed";
import { identify } from "./material-variant";
import { SLOTS_PER_WORD } from "./layout";
import type { ObjectTable } from "./object-table";
import { Partition } from "./partition";

const CHUNK_PARTS = 64;
const CHUNK_VERTICES = 4096;

/** A large scene is cut into about this many batches, each within these numbers of vertices. */
const BATCHES = 8;
const MIN_BATCH_VERTICES = 1 << 16;
const MAX_BATCH_VERTICES = 1 << 20;

/** A shape is worth a draw call of its own when it is not tiny and its copies come to this many vertices. */
const INSTANCED_TOTAL = 1 << 14;
const INSTANCED_VERTICES = 128;

/** A part this many times the usual size, a wall among fittings, would swell the chunk of its small neighbours. */
const OUTSIZE = 8;

/** Chunks that have swollen by this much, as their parts moved, are cut anew. */
const LOOSE = 1.5;

/** Keeps every row in a batch. Rows that are new or changed wait until `update`, and are then placed together. */
export class Batching {
  /** In order of layer. */
  batches: Batch[] = [];
  chunkCount = 0;
  /** With the unused ones that round each batch up to a whole word of bits. */
  slotCount = 0;
  /** With every instance counted. */
  triangleCount = 0;
  /** Raised when the list of batches changes. */
  version = 0;
  /** Batches are cut no smaller than this, in vertices, for the sake of culling alone. */
  leastBatch = MIN_BATCH_VERTICES;
  private waiting: number[] = [];
  private adopted: Batch[] = [];

  constructor(private readonly objects: ObjectTable) {}

  /** Takes a row out of its batch, if it has one. It is placed again at the next update, if it is still in use. */
  requeue(row: number, isNew = false): void {
    if (this.withdraw(row) || isNew) this.waiting.push(row);
  }

  /** Takes a row out of its batch for good, and returns whether it had one. */
  withdraw(row: number): boolean {
    const batch = this.objects.batches[row];
    batch?.vacate(this.objects.slots[row]);
    this.objects.batches[row] = null;
    return batch !== null;
  }

  /** Makes the batches that were planned for a block, whose rows are in their places. */
  adopt(block: Block): Batch[] {
    const { objects } = this;
    return block.data.batches.map(({ firstPart, chunkStarts, weight, triangleCount, isInstanced, ...common }) => {
      const rows = block.data.rows.slice(firstPart, firstPart + chunkStarts[chunkStarts.length - 1]);
      const [{ variant }, mirrored] = [objects.surface(rows[0]), objects.isMirrored(rows[0])];
      const shape = isInstanced ? block.shapeOf(firstPart) : null;
      const traits = withKey({ ...common, variant, mirrored, placement: 0, layer: 0, shape });
      const batch = new Batch(objects, traits, rows, chunkStarts, weight, triangleCount);
      batch.isOfBlock = true;
      this.adopted.push(batch);
      // The application may have turned a part over, or changed a material, since the plan was made.
      for (const row of rows)
        if (objects.isMirrored(row) !== mirrored || objects.surface(row).variant.key !== variant.key) this.requeue(row);
      return batch;
    });
  }

  /** Whether parts have moved so far that `update(true)` would cut some chunks anew. */
  get isLoose(): boolean {
    return this.batches.some(isLoose);
  }

  /** @param tighten Whether to cut loose chunks anew, which is wasted while their parts are still moving. */
  update(tighten = false): void {
    const adopted = this.adopted.splice(0);
    if (adopted.length > 0) this.batches = this.batches.concat(adopted);
    for (const batch of this.batches) batch.refresh(this.objects);
    const isSpent = (batch: Batch): boolean => batch.liveCount * 2 < batch.rows.length || (tighten && isLoose(batch));
    if (this.waiting.length + adopted.length === 0 && !this.batches.some(isSpent)) return;

    const kept = new Map<string, Batch[]>();
    let keptWeight = 0;
    for (const batch of this.batches) {
      if (isSpent(batch)) {
        this.dissolve(batch, this.waiting);
      } else if (!batch.isOfBlock) {
        kept.set(batch.traits.key, [...(kept.get(batch.traits.key) ?? []), batch]);
        keptWeight += batch.weight;
      }
    }
    const made: Batch[] = [];
    for (const { traits, rows } of this.groupWaiting()) {
      const weight = rows.reduce((sum, row) => sum + (traits.shape ? 1 : this.objects.shape(row).vertexCount), 0);
      const share = Math.ceil(((keptWeight + weight) * 1.02) / BATCHES);
      const limit = Math.min(MAX_BATCH_VERTICES, Math.max(this.leastBatch, share));
      this.absorbSmaller(kept.get(traits.key) ?? [], rows, weight, limit);
      this.cut(traits, rows, limit, made);
    }

    this.batches = [...this.batches.filter((batch) => batch.liveCount > 0), ...made];
    this.batches.sort((a, b) => a.traits.layer - b.traits.layer);
    this.chunkCount = this.slotCount = this.triangleCount = 0;
    for (const batch of this.batches) {
      batch.firstChunk = this.chunkCount;
      batch.firstSlot = this.slotCount;
      this.chunkCount += batch.chunkCount;
      this.slotCount += Math.ceil(batch.rows.length / SLOTS_PER_WORD) * SLOTS_PER_WORD;
      this.triangleCount += batch.triangleCount;
    }
    this.version++;
  }

  private dissolve(batch: Batch, into: number[]): void {
    for (const row of batch.rows) if (row !== 0) into.push(row);
    batch.liveCount = 0;
  }

  private groupWaiting(): Iterable<{ traits: Traits; rows: number[] }> {
    const { objects } = this;
    const groups = new Map<string, { traits: Traits; rows: number[] }>();
    let group: { traits: Traits; rows: number[] } | undefined;
    let previous = 0;
    // A row that was freed and taken again is in the list twice, or has come with a block's batch.
    for (const row of Uint32Array.from(this.waiting).sort()) {
      if (row === previous || !objects.surfaces[row] || objects.batches[row]?.liveCount) continue;
      if (objects.shape(row).indices.length === 0) continue;
      previous = row;
      const traits = traitsOf(objects, row, group?.traits);
      if (traits !== group?.traits) {
        group = groups.get(traits.key) ?? { traits, rows: [] };
        groups.set(traits.key, group);
      }
      group.rows.push(row);
    }
    this.waiting = [];
    return groups.values();
  }

  /**
   * Takes in the batches that are not much larger than the new rows, as the digits of a counter carry. Parts that
   * come one by one thus end in few batches, and each is packed only a few times.
   */
  private absorbSmaller(batches: Batch[], rows: number[], weight: number, limit: number): void {
    for (const batch of batches.sort((a, b) => a.weight - b.weight)) {
      if (batch.weight > limit / 2 || batch.weight > Math.max(CHUNK_VERTICES, weight * 2)) break;
      weight += batch.weight;
      this.dissolve(batch, rows);
    }
  }

  private cut(traits: Traits, rows: number[], limit: number, into: Batch[]): void {
    const { objects } = this;
    const items = new Uint32Array(rows.length);
    const centers = new Float32Array(rows.length * 3);
    const sideSums = new Float32Array(rows.length);
    const vertices = new Uint32Array(rows.length);
    rows.forEach((row, item) => {
      items[item] = item;
      sideSums[item] = boxSideSum(objects.bounds, row * 6);
      vertices[item] = objects.shape(row).vertexCount;
      for (let axis = 0; axis < 3; axis++) {
        const center = (objects.bounds[row * 6 + axis] + objects.bounds[row * 6 + axis + 3]) / 2;
        centers[item * 3 + axis] = center - objects.bounds[rows[0] * 6 + axis];
      }
    });
    const verticesIn = (start: number, end: number): number => {
      let sum = 0;
      for (let i = start; i < end; i++) sum += vertices[items[i]];
      return sum;
    };
    const weightIn = (start: number, end: number): number => (traits.shape ? end - start : verticesIn(start, end));
    const chunksIn = (start: number, end: number): number =>
      Math.max((end - start) / CHUNK_PARTS, verticesIn(start, end) / CHUNK_VERTICES);

    const partition = new Partition(items, centers);
    const makeBatch = (start: number, end: number): void => {
      const chunkStarts = [0];
      const endChunk = (chunkStart: number, chunkEnd: number): void => {
        // Neighbours tend to be hidden together, and make one range if they lie together within the chunk too.
        partition.split(
          chunkStart,
          chunkEnd,
          (a, b) => (b - a) / 16,
          () => {},
        );
        chunkStarts.push(chunkEnd - start);
      };
      const firstSmall = moveOutsizeFirst(items, sideSums, start, end);
      partition.split(start, firstSmall, (a, b) => chunksIn(a, b) * 4, endChunk);
      partition.split(firstSmall, end, chunksIn, endChunk);
      const batchRows = items.slice(start, end).map((item) => rows[item]);
      const indexCount = batchRows.reduce((sum, row) => sum + objects.shape(row).indices.length, 0);
      const triangleCount = traits.topology === "triangles" ? indexCount / 3 : 0;
      into.push(new Batch(objects, traits, batchRows, chunkStarts, weightIn(start, end), triangleCount));
    };
    partition.split(0, rows.length, (start, end) => weightIn(start, end) / limit, makeBatch);
  }
}

function isLoose(batch: Batch): boolean {
  return batch.chunkCount > 1 && batch.sideSum > batch.firstSideSum * LOOSE;
}

/** Returns where the parts of the usual size begin. The large ones go first, since they hide the others. */
function moveOutsizeFirst(items: Uint32Array, sideSums: Float32Array, start: number, end: number): number {
  if (end - start <= CHUNK_PARTS) return start;
  const sample = Float32Array.from(
    { length: 31 },
    (_, i) => sideSums[items[start + Math.floor(((end - start) * i) / 31)]],
  );
  const threshold = sample.sort()[15] * OUTSIZE;
  let next = start;
  for (let i = start; i < end; i++) {
    const item = items[i];
    if (sideSums[item] <= threshold) continue;
    items[i] = items[next];
    items[next++] = item;
  }
  return next;
}

/** Gives `like` itself where it fits, as it mostly does, which saves making a key. */
function traitsOf(objects: ObjectTable, row: number, like: Traits | undefined): Traits {
  const own = objects.shape(row);
  const { topology, vertexCount } = own;
  const { variant } = objects.surface(row);
  const couldCull = variant.backfaces && !(variant.clockwise || variant.masked || variant.blended || variant.custom);
  const solid = couldCull && topology === "triangles" && (own.rowCount > 1 ? own.derive(isSolid) : isSolid(own));
  const hasNormals = own.normals !== null;
  const hasColors = own.colors !== null;
  const mirrored = objects.isMirrored(row);
  const placement = objects.placements[row];
  const layer = objects.layers[row];
  const shape = vertexCount >= INSTANCED_VERTICES && vertexCount * own.rowCount >= INSTANCED_TOTAL ? own : null;
  const fits =
    like?.variant === variant &&
    like.topology === topology &&
    like.hasNormals === hasNormals &&
    like.hasColors === hasColors &&
    like.solid === solid &&
    like.mirrored === mirrored &&
    like.placement === placement &&
    like.layer === layer &&
    like.shape === shape;
  if (fits) return like;
  return withKey({ variant, topology, hasNormals, hasColors, solid, mirrored, placement, layer, shape });
}

function withKey(traits: Omit<Traits, "key">): Traits {
  const { variant, topology, hasNormals, hasColors, solid, mirrored, placement, layer, shape } = traits;
  const key = [variant.key, topology, hasNormals, hasColors, solid, mirrored, placement, layer, identify(shape)].join();
  return { key, variant, topology, hasNormals, hasColors, solid, mirrored, placement, layer, shape };
}
