import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, expected, numbers, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { boxCenter, boxSideSum, isEmptyBox } from "../math/bounds";
import type { Numbers } from "../math/types";
import { Clip } from "../objects/clip";
import { count, flag, listOf, optional, record, words } from "../saving/json-kinds";
import { type ToolPart, enlist, ownIdOf, pairUp, toolsOf } from "../saving/view-parts";
import type { Targets } from "../scene/directory";
import type { Scene } from "../scene/scene";
import { SectionBoxGizmo } from "./section-box-gizmo";

export interface SectionBoxConfig extends ComponentConfig {
  aabb?: Numbers;
  active?: boolean;
  visible?: boolean;
  cap?: boolean;
  capColor?: Numbers | null;
}

/** A SectionBox that cuts, in a saved view. */
export interface SavedSectionBox {
  id?: string;
  aabb: number[];
  cap: boolean;
  capColor?: number[];
  /** The sides whose clips have been made inactive, as while a plan is shown. */
  idleSides?: number[];
}

/** The room that `fit` leaves, as a share of the box's summed sides. A plane on a part's face would cap it. */
const CLEARANCE = 0.005;

const aBox: Kind<Float64Array> = (value, holder) => {
  const box = numbers(6)(value, holder);
  return [0, 1, 2].every((i) => box[i] <= box[i + 3]) ? box : expected("a box, with its least corner first", value);
};

const savedBox = record<SavedSectionBox>({
  id: optional(words),
  aabb: aBox,
  cap: flag,
  capColor: optional(vec3),
  idleSides: optional(listOf(count)),
});

/**
 * Cuts away all that lies outside a box, with six Clips. Each side has a grip over the canvas, for the pointer and the
 * arrow keys. It fires `grabbed` and `moved` with the side's index in `aabb`, and `released` when the user lets go.
 *
 * ```ts
 * new SectionBox(scene).fit("IfcStair");
 * ```
 */
@component("SectionBox")
export class SectionBox extends Component<SectionBoxConfig> {
  /** @internal */
  static readonly _viewPart: ToolPart<SavedSectionBox> = { kind: savedBox, save: saveBoxes, restore: restoreBoxes };

  /** `[xmin, ymin, zmin, xmax, ymax, zmax]` in the world. It starts around the whole scene. */
  @property(aBox, [-1, -1, -1, 1, 1, 1]) declare aabb: Numbers;
  /** Whether it cuts. Destroying one of its clips, as `scene.clearClips` does, turns it off. */
  @property(boolean, true) declare active: boolean;
  /** Whether its edges and grips show while it cuts. */
  @property(boolean, true) declare visible: boolean;
  @property(boolean, true) declare cap: boolean;
  /** The colour of its caps, or null for each part's own. */
  @property(vec3, null) declare capColor: Numbers | null;

  /** @internal One for each side, or none. */
  declare _clips: Clip[];
  declare private _gizmo: SectionBoxGizmo | undefined;

  override init(cfg: SectionBoxConfig): void {
    super.init(cfg);
    this._clips = [];
    enlist(this);
    if (this.scene.canvas.canvas) this._gizmo = new SectionBoxGizmo(this);
    if (!cfg.aabb) this.fit();
    this._changed();
  }

  /** Puts it around some objects, or the whole scene, with a little room. */
  fit(targets?: Targets): void {
    const box = this.scene.getAABB(targets);
    const room = boxSideSum(box, 0) * CLEARANCE;
    if (!isEmptyBox(box)) this.aabb = box.map((x, i) => (i < 3 ? x - room : x + room));
  }

  /** Moves a side, given by its index in `aabb`, to a coordinate. It stops at the opposite side. */
  moveSide(side: number, coordinate: number): void {
    const box = [...this.aabb];
    if (!(side in box)) return this.error(`has no side ${side}: they are numbered from 0 to 5`);
    box[side] = side < 3 ? Math.min(coordinate, box[side + 3]) : Math.max(coordinate, box[side - 3]);
    this.aabb = box;
    this.fire("moved", side, true);
  }

  /** @internal */
  override get _makesAllItOwns(): boolean {
    return true;
  }

  /** @internal */
  override _changed(): void {
    const { aabb, active, cap, capColor } = this;
    if (!active) for (const clip of this._clips.splice(0)) clip.destroy();
    else if (this._clips.length === 0) this._clips = Array.from(aabb, (_, side) => this._createClip(side));
    this._clips.forEach((clip, side) => {
      Object.assign(clip, { pos: boxCenter(aabb).with(side % 3, aabb[side]), cap, capColor });
    });
    this._gizmo?.update();
  }

  private _createClip(side: number): Clip {
    const clip = new Clip(this, { dir: [0, 0, 0].with(side % 3, side < 3 ? -1 : 1) });
    clip.on("destroyed", () => (this.active = false));
    return clip;
  }
}

function saveBoxes(scene: Scene): SavedSectionBox[] {
  const boxes = toolsOf<SectionBox>(scene, "xeogl.SectionBox").filter(({ active }) => active);
  return boxes.map((box) => {
    const { id, ...saved } = savedBox(box, scene);
    const idleSides = box._clips.flatMap(({ active }, side) => (active ? [] : side));
    return { ...ownIdOf(box), ...saved, ...(idleSides.length > 0 && { idleSides }) };
  });
}

function restoreBoxes(scene: Scene, saved: SavedSectionBox[]): void {
  const { kept, spare } = pairUp(toolsOf<SectionBox>(scene, "xeogl.SectionBox"), saved);
  for (const box of spare) box.active = false;
  saved.forEach(({ id, capColor = null, idleSides = [], ...values }, i) => {
    const box = Object.assign(kept[i] ?? new SectionBox(scene, { id, visible: false }), values, {
      capColor,
      active: true,
    });
    box._clips.forEach((clip, side) => (clip.active = !idleSides.includes(side)));
  });
}
