import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dist = join(root, "dist");

/** The package's ES entries: `dist/<name>.js` and its source. */
export const entries = {
  cutaway: "core/index.ts",
  cubicvr: "core/compat/cubicvr/index.ts",
  physics: "core/physics/index.ts",
  convert: "core/convert/index.ts",
  element: "core/element/index.ts",
  // dist/xeogl.js is the classic script.
  "xeogl.module": "core/compat/xeogl.ts",
};

/** What an application writes to import an entry. */
export function specifierOf(entry) {
  return entry === "cutaway" ? entry : `cutaway/${entry.replace(".module", "")}`;
}
