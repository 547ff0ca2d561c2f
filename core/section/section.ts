import { farthestAlong, nearestAlong } from "../math/bounds";
import { IN_OPAQUE, IS_CLIPPABLE } from "../store/layout";
import type { ObjectTable } from "../store/object-table";
import type { Store } from "../store/store";
import { type RowCut, assemble, cutRow } from "./cuts";
import { SectionPlane } from "./plane";
import type { Region } from "./regions";
import { isSheet } from "./sheets";
import { roundingOf } from "./slice";

const CAPPED = IN_OPAQUE | IS_CLIPPABLE;

/** A row's cut, and what that was worked out from. */
interface KnownCut extends RowCut {
  /** Another object after any change to the shape's positions. */
  revision: object;
  pose: number[];
}

const newRevision = (): object => ({});

function poseOf(objects: ObjectTable, row: number): number[] {
  const pose = [Number(objects.surface(row).variant.clockwise)];
  for (let i = 0; i < 9; i++) pose.push(objects.axes[row * 9 + i]);
  for (let i = 0; i < 3; i++) pose.push(objects.translations[row * 3 + i]);
  return pose;
}

/** Where a plane passes through the opaque, clippable parts of a store, as polygons with holes. */
export class Section {
  /** Larger first: where regions overlap, the later one shows. It is another array whenever it has changed. */
  regions: readonly Region[] = [];
  private cuts = new Map<number, KnownCut>();
  private version = -1;

  constructor(
    private readonly store: Store,
    readonly plane: SectionPlane,
  ) {}

  /** Slices the rows that have changed. */
  update(): this {
    if (this.version === this.store.contentVersion) return this;
    this.version = this.store.contentVersion;
    const previous = this.cuts;
    const rows = this.rowsCrossed();
    this.cuts = new Map(rows.map((row) => [row, this.cutOf(row, previous.get(row))]));
    if (rows.length !== previous.size || rows.some((row) => this.cuts.get(row) !== previous.get(row)))
      this.regions = assemble(this.cuts);
    return this;
  }

  /** In order, so that the result does not depend on how they are batched. */
  private rowsCrossed(): number[] {
    const { objects, batching } = this.store;
    const { equation } = this.plane;
    const crosses = (boxes: Float64Array, at: number, rounding: number): boolean =>
      nearestAlong(equation, 0, boxes, at) < 0 && farthestAlong(equation, 0, boxes, at) >= -rounding;
    const rows: number[] = [];
    batching.update();
    for (const batch of batching.batches) {
      if (batch.traits.topology !== "triangles" || batch.traits.placement) continue;
      // More than the rounding of any of its rows.
      const margin = 1e-3 + 1e-5 * batch.bounds.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      for (let chunk = 0; chunk < batch.chunkCount; chunk++) {
        if ((batch.chunkAny[chunk] & CAPPED) !== CAPPED || !crosses(batch.chunkBounds, chunk * 6, margin)) continue;
        for (let slot = batch.chunkStarts[chunk]; slot < batch.chunkStarts[chunk + 1]; slot++) {
          const row = batch.rows[slot];
          if ((objects.flags[row] & CAPPED) !== CAPPED || !crosses(objects.bounds, row * 6, margin)) continue;
          if (crosses(objects.bounds, row * 6, roundingOf(objects, row))) rows.push(row);
        }
      }
    }
    return rows.sort((a, b) => a - b);
  }

  private cutOf(row: number, known: KnownCut | undefined): KnownCut {
    const { objects } = this.store;
    const revision = objects.shape(row).derive(newRevision);
    const pose = poseOf(objects, row);
    const isSame = known?.revision === revision && known.pose.every((value, i) => value === pose[i]);
    if (isSame && (known.isSheet === null || known.isSheet === isSheet(this.store, row))) return known;
    return { ...cutRow(this.store, row, this.plane), revision, pose };
  }
}

/** The sections of each store, the most recently used first. */
const recent = new WeakMap<Store, Section[]>();

/** @param plane `[a, b, c, d]` in the world, with a unit normal, positive on the side that is cut away. */
export function sectionOf(store: Store, plane: ArrayLike<number>): Section {
  const sections = recent.get(store) ?? [];
  const section = sections.find((each) => each.plane.equals(plane)) ?? new Section(store, new SectionPlane(plane));
  // One for each clip, and room for each to move without pushing out one that stands still.
  const others = sections.filter((each) => each !== section).slice(0, store.clips.size * 2);
  recent.set(store, [section, ...others]);
  return section.update();
}
