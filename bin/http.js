import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, isAbsolute, join, relative, sep } from "node:path";
import { pipeline } from "node:stream/promises";

const types = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".webp": "image/webp",
  ".gltf": "model/gltf+json",
  ".glb": "model/gltf-binary",
};

export function contentType(name) {
  return types[extname(name).toLowerCase()] ?? "application/octet-stream";
}

/** The real path of a file within a folder; null if there is none, or if `..` or a link leads out of the folder. */
export async function fileBeneath(folder, name) {
  try {
    const path = await realpath(join(folder, name));
    const inner = relative(await realpath(folder), path);
    return inner.split(sep)[0] !== ".." && !isAbsolute(inner) && (await stat(path)).isFile() ? path : null;
  } catch {
    return null;
  }
}

/** Looks a URL's path up in `{ "/prefix/": folder }`. A path that ends in a slash means its index.html. */
export async function findInFolders(folders, path) {
  const prefix = Object.keys(folders).find((start) => path.startsWith(start));
  return prefix ? fileBeneath(folders[prefix], path.replace(/\/$/, "/index.html").slice(prefix.length)) : null;
}

export function sendText(response, status, text) {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}

/** Sends a file or the range of it that is asked for, or a 404 for null. */
export async function sendFile(response, path, type = path && contentType(path)) {
  if (!path) return sendText(response, 404, "Not found");
  const { size, mtimeMs } = await stat(path);
  const headers = { "Content-Type": type, "Accept-Ranges": "bytes", ETag: `"${size}-${mtimeMs}"` };
  const range = rangeOf(response.req.headers.range, size);
  if (range && range.start > range.end) {
    return sendText(response.setHeader("Content-Range", `bytes */${size}`), 416, "The file has no such range");
  }
  if (range) headers["Content-Range"] = `bytes ${range.start}-${range.end}/${size}`;
  response.writeHead(range ? 206 : 200, { ...headers, "Content-Length": range ? range.end + 1 - range.start : size });
  await pipeline(createReadStream(path, range), response);
}

/** The first and last byte of a Range header. Several ranges at once are answered with the whole file. */
function rangeOf(header, size) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? "") ?? [];
  if (first) return { start: Number(first), end: Math.min(last ? Number(last) : size, size - 1) };
  return last ? { start: Math.max(0, size - last), end: size - 1 } : undefined;
}

/**
 * Listens on loopback, and calls `handle(path, response, request)` with the decoded path of each request that is
 * addressed to loopback. Any other Host is refused: it is a web site that has pointed its own name at this machine.
 */
export async function listen(port, handle) {
  const server = createServer(async (request, response) => {
    response.setHeader("Cache-Control", "no-store").setHeader("X-Content-Type-Options", "nosniff");
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? "")) {
      return sendText(response, 403, "This server answers only to 127.0.0.1 and localhost");
    }
    if (request.method !== "GET" && request.method !== "HEAD") {
      return sendText(response.setHeader("Allow", "GET, HEAD"), 405, "This server only reads files");
    }
    try {
      await handle(decodeURIComponent(request.url.split("?")[0]), response, request);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else sendText(response, error instanceof URIError ? 400 : 500, error.message);
    }
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
