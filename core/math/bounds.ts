/** Axis-aligned boxes, `[xmin, ymin, zmin, xmax, ymax, zmax]`, at any offset in an array that holds many. */

type Boxes = Float64Array | number[];

export function emptyBox(): Float64Array {
  return clearBox(new Float64Array(6), 0);
}

export function clearBox<T extends Boxes>(boxes: T, at: number): T {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
  return boxes;
}

export function isEmptyBox(boxes: ArrayLike<number>, at = 0): boolean {
  return !(boxes[at] <= boxes[at + 3]);
}

export function growBox(boxes: Boxes, at: number, others: ArrayLike<number>, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (others[from + axis] < boxes[at + axis]) boxes[at + axis] = others[from + axis];
    if (others[from + axis + 3] > boxes[at + axis + 3]) boxes[at + axis + 3] = others[from + axis + 3];
  }
}

/** The sum of its three sides, or 0 when it is empty. */
export function boxSideSum(boxes: ArrayLike<number>, at: number): number {
  if (isEmptyBox(boxes, at)) return 0;
  return boxes[at + 3] - boxes[at] + (boxes[at + 4] - boxes[at + 1]) + (boxes[at + 5] - boxes[at + 2]);
}

export function boxCenter(box: ArrayLike<number>): Float64Array {
  return Float64Array.of((box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2);
}

/** Its eight corners as `x, y, z, 1`: anticlockwise round the low-z face from the minimum, then the high-z face. */
export function boxCorners(box: ArrayLike<number>): Float64Array {
  const corners = new Float64Array(32);
  for (let i = 0; i < 8; i++) corners.set([box[(i + 1) & 2 ? 3 : 0], box[i & 2 ? 4 : 1], box[i & 4 ? 5 : 2], 1], i * 4);
  return corners;
}

/** The greatest value of `ax + by + cz + d` within a box. */
export function farthestAlong(planes: ArrayLike<number>, plane: number, boxes: ArrayLike<number>, at: number): number {
  let sum = planes[plane + 3];
  for (let axis = 0; axis < 3; axis++) {
    const weight = planes[plane + axis];
    sum += weight * boxes[at + axis + (weight > 0 ? 3 : 0)];
  }
  return sum;
}

/** The least value of `ax + by + cz + d` within a box. */
export function nearestAlong(planes: ArrayLike<number>, plane: number, boxes: ArrayLike<number>, at: number): number {
  let sum = planes[plane + 3];
  for (let axis = 0; axis < 3; axis++) {
    const weight = planes[plane + axis];
    sum += weight * boxes[at + axis + (weight > 0 ? 0 : 3)];
  }
  return sum;
}

/** The box around another that three columns and a translation have moved (Arvo, Graphics Gems, 1990). */
export function transformBox(
  boxes: Boxes,
  at: number,
  others: ArrayLike<number>,
  from: number,
  matrix: ArrayLike<number>,
): void {
  if (isEmptyBox(others, from)) return void clearBox(boxes, at);
  for (let axis = 0; axis < 3; axis++) {
    let low = 0;
    let high = 0;
    for (let column = 0; column < 3; column++) {
      const weight = matrix[column * 3 + axis];
      low += weight * others[from + column + (weight > 0 ? 0 : 3)];
      high += weight * others[from + column + (weight > 0 ? 3 : 0)];
    }
    boxes[at + axis] = low + matrix[9 + axis];
    boxes[at + axis + 3] = high + matrix[9 + axis];
  }
}
