import { builtinModules } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { findInFolders, listen, sendFile } from "../bin/http.js";
import { dist, root } from "../scripts/paths.mjs";
import { readModel, writeGlb } from "./models.mjs";
import { entrants, scenes } from "./page/catalog.js";
import { glbNodes } from "./page/scenes.js";

/** Serves the benchmark's page, the chosen entrants and the scenes that come from files. */
export async function serveBench({ models, port, ...choices }) {
  const bundles = join(root, ".cache/bench/entrants");
  await build({
    entryPoints: [...new Set(choices.entrants.map((name) => join(root, `bench/entrants/${entrants[name].file}.js`)))],
    outdir: bundles,
    bundle: true,
    format: "esm",
    alias: { cutaway: "/dist/cutaway.js" },
    external: ["/dist/*", ...builtinModules],
    logLevel: "error",
  });

  const folders = { "/entrants/": bundles, "/dist/": dist, "/": join(root, "bench/page") };
  const made = new Map();
  const makeScene = async (name, parts) =>
    name === "glb" ? writeGlb(glbNodes(parts)) : JSON.stringify(await readModel(join(models, scenes[name].model)));

  return listen(port, async (path, response, request) => {
    // An isolated page gets a finer clock.
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    if (path === "/choices") return response.end(JSON.stringify(choices));
    const [, name, parts] = /^\/scenes\/(\w+)\?parts=(\d+)$/.exec(request.url) ?? [];
    if (!name) return sendFile(response, await findInFolders(folders, path));
    if (!made.has(request.url)) made.set(request.url, makeScene(name, Number(parts)));
    return response.end(await made.get(request.url));
  });
}
