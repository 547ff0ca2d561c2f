/** Getting the bytes of a URL. */

/** A tileset's requests may have a `Range` among their `headers`, and a `cache` mode: pass both on. */
export type Fetch = (
  url: string,
  init: { signal: AbortSignal; headers?: Record<string, string>; cache?: RequestCache },
) => Promise<Response>;

/** The server's answer that it has no such file, after which another spelling of the URL is worth a try. */
export class NotFound extends Error {}

/** `onBytes` gets the number that have just arrived, and the announced size or 0. It is awaited, and may throw. */
export async function download(
  url: string,
  fetcher: Fetch,
  signal: AbortSignal,
  onBytes: (count: number, size: number) => unknown,
): Promise<{ url: string; chunks: Uint8Array[]; length: number }> {
  let response: Response;
  try {
    response = await fetcher(url, { signal });
  } catch (cause) {
    throw new Error(`could not be fetched (${messageOf(cause)})`, { cause });
  }
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    const { ok, status } = response;
    if (status === 404 || status === 400) throw new NotFound(`not found (HTTP ${status})`);
    if (!ok) throw new Error(`could not be fetched (HTTP ${status})`);
    const size = Number(response.headers.get("content-length")) || 0;
    await onBytes(0, size);
    while (reader) {
      const { value } = await reader.read().catch((cause: unknown) => {
        throw new Error(`was cut off after ${length} bytes (${messageOf(cause)})`, { cause });
      });
      if (!value) break;
      chunks.push(value);
      length += value.length;
      await onBytes(value.length, size);
    }
  } finally {
    reader?.cancel().catch(() => {});
  }
  return { url: response.url || url, chunks, length };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
