import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Gives what `compute` gave for the same `inputs` before, from a JSON file in `directory`; or else calls it. */
export async function cached(directory, inputs, compute) {
  const path = join(directory, `${createHash("sha256").update(inputs.join("\0")).digest("hex").slice(0, 32)}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const result = await compute();
  mkdirSync(directory, { recursive: true });
  // A build that runs beside this one must never see half a file.
  writeFileSync(`${path}.${process.pid}`, JSON.stringify(result));
  renameSync(`${path}.${process.pid}`, path);
  return result;
}
