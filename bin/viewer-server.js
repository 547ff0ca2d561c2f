import { realpath } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { findInFolders, listen, sendFile } from "./http.js";
import { ModelFiles } from "./model-files.js";
import { TilesetFiles, isTileset } from "./tileset-files.js";

const folderOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

// Only a checkout has samples, which refer to ../dist/.
const folders = { "/samples/": folderOf("samples"), "/dist/": folderOf("dist"), "/": folderOf("dist") };

/** Serves the viewer and some files on loopback, and resolves to the URL that shows them. */
export async function serveViewer(paths, port) {
  const named = [];
  for (const path of paths) named.push((await isTileset(path)) ? new TilesetFiles(path) : new ModelFiles(path));
  const models = await withoutCompanions(named);
  const query = models.map(({ name }, i) => `src=/files/${i}/${encodeName(name)}`).join("&");
  const page = `/viewer/${query && "?"}${query}`;

  const { origin } = await listen(port, async (path, response) => {
    const moved = { "/": page, "/viewer": page, "/samples": "/samples/" }[path];
    if (moved) return response.writeHead(302, { Location: moved }).end();
    const [, index, name] = /^\/files\/(\d+)\/(.+)/s.exec(path) ?? [];
    if (!index) return sendFile(response, await findInFolders(folders, path));
    // Never as HTML or a script, whatever its name.
    return sendFile(response, await models[index]?.find(name), "application/octet-stream");
  });
  return origin + page;
}

/** Serves dist/ on loopback, and resolves to the URL of the doctor's page. */
export async function serveDoctor(port) {
  const { origin } = await listen(port, async (path, response) => {
    if (path === "/" || path === "/doctor") return response.writeHead(302, { Location: "/doctor/" }).end();
    return sendFile(response, await findInFolders(folders, path));
  });
  return `${origin}/doctor/`;
}

/** Twice: once as a part of a URL, and again as that URL is a query's value. */
function encodeName(name) {
  return encodeURIComponent(encodeURIComponent(name));
}

/** `cutaway *` names a model's buffers and textures too. */
async function withoutCompanions(models) {
  if (models.length < 2) return models;
  const companions = new Set();
  const kept = [];
  for (const model of models) for (const path of (await model.related()).values()) companions.add(path);
  for (const model of models) if (!companions.has(await realpath(model.path))) kept.push(model);
  return kept.length > 0 ? kept : models;
}
