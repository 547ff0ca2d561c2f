import { NumberList } from "./number-list";

const key = new Float64Array(3);
const words = new Int32Array(key.buffer);

/** Numbers each different triple in the order that they are first seen: what welding vertices comes down to. */
export class TripleIndex {
  /** The different triples, end to end. */
  readonly triples = new NumberList(Float64Array);
  /** An open-addressed hash table of numbers plus one. */
  private readonly slots: Uint32Array;

  /** @param most How many different triples there can be. The table never grows, so no step takes long. */
  constructor(most: number) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(most * 1.25 + 2)));
  }

  get size(): number {
    return this.triples.length / 3;
  }

  /** None of the three may be NaN. */
  indexOf(a: number, b: number, c: number): number {
    // Adding zero turns -0 into 0, which equals it but has other bits.
    key[0] = a + 0;
    key[1] = b + 0;
    key[2] = c + 0;
    let hash = 0;
    for (let i = 0; i < 6; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { slots, triples } = this;
    const { data } = triples;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) {
        triples.push3(a, b, c);
        return (slots[slot] = this.size) - 1;
      }
      const at = (slots[slot] - 1) * 3;
      if (data[at] === a && data[at + 1] === b && data[at + 2] === c) return slots[slot] - 1;
    }
  }
}
