// Serves the viewer and the samples, and builds again when a source changes. Takes a port; the default is 8080.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { findInFolders, listen, sendFile, sendText } from "../bin/http.js";
import { dist, root } from "./paths.mjs";
import { sourceFolders } from "./stamp.mjs";

const folders = { "/dist/": dist, "/samples/": join(root, "samples") };

/** Resolves to whether the last build that was asked for has succeeded. */
let building = Promise.resolve(true);
let isQueued = false;
let watchers = [];

/** Folder by folder, since on Linux a recursive watch loses a file once an editor has replaced it. */
function watchSources() {
  for (const watcher of watchers) watcher.close();
  watchers = sourceFolders.flatMap((name) => {
    const entries = readdirSync(join(root, name), { recursive: true, withFileTypes: true });
    const inner = entries.filter((entry) => entry.isDirectory()).map((entry) => join(entry.parentPath, entry.name));
    return [join(root, name), ...inner].map((folder) => watch(folder, requestBuild));
  });
}

function requestBuild() {
  if (isQueued) return;
  isQueued = true;
  building = building.then(async () => {
    isQueued = false;
    watchSources();
    const build = spawn(process.execPath, [join(root, "scripts/build.mjs"), "--bundles"], { stdio: "inherit" });
    const [status] = await once(build, "exit");
    console.log(status === 0 ? "Built. Reload the page." : "The build failed. Save a source to try again.");
    return status === 0;
  });
}

async function respond(path, response) {
  if (path === "/") return response.writeHead(302, { Location: "/samples/" }).end();
  // A page that is reloaded during a build waits for it, and so never gets files of two builds.
  if (!(await building)) return sendText(response, 500, "The build failed; the terminal says why");
  return sendFile(response, await findInFolders(folders, path));
}

const { origin } = await listen(Number(process.argv[2] ?? 8080), respond).catch((error) => {
  console.error(`${error.message}. Choose another port: npm run dev -- 8081`);
  process.exit(1);
});
console.log(`The samples are at ${origin}/samples/ and the viewer at ${origin}/dist/viewer/`);
requestBuild();
