/**
 * Finds what DEFLATE data (RFC 1951) unpacks to without unpacking it. The time follows the packed size, so a few
 * megabytes that stand for gigabytes are found out in a fraction of a second.
 */

const END_OF_BLOCK = 256;
const LONGEST_CODE = 15;
const SYMBOLS_IN_A_STEP = 16_384;

/** The order in which a block lists the lengths of its code-length code. */
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** A canonical Huffman code: how many codes have each length, and the symbols in the order of their codes. */
interface Code {
  counts: Uint16Array;
  symbols: number[];
}

function codeOf(lengths: number[]): Code {
  const counts = new Uint16Array(LONGEST_CODE + 1);
  for (const length of lengths) counts[length]++;
  const used = [...lengths.keys()].filter((symbol) => lengths[symbol] > 0);
  return { counts, symbols: used.sort((a, b) => lengths[a] - lengths[b]) };
}

const FIXED_CODES = [
  codeOf(Array.from({ length: 288 }, (_, symbol) => (symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7))),
  codeOf(Array<number>(30).fill(5)),
];

/** Throws a RangeError where the data is not sound. */
export class DeflateMeter {
  /** What the blocks so far unpack to. */
  size = 0;
  private bit = 0;

  /** @param at Where the data starts. */
  constructor(
    private readonly packed: Uint8Array,
    private at: number,
  ) {}

  /** The first byte after what has been read. */
  get end(): number {
    return this.at + Math.sign(this.bit);
  }

  /** Reads all the blocks, and yields after each short stretch of work. */
  *steps(): Generator<void> {
    for (let isLast = false; !isLast; yield) {
      isLast = this.readBits(1) === 1;
      const type = this.readBits(2);
      if (type === 3) throw new RangeError("a block of no known type");
      if (type === 0) {
        this.skipStored();
        continue;
      }
      const [lengths, distances] = type === 1 ? FIXED_CODES : this.readCodes();
      while (this.countSymbols(lengths, distances)) yield;
    }
  }

  private skipStored(): void {
    [this.at, this.bit] = [this.end, 0];
    const length = this.readBits(16);
    if (this.readBits(16) !== (length ^ 0xffff)) throw new RangeError("a stored block with two lengths");
    this.at += length;
    this.size += length;
  }

  private readCodes(): Code[] {
    const lengthCount = this.readBits(5) + 257;
    const total = lengthCount + this.readBits(5) + 1;
    const codeLengths = LENGTH_ORDER.map(() => 0);
    for (const symbol of LENGTH_ORDER.slice(0, this.readBits(4) + 4)) codeLengths[symbol] = this.readBits(3);
    const code = codeOf(codeLengths);
    const lengths: number[] = [];
    while (lengths.length < total) {
      const symbol = this.readSymbol(code);
      const value = symbol < 16 ? symbol : symbol === 16 ? (lengths.at(-1) ?? 0) : 0;
      const count = symbol < 16 ? 1 : symbol === 18 ? 11 + this.readBits(7) : 3 + this.readBits(symbol - 14);
      for (let i = 0; i < count; i++) lengths.push(value);
    }
    return [codeOf(lengths.slice(0, lengthCount)), codeOf(lengths.slice(lengthCount))];
  }

  /** Tells whether the block has more. */
  private countSymbols(lengths: Code, distances: Code): boolean {
    for (let i = 0; i < SYMBOLS_IN_A_STEP; i++) {
      const symbol = this.readSymbol(lengths);
      if (symbol === END_OF_BLOCK) return false;
      if (symbol < END_OF_BLOCK) {
        this.size++;
        continue;
      }
      this.size += this.readCopyLength(symbol - 257);
      this.readBits(Math.max(0, (this.readSymbol(distances) >> 1) - 1));
    }
    return true;
  }

  /** After the first eight, each four codes have one more extra bit; the last stands for the longest copy. */
  private readCopyLength(code: number): number {
    if (code < 8) return 3 + code;
    if (code === 28) return 258;
    const extra = (code >> 2) - 1;
    return 3 + ((4 + (code & 3)) << extra) + this.readBits(extra);
  }

  private readSymbol({ counts, symbols }: Code): number {
    let window = this.peek();
    // `rank` is the code's place among those of its length or longer, and `shorter` counts the rest.
    for (let length = 1, rank = 0, shorter = 0; length <= LONGEST_CODE; length++, window >>= 1) {
      rank = (rank << 1) | (window & 1);
      if (rank < counts[length]) {
        this.advance(length);
        return symbols[shorter + rank];
      }
      rank -= counts[length];
      shorter += counts[length];
    }
    throw new RangeError("a code with no symbol");
  }

  private readBits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.advance(count);
    return value;
  }

  /** The next 17 bits or more. A trailer follows the data, so three bytes are always there. */
  private peek(): number {
    const { packed, at } = this;
    if (at + 2 >= packed.length) throw new RangeError("the data ends early");
    return (packed[at] | (packed[at + 1] << 8) | (packed[at + 2] << 16)) >> this.bit;
  }

  private advance(bits: number): void {
    this.at += (this.bit + bits) >> 3;
    this.bit = (this.bit + bits) & 7;
  }
}
