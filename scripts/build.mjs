// Builds dist/. With --if-stale: only if a source has changed. With --quick: likewise, and only what a browser loads,
// not minified.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { noticesFor } from "./notices.mjs";
import { dist, root } from "./paths.mjs";

const quick = process.argv.includes("--quick");
const stampFile = join(root, ".cache/build-stamp");
const stamp = `${quick ? "quick" : "full"} ${stampSources()}`;
const mayReuse = quick || process.argv.includes("--if-stale");

if (!(mayReuse && existsSync(dist) && existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp)) {
  rmSync(stampFile, { force: true });
  rmSync(dist, { recursive: true, force: true });
  const inputs = await bundle();
  writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(inputs));
  if (!quick) await import("./build-types.mjs");
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, stamp);
}

/** Resolves to every file that went in. */
async function bundle() {
  const { rollup } = await import("rollup");
  const { default: configure } = await import("../rollup.config.mjs");
  const inputs = [];
  for (const config of configure({ quick })) {
    const build = await rollup(config);
    for (const output of config.output) await build.write(output);
    inputs.push(...build.cache.modules.flatMap(({ id, meta }) => meta.inputs ?? id));
    await build.close();
  }
  return inputs;
}

function stampSources() {
  const folders = ["core", "backends", "wgsl", "glsl", "viewer", "scripts"];
  const files = folders.flatMap((name) => readdirSync(join(root, name), { recursive: true }).map((f) => join(name, f)));
  const hash = createHash("sha256");
  for (const file of [...files, "package-lock.json", "rollup.config.mjs", "tsconfig.json"]) {
    const path = join(root, file);
    if (statSync(path).isFile()) hash.update(file).update(readFileSync(path));
  }
  return hash.digest("hex");
}
