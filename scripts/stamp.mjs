import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.mjs";

export const sourceFolders = ["core", "backends", "wgsl", "glsl", "viewer", "doctor", "scripts"];

/** Holds the stamp of the sources that dist/ was built from. */
export const stampFile = join(root, ".cache/build-stamp");

/** A hash of all that goes into a build. */
export function stampSources() {
  const filesIn = (folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file));
  const hash = createHash("sha256");
  for (const file of [...sourceFolders.flatMap(filesIn), "package-lock.json", "rollup.config.mjs", "tsconfig.json"]) {
    const path = join(root, file);
    if (statSync(path).isFile()) hash.update(file).update(readFileSync(path));
  }
  return hash.digest("hex");
}
