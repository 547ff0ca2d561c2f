import { farthestAlong, nearestAlong } from "../math/bounds";
import { type RowCut, assemble, cutRow } from "../section/cuts";
import type { SectionPlane } from "../section/plane";
import { type Region, cropRegion } from "../section/regions";
import { roundingOf } from "../section/slice";
import type { Store } from "../store/store";
import { trimPolygon } from "./half-spaces";
import type { DrawingPolygon } from "./types";
import type { View } from "./view";

/** Collects the cuts of one plane through some rows. */
export class Cutter {
  readonly cuts = new Map<number, RowCut>();
  private readonly roundings = new Map<number, number>();

  constructor(
    private readonly store: Store,
    readonly plane: SectionPlane,
  ) {}

  add(row: number): void {
    const { objects, batching } = this.store;
    const { equation } = this.plane;
    if (objects.shape(row).topology !== "triangles" || nearestAlong(equation, 0, objects.bounds, row * 6) >= 0) return;
    const rounding = roundingOf(objects, row);
    if (farthestAlong(equation, 0, objects.bounds, row * 6) < -rounding) return;
    batching.update();
    this.cuts.set(row, cutRow(this.store, row, this.plane));
    this.roundings.set(row, rounding);
  }

  roundingOf(row: number): number {
    return this.roundings.get(row) as number;
  }

  regions(): Region[] {
    return assemble(this.cuts);
  }

  /** The regions of a view's own plane, less what its other planes cut away. */
  regionsIn(view: View): Region[] {
    const planes = view.clips.map((clip) => view.placePlane(clip));
    return this.regions().flatMap((region) => {
      const [left, bottom, right, top] = region.extent;
      if (planes.every((plane) => farthestAlong(plane, 0, [left, bottom, 0, right, top, 0], 0) <= 0)) return region;
      const margin = right - left;
      const [x0, y0, x1, y1] = [left - margin, bottom - margin, right + margin, top + margin];
      const window = trimPolygon([x0, y0, 0, x1, y0, 0, x1, y1, 0, x0, y1, 0], planes).filter((_, i) => i % 3 < 2);
      return window.length < 6 ? [] : cropRegion(region, window, this.roundingOf(region.row));
    });
  }
}

export function polygonOf({ rings: [outline, ...holes], area }: Region): DrawingPolygon {
  return { outline, holes, area };
}
