// Installs a folder's packages (the project's, by default) when they are missing or older than its lock file.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "./paths.mjs";

const folder = resolve(root, process.argv[2] ?? ".");
const modules = join(folder, "node_modules");

// A linked folder belongs to somebody else, and `npm ci` would empty it.
if (!lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink() && !isCurrent()) {
  console.error(`Installing packages in ${folder}`);
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error";
  process.exitCode = spawnSync(command, { cwd: folder, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}

function isCurrent() {
  const record = join(modules, ".package-lock.json");
  if (!existsSync(record)) return false;
  const packagesOf = (path) => JSON.parse(readFileSync(path, "utf8")).packages;
  const installed = packagesOf(record);
  return Object.entries(packagesOf(join(folder, "package-lock.json"))).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}
