import { join } from "node:path";
import MagicString from "magic-string";
import { root } from "../paths.mjs";

const runtime = join(root, "backends/retry-import.ts");

/** Puts each `import("path")` of the sources through `retryImport`. It goes after the plugin that strips types. */
export function retryImports() {
  return {
    name: "retry-imports",
    transform(code, id) {
      if (!id.endsWith(".ts") || !code.includes('import("')) return null;
      const text = new MagicString(code);
      for (const { start, end } of importCallsIn(this.parse(code))) {
        text.appendRight(start, "retryImport(() => ").appendLeft(end, ", import.meta.url)");
      }
      if (!text.hasChanged()) return null;
      text.append(`\nimport { retryImport } from ${JSON.stringify(runtime)};\n`);
      return { code: text.toString(), map: text.generateMap({ hires: "boundary" }) };
    },
  };
}

function importCallsIn(node) {
  if (node.type === "ImportExpression" && node.source.type === "Literal") return [node];
  return Object.values(node)
    .flat()
    .flatMap((child) => (child?.type ? importCallsIn(child) : []));
}
