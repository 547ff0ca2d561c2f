import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

/**
 * Reads a shader with its `#include "path"` lines expanded, each file once. `#include "constants"` stands for the text
 * that `constants()` gives. Returns the text, and for each of its lines the file and line that it came from.
 */
export async function expandIncludes(path, constants) {
  const lines = [];
  const origins = [];
  const seen = new Set();

  async function include(file, text) {
    seen.add(file);
    for (const [index, line] of text.split(/\r?\n/).entries()) {
      const origin = { file: file === "constants" ? file : relative(".", file), line: index + 1 };
      const name = /^\s*#include\s+"([^"]+)"\s*(\/\/.*)?$/.exec(line)?.[1];
      if (!name) {
        lines.push(line);
        origins.push(origin);
        continue;
      }
      const target = name === "constants" ? name : resolve(dirname(file), name);
      if (seen.has(target)) continue;
      if (name === "constants") await include(target, await constants());
      else if (existsSync(target)) await include(target, readFileSync(target, "utf8"));
      else throw new Error(`${origin.file}:${origin.line}: "${name}" not found; paths start at the including file`);
    }
  }

  await include(resolve(path), readFileSync(path, "utf8"));
  return { text: lines.join("\n"), origins };
}

/** Rewrites the positions in a report on the expanded text to those in the files. */
export function locate(report, origins) {
  const origin = (line) => origins[Math.min(line, origins.length) - 1];
  return report
    .replace(/(?<![.\w])wgsl:(\d+)/g, (_, line) => `${origin(line).file}:${origin(line).line}`)
    .replace(/^ *(\d+)(?= │)/gm, (gutter, line) => String(origin(line).line).padStart(gutter.length));
}
