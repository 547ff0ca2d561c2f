// Runs tests on the code as it is published: those that use the public API alone, or else those that are named.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./paths.mjs";

const SUBJECTS = [
  "compat",
  "element",
  "loaders",
  "motion",
  "picking",
  "scene",
  "tools",
  "render/emphasis",
  "render/shadows",
];
/** It looks into the store. */
const EXCLUDED = "test/compat/scenes.test.js";

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUBJECTS.map((subject) => `test/${subject}`);
const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--project", "node", "--project", "browser"];
const env = { ...process.env, CUTAWAY_PUBLISHED: "1" };
process.exitCode = spawnSync(process.execPath, [...vitest, "--exclude", EXCLUDED, ...chosen], {
  cwd: root,
  env,
  stdio: "inherit",
}).status;
