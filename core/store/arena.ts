import type { Vector } from "./types";

const SLAB_FLOATS = 1 << 15;

/** An array up to this long is small. */
const SMALL = SLAB_FLOATS / 8;

/** Where a Shape keeps its arrays. */
export interface Memory extends Pick<Arena, "start" | "copy" | "copyIndices"> {
  reserve(length: number): Float32Array;
}

/**
 * Keeps the arrays of small shapes in shared slabs, since an ArrayBuffer costs far more than a small part's data.
 * Nothing is freed by hand: a slab is collected with the last shape that lies in it.
 */
export class Arena {
  /** Where the room that was last reserved starts, within its slab. */
  start = 0;
  private open = new Float32Array(0);
  private used = 0;
  private readonly latest: Record<string, Float32Array | undefined> = {};
  private latestIndices: Uint32Array = new Uint32Array(0);

  /** Finds room for some floats, and returns the slab that has it. */
  reserve(length: number): Float32Array<ArrayBuffer> {
    this.start = 0;
    if (length > SMALL) return new Float32Array(length);
    if (this.used + length > this.open.length) {
      this.open = new Float32Array(SLAB_FLOATS);
      this.used = 0;
    }
    this.start = this.used;
    this.used += length;
    return this.open;
  }

  /** Copies an array, or shares the previous copy of that name if it is equal: runs of like parts are the rule. */
  copy(name: string, values: Vector | null | undefined): Float32Array | null {
    if (!values) return null;
    const { length } = values;
    const latest = this.latest[name];
    let same = 0;
    if (latest?.length === length) while (same < length && latest[same] === Math.fround(values[same])) same++;
    if (latest && same === length) return latest;
    const copy = this.view(Float32Array, values);
    if (length <= SMALL) this.latest[name] = copy;
    return copy;
  }

  /** As `copy`. Apart from it, so that each loop meets few kinds of array and stays fast. */
  copyIndices(values: Vector): Uint32Array {
    const { length } = values;
    const latest = this.latestIndices;
    let same = 0;
    if (latest.length === length) while (same < length && latest[same] === values[same]) same++;
    if (same === length && same === latest.length) return latest;
    const copy = this.view(Uint32Array, values);
    if (length <= SMALL) this.latestIndices = copy;
    return copy;
  }

  private view<T extends Float32Array | Uint32Array>(
    type: new (buffer: ArrayBuffer, offset: number, length: number) => T,
    values: Vector,
  ): T {
    const view = new type(this.reserve(values.length).buffer, this.start * 4, values.length);
    view.set(values);
    return view;
  }
}
