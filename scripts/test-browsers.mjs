// Runs the tests of the adapters, the passes and the loaders in Firefox and in WebKit; or else those that are named.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { PASS_SUITE } from "../test/harness/settings.js";
import { root } from "./paths.mjs";

const BROWSER_FACING = ["backends", "loaders", "reliability", "canvas/pictures"];

// Each further implementation of an API runs the pass suite once. Firefox's WebGL2 and WebKit's end in the same Mesa
// driver, so the first draws only the picture that has every pass in it.
const RUNS = [
  { browser: "firefox", backend: "webgpu", subjects: [...PASS_SUITE, "backends/drawing", "backends/timing"] },
  { browser: "firefox", backend: "webgl2", subjects: [...BROWSER_FACING, "render/backends"] },
  { browser: "webkit", backend: "webgl2", subjects: [...BROWSER_FACING, ...PASS_SUITE] },
];

const named = process.argv.slice(2);
for (const { browser, backend, subjects } of RUNS) {
  console.log(`\nIn ${browser}, on ${backend}:`);
  const chosen = named.length > 0 ? named : subjects.map((subject) => `test/${subject}`);
  const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--project", "browser", ...chosen];
  const env = { ...process.env, CUTAWAY_BROWSER: browser, CUTAWAY_BACKEND: backend };
  if (spawnSync(process.execPath, vitest, { cwd: root, env, stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
