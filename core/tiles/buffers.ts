/** The buffers of all typed arrays within some plain data, each once. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === "object" && value !== null) for (const each of Object.values(value)) buffersIn(each, found);
  return found;
}

export function bytesIn(value: unknown): number {
  return [...buffersIn(value)].reduce((sum, { byteLength }) => sum + byteLength, 0);
}
