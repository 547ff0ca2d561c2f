import type { Path } from "./rings";

/** A cell's side, in tolerances. Most points are then far from its sides, and need no look at its neighbours. */
const CELL = 32;

/** Numbers points of a plane, and gives those within a tolerance of each other one number (a spatial hash). */
export class Welder {
  readonly points: Path = [];
  private readonly heads: number[];
  private readonly next: number[] = [];
  private readonly scale: number;

  /** @param expected About how many points there will be. */
  constructor(
    readonly tolerance: number,
    expected: number,
  ) {
    this.heads = new Array<number>(2 << (32 - Math.clz32(expected))).fill(-1);
    this.scale = 1 / (tolerance * CELL);
  }

  get count(): number {
    return this.next.length;
  }

  add(x: number, y: number): number {
    const { points, heads, next, tolerance, scale } = this;
    const right = Math.round((x + tolerance) * scale);
    const top = Math.round((y + tolerance) * scale);
    const left = Math.round((x - tolerance) * scale);
    const bottom = Math.round((y - tolerance) * scale);
    for (let corner = 0; corner < 4; corner++) {
      if ((corner & 1 && left === right) || (corner & 2 && bottom === top)) continue;
      const bucket = this.bucketOf(corner & 1 ? right : left, corner & 2 ? top : bottom);
      for (let id = heads[bucket]; id >= 0; id = next[id])
        if (Math.abs(points[id * 2] - x) <= tolerance && Math.abs(points[id * 2 + 1] - y) <= tolerance) return id;
    }
    const bucket = this.bucketOf(Math.round(x * scale), Math.round(y * scale));
    points.push(x, y);
    next.push(heads[bucket]);
    return (heads[bucket] = next.length - 1);
  }

  private bucketOf(column: number, row: number): number {
    const mixed = Math.imul(column, 0x9e3779b1) ^ Math.imul(row, 0x85ebca6b);
    return (mixed ^ (mixed >>> 15)) & (this.heads.length - 1);
  }
}
