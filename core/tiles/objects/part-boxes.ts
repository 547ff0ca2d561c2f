import { emptyBox, growBox, isEmptyBox, transformBox } from "../../math/bounds";
import { mat4, mulMat4 } from "../../math/matrix";
import type { BoxVisitor } from "../../store/types";
import type { ConvertedInfo } from "../converted-info";
import { toColumns } from "../sight";
import { GONE, type Parts, SWITCHES } from "./parts";

/** Beyond this many, the meshes of one tile that are switched and placed alike are visited as one. */
const MOST_SINGLE_BOXES = 50_000;

const [own, placed] = [new Float64Array(6), new Float64Array(6)];

/** The world boxes of a converted model's meshes, loaded or not. */
export class PartBoxes {
  private columns: { pose: Float64Array | null; values: number[] } = { pose: null, values: [] };
  private whole = { version: -1, boxes: [] as { box: Float64Array; states: number }[] };

  constructor(
    private readonly parts: Parts,
    private readonly info: ConvertedInfo,
    /** The model's coordinates from those of its files. */
    readonly alignment: Float64Array,
  ) {}

  /** Valid until the next call. */
  worldBoxOf(feature: number): Float64Array {
    return this.toWorld(this.ownBoxOf(feature), this.parts.poseOf(feature));
  }

  /** In the coordinates of the model's files, and valid until the next call. */
  ownBoxOf(feature: number): Float64Array {
    const boxes = this.parts.list?.boxes ?? [];
    for (let side = 0; side < 6; side++) own[side] = boxes[feature * 6 + side] + this.info.origin[side % 3];
    return own;
  }

  /** @param forEach Names about `count` features. */
  visit(count: number, forEach: (visit: (feature: number) => void) => void, visit: BoxVisitor): void {
    const { list, states, base, model } = this.parts;
    if (!list) return visit(this.toWorld(this.info.box, base), 0, model._states);
    const merged = new Map<number, Float64Array>();
    forEach((feature) => {
      if (list.tiles[feature] < 0 || states[feature] & GONE || isEmptyBox(list.boxes, feature * 6)) return;
      const switches = states[feature] & SWITCHES;
      if (count <= MOST_SINGLE_BOXES || this.parts.poseOf(feature) !== base)
        return visit(this.worldBoxOf(feature), 0, switches);
      const key = list.tiles[feature] * (SWITCHES + 1) + switches;
      let box = merged.get(key);
      if (!box) merged.set(key, (box = emptyBox()));
      growBox(box, 0, this.ownBoxOf(feature), 0);
    });
    for (const [key, box] of merged) visit(this.toWorld(box, base), 0, key % (SWITCHES + 1));
  }

  /** Of all meshes, made or not. A scene asks whenever a tile has come, so a large model's answer is kept. */
  readonly visitAll = (visit: BoxVisitor): void => {
    const { count, version, poses } = this.parts;
    const forEach = (each: (feature: number) => void): void => {
      for (let feature = 0; feature < count; feature++) each(feature);
    };
    if (count <= MOST_SINGLE_BOXES || poses.size > MOST_SINGLE_BOXES) return this.visit(count, forEach, visit);
    if (this.whole.version !== version) {
      const { boxes } = (this.whole = { version, boxes: [] as (typeof this.whole)["boxes"] });
      this.visit(count, forEach, (all, at, states) => boxes.push({ box: all.slice(at, at + 6), states }));
    }
    for (const { box, states } of this.whole.boxes) visit(box, 0, states);
  };

  private toWorld(box: ArrayLike<number>, pose: Float64Array): Float64Array {
    if (this.columns.pose !== pose) this.columns = { pose, values: toColumns(mulMat4(pose, this.alignment, mat4())) };
    transformBox(placed, 0, box, 0, this.columns.values);
    return placed;
  }
}
