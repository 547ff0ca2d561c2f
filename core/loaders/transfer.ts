/** Getting the bytes of a URL. */
import { unescapePath } from "./paths";

export type Fetch = (url: string, init: { signal: AbortSignal }) => Promise<Response>;

/** The server's answer that it has no such file, after which another spelling of the URL is worth a try. */
export class NotFound extends Error {}

/** `onBytes` gets the number that have just arrived, and the announced size or 0. It may throw, to stop. */
export async function download(
  url: string,
  fetcher: Fetch,
  signal: AbortSignal,
  onBytes: (count: number, size: number) => void,
): Promise<{ url: string; bytes: Uint8Array }> {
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
    onBytes(0, size);
    while (reader) {
      const { value } = await reader.read().catch((cause: unknown) => {
        throw new Error(`was cut off after ${length} bytes (${messageOf(cause)})`, { cause });
      });
      if (!value) break;
      chunks.push(value);
      length += value.length;
      onBytes(value.length, size);
    }
  } finally {
    reader?.cancel().catch(() => {});
  }
  return { url: response.url || url, bytes: chunks.length === 1 ? chunks[0] : join(chunks, length) };
}

function join(chunks: Uint8Array[], length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** A multiple of four, so that no block ends within a group of base64 digits. */
const BASE64_BLOCK = 1 << 20;

/** Decodes a data URI here rather than by `fetch`, which a content security policy may forbid. */
export async function decodeDataUri(uri: string, pace: () => unknown): Promise<Uint8Array> {
  const comma = uri.indexOf(",");
  let data = uri.slice(comma + 1);
  if (!/;base64$/i.test(uri.slice(0, comma))) {
    const binary = data.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  }
  if (/[%\s]/.test(data)) data = unescapePath(data).replace(/\s/g, "");
  const bytes = new Uint8Array(Math.ceil(data.length * 0.75));
  let length = 0;
  for (let at = 0; at < data.length; at += BASE64_BLOCK) {
    let binary: string;
    try {
      binary = atob(data.slice(at, at + BASE64_BLOCK));
    } catch {
      throw new Error("is not valid base64");
    }
    for (let i = 0; i < binary.length; i++) bytes[length++] = binary.charCodeAt(i);
    await pace();
  }
  return bytes.subarray(0, length);
}

/** Gives a function that runs tasks in the order that they come, no more than `limit` at once. */
export function takeTurns(limit: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task) => {
    if (running < limit) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
