// Builds dist/. With --bundles: only what a browser loads, and only if a source has changed.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { noticesFor } from "./notices.mjs";
import { dist, root } from "./paths.mjs";

const bundlesOnly = process.argv.includes("--bundles");
const stampFile = join(root, ".cache/build-stamp");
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

function stampSources() {
  const folders = ["core", "backends", "wgsl", "glsl", "viewer", "doctor", "scripts"];
  const files = folders.flatMap((name) => readdirSync(join(root, name), { recursive: true }).map((f) => join(name, f)));
  const hash = createHash("sha256");
  for (const file of [...files, "package-lock.json", "rollup.config.mjs", "tsconfig.json"]) {
    const path = join(root, file);
    if (statSync(path).isFile()) hash.update(file).update(readFileSync(path));
  }
  return hash.digest("hex");
}
