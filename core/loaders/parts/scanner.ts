import type { LoadContext } from "../load-context";
import { readTextBlocks } from "../text-blocks";

const NEWLINE = 0x0a;
const SPACE = 0x20;
const HASH = 0x23;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;

/** Past this, the distance between two coordinates does not fit in a float. */
export const LARGEST_NUMBER = 1e38;

/** All that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** What a number that is not of the commonest kind must look like. Fortran writes "d" for "e". */
const DECIMAL = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)([ed][-+]?\d+)?$/i;

/** Besides spaces and control codes: no-break spaces, and the byte-order marks of files that were joined. */
function isSpace(code: number): boolean {
  return code <= SPACE || (code >= 0xa0 && (code === 0xa0 || code === 0x202f || code === 0x3000 || code === 0xfeff));
}

/** A piece of a file, cut short for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

/** For values that a model can do without, which exporters write as "nan" when they have none. */
export function floatOrZero(value: number): number {
  return Number.isFinite(Math.fround(value)) ? value : 0;
}

/** Reads the words and numbers of a text file, a line at a time. */
export class Scanner {
  /** The number of the line that it is on, from 1. */
  line = 1;
  /** Whole lines, each with its "\n", so that no loop needs to watch for the end. */
  private text = "";
  private isAtLastBlock = false;
  private at = 0;
  private wordStart = 0;
  private hasSeenPoint = false;
  /** A number such as "1,250", which is not 1.25 if the comma groups thousands. */
  private doubtful: string | undefined;

  /** @param isWavefront Whether "#" starts a comment, and a backslash at the end of a line continues it. */
  constructor(private readonly isWavefront: boolean) {}

  /**
   * Calls `readLine` at the start of each line that holds something. What it leaves of the line is passed over.
   *
   * @param share How much of the model's progress the file accounts for.
   */
  async scan(context: LoadContext, bytes: Uint8Array, share: number, readLine: () => void): Promise<void> {
    const blocks = await readTextBlocks(context, bytes);
    let carried = "";
    for (let i = 0; i < blocks.length; i++) {
      const isLast = (this.isAtLastBlock = i === blocks.length - 1);
      // The second line end stops a backslash on the last line.
      const block = isLast ? `${blocks[i]}\n\n` : blocks[i];
      const cut = isLast ? block.length : wholeLinesOf(block);
      blocks[i] = "";
      if (cut > 0) {
        // Joining makes one flat string, which is the quickest to index.
        this.text = [carried, block.slice(0, cut)].join("");
        this.at = 0;
        carried = "";
      }
      carried += block.slice(cut);
      while (this.readLines(readLine)) {
        context.progress(share * (i + this.at / this.text.length), blocks.length);
        await context.pace();
      }
    }
  }

  /** Moves to the next word, and tells whether the line has one. */
  hasMore(): boolean {
    const { text } = this;
    for (let { at } = this; ; at++) {
      const code = text.charCodeAt(at);
      if (code !== NEWLINE && isSpace(code)) continue;
      if (code === BACKSLASH && this.continues(at)) {
        at = text.indexOf("\n", at);
        this.line++;
        continue;
      }
      this.at = at;
      return code !== NEWLINE && !(code === HASH && this.isWavefront);
    }
  }

  /** The next word in lower case, or "" at the end of the line. */
  keyword(): string {
    return this.hasMore() ? this.word(this.at).toLowerCase() : "";
  }

  /** The rest of the line, without a comment. A "#" within a name, as in "Material #25", starts none. */
  rest(): string {
    let rest = "";
    for (let isContinued = true; isContinued;) {
      const end = this.text.indexOf("\n", this.at);
      const part = this.text.slice(this.at, end).trim();
      isContinued = this.isWavefront && part.endsWith("\\");
      rest += isContinued ? `${part.slice(0, -1).trimEnd()} ` : part;
      this.at = isContinued ? end + 1 : end;
      if (isContinued) this.line++;
    }
    if (this.isWavefront) rest = rest.replace(/(^|\s)#(\s.*|$)/s, "");
    // A copy, since a slice would keep megabytes of the file alive.
    return structuredClone(rest.replaceAll("\0", "").replaceAll("\x1a", "").replace(/\s/g, " ").trim());
  }

  /** The next word as a number, with a decimal point or comma. NaN if it is none: see `lastWord`. */
  number(): number {
    this.hasMore();
    const { text } = this;
    let at = (this.wordStart = this.at);
    let code = text.charCodeAt(at);
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);

    const firstDigit = at;
    let digits = 0;
    let mark = -1;
    for (; ; code = text.charCodeAt(++at)) {
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && mark < 0) mark = at;
      else break;
    }
    const hasDigits = at - firstDigit > (mark < 0 ? 0 : 1);
    let exponent = mark < 0 ? 0 : mark + 1 - at;
    if (mark >= 0 && !this.hasSeenPoint) this.noteMarks(true, undefined);
    if ((code | LOWER_CASE_BIT) === LOWER_E) {
      this.at = at + 1;
      exponent += this.integer();
      code = text.charCodeAt((at = this.at));
    }
    // Within these bounds one exact product or quotient gives the nearest double.
    if (!(hasDigits && isSpace(code) && digits <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) <= 22)) {
      return this.unusualNumber();
    }
    this.at = at;
    return sign * (exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent]);
  }

  /** The whole number that starts right here, or NaN. */
  integer(): number {
    const { text } = this;
    let { at } = this;
    let code = text.charCodeAt(at);
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
    const firstDigit = at;
    let value = 0;
    for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++at)) value = value * 10 + (code - ZERO);
    if (at === firstDigit) return NaN;
    this.at = at;
    return sign * value;
  }

  /** Steps over a character, if that is what comes next. */
  take(code: number): boolean {
    if (this.text.charCodeAt(this.at) !== code) return false;
    this.at++;
    return true;
  }

  /** For a word that is read piece by piece: call this first, and `endWord` last. */
  startWord(): void {
    this.wordStart = this.at;
  }

  /** Whether the pieces made up the whole word. */
  endWord(): boolean {
    const code = this.text.charCodeAt(this.at);
    return isSpace(code) || code === HASH || (code === BACKSLASH && this.continues(this.at));
  }

  /** The word that the latest number or pieces were read from. */
  get lastWord(): string {
    return this.text.slice(this.wordStart, this.endOfWord(this.wordStart));
  }

  /** Whether the file stops on this line, with no line end. */
  get isCutOff(): boolean {
    return this.isAtLastBlock && this.text.indexOf("\n", this.at) === this.text.length - 2;
  }

  /** An error that names the line. */
  error(cause: string): Error {
    return new Error(`line ${this.line}: ${cause}`);
  }

  /** Reads a millisecond's worth, and tells whether there was anything to read. */
  private readLines(readLine: () => void): boolean {
    const { text, at } = this;
    for (const end = Math.min(text.length, at + 65_536); this.at < end; this.line++) {
      if (this.hasMore()) readLine();
      this.at = text.charCodeAt(this.at) === NEWLINE ? this.at + 1 : text.indexOf("\n", this.at) + 1;
    }
    return at < text.length;
  }

  private continues(backslash: number): boolean {
    let at = backslash + 1;
    while (this.text.charCodeAt(at) !== NEWLINE && isSpace(this.text.charCodeAt(at))) at++;
    return this.isWavefront && this.text.charCodeAt(at) === NEWLINE;
  }

  private endOfWord(start: number): number {
    for (let at = start; ; at++) {
      const code = this.text.charCodeAt(at);
      if (isSpace(code) || (code === BACKSLASH && this.continues(at))) return at;
    }
  }

  private word(start: number): string {
    return this.text.slice(start, (this.at = this.endOfWord(start)));
  }

  private unusualNumber(): number {
    let word = this.word(this.wordStart);
    // Old C libraries write "1.#QNAN", which is no 1 with a comment.
    const comment = this.isWavefront ? word.search(/(?<!\.)#/) : -1;
    if (comment >= 0) [word, this.at] = [word.slice(0, comment), this.wordStart + comment];
    if (!DECIMAL.test(word)) return NaN;
    if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(word)) this.noteMarks(false, word);
    const value = Number(word.replace(",", ".").replace(/d/i, "e"));
    return Math.abs(value) < LARGEST_NUMBER ? value : NaN;
  }

  private noteMarks(isPoint: boolean, doubtful: string | undefined): void {
    this.hasSeenPoint ||= isPoint;
    this.doubtful ??= doubtful;
    if (!this.hasSeenPoint || !this.doubtful) return;
    throw this.error(
      `the file has decimal points, so the comma in "${this.doubtful}" may be a decimal comma or may group thousands; ` +
        "export it with decimal points only",
    );
  }
}

/** The length of the lines in a block that surely end there. */
function wholeLinesOf(block: string): number {
  for (let end = block.lastIndexOf("\n"); end > 0; end = block.lastIndexOf("\n", end - 1)) {
    let last = end - 1;
    while (last >= 0 && block.charCodeAt(last) !== NEWLINE && isSpace(block.charCodeAt(last))) last--;
    if (last >= 0 && block.charCodeAt(last) !== BACKSLASH) return end + 1;
  }
  return 0;
}
