import type { LoadContext } from "../load-context";
import type { AccessorInfo, Gltf } from "./schema";

export type Values = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

interface ValuesClass {
  new (length: number): Values;
  new (buffer: ArrayBufferLike, offset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

export const ARRAY_TYPES: Record<AccessorInfo["componentType"], ValuesClass> = {
  5120: Int8Array,
  5121: Uint8Array,
  5122: Int16Array,
  5123: Uint16Array,
  5125: Uint32Array,
  5126: Float32Array,
};

/** The numbers in each element. */
export const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 } as const;

/** Turns integers into fractions of their largest value. */
export function normalize(values: Values): Values {
  if (values instanceof Float32Array) return values;
  const isSigned = values instanceof Int8Array || values instanceof Int16Array;
  const largest = 2 ** (values.BYTES_PER_ELEMENT * 8 - Number(isSigned)) - 1;
  const fractions = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) fractions[i] = Math.max(values[i] / largest, -1);
  return fractions;
}

/** An accessor with no more elements than this is quicker to copy again than to keep. */
const SHORT = 256;

/** Room for all the short arrays of a primitive. */
const SCRATCH_BYTES = 1 << 15;

/** Copies elements that lie `step` numbers apart to lie end to end. */
function closeUp(spanned: Values, step: number, width: number, values: Values): void {
  const { length } = values;
  if (width === 3) {
    for (let from = 0, to = 0; to < length; from += step, to += 3) {
      values[to] = spanned[from];
      values[to + 1] = spanned[from + 1];
      values[to + 2] = spanned[from + 2];
    }
  } else {
    for (let from = 0, to = 0; to < length; from += step) {
      for (let i = 0; i < width; i++) values[to++] = spanned[from + i];
    }
  }
}

/** Reads a file's accessors as flat arrays: views of its own bytes where they lie so, and copies otherwise. */
export class Accessors {
  private readonly copies = new Map<number, Values>();
  private byteCount: number | undefined;
  /** An array with a buffer of its own costs more to make and free than a short one does to fill. */
  private readonly scratch = new ArrayBuffer(SCRATCH_BYTES);
  private scratchFree = 0;

  constructor(
    private readonly json: Gltf,
    private readonly views: Uint8Array[],
    private readonly context: LoadContext,
  ) {}

  /** The numbers in each element, which must be `width` or `otherWidth` to serve as `role`. */
  widthOf(index: number, role: string, width: number, otherWidth = width): number {
    const { type } = this.json.accessors[index];
    const found = WIDTHS[type];
    if (found === width || found === otherWidth) return found;
    throw new Error(`accessors[${index}] is ${type}, which cannot serve as ${role}`);
  }

  /** Runs something that keeps none of the arrays that it reads, so that their memory can be used again. */
  borrowing<T>(work: () => T): T {
    this.scratchFree = SCRATCH_BYTES;
    try {
      return work();
    } finally {
      this.scratchFree = 0;
    }
  }

  /** The result must not be changed. */
  read(index: number): Values {
    const known = this.copies.get(index);
    if (known) return known;
    const { bufferView, byteOffset = 0, componentType, count, type, normalized, sparse } = this.json.accessors[index];
    const ArrayType = ARRAY_TYPES[componentType];
    const width = WIDTHS[type];
    let values: Values;
    if (bufferView === undefined) {
      // Zeros take no bytes, but they go with as many vertices or keys that do, however well those are compressed.
      this.byteCount ??= this.views.reduce((sum, view) => sum + view.length, 0);
      if (count > 65_536 + 16 * this.byteCount) {
        throw new Error(`accessors[${index}] has a count of ${count}, far more than the file has data for`);
      }
      this.context.reserve(count * width * 4, `accessors[${index}]`);
      values = new ArrayType(count * width);
    } else {
      values = this.elements(index, bufferView, byteOffset, ArrayType, count, width);
      if (count <= SHORT && !sparse) return normalized ? normalize(values) : values;
      const isView = values.buffer === this.views[bufferView].buffer;
      if (isView && !sparse && !normalized) return values;
      this.context.reserve(values.length * 4, `accessors[${index}]`);
      if (sparse) values = values.slice();
    }
    if (sparse) this.substitute(index, values, width, sparse);
    if (normalized) values = normalize(values);
    this.copies.set(index, values);
    return values;
  }

  /** Reads numbers that must all be finite, `width` to an element. */
  readFinite(index: number, role: string, width: number): Values {
    this.widthOf(index, role, width);
    const values = this.read(index);
    if (!isFinite(values)) throw new Error(`accessors[${index}] (${role}) holds a number that is not finite`);
    return values;
  }

  private elements(index: number, view: number, offset: number, type: ValuesClass, count: number, width: number) {
    const bytes = this.views[view];
    const size = type.BYTES_PER_ELEMENT;
    const stride = this.json.bufferViews[view].byteStride || size * width;
    const span = count && stride * (count - 1) + size * width;
    if (stride < size * width || stride % size) {
      throw new Error(
        `accessors[${index}] has elements of ${size * width} bytes, which do not fit a stride of ${stride}`,
      );
    }
    if (offset + span > bytes.length) {
      const ends = `its ${count} elements end at byte ${offset + span}`;
      throw new Error(`accessors[${index}] is out of range: ${ends}, and bufferViews[${view}] has ${bytes.length}`);
    }
    const start = bytes.byteOffset + offset;
    const spanned =
      start % size === 0
        ? new type(bytes.buffer, start, span / size)
        : new type(bytes.buffer.slice(start, start + span), 0, span / size);
    if (stride === size * width) return spanned;
    const length = count * width;
    const fits = count <= SHORT && length * size < this.scratchFree;
    if (fits) this.scratchFree = (this.scratchFree - length * size) & ~3;
    const values = fits ? new type(this.scratch, this.scratchFree, length) : new type(length);
    closeUp(spanned, stride / size, width, values);
    return values;
  }

  private substitute(index: number, values: Values, width: number, sparse: NonNullable<AccessorInfo["sparse"]>): void {
    const { count, indices: at, values: from } = sparse;
    const places = this.elements(index, at.bufferView, at.byteOffset ?? 0, ARRAY_TYPES[at.componentType], count, 1);
    const type = values.constructor as ValuesClass;
    const news = this.elements(index, from.bufferView, from.byteOffset ?? 0, type, count, width);
    for (let i = 0; i < count; i++) {
      if (places[i] * width >= values.length) {
        throw new Error(`accessors[${index}] has the sparse index ${places[i]}, which is out of range`);
      }
      for (let k = 0; k < width; k++) values[places[i] * width + k] = news[i * width + k];
    }
  }
}

export function isFinite(values: Values): boolean {
  let sum = 0;
  // No sum of floats overflows a double, so it is finite only if they all are.
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}
