import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { listen, sendText } from "../../bin/http.js";

/** What a host can do to one answer. Each gets the response, and the answer that it should have had. */
export const faults = {
  drop: (response) => response.destroy(),
  unavailable: (response) => sendText(response, 503, "Unavailable"),
  /** The connection ends halfway through the body. */
  cutOff: (response, { status, headers, body }) =>
    response.writeHead(status, headers).write(body.subarray(0, body.length >> 1), () => response.destroy()),
  /** Half of the body comes as if it were all. */
  truncate: (response, { status, headers, body }) =>
    response
      .writeHead(status, { ...headers, "Content-Length": body.length >> 1 })
      .end(body.subarray(0, body.length >> 1)),
  damage: (response, { status, headers, body }) =>
    response.writeHead(status, headers).end(body.map((byte, i) => (i === body.length - 9 ? ~byte : byte))),
  /** Nothing comes until the promise resolves. */
  delay:
    (promise) =>
    (response, { status, headers, body }) =>
      promise.then(() => response.writeHead(status, headers).end(body)),
};

/**
 * Serves files by their paths for as long as the test runs. `host.files` and `host.manner` may be changed meanwhile.
 * Any origin may read them, and as on most hosts it then sees neither Content-Range nor ETag.
 *
 * @param manner `ignoresRanges`; `gzips`, to store the files compressed and count ranges in those bytes; and
 *   `hidesHeaders`, to leave out what another origin would not see.
 */
export async function staticHost(files, manner = {}) {
  const planned = [];
  const host = {
    files: new Map(files instanceof Map ? files : Object.entries(files)),
    manner,
    /** Each is `{ path, url, range, length }`. */
    requests: [],
    count: (path) => host.requests.filter((request) => request.path === path).length,
    /** Has the next requests for a path go wrong, each in its own way. */
    plan: (path, ...ways) => planned.push(...ways.map((fault) => ({ path, fault }))),
    /** Has them all go wrong from now on. */
    always: (path, fault) => planned.push({ path, fault, stays: true }),
  };
  const { origin, close } = await listen(0, (slashed, response, { url, headers: { range } }) => {
    const path = slashed.slice(1);
    const answer = host.files.has(path) && answerWith(Buffer.from(host.files.get(path)), range, manner);
    host.requests.push({ path, url, range, length: answer.body?.length ?? 0 });
    response.setHeader("Access-Control-Allow-Origin", "*");
    if (!answer) return sendText(response, 404, "Not found");
    const at = planned.findIndex((each) => each.path === path);
    if (at < 0) return response.writeHead(answer.status, answer.headers).end(answer.body);
    const [{ fault }] = planned[at].stays ? [planned[at]] : planned.splice(at, 1);
    return fault(response, answer);
  });
  onTestFinished(close);
  return Object.assign(host, { url: (path) => `${origin}/${path}` });
}

function answerWith(content, range, { ignoresRanges, gzips, hidesHeaders }) {
  const whole = gzips ? gzipSync(content) : content;
  const hash = createHash("md5").update(whole).digest();
  const headers = { "Last-Modified": new Date(hash.readUInt32LE() * 1000).toUTCString() };
  if (gzips) headers["Content-Encoding"] = "gzip";
  if (!hidesHeaders) headers.ETag = `"${hash.toString("hex")}"`;
  const [, first, last] = (!ignoresRanges && /^bytes=(\d+)-(\d*)$/.exec(range)) || [];
  const body = first ? whole.subarray(first, last ? Number(last) + 1 : undefined) : whole;
  if (first && !hidesHeaders)
    headers["Content-Range"] = `bytes ${first}-${Number(first) + body.length - 1}/${whole.length}`;
  const status = !first ? 200 : body.length > 0 ? 206 : 416;
  return { status, headers: { ...headers, "Content-Length": body.length }, body };
}
