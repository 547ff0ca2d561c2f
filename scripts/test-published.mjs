// Runs tests on the code as it is published: those that use the public API alone, or else those that are named.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./paths.mjs";

const SUBJECTS = [
  "compat/classic-page",
  "compat/components",
  "compat/reference",
  "element",
  "loaders",
  "motion",
  "picking",
  "scene",
  "tools",
  "render/emphasis",
  "render/shadows",
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUBJECTS.map((subject) => `test/${subject}`);
const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--project", "node", "--project", "browser"];
const env = { ...process.env, CUTAWAY_PUBLISHED: "1" };
process.exitCode = spawnSync(process.execPath, [...vitest, ...chosen], {
  cwd: root,
  env,
  stdio: "inherit",
}).status;
