import { boxCenter } from "../math/bounds";
import type { Vector } from "../math/types";
import { RADTODEG } from "../math/scalar";
import { transformPoint3, transformVec3 } from "../math/matrix";
import { dotVec3 } from "../math/vector";
import { type Drag, addSlider, pullOf, seeArms } from "./gizmo-slider";
import { Overlay, addShape, placeShape, projectLine, setAttributes } from "./overlay";
import type { SectionBox } from "./section-box";

/** In the order of a box's six numbers. */
const SIDES = ["left", "bottom", "back", "right", "top", "front"];
const ARROW = "M11-5 19 0 11 5Z";

const outwardOf = (side: number): number[] => [0, 0, 0].with(side % 3, side < 3 ? -1 : 1);

/** What a SectionBox shows: its edges, and a grip in the middle of each side. */
export class SectionBoxGizmo {
  private readonly overlay: Overlay;
  private readonly nearEdges: SVGElement;
  private readonly farEdges: SVGElement;
  private readonly grips: SVGElement[];

  constructor(private readonly box: SectionBox) {
    this.overlay = new Overlay(box, "cutaway-section-box-handle", () => this.draw());
    const line = { fill: "none", stroke: "currentColor", "stroke-linecap": "round" };
    this.farEdges = addShape(this.overlay.root, "path", { ...line, "stroke-opacity": 0.4, "stroke-dasharray": "3 4" });
    this.nearEdges = addShape(this.overlay.root, "path", { ...line, "stroke-width": 1.5 });
    this.grips = SIDES.map((_, side) => this.addGrip(side));
  }

  update(): void {
    this.overlay.update();
  }

  private draw(): boolean {
    const { aabb, active, visible, scene } = this.box;
    if (!active || !visible) return false;
    const faces = SIDES.map((_, side) => this.facesEye(side));
    const paths = ["", ""];
    // An edge is where two sides of different axes meet.
    for (let a = 0; a < 6; a++) {
      for (let b = 0; b < a; b++) {
        if (a % 3 === b % 3) continue;
        const along = 3 - (a % 3) - (b % 3);
        const middle = this.middleOf(a).with(b % 3, aabb[b]);
        const ends = projectLine(scene.camera, middle.with(along, aabb[along]), middle.with(along, aabb[along + 3]));
        if (ends.length > 0) paths[faces[a] || faces[b] ? 0 : 1] += `M${ends.join("L")}`;
      }
    }
    this.nearEdges.setAttribute("d", paths[0]);
    this.farEdges.setAttribute("d", paths[1]);
    const whole = scene.aabb;
    this.grips.forEach((grip, side) => {
      const seen = this.see(side);
      const [low, high] = [whole[side % 3], whole[(side % 3) + 3]];
      const share = Math.min(1, Math.max(0, (aabb[side] - low) / (high - low))) || 0;
      placeShape(grip, seen?.middle, seen ? Math.atan2(seen.pull[1], seen.pull[0]) * RADTODEG : 0);
      setAttributes(grip, { opacity: faces[side] ? 1 : 0.55, "aria-valuenow": Math.round(share * 100) });
      // Seen square on, a side's grip lies over that of the opposite side, and the nearer one is meant.
      const opposite = this.see((side + 3) % 6)?.middle;
      const isCovered = seen && opposite && Math.hypot(...opposite.map((x, i) => x - seen.middle[i])) < 8;
      grip.style.pointerEvents = isCovered && !faces[side] && faces[(side + 3) % 6] ? "none" : "all";
    });
    return true;
  }

  private middleOf(side: number): Float64Array {
    const { aabb } = this.box;
    return boxCenter(aabb).with(side % 3, aabb[side]);
  }

  private facesEye(side: number): boolean {
    const { viewMatrix, projMatrix } = this.box.scene.camera;
    const sight: Vector = projMatrix[11] === 0 ? [0, 0, -1] : transformPoint3(viewMatrix, this.middleOf(side));
    return dotVec3(transformVec3(viewMatrix, outwardOf(side)), sight) < 0;
  }

  private see(side: number) {
    const seen = seeArms(this.box.scene.camera, this.middleOf(side), [outwardOf(side)]);
    return seen && { ...seen, pull: pullOf(seen.arms[0]) };
  }

  private addGrip(side: number): SVGElement {
    const { box } = this;
    const onPress = (): Drag | null => {
      const [seen, start] = [this.see(side), box.aabb[side]];
      box.fire("grabbed", side, true);
      return seen && { ...seen, moveTo: (distance) => box.moveSide(side, start + (side < 3 ? -distance : distance)) };
    };
    const onKey = (steps: number): void => {
      const [whole, axis] = [box.scene.aabb, side % 3];
      box.moveSide(side, box.aabb[side] + (steps * Math.max(0, whole[axis + 3] - whole[axis])) / 100);
    };
    const grip = addSlider(box, this.overlay.root, `Move the ${SIDES[side]} of the section box`, onPress, onKey);
    const solid = { fill: "currentColor", stroke: "#fff", "stroke-linejoin": "round" };
    addShape(grip, "path", { ...solid, d: ARROW });
    addShape(grip, "circle", { ...solid, r: 7, "stroke-width": 2 });
    return grip;
  }
}
