// Writes the declarations of the package's entries into dist/types/.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { dist, entries, root } from "./paths.mjs";

const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const outDir = join(dist, "types");
const program = ts.createProgram(
  [
    ...Object.values(entries)
      .map((source) => join(root, source))
      .filter(existsSync),
    ...fileNames.filter((name) => name.endsWith(".d.ts")),
  ],
  {
    ...options,
    noEmit: false,
    incremental: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: root,
    outDir,
  },
);

const { diagnostics } = program.emit(undefined, (path, text, _bom, _onError, [source]) => {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, withExtensions(text, dirname(source.fileName)));
});
if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

/** Projects that resolve modules as Node does need whole file names in relative imports. */
function withExtensions(text, folder) {
  return text.replace(/(from |import\(|declare module )"(\.[^"]*)"/g, (_match, lead, path) => {
    return `${lead}"${path}${existsSync(join(folder, `${path}.ts`)) ? "" : "/index"}.js"`;
  });
}
