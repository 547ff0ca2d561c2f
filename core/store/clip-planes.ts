import { farthestAlong, nearestAlong } from "../math/bounds";
import { MAX_CLIPS } from "./layout";
import type { ClipData } from "./types";

/** The active clips as planes in the world, each positive on the side that it cuts away. */
export class ClipPlanes {
  readonly planes = new Float64Array(MAX_CLIPS * 4);
  readonly clips: ClipData[] = [];
  /** Raised when the planes change. */
  version = 0;

  get count(): number {
    return this.clips.length;
  }

  /** Those of `planes` that are in use. */
  get active(): Float64Array {
    return this.planes.subarray(0, this.count * 4);
  }

  update(all: Iterable<ClipData>): this {
    const { planes, clips } = this;
    let count = 0;
    const write = (at: number, value: number): void => {
      if (planes[at] !== value) this.version++;
      planes[at] = value;
    };
    for (const clip of all) {
      if (!clip.active || count === MAX_CLIPS) continue;
      const { direction: d, position: p } = clip;
      const length = Math.hypot(d[0], d[1], d[2]);
      for (let axis = 0; axis < 3; axis++) write(count * 4 + axis, d[axis] / length);
      write(count * 4 + 3, -(d[0] * p[0] + d[1] * p[1] + d[2] * p[2]) / length);
      clips[count++] = clip;
    }
    for (let at = count * 4; at < clips.length * 4; at++) write(at, 0);
    clips.length = count;
    return this;
  }

  /** The signed distance of a point from one plane. */
  distance(plane: number, point: ArrayLike<number>): number {
    const { planes } = this;
    const at = plane * 4;
    return planes[at] * point[0] + planes[at + 1] * point[1] + planes[at + 2] * point[2] + planes[at + 3];
  }

  cutsAway(point: ArrayLike<number>, exceptPlane = -1): boolean {
    return this.clips.some((_, plane) => plane !== exceptPlane && this.distance(plane, point) > 0);
  }

  cutsAwayBox(boxes: ArrayLike<number>, at: number): boolean {
    for (let plane = 0; plane < this.count; plane++)
      if (nearestAlong(this.planes, plane * 4, boxes, at) > 0) return true;
    return false;
  }

  crossesBox(plane: number, boxes: ArrayLike<number>, at: number): boolean {
    return nearestAlong(this.planes, plane * 4, boxes, at) < 0 && farthestAlong(this.planes, plane * 4, boxes, at) > 0;
  }
}
