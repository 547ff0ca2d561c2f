import type { Camera } from "../camera/camera";
import { boxCenter, boxSideSum, emptyBox, farthestAlong, growBox, isEmptyBox } from "../math/bounds";
import type { Vector } from "../math/types";
import { addScaledVec3, dotVec3, mulVec3Scalar } from "../math/vector";
import type { ViewAxes } from "../math/view";

/** How much larger the view is than what it shows. */
const MARGIN = 1.2;

/** The bulk has more than this fraction of the boxes' summed sizes. */
const BULK = 0.8;

/** A box is a stray when the gap between it and the bulk is this many times the size of the bulk. */
const STRAY = 3;

/** The boxes without the few small ones that lie far from the rest. */
export function bulkOf(boxes: Vector[]): Vector[] {
  const sizes = Float64Array.from(boxes, (box) => boxSideSum(box, 0));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total === 0) return boxes;
  const orderBy = (keyOf: (box: Vector) => number): Uint32Array => {
    const keys = Float64Array.from(boxes, keyOf);
    return new Uint32Array(keys.length).map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
  };
  // The median, weighted by size, lies in the bulk however far away the strays are.
  const median = [0, 1, 2].map((axis) => {
    const middleOf = (box: Vector): number => (box[axis] + box[axis + 3]) / 2;
    let sum = 0;
    return middleOf(boxes[orderBy(middleOf).find((i) => (sum += sizes[i]) >= total / 2) as number]);
  });
  const center = [...median, ...median];
  const bulk = emptyBox();
  let taken = 0;
  const kept: Vector[] = [];
  for (const i of orderBy((box) => gapBetween(box, center))) {
    if (taken > total * BULK && gapBetween(boxes[i], bulk) > STRAY * boxSideSum(bulk, 0)) continue;
    taken += sizes[i];
    growBox(bulk, 0, boxes[i], 0);
    kept.push(boxes[i]);
  }
  return kept;
}

function gapBetween(a: Vector, b: Vector): number {
  const along = (axis: number): number => Math.max(0, a[axis] - b[axis + 3], b[axis] - a[axis + 3]);
  return Math.hypot(along(0), along(1), along(2));
}

/**
 * The nearest view along some axes that shows many boxes, with as much room on one side as on the other. It is tighter
 * than a view of the one box around them, whose corners are mostly air. Null if they have no size.
 */
export function frameBoxes(camera: Camera, { right, up, back }: ViewAxes, boxes: Vector[]) {
  const whole = emptyBox();
  for (const box of boxes) growBox(whole, 0, box, 0);
  if (isEmptyBox(whole)) return null;

  /** Closes two sides of a frustum in on the boxes. `slope` is the tangent of half the angle between them. */
  const squeeze = (axis: Vector, slope: number): { middle: number; half: number } => {
    const [high, low] = [1, -1].map((sign) => {
      const plane = [...addScaledVec3(mulVec3Scalar(axis, sign, [0, 0, 0]), back, slope), 0];
      return boxes.reduce((most, box) => Math.max(most, farthestAlong(plane, 0, box, 0)), -Infinity);
    });
    return { middle: (high - low) / 2, half: (high + low) / 2 };
  };
  const { matrix: lens } = camera.perspective;
  const { matrix: parallel, scale } = camera.ortho;
  const slopes = [lens[0], lens[5]].map((zoom) => 1 / (zoom * MARGIN));
  const deep = [right, up].map((axis, i) => squeeze(axis, slopes[i]));
  const flat = [right, up].map((axis) => squeeze(axis, 0));
  const orthoScale = Math.max(flat[0].half * parallel[0], flat[1].half * parallel[5]) * scale * MARGIN;
  if (!(orthoScale > 0)) return null;

  const [x, y] = camera.projection === "ortho" ? flat : deep;
  const across = addScaledVec3(mulVec3Scalar(right, x.middle, [0, 0, 0]), up, y.middle);
  return {
    eye: addScaledVec3(across, back, Math.max(deep[0].half / slopes[0], deep[1].half / slopes[1])),
    look: addScaledVec3(across, back, dotVec3(boxCenter(whole), back)),
    up: Array.from(up),
    orthoScale,
  };
}
