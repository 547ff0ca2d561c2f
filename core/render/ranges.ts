/** Selects parts on the CPU, as ranges of a batch's slots. */
import type { RenderPass } from "../../backends/device";
import { boxCenter, nearestAlong } from "../math/bounds";
import { type Batch, isUnbounded } from "../store/batch";
import type { Gpu } from "./gpu";
import type { Drawable, Level } from "./mirror/drawable";
import { type Draw, type Selection, batchesOf } from "./selection";

/** Up to this many ranges are drawn as they are. */
const FEW_RANGES = 64;

/** Beyond that, running through a gap of so many indices costs less than another range. */
const CHEAP_GAP = 96;

/** The most ranges of one selection: where many make one call; and where each is a call, with hidden parts or none. */
const MOST_MULTI_DRAWN = 4096;
const MOST_CULLED_CALLS = 512;

/** Slots that follow each other, at one level of detail. */
interface Range {
  first: number;
  end: number;
  level: Level;
}

/** @param hidden A bit for each of the store's slots, set for those to leave out. */
export function selectRanges(gpu: Gpu, selection: Selection, hidden: Uint32Array | null = null): Draw[] {
  const { multiDraw, costlyRanges } = gpu.device.features;
  let runs = batchesOf(selection)
    .map((batch) => gpu.geometries.drawable(batch, selection.form))
    .map((drawable) => ({ drawable, ranges: rangesOf(gpu, drawable, selection, hidden) }))
    .filter(({ ranges }) => ranges.length > 0);

  const isThinned = hidden !== null || selection.smallestPart > 0;
  const most = multiDraw && !costlyRanges ? MOST_MULTI_DRAWN : isThinned ? MOST_CULLED_CALLS : FEW_RANGES;
  const count = (): number => runs.reduce((sum, { ranges }) => sum + ranges.length, 0);
  for (let gap = CHEAP_GAP, limit = FEW_RANGES; !selection.isStrict && gap < 2 ** 32 && count() > limit; gap *= 2) {
    runs = runs.map(({ drawable, ranges }) => ({ drawable, ranges: joined(drawable, ranges, gap) }));
    limit = Math.max(most, runs.length);
  }
  return runs.map(({ drawable, ranges }) => drawOf(drawable, ranges));
}

/** A draw for each part, from the farthest to the nearest; or null if there are more parts than some number. */
export function selectBackToFront(gpu: Gpu, selection: Selection, most: number): Draw[] | null {
  const { bounds } = gpu.store.objects;
  const { depthPlane } = selection.visibility.view;
  const parts: { depth: number; draw: Draw }[] = [];
  for (const batch of batchesOf(selection)) {
    const drawable = gpu.geometries.drawable(batch, selection.form);
    for (const { first, end, level } of rangesOf(gpu, drawable, selection, null)) {
      if (parts.length + end - first > most) return null;
      for (let slot = first; slot < end; slot++) {
        const [x, y, z] = boxCenter(bounds.subarray(batch.rows[slot] * 6));
        const depth = depthPlane[0] * x + depthPlane[1] * y + depthPlane[2] * z;
        parts.push({ depth, draw: drawOf(drawable, [{ first: slot, end: slot + 1, level }]) });
      }
    }
  }
  return parts.sort((a, b) => b.depth - a.depth).map(({ draw }) => draw);
}

function rangesOf(gpu: Gpu, drawable: Drawable, selection: Selection, hidden: Uint32Array | null): Range[] {
  const { flag, visibility, rows: accepts } = selection;
  const { batch } = drawable;
  const { rows, chunkStarts, chunkAny, chunkAll, firstChunk, firstSlot } = batch;
  const { flags, bounds } = gpu.store.objects;
  const { view } = visibility;
  const ranges: Range[] = [];
  let last: Range | undefined;
  const add = (first: number, end: number, level: Level): void => {
    if (last?.end === first && last.level === level) last.end = end;
    else ranges.push((last = { first, end, level }));
  };

  for (let chunk = 0; chunk < batch.chunkCount; chunk++) {
    const level =
      visibility.chunks[firstChunk + chunk] && chunkAny[chunk] & flag && levelOf(drawable, chunk, selection);
    if (!level) continue;
    if (chunkAll[chunk] & flag && !accepts && !hidden) {
      add(chunkStarts[chunk], chunkStarts[chunk + 1], level);
      continue;
    }
    // A result that is for later frames does not hide what lies out of view.
    const isAtBorder = hidden && !isUnbounded(batch) && !view.seesAllOf(batch.chunkBounds, chunk * 6);
    for (let slot = chunkStarts[chunk]; slot < chunkStarts[chunk + 1]; slot++) {
      if (hidden && hidden[(firstSlot + slot) >> 5] & (1 << (slot & 31))) continue;
      if (isAtBorder && !view.sees(bounds, rows[slot] * 6)) continue;
      if (flags[rows[slot]] & flag && (!accepts || accepts(rows[slot]))) add(slot, slot + 1, level);
    }
  }
  return ranges.filter((range) => indicesIn(drawable.batch, range) > 0);
}

/** Null for a chunk whose parts are all too small to draw. */
function levelOf(drawable: Drawable, chunk: number, { visibility, tolerance, smallestPart }: Selection): Level | null {
  const { batch, source } = drawable;
  const { view } = visibility;
  if ((source.levels.length === 1 && smallestPart === 0) || isUnbounded(batch)) return source.levels[0];
  const pixelSize = view.pixelSizeAt(Math.max(0, nearestAlong(view.depthPlane, 0, batch.chunkBounds, chunk * 6)));
  return batch.partSizes[chunk] < smallestPart * pixelSize ? null : drawable.levelWithin(tolerance * pixelSize);
}

function indicesIn({ traits }: Batch, { first, end, level: { starts } }: Range): number {
  return traits.shape ? (end - first) * (starts[1] - starts[0]) : starts[end] - starts[first];
}

/** Joins the neighbours at one level that have no more than some indices between them. */
function joined({ batch }: Drawable, ranges: Range[], gap: number): Range[] {
  const fewer: Range[] = [];
  for (const range of ranges) {
    const last = fewer.at(-1);
    const { first: end, level } = range;
    if (last?.level === level && indicesIn(batch, { first: last.end, end, level }) <= gap) last.end = range.end;
    else fewer.push(range);
  }
  return fewer;
}

function drawOf(drawable: Drawable, ranges: Range[]): Draw {
  const { batch, source } = drawable;
  const record = (pass: RenderPass): void => {
    source.bind(pass);
    if (batch.traits.shape) {
      for (const { first, end, level } of ranges)
        pass.drawIndexed(level.starts[1] - level.starts[0], level.starts[0], end - first, first);
    } else {
      const firsts = Int32Array.from(ranges, ({ first, level }) => level.starts[first]);
      const counts = Int32Array.from(ranges, (range) => indicesIn(batch, range));
      pass.drawRanges(firsts, counts, 0, ranges.length);
    }
  };
  return { drawable, indexCount: ranges.reduce((sum, range) => sum + indicesIn(batch, range), 0), record };
}
