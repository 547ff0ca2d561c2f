import { readFile, readdir } from "node:fs/promises";
import { join, relative } from "node:path";
import { root } from "../paths.mjs";

const { version } = JSON.parse(await readFile(join(root, "package.json"), "utf8"));

const buildHtml = (html) => html.replace(/(src="[^"]+)\.ts"/g, '$1.js"').replaceAll("%VERSION%", version);

/** Copies a page's files, other than its TypeScript, and gives its HTML the built scripts and the version. */
export function staticFiles(folder) {
  return {
    name: "static-files",
    async generateBundle() {
      for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
        if (!entry.isFile() || entry.name.endsWith(".ts")) continue;
        const path = join(entry.parentPath, entry.name);
        const bytes = await readFile(path);
        const source = path.endsWith(".html") ? buildHtml(bytes.toString()) : bytes;
        this.emitFile({ type: "asset", fileName: relative(folder, path).replaceAll("\\", "/"), source });
      }
    },
  };
}
