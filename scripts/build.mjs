// Builds dist/. With --bundles: only what a browser loads, and only if a source has changed.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { noticesFor } from "./notices.mjs";
import { dist } from "./paths.mjs";
import { stampFile, stampSources } from "./stamp.mjs";

const bundlesOnly = process.argv.includes("--bundles");
const stamp = stampSources();
const isCurrent = existsSync(dist) && existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp;

if (!(bundlesOnly && isCurrent)) {
  rmSync(stampFile, { force: true });
  rmSync(dist, { recursive: true, force: true });
  const inputs = await bundle();
  writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(inputs));
  if (!bundlesOnly) await import("./build-types.mjs");
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, stamp);
}

/** Resolves to every file that went in. */
async function bundle() {
  // Rollup makes so many short-lived objects that collecting them would take a quarter of the build.
  setFlagsFromString("--semi-space-growth-factor=16");
  const { rollup } = await import("rollup");
  const { default: configure } = await import("../rollup.config.mjs");
  const inputs = [];
  for (const config of configure({ bundlesOnly })) {
    const build = await rollup(config);
    for (const output of config.output) await build.write(output);
    inputs.push(...build.cache.modules.flatMap(({ id, meta }) => meta.inputs ?? id));
    await build.close();
  }
  return inputs;
}
