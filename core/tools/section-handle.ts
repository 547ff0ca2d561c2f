import { Component, type ComponentConfig } from "../component/component";
import { boolean, fraction, number } from "../component/kinds";
import { type Given, check, property, reference } from "../component/property";
import { component } from "../component/registry";
import { boxCenter, farthestAlong, isEmptyBox } from "../math/bounds";
import { DEGTORAD } from "../math/scalar";
import type { Vector } from "../math/types";
import { addScaledVec3, cross3Vec3, dotVec3, mulVec3Scalar, normalizeVec3, subVec3 } from "../math/vector";
import { Clip, type ClipConfig } from "../objects/clip";
import type { Hit } from "../picking/pick";
import { measureFace } from "./measuring/measure-shapes";
import { SectionGizmo } from "./section-gizmo";

export interface SectionHandleConfig extends ComponentConfig {
  clip?: Given<Clip, ClipConfig> | null;
  visible?: boolean;
}

/** @internal Where a clip's plane crosses the scene. */
export interface SectionFrame {
  /** The point of the plane that is nearest to the middle of the scene. */
  center: Vector;
  /** Unit vectors: two in the plane, and then its normal. */
  axes: Vector[];
  /** How far the scene reaches from its middle along each of those. */
  reach: number[];
  /** From the middle of the scene to the plane, along the normal. */
  offset: number;
}

/**
 * A handle for a Clip, drawn over the canvas. Dragging its arrow slides the plane through the scene, and dragging one
 * of its two knobs tilts it; all three take the arrow keys too. It fires `moved` after each step, and `released`
 * when the user lets go. Its colour is the CSS variable `--cutaway-accent`.
 *
 * ```ts
 * new SectionHandle(scene, { clip: new Clip(scene, { pos: scene.center, dir: [0, 1, 0], cap: true }) });
 * ```
 */
@component("SectionHandle")
export class SectionHandle extends Component<SectionHandleConfig> {
  /** Nothing shows without one, or while it is not `active`. */
  @reference(() => Clip) declare clip: Clip | null;
  @property(boolean, true) declare visible: boolean;

  declare private _gizmo: SectionGizmo | undefined;
  /** The first direction in the plane, as it last was. Keeping near it stops the knobs from jumping in a tilt. */
  declare private _across: Vector | undefined;

  override init(cfg: SectionHandleConfig): void {
    super.init(cfg);
    if (this.scene.canvas.canvas) this._gizmo = new SectionGizmo(this);
    this._changed();
  }

  /** How far the plane has gone through the scene's boundary: at 0 it cuts nothing away, and at 1 everything. */
  get depth(): number {
    const frame = this._frame();
    return frame?.reach[2] ? Math.min(1, Math.max(0, (1 - frame.offset / frame.reach[2]) / 2)) : 0;
  }

  set depth(value: number) {
    const depth = check(this, "depth", fraction, value);
    const frame = this._frame();
    if (!frame || depth === undefined) return;
    const { center, axes, reach, offset } = frame;
    this._move({ pos: addScaledVec3(center, axes[2], (1 - 2 * depth) * reach[2] - offset, [0, 0, 0]) });
  }

  /** How far the plane lies from the world's origin, towards the side that is cut away. NaN without a clip. */
  get distance(): number {
    const { clip } = this;
    return clip ? dotVec3(clip.pos, normalizeVec3(clip._cutDir, [0, 0, 0])) : NaN;
  }

  set distance(value: number) {
    const { clip } = this;
    const distance = check(this, "distance", number, value);
    if (!clip || distance === undefined) return;
    const normal = normalizeVec3(clip._cutDir, [0, 0, 0]);
    // By way of the plane through the origin, so that a plane square to an axis gets just the number that was given.
    const atOrigin = addScaledVec3(clip.pos, normal, -this.distance, [0, 0, 0]);
    this._move({ pos: addScaledVec3(atOrigin, normal, distance) });
  }

  /**
   * Lays the plane on the face that a pick found, to cut away what lies before that. On a curved face it is the tangent
   * plane. Resolves to false, and changes nothing, if there is no clip or the hit is not on a face.
   */
  async alignTo(hit: Hit): Promise<boolean> {
    const face = await measureFace(hit);
    if (!face || !this.clip) return false;
    this._move({ pos: face.worldPos, _cutDir: face.normal });
    return true;
  }

  /** Turns the plane about its middle, so that one of the two knobs rises by some degrees. */
  tilt(knob: 0 | 1, degrees: number): void {
    const frame = this._frame();
    if (!frame) return;
    const { center, axes } = frame;
    const upright = mulVec3Scalar(axes[2], Math.cos(degrees * DEGTORAD), [0, 0, 0]);
    this._move({ pos: Array.from(center), _cutDir: addScaledVec3(upright, axes[knob], -Math.sin(degrees * DEGTORAD)) });
  }

  /** @internal */
  _frame(): SectionFrame | null {
    const { clip } = this;
    const box = clip && this.scene.aabb;
    if (!box || isEmptyBox(box)) return null;
    const normal = normalizeVec3(clip._cutDir, [0, 0, 0]);
    const isNear = this._across && Math.abs(dotVec3(this._across, normal)) < 0.5;
    const hint = (isNear && this._across) || (Math.abs(normal[0]) < 0.8 ? [1, 0, 0] : [0, 0, 1]);
    const first = (this._across = normalizeVec3(addScaledVec3(hint, normal, -dotVec3(hint, normal), [0, 0, 0])));
    const axes = [first, cross3Vec3(first, normal, [0, 0, 0]), normal];
    const middle = boxCenter(box);
    const offset = dotVec3(subVec3(clip.pos, middle, [0, 0, 0]), normal);
    const reach = axes.map((axis) => farthestAlong([...axis, 0], 0, box, 0) - dotVec3(axis, middle));
    return { center: addScaledVec3(middle, normal, offset), axes, reach, offset };
  }

  /** @internal */
  override _changed(): void {
    this._gizmo?.update();
  }

  private _move(plane: { pos: Vector; _cutDir?: Vector }): void {
    Object.assign(this.clip as Clip, plane);
    this.fire("moved", this.clip, true);
  }
}
