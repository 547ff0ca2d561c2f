/** Distinct strings as UTF-8, with a hash table over them. A string is known by its code, and code 0 is null. */
export interface WordData {
  bytes: Uint8Array;
  /** Where each code's bytes start, and then the end. */
  starts: Uint32Array;
  /** Codes by hash, with linear probing. Its length is a power of two. */
  slots: Uint32Array;
}

const [encoder, decoder] = [new TextEncoder(), new TextDecoder("utf-8", { ignoreBOM: true })];

/** FNV-1a, over UTF-16 code units. */
function hashOf(word: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < word.length; i++) hash = Math.imul(hash ^ word.charCodeAt(i), 0x01000193);
  return hash >>> 1;
}

export class WordCollector {
  private readonly codes = new Map<string, number>();
  private length = 0;

  codeOf(word: string | null | undefined): number {
    if (word === null || word === undefined) return 0;
    let code = this.codes.get(word);
    if (code === undefined) {
      this.codes.set(word, (code = this.codes.size + 1));
      this.length += word.length;
    }
    return code;
  }

  finish(): WordData {
    const bytes = new Uint8Array(this.length * 3);
    const starts = new Uint32Array(this.codes.size + 2);
    const slots = new Uint32Array(2 ** Math.ceil(Math.log2(this.codes.size * 1.5 + 2)));
    for (const [word, code] of this.codes) {
      starts[code + 1] = starts[code] + encoder.encodeInto(word, bytes.subarray(starts[code])).written;
      let slot = hashOf(word) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = code;
    }
    return { bytes: bytes.slice(0, starts.at(-1)), starts, slots };
  }
}

function wordOf({ bytes, starts }: WordData, code: number): string | null {
  return code === 0 ? null : decoder.decode(bytes.subarray(starts[code], starts[code + 1]));
}

/** A string or null for each row. It makes a string only when one is read. */
export class TextColumn {
  /** For each code its first row, and for each row the next with the same; each plus one. Made at the first search. */
  private chains: { firsts: Uint32Array; nexts: Uint32Array } | undefined;

  constructor(
    private readonly words: WordData,
    readonly codes: Uint32Array,
  ) {}

  at(row: number): string | null {
    return wordOf(this.words, this.codes[row]);
  }

  rowsOf(word: string): number[] {
    const { slots } = this.words;
    let slot = hashOf(word) & (slots.length - 1);
    while (slots[slot] !== 0 && wordOf(this.words, slots[slot]) !== word) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] === 0) return [];
    const { firsts, nexts } = (this.chains ??= this.chain());
    const rows: number[] = [];
    for (let link = firsts[slots[slot]]; link !== 0; link = nexts[link - 1]) rows.push(link - 1);
    return rows;
  }

  private chain(): { firsts: Uint32Array; nexts: Uint32Array } {
    const { codes } = this;
    const [firsts, nexts] = [new Uint32Array(this.words.starts.length), new Uint32Array(codes.length)];
    for (let row = codes.length - 1; row >= 0; row--) {
      nexts[row] = firsts[codes[row]];
      firsts[codes[row]] = row + 1;
    }
    return { firsts, nexts };
  }
}
