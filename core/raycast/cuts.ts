/** Where a ray meets the caps and outlines of the clips. */
import { type Region, covers } from "../section/regions";
import { distance as lengthOf } from "../section/rings";
import { sectionOf } from "../section/section";
import { roundingOf } from "../section/slice";
import type { ClipPlanes } from "../store/clip-planes";
import { IN_PICK, IS_CLIPPABLE } from "../store/layout";
import type { Store } from "../store/store";
import type { Ray } from "./ray";
import type { Contact } from "./ray-caster";

/** A side of a cut's outline, in the world. */
export interface CutEdge {
  row: number;
  from: Float64Array;
  to: Float64Array;
  /** Of its plane, towards what is cut away. */
  normal: Float64Array;
}

/** Whether a point of a row is cut away. One that lies in a plane, as on its cap, is not. */
export function isCutAway({ objects }: Store, clips: ClipPlanes, row: number, point: ArrayLike<number>): boolean {
  if (!(objects.flags[row] & IS_CLIPPABLE) || !clips.cutsAway(point)) return false;
  const rounding = roundingOf(objects, row);
  return clips.clips.some((_, plane) => clips.distance(plane, point) > rounding);
}

export class Cuts {
  constructor(
    private readonly store: Store,
    private readonly clips: ClipPlanes,
    private readonly accepts: (row: number) => boolean,
  ) {}

  /** The nearest cap within `limit`. It wins over a face that lies in its plane. */
  cast(ray: Ray, limit: number): Contact | null {
    const { clips, store } = this;
    let nearest: Contact | null = null;
    for (let plane = 0; plane < clips.count; plane++) {
      const equation = this.equationOf(plane);
      const height = clips.distance(plane, ray.origin);
      const descent = -[0, 1, 2].reduce((sum, i) => sum + equation[i] * ray.direction[i], 0);
      // A cap is seen from the side that is cut away.
      if (!clips.clips[plane].cap || !(height > 0 && descent > 0)) continue;
      const distance = height / descent;
      const position = ray.pointAt(distance);
      const section = sectionOf(store, equation);
      const [x, y] = section.plane.fromWorld(position);
      const row = section.regions.filter((region) => covers(region, x, y) && this.isPickable(region)).at(-1)?.row;
      if (!row || distance > limit + roundingOf(store.objects, row) / descent) continue;
      if (isCutAway(store, clips, row, position)) continue;
      nearest = { row, distance, position, primitive: null, normal: equation.slice(0, 3) };
      limit = distance;
    }
    return nearest;
  }

  /** The outlines of the cuts that may come within some pixels of a ray, less what other clips cut away. */
  edgesNear(ray: Ray, pixels: number): CutEdge[] {
    const edges: CutEdge[] = [];
    for (let index = 0; index < this.clips.count; index++) {
      const { regions, plane } = sectionOf(this.store, this.equationOf(index));
      const normal = plane.equation.slice(0, 3);
      const isNear = (x0: number, y0: number, x1: number, y1: number): boolean =>
        passesNear(ray, plane.toWorld((x0 + x1) / 2, (y0 + y1) / 2), lengthOf(x1 - x0, y1 - y0) / 2, pixels);
      for (const { row, rings } of regions.filter((region) => this.isPickable(region) && isNear(...region.extent))) {
        for (const ring of rings) {
          for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
            if (!isNear(ring[j], ring[j + 1], ring[i], ring[i + 1])) continue;
            const edge = {
              row,
              normal,
              from: plane.toWorld(ring[j], ring[j + 1]),
              to: plane.toWorld(ring[i], ring[i + 1]),
            };
            if (this.trim(edge)) edges.push(edge);
          }
        }
      }
    }
    return edges;
  }

  /** Shortens an edge to what the clips leave of it, and returns whether that is anything. */
  private trim(edge: CutEdge): boolean {
    const rounding = roundingOf(this.store.objects, edge.row);
    return this.clips.clips.every((_, plane) => {
      const { from, to } = edge;
      const [start, end] = [this.clips.distance(plane, from), this.clips.distance(plane, to)];
      if (start > rounding === end > rounding) return start <= rounding;
      const t = Math.min(1, Math.max(0, start / (start - end)));
      edge[start > rounding ? "from" : "to"] = from.map((x, i) => x + (to[i] - x) * t);
      return true;
    });
  }

  private equationOf(plane: number): Float64Array {
    return this.clips.planes.subarray(plane * 4, plane * 4 + 4);
  }

  private isPickable({ row }: Region): boolean {
    return (this.store.objects.flags[row] & IN_PICK) !== 0 && this.accepts(row);
  }
}

/** Whether a ray comes within some pixels of a sphere. */
function passesNear(ray: Ray, center: Float64Array, radius: number, pixels: number): boolean {
  const along = center.reduce((sum, x, i) => sum + (x - ray.origin[i]) * ray.direction[i], 0);
  const reach = radius + pixels * ray.pixelSizeAt(Math.max(0, along + radius));
  return ray.pointAt(along).reduce((sum, x, i) => sum + (x - center[i]) ** 2, 0) <= reach * reach;
}
