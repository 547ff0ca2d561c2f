import { growBox, transformBox } from "../math/bounds";
import { View } from "../render/view";
import type { Viewpoint } from "../store/types";
import type { Tile } from "./types";

/** What is out of view counts for this much, so that shadows are cast and a turn of the head finds no gap. */
const UNSEEN_SHARE = 1 / 8;

/** A matrix as `transformBox` takes it. */
export function toColumns(matrix: ArrayLike<number>): number[] {
  return [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14].map((i) => matrix[i]);
}

/** Where a model's tiles lie in the world, and how large their errors are on the screen. */
export class Sight {
  private readonly view = new View();
  private readonly boxes = new Map<Tile, Float64Array>();
  private columns: number[] = [];
  private scale = 1;

  /** @param allowed The screen-space error that is good enough, in CSS pixels. */
  constructor(private readonly allowed: number) {}

  /** Returns whether the view has changed. */
  look({ viewFromWorld, clipFromView, viewport }: Viewpoint): boolean {
    const { version } = this.view;
    return this.view.set(viewFromWorld, clipFromView, viewport[2] || 1, viewport[3] || 1).version !== version;
  }

  place(worldFromModel: ArrayLike<number>): void {
    const columns = (this.columns = toColumns(worldFromModel));
    this.scale = Math.max(...[0, 3, 6].map((at) => Math.hypot(columns[at], columns[at + 1], columns[at + 2])));
    this.boxes.clear();
  }

  /** Widens a tile, and those above it, for a part that has been moved. */
  include(tile: Tile, boxes: Float64Array, at: number): void {
    for (let each: Tile | null = tile; each; each = each.parent) growBox(this.boxOf(each), 0, boxes, at);
  }

  boxOf(tile: Tile): Float64Array {
    let box = this.boxes.get(tile);
    if (box) return box;
    this.boxes.set(tile, (box = new Float64Array(6)));
    transformBox(box, 0, tile.box, 0, this.columns);
    return box;
  }

  /** One tile's error at another's nearest point, over what is allowed, whichever way the camera faces. */
  errorAt(coarser: Tile, place: Tile): number {
    const { view } = this;
    const box = this.boxOf(place);
    const gap = (axis: number): number => Math.max(0, box[axis] - view.eye[axis], view.eye[axis] - box[axis + 3]);
    const pixelSize = view.pixelSizeAt(Math.max(view.near, Math.hypot(gap(0), gap(1), gap(2))));
    return (coarser.error * this.scale) / pixelSize / this.allowed;
  }

  urgencyOf(coarser: Tile, place: Tile): number {
    return this.errorAt(coarser, place) * (this.view.sees(this.boxOf(place), 0) ? 1 : UNSEEN_SHARE);
  }
}
