// A static host with range requests, behind a line of limited speed.
import { createReadStream, existsSync, statSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { contentType, sendText } from "../../bin/http.js";

/** Small enough for requests that run together to take turns. */
const CHUNK_BYTES = 16_384;
/** A timer that fires late by up to this much loses the line no time. */
const SLACK_MS = 20;

/** One line, which all requests share. */
export class Link {
  #freeAt = 0;

  constructor({ bitsPerSecond, latencyMs }, clock = { now: () => performance.now(), sleep }) {
    Object.assign(this, { bitsPerSecond, latencyMs, clock });
  }

  /** Passes on each chunk of one answer when the line would have delivered it. */
  async *carry(chunks) {
    const { clock } = this;
    await clock.sleep(this.latencyMs);
    const start = clock.now();
    for await (const chunk of chunks) {
      const sentAt = Math.max(this.#freeAt, start, clock.now() - SLACK_MS);
      this.#freeAt = sentAt + (chunk.length * 8000) / this.bitsPerSecond;
      if (this.#freeAt > clock.now()) await clock.sleep(this.#freeAt - clock.now());
      yield chunk;
    }
  }
}

/** Sends a file, or a range of it. Over a `link`, a file that has a gzipped copy beside it is sent as that. */
export async function sendModelFile(request, response, path, link) {
  if (!path) return sendText(response, 404, "Not found");
  const isGzipped = link && existsSync(`${path}.gz`);
  const file = isGzipped ? `${path}.gz` : path;
  const { size } = statSync(file);
  const range = rangeOf(request.headers.range, size);
  const { start, end } = range ?? { start: 0, end: size - 1 };
  if (start > end) return response.writeHead(416, { "Content-Range": `bytes */${size}` }).end();
  response.writeHead(range ? 206 : 200, {
    "Content-Type": contentType(path),
    "Content-Length": end - start + 1,
    "Accept-Ranges": "bytes",
    ...(range && { "Content-Range": `bytes ${start}-${end}/${size}` }),
    ...(isGzipped && { "Content-Encoding": "gzip" }),
  });
  const chunks = createReadStream(file, { start, end, highWaterMark: link ? CHUNK_BYTES : 1 << 20 });
  await pipeline(link ? link.carry(chunks) : chunks, response);
}

function rangeOf(header, size) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if (first) return { start: Number(first), end: Math.min(size - 1, Number(last || Infinity)) };
  return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : null;
}
