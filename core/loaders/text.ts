/** Small enough to decode in a few milliseconds. */
const BLOCK_BYTES = 1 << 21;

/** The encoding that a byte-order mark names, or UTF-16 where every other byte is zero. */
export function markedEncoding(bytes: Uint8Array): string | null {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length >> 1, 256);
  const zeros = [0, 0];
  for (let i = 0; i < pairs * 2; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 8) return "utf-16le";
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 8) return "utf-16be";
  return null;
}

/** For text that is not valid UTF-8: that all the same, if it only has some stray bytes, or else Western Windows. */
export function guessEncoding(bytes: Uint8Array): string {
  const foreign = new TextDecoder().decode(bytes.subarray(0, BLOCK_BYTES)).replace(/[ -~\s]+/g, "");
  const sound = foreign.replaceAll("\ufffd", "");
  return sound.length > foreign.length / 2 ? "utf-8" : "windows-1252";
}

/** The start of a file as text, for telling what it is. */
export function headOf(bytes: Uint8Array, length = 65_536): string {
  return new TextDecoder(markedEncoding(bytes) ?? "utf-8").decode(bytes.subarray(0, length));
}

/** Decodes a block at a time, without the byte-order mark and with "\n" for each kind of line end. */
export function* decodeBlocks(bytes: Uint8Array, encoding: string, fatal: boolean): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  let afterReturn = false;
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    const block = decoder.decode(bytes.subarray(at, at + BLOCK_BYTES), { stream: at + BLOCK_BYTES < bytes.length });
    const fresh: string = afterReturn && block[0] === "\n" ? block.slice(1) : block;
    afterReturn = block.endsWith("\r");
    yield fresh.includes("\r") ? fresh.replace(/\r\n?/g, "\n") : fresh;
  }
}
