import { join } from "node:path";
import { contentType, findInFolders, listen, sendFile } from "../../bin/http.js";
import { dist, root } from "../../scripts/paths.mjs";

const blankPage = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body style="margin: 0">';

const folders = { "/dist/": dist, "/samples/": join(root, "samples"), "/test/": join(root, "test") };
if (process.env.CUTAWAY_SHARED) folders["/shared/"] = process.env.CUTAWAY_SHARED;

const fixtures = new Map([["/", { body: blankPage, headers: { "Content-Type": "text/html" } }]]);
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
  if (path.startsWith("/source/") && !fixtures.has(path)) await bundleSource(path);
  if (!fixtures.has(path)) return sendFile(response, await findInFolders(folders, path));
  const { body, headers } = fixtures.get(path);
  if (typeof body === "function") return body(request, response);
  response.writeHead(200, { "Content-Type": contentType(path), "Content-Length": Buffer.byteLength(body), ...headers });
  return response.end(body);
}

/** Serves `/source/<file>/index.js`: a file of the project, bundled with what it imports. */
async function bundleSource(path) {
  const { rollup } = await import("rollup");
  const { sources } = await import("../../scripts/plugins/sources.mjs");
  const folder = path.replace(/index\.js$/, "");
  try {
    const input = { index: join(root, folder.slice("/source/".length, -1)) };
    const build = await rollup({ input, external: ["cutaway"], plugins: sources(), logLevel: "silent" });
    const { output } = await build.generate({ paths: { cutaway: "/dist/cutaway.js" } });
    for (const file of output) serve(folder + file.fileName, file.code ?? file.source);
  } catch (error) {
    serve(path, `throw new Error(${JSON.stringify(`Could not bundle ${folder}: ${error.message}`)});`);
  }
}
