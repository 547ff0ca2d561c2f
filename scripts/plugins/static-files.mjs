import { readFile, readdir } from "node:fs/promises";
import { join, relative } from "node:path";

/** Copies a page's files, other than its TypeScript, and points its HTML at the built scripts. */
export function staticFiles(folder) {
  return {
    name: "static-files",
    async generateBundle() {
      for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
        if (!entry.isFile() || entry.name.endsWith(".ts")) continue;
        const path = join(entry.parentPath, entry.name);
        const bytes = await readFile(path);
        const source = path.endsWith(".html") ? bytes.toString().replace(/(src="[^"]+)\.ts"/g, '$1.js"') : bytes;
        this.emitFile({ type: "asset", fileName: relative(folder, path).replaceAll("\\", "/"), source });
      }
    },
  };
}
