/** Characters that are decoded in a few milliseconds. */
const BLOCK = 1 << 19;

/** Undoes percent-encoding, a block at a time. Each character of a block stands for a byte. */
function* unescapeBlocks(data: string): Generator<string> {
  for (let at = 0, end = 0; at < data.length; at = end) {
    end = at + BLOCK;
    // An escape is not cut in two.
    const percent = data.slice(end - 2, end).indexOf("%");
    if (percent >= 0) end += percent - 2;
    const block = data.slice(at, end);
    yield block.includes("%") ? unescape(block) : block;
  }
}

function unescape(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function* fromBase64(blocks: Iterable<string>): Generator<string> {
  // Digits come in fours, and those left over go with the next block.
  let carried = "";
  try {
    for (const block of blocks) {
      const digits = carried + block.replace(/\s/g, "");
      const whole = digits.length & ~3;
      carried = digits.slice(whole);
      yield atob(digits.slice(0, whole));
    }
    yield atob(carried);
  } catch {
    throw new Error("is not valid base64");
  }
}

/** Decodes a data URI here rather than by `fetch`, which a content security policy may forbid. */
export async function decodeDataUri(uri: string, pace: () => unknown): Promise<Uint8Array> {
  const comma = uri.indexOf(",");
  const data = uri.slice(comma + 1);
  const isBase64 = /;base64$/i.test(uri.slice(0, comma));
  const bytes = new Uint8Array(Math.ceil(data.length * (isBase64 ? 0.75 : 1)));
  let length = 0;
  for (const binary of isBase64 ? fromBase64(unescapeBlocks(data)) : unescapeBlocks(data)) {
    for (let i = 0; i < binary.length; i++) bytes[length++] = binary.charCodeAt(i);
    await pace();
  }
  return bytes.subarray(0, length);
}
