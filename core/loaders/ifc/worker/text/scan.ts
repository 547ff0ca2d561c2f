import { mendString } from "./escapes";

const [QUOTE, BACKSLASH, SLASH, STAR, OPEN, CLOSE, COMMA, SEMICOLON, SPACE, LETTER_S, LETTER_T] =
  new TextEncoder().encode("'\\/*(),; ST");

/** Text to put in place of the bytes from `start` up to `end`. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface ScannedText {
  /** With spaces for its comments, and with its strings well formed. */
  bytes: Uint8Array;
  /** The lines of the face sets that have a PnIndex. Asking web-ifc would mean reading every face of the file. */
  indirectFaceSets: number[];
}

const decoder = new TextDecoder();

/** The nearest byte that is no white space, from `at` on, forwards or backwards. */
function skipSpace(bytes: Uint8Array, at: number, step: 1 | -1): number {
  while (bytes[at] <= SPACE) at += step;
  return at;
}

/** Whether the quote at `at` ends its string, and is no apostrophe that the exporter has failed to double. */
function isClosing(bytes: Uint8Array, at: number): boolean {
  const next = skipSpace(bytes, at + 1, 1);
  return bytes[next] === COMMA || bytes[next] === CLOSE || (bytes[next] === SLASH && bytes[next + 1] === STAR);
}

/** Gives the place of the string's closing quote. */
function scanString(bytes: Uint8Array, start: number, edits: Edit[]): number {
  let isPlain = true;
  let end = start;
  for (; end < bytes.length; end++) {
    if (bytes[end] === BACKSLASH) isPlain = false;
    if (bytes[end] !== QUOTE) continue;
    if (bytes[end + 1] === QUOTE) end++;
    else if (isClosing(bytes, end)) break;
    else isPlain = false;
  }
  if (isPlain) return end;
  const written = decoder.decode(bytes.subarray(start, end));
  const text = mendString(written);
  if (text !== written) edits.push({ start, end, text });
  return end;
}

/** Gives the place of the comment's last byte. */
function blankComment(bytes: Uint8Array, start: number): number {
  let end = start + 3;
  while (end < bytes.length && !(bytes[end] === SLASH && bytes[end - 1] === STAR)) end++;
  bytes.fill(SPACE, start, end + 1);
  return end;
}

/** Whether a statement is a face set whose last attribute is a list of numbers. `open` is its first bracket. */
function isIndirectFaceSet(bytes: Uint8Array, start: number, open: number, end: number): boolean {
  if (bytes[skipSpace(bytes, open - 1, -1)] !== LETTER_T || bytes[skipSpace(bytes, open - 1, -1) - 2] !== LETTER_S) {
    return false;
  }
  const textOf = (from: number, to: number): string => decoder.decode(bytes.subarray(Math.max(from, start), to));
  return /FACESET\s*$/.test(textOf(start, open)) && /[,(]\s*\d+\s*\)\s*\)\s*$/.test(textOf(end - 64, end));
}

function applyEdits(bytes: Uint8Array, edits: Edit[]): Uint8Array {
  if (edits.length === 0) return bytes;
  const encoder = new TextEncoder();
  // A UTF-16 unit takes three bytes at most.
  const edited = new Uint8Array(edits.reduce((length, { text }) => length + 3 * text.length, bytes.length));
  let [read, written] = [0, 0];
  for (const { start, end, text } of [...edits, { start: bytes.length, end: bytes.length, text: "" }]) {
    edited.set(bytes.subarray(read, start), written);
    written += start - read;
    written += encoder.encodeInto(text, edited.subarray(written)).written;
    read = end;
  }
  return edited.subarray(0, written);
}

/** Goes once through a file's UTF-8 text, which it may change, to make it fit for web-ifc. */
export function scanText(bytes: Uint8Array): ScannedText {
  const edits: Edit[] = [];
  const indirectFaceSets: number[] = [];
  let [start, open] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = scanString(bytes, at + 1, edits);
    else if (byte === OPEN) open ||= at;
    else if (byte === SLASH && bytes[at + 1] === STAR) at = blankComment(bytes, at);
    else if (byte === SEMICOLON) {
      if (open && isIndirectFaceSet(bytes, start, open, at)) {
        indirectFaceSets.push(parseInt(decoder.decode(bytes.subarray(skipSpace(bytes, start, 1) + 1, open))));
      }
      start = at + 1;
      open = 0;
    }
  }
  return { bytes: applyEdits(bytes, edits), indirectFaceSets };
}
