// Writes dist/types/: the declarations that the entries lead to and no others, since the rest name bundled packages.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import ts from "typescript";
import { dist, entries, root } from "./paths.mjs";
import { failOnWarning } from "./warnings.mjs";

const outDir = join(root, ".cache/types");
rmSync(outDir, { recursive: true, force: true });

const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
const emitting = { noEmit: false, incremental: false, declaration: true, emitDeclarationOnly: true };
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root, {
  ...emitting,
  rootDir: root,
  outDir,
});
const roots = [
  ...Object.values(entries).map((file) => join(root, file)),
  ...fileNames.filter((f) => f.endsWith(".d.ts")),
];
const program = ts.createProgram(roots, options);
const { diagnostics } = program.emit();
if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

const build = await rollup({
  input: Object.fromEntries(
    Object.entries(entries).map(([name, file]) => [name, join(outDir, file.replace(/ts$/, "d.ts"))]),
  ),
  external: /^shaders:/,
  plugins: [dts(), typeOnlyExports()],
  onwarn: failOnWarning,
  treeshake: { moduleSideEffects: false },
});
await build.write({ dir: join(dist, "types"), chunkFileNames: "shared-[hash].d.ts", minifyInternalExports: false });

/** rollup-plugin-dts drops `type` from a class's export, and so would promise a value that the package lacks. */
function typeOnlyExports() {
  const checker = program.getTypeChecker();
  return {
    name: "type-only-exports",
    generateBundle(_, chunks) {
      for (const [name, file] of Object.entries(entries)) {
        const exports = checker.getExportsOfModule(
          checker.getSymbolAtLocation(program.getSourceFile(join(root, file))),
        );
        const isType = ({ declarations }) => declarations?.some(ts.isTypeOnlyExportDeclaration);
        const types = new Set(exports.filter(isType).map((symbol) => symbol.name));
        const mark = (item) => (types.has(item.split(" ").at(-1)) && !item.startsWith("type ") ? `type ${item}` : item);
        const chunk = chunks[`${name}.d.ts`];
        chunk.code = chunk.code.replace(/(?<=^export \{ ).*(?= \})/gm, (list) => list.split(", ").map(mark).join(", "));
      }
    },
  };
}
