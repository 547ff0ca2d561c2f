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

/** The start of a file as text, for telling what it is. */
export function headOf(bytes: Uint8Array, length = 65_536): string {
  return new TextDecoder(markedEncoding(bytes) ?? "utf-8").decode(bytes.subarray(0, length));
}
