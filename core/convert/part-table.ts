import { clearBox, emptyBox, growBox } from "../math/bounds";

/** The most that a matrix stretches any of its axes. */
export function largestScaleOf(m: ArrayLike<number>): number {
  const squared = (at: number): number => m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2;
  return Math.sqrt(Math.max(squared(0), squared(4), squared(8)));
}

function doubled(array: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(array.length * 2);
  larger.set(array);
  return larger;
}

export interface PartInfo {
  /** Its row among the objects. */
  row: number;
  shape: number;
  material: number;
  isHidden: boolean;
}

/** The meshes of a conversion as columns, so that a million cost no objects. All is in the model's coordinates. */
export class PartTable {
  readonly rows: number[] = [];
  readonly shapes: number[] = [];
  readonly materials: number[] = [];
  readonly areHidden: boolean[] = [];
  /** Six numbers each, tight around its vertices. */
  boxes = new Float64Array(6 * 256);
  private matrices = new Float64Array(16 * 256);

  get count(): number {
    return this.rows.length;
  }

  /** @param p The positions of its shape. */
  add({ row, shape, material, isHidden }: PartInfo, m: Float64Array, p: Float32Array): void {
    const part = this.count;
    if (part * 6 === this.boxes.length) [this.boxes, this.matrices] = [doubled(this.boxes), doubled(this.matrices)];
    this.rows.push(row);
    this.shapes.push(shape);
    this.materials.push(material);
    this.areHidden.push(isHidden);
    this.matrices.set(m, part * 16);
    const boxes = clearBox(this.boxes, part * 6);
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let at = 0; at < p.length; at += 3) {
        const value = m[axis] * p[at] + m[4 + axis] * p[at + 1] + m[8 + axis] * p[at + 2];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[part * 6 + axis] = low + m[12 + axis];
      boxes[part * 6 + axis + 3] = high + m[12 + axis];
    }
  }

  /** Model from its shape. */
  matrixOf(part: number): Float64Array {
    return this.matrices.subarray(part * 16, part * 16 + 16);
  }

  middleOf(part: number, axis: number): number {
    return (this.boxes[part * 6 + axis] + this.boxes[part * 6 + axis + 3]) / 2;
  }

  /** The diagonal of its box. */
  sizeOf(part: number): number {
    return diagonalOf(this.boxes, part * 6);
  }

  boxAround(parts: Iterable<number>): Float64Array {
    const box = emptyBox();
    for (const part of parts) growBox(box, 0, this.boxes, part * 6);
    return box;
  }
}

/** 0 for an empty box. */
export function diagonalOf(boxes: ArrayLike<number>, at = 0): number {
  const side = (axis: number): number => Math.max(0, boxes[at + axis + 3] - boxes[at + axis]);
  return Math.sqrt(side(0) ** 2 + side(1) ** 2 + side(2) ** 2);
}
