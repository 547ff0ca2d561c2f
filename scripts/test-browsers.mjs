// Runs the browser tests in Firefox and in WebKit. Arguments go to vitest.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./paths.mjs";

const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--project", "browser", ...process.argv.slice(2)];
for (const browser of ["firefox", "webkit"]) {
  console.log(`\nIn ${browser}:`);
  const env = { ...process.env, CUTAWAY_BROWSER: browser };
  if (spawnSync(process.execPath, vitest, { cwd: root, env, stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
