import { builtinModules } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { findInFolders, listen, sendFile } from "../bin/http.js";
import { dist, root } from "../scripts/paths.mjs";
import { entrants } from "./page/catalog.js";

/** Serves the benchmark's page, the chosen entrants, and the files of the chosen scenes from a SceneFiles. */
export function serveBench(choices, files, port) {
  return serveTrials(choices.entrants, port, (path, response) => {
    if (path === "/choices") return response.end(JSON.stringify(choices));
    const [, scene, kind] = /^\/scenes\/(\w+)\/(\w+)$/.exec(path) ?? [];
    return choices.scenes.includes(scene) && files.pathOf(scene, kind).then((file) => sendFile(response, file));
  });
}

/** Serves the pages and some entrants. `respond` sees each request first, and returns something if it answers. */
export async function serveTrials(names, port, respond) {
  const bundles = join(root, ".cache/bench/entrants");
  await build({
    entryPoints: [...new Set(names.map((name) => join(root, `bench/entrants/${entrants[name].engine}.js`)))],
    outdir: bundles,
    bundle: true,
    format: "esm",
    alias: { cutaway: "/dist/cutaway.js" },
    external: ["/dist/*", ...builtinModules],
    logLevel: "error",
  });

  const folders = {
    "/entrants/": bundles,
    "/fragments/": join(root, "bench/node_modules/@thatopen/fragments/dist/Worker"),
    "/dist/": dist,
    "/": join(root, "bench/page"),
  };
  return listen(port, async (path, response, request) => {
    // An isolated page gets a finer clock.
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    return respond(path, response, request) || sendFile(response, await findInFolders(folders, path));
  });
}
