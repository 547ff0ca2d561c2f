import type { Bounded, Shape } from "./shape";

/** Positions within this share of a shape's size are one point. */
const WELD = 1e-6;

/** An open-addressed table of whole numbers, whose users compare the keys that those stand for. */
export class HashSlots {
  slots = new Int32Array(0);
  private mask = 0;

  /** Empties it, with room for some entries. An empty slot holds -1. */
  clear(count: number): void {
    const length = 2 << (32 - Math.clz32(count));
    if (length > this.slots.length) this.slots = new Int32Array(length);
    this.slots.fill(-1, 0, length);
    this.mask = length - 1;
  }

  first(a: number, b: number, c: number): number {
    const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    return (mixed ^ (mixed >>> 15)) & this.mask;
  }

  next(slot: number): number {
    return (slot + 1) & this.mask;
  }
}

/** The longest side of a shape's box. */
export function sizeOf({ slab, boundsAt: low }: Bounded): number {
  return Math.max(slab[low + 3] - slab[low], slab[low + 4] - slab[low + 1], slab[low + 5] - slab[low + 2]);
}

/** Finds the vertices that lie at one point. It keeps its arrays, since a model may have a million small shapes. */
export class Welder {
  /** For each vertex of the last shape, the first one at its position. */
  readonly welded: Uint32Array;
  private readonly grid: Int32Array;
  private readonly table = new HashSlots();

  constructor(vertexCount: number) {
    this.welded = new Uint32Array(vertexCount);
    this.grid = new Int32Array(vertexCount * 3);
  }

  weld(shape: Shape): Uint32Array {
    const { slab, boundsAt: low, positionsAt: first, vertexCount } = shape;
    const { grid, table, welded } = this;
    const scale = 1 / (WELD * (sizeOf(shape) || 1));
    table.clear(vertexCount);
    const { slots } = table;
    for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += 3) {
      const x = (grid[at] = ((slab[first + at] - slab[low]) * scale + 0.5) | 0);
      const y = (grid[at + 1] = ((slab[first + at + 1] - slab[low + 1]) * scale + 0.5) | 0);
      const z = (grid[at + 2] = ((slab[first + at + 2] - slab[low + 2]) * scale + 0.5) | 0);
      let slot = table.first(x, y, z);
      for (; slots[slot] >= 0; slot = table.next(slot)) {
        const other = slots[slot] * 3;
        if (grid[other] === x && grid[other + 1] === y && grid[other + 2] === z) break;
      }
      if (slots[slot] < 0) slots[slot] = vertex;
      welded[vertex] = slots[slot];
    }
    return welded;
  }
}

/** The vertices that a shape uses, one for each position. */
export function verticesOf(shape: Shape): Uint32Array {
  const welded = new Welder(shape.vertexCount).weld(shape);
  return Uint32Array.from(new Set(shape.indices.map((index) => welded[index])));
}
