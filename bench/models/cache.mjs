import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** Outside the project, so that all checkouts share it: converting a large model takes minutes. */
export const cacheFolder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "cutaway-bench");

export const digest = (...contents) =>
  contents
    .reduce((hash, content) => hash.update(content), createHash("sha256"))
    .digest("hex")
    .slice(0, 12);

/** The path of a file or folder in the cache, which `write` makes if it is missing. It takes its name once it is whole. */
export async function cached(name, write, { replaces = false } = {}) {
  const path = join(cacheFolder, name);
  if (existsSync(path) && !replaces) return path;
  const draft = `${path}.${process.pid}`;
  const remove = (target) => rmSync(target, { recursive: true, force: true });
  mkdirSync(cacheFolder, { recursive: true });
  try {
    await write(draft);
    remove(path);
    renameSync(draft, path);
  } finally {
    remove(draft);
  }
  return path;
}
