import { farthestAlong, nearestAlong } from "../math/bounds";
import { IN_OPAQUE, IS_CLIPPABLE } from "../store/layout";
import type { ObjectTable } from "../store/object-table";
import type { Store } from "../store/store";
import { isClosed } from "../store/closed";
import { type Chain, type Loop, closeChains, contoursOf } from "./contours";
import { SectionPlane } from "./plane";
import { type Region, regionsOf } from "./regions";
import { encloses, holdsExtent } from "./rings";
import { isSheet } from "./sheets";
import { roundingOf, sliceRow } from "./slice";

const CAPPED = IN_OPAQUE | IS_CLIPPABLE;

/** What one row gives to a section, and what that was worked out from. */
interface RowCut {
  loops: Loop[];
  chains: Chain[];
  /** Of its own loops alone. */
  regions: Region[] | null;
  /** Another object after any change to the shape's positions. */
  revision: object;
  pose: number[];
  /** Whether its slice closes, and yet it is a sheet. Null if its slice does not close. */
  isSheet: boolean | null;
}

const newRevision = (): object => ({});

function poseOf(objects: ObjectTable, row: number): number[] {
  const pose = [Number(objects.surface(row).variant.clockwise)];
  for (let i = 0; i < 9; i++) pose.push(objects.axes[row * 9 + i]);
  for (let i = 0; i < 3; i++) pose.push(objects.translations[row * 3 + i]);
  return pose;
}

/**
 * Where a plane passes through the opaque, clippable parts of a store, as polygons with holes.
 *
 * Each row's triangles are sliced, and the segments linked into loops. What stays open is joined to the open ends of
 * other rows, so a part that is split into several meshes is found from its geometry. What still stays open is a sheet.
 */
export class Section {
  /** Larger first: where regions overlap, the later one shows. It is another array whenever it has changed. */
  regions: readonly Region[] = [];
  private cuts = new Map<number, RowCut>();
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
      this.regions = this.assemble().sort((a, b) => b.area - a.area || a.row - b.row);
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

  private cutOf(row: number, known: RowCut | undefined): RowCut {
    const { objects } = this.store;
    const revision = objects.shape(row).derive(newRevision);
    const pose = poseOf(objects, row);
    const isSame = known?.revision === revision && known.pose.every((value, i) => value === pose[i]);
    if (isSame && (known.isSheet === null || known.isSheet === isSheet(this.store, row))) return known;
    const { loops, chains } = contoursOf(row, sliceRow(objects, row, this.plane));
    const sheet = loops.length > 0 ? isSheet(this.store, row) : null;
    return { loops: sheet ? [] : loops, chains, regions: null, revision, pose, isSheet: sheet };
  }

  private assemble(): Region[] {
    const cuts = [...this.cuts.values()];
    const joined = closeChains(cuts.flatMap((cut) => cut.chains));
    const loops = cuts.flatMap((cut) => cut.loops).concat(joined);
    const hosts = this.hostsOfHoles(loops);
    const parts = new Map<number, Loop[]>();
    for (const loop of loops) {
      const { row } = hosts.get(loop) ?? loop;
      if (!parts.get(row)?.push(loop)) parts.set(row, [loop]);
    }
    return [...parts].flatMap(([row, part]) => {
      const cut = this.cuts.get(row) as RowCut;
      const isOwn = part.length === cut.loops.length && part.every((loop, i) => loop === cut.loops[i]);
      return isOwn ? (cut.regions ??= regionsOf(row, part)) : regionsOf(row, part);
    });
  }

  /**
   * A bore may be another mesh than the surface around it, and the two need not meet in the plane. So among shapes that
   * are not closed, a loop is a hole in the smallest loop around it that runs the other way, best one of its own row.
   */
  private hostsOfHoles(loops: Loop[]): Map<Loop, Loop> {
    const isOpen = ({ row }: Loop): boolean => !this.store.objects.shape(row).derive(isClosed);
    const hosts = new Map<Loop, Loop>();
    if (!loops.some((loop) => loop.area < 0 && isOpen(loop))) return hosts;
    const [anticlockwise, clockwise]: Loop[][] = [[], []];
    for (const loop of loops.filter(isOpen).sort((a, b) => Math.abs(b.area) - Math.abs(a.area))) {
      const { path, extent, area, row } = loop;
      const around = (area < 0 ? anticlockwise : clockwise).filter(
        (other) => holdsExtent(other.extent, extent) && encloses(other.path, path[0], path[1]),
      );
      const host = around.find((other) => other.row === row) ?? around.at(-1);
      if (host) hosts.set(loop, host);
      else (area < 0 ? clockwise : anticlockwise).push(loop);
    }
    return hosts;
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
