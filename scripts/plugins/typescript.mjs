import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { cached } from "../cache.mjs";
import { root } from "../paths.mjs";

const require = createRequire(import.meta.url);
const { version } = require("typescript/package.json");
const { compilerOptions } = JSON.parse(readFileSync(join(root, "tsconfig.json"), "utf8"));
const settings = { ...compilerOptions, importHelpers: true, sourceMap: true };

/** Strips types and keeps comments. It checks nothing: `npm run typecheck` does that. */
export function typescript() {
  return {
    name: "typescript",
    resolveId(id, importer) {
      const path = id.startsWith(".") && importer?.endsWith(".ts") && resolve(dirname(importer), `${id}.ts`);
      return path && existsSync(path) ? path : null;
    },
    transform(source, id) {
      if (!id.endsWith(".ts")) return null;
      const inputs = [version, JSON.stringify(settings), id, source];
      return cached(join(root, ".cache/typescript"), inputs, () => transpile(source, id));
    },
  };
}

function transpile(source, fileName) {
  // Loaded here, since it takes longer to load than a build takes to find every file in the cache.
  const ts = require("typescript");
  const { options } = ts.convertCompilerOptionsFromJson(settings, root);
  const output = ts.transpileModule(source, { fileName, compilerOptions: options, reportDiagnostics: true });
  const errors = output.diagnostics.filter(({ file }) => file);
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost(options)));
  return { code: output.outputText.replace(/^\/\/# sourceMappingURL=.*/m, ""), map: output.sourceMapText };
}
