/** Bytes that come in pieces. The platform's own streams pack and unpack them, which costs no code to fetch. */

export function joinChunks(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** So a step unpacks to 64 MB at most before `check` can stop it. */
const STEP_BYTES = 1 << 16;

/** @param check Gets the length of the result so far, and throws to stop. */
export async function pipeBytes(
  bytes: Uint8Array,
  through: CompressionStream | DecompressionStream,
  check?: (length: number) => void,
): Promise<Uint8Array> {
  let at = 0;
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(at, (at += STEP_BYTES)) as Uint8Array<ArrayBuffer>);
    },
  });
  const reader = source.pipeThrough(through).getReader();
  const chunks: Uint8Array[] = [];
  try {
    for (let length = 0; ;) {
      const { value } = await reader.read();
      if (!value) return joinChunks(chunks);
      check?.((length += value.length));
      chunks.push(value);
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}
