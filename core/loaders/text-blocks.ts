import type { LoadContext } from "./load-context";
import { markedEncoding } from "./text";

/** Small enough to decode in a few milliseconds. */
const BLOCK_BYTES = 1 << 21;

/** For text that is not valid UTF-8: that all the same, if it only has some stray bytes, or else Western Windows. */
export function guessEncoding(bytes: Uint8Array): string {
  const foreign = new TextDecoder().decode(bytes.subarray(0, BLOCK_BYTES)).replace(/[ -~\s]+/g, "");
  const sound = foreign.replaceAll("\ufffd", "");
  return sound.length > foreign.length / 2 ? "utf-8" : "windows-1252";
}

/** Decodes a block at a time, without the byte-order mark. Every line ends in "\n", though a "\r" may come first. */
function* decodeBlocks(bytes: Uint8Array, encoding: string, fatal: boolean): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  let afterReturn = false;
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    const block = decoder.decode(bytes.subarray(at, at + BLOCK_BYTES), { stream: at + BLOCK_BYTES < bytes.length });
    const fresh: string = afterReturn && block[0] === "\n" ? block.slice(1) : block;
    afterReturn = block.endsWith("\r");
    // Not `replace`, whose result is a tree of as many pieces as there are lines, and stalls the garbage collector.
    yield fresh.includes("\r") ? fresh.split(/\r(?!\n)/).join("\n") : fresh;
  }
}

/** Decodes text in whatever encoding it has, in pieces of a few megabytes, since a file can be longer than a string. */
export async function readTextBlocks(context: LoadContext, bytes = context.file.bytes): Promise<string[]> {
  const decode = async (encoding: string, fatal: boolean): Promise<string[]> => {
    const blocks = [];
    for (const block of decodeBlocks(bytes, encoding, fatal)) {
      blocks.push(block);
      await context.pace();
    }
    return blocks;
  };
  const marked = markedEncoding(bytes);
  if (marked) return decode(marked, false);
  return decode("utf-8", true).catch((error: unknown) => {
    if (!(error instanceof TypeError)) throw error;
    const { encoding } = context.options;
    if (encoding) return decode(encoding, false);
    const guess = guessEncoding(bytes);
    context.warn(`its text is not valid UTF-8, and was read as ${guess}; if names look wrong, set encoding`);
    return decode(guess, false);
  });
}
