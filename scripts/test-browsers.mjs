// Runs the tests of the adapter, the passes and the loaders in Firefox and in WebKit; or else those that are named.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./paths.mjs";

const SUBJECTS = ["backends", "render", "picking", "lights", "materials", "loaders", "reliability", "canvas/pictures"];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUBJECTS.map((subject) => `test/${subject}`);
const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--project", "browser", ...chosen];
for (const browser of ["firefox", "webkit"]) {
  console.log(`\nIn ${browser}:`);
  const env = { ...process.env, CUTAWAY_BROWSER: browser };
  if (spawnSync(process.execPath, vitest, { cwd: root, env, stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
