import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { contentType, findInFolders, listen, sendText } from "../../bin/http.js";
import { cached } from "../../scripts/cache.mjs";
import { dist, root } from "../../scripts/paths.mjs";
import { stampSources } from "../../scripts/stamp.mjs";

const blankPage = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body style="margin: 0">';

const folders = { "/dist/": dist, "/samples/": join(root, "samples"), "/test/": join(root, "test") };
if (process.env.CUTAWAY_SHARED) folders["/shared/"] = process.env.CUTAWAY_SHARED;

const fixtures = new Map([["/", { body: blankPage, headers: { "Content-Type": "text/html" } }]]);
const preludePath = "/prelude.js";
const outages = new Set();
let server;

/** Every path that the pages of this test file have asked for, in order. */
export const requests = [];

/**
 * Serves text or bytes at a path for the rest of the test file, and returns the path. A function is called with
 * Node's `(request, response)` instead.
 */
export function serve(path, body, headers = {}) {
  fixtures.set(path, { body: body instanceof ArrayBuffer ? new Uint8Array(body) : body, headers });
  return path;
}

/** Serves a folder under a path that starts and ends with a slash. */
export function serveFolder(prefix, folder) {
  folders[prefix] = folder;
  return prefix;
}

/** Has every page from now on run a script first, for a browser whose driver cannot. */
export function setPrelude(script) {
  serve(preludePath, script);
}

/** Has the server answer "503" to the paths that match, until the returned function is called or the test ends. */
export function failRequests(pattern) {
  const restore = () => void outages.delete(pattern);
  outages.add(pattern);
  onTestFinished(restore);
  return restore;
}

export async function urlOf(path) {
  server ??= listen(0, respond);
  return new URL(path, (await server).origin).href;
}

export async function closeServer() {
  await (await server)?.close();
  server = undefined;
}

async function respond(path, response, request) {
  requests.push(path);
  if ([...outages].some((pattern) => pattern.test(path))) return sendText(response, 503, "Unavailable");
  if (path.startsWith("/source/") && !fixtures.has(path)) await serveSource(path);
  const file = fixtures.has(path) ? path : await findInFolders(folders, path);
  if (!file) return sendText(response, 404, "Not found");
  const fixture = fixtures.get(path) ?? { body: await readFile(file) };
  if (typeof fixture.body === "function") return fixture.body(request, response);
  const headers = { "Content-Type": contentType(file), ...fixture.headers };
  const hasPrelude = fixtures.has(preludePath) && headers["Content-Type"].startsWith("text/html");
  const body = hasPrelude
    ? String(fixture.body).replace(/^(<!doctype html>)?/i, `$1<script src="${preludePath}"></script>`)
    : fixture.body;
  return response.writeHead(200, { "Content-Length": Buffer.byteLength(body), ...headers }).end(body);
}

/** Serves `/source/<file>/index.js`: a file of the project, bundled with what it imports. */
async function serveSource(path) {
  const folder = path.replace(/index\.js$/, "");
  const file = folder.slice("/source/".length, -1);
  try {
    const inputs = [stampSources(), file, await readFile(join(root, file))];
    const outputs = await cached(join(root, ".cache/test-bundles"), inputs, () => bundle(file));
    for (const { fileName, base64 } of outputs) serve(folder + fileName, Buffer.from(base64, "base64"));
  } catch (error) {
    serve(path, `throw new Error(${JSON.stringify(`Could not bundle ${folder}: ${error.message}`)});`);
  }
}

async function bundle(file) {
  const { rollup } = await import("rollup");
  const { sources } = await import("../../scripts/plugins/sources.mjs");
  const input = { index: join(root, file) };
  const build = await rollup({
    input,
    external: ["cutaway"],
    plugins: sources(),
    treeshake: false,
    logLevel: "silent",
  });
  const { output } = await build.generate({ paths: { cutaway: "/dist/cutaway.js" } });
  return output.map(({ fileName, code, source }) => ({
    fileName,
    base64: Buffer.from(code ?? source).toString("base64"),
  }));
}
