import { isBuiltin } from "node:module";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { shaders } from "../../glsl/plugin.mjs";
import { fileUrls } from "./file-urls.mjs";
import { retryImports } from "./retry-imports.mjs";
import { typescript } from "./typescript.mjs";

/** The plugins that serve the sources' special imports, in rollup and in vitest alike. */
export function specialImports(options) {
  return [fileUrls(options), shaders()];
}

/** All that rollup needs to read the sources and the packages that they import. */
export function sources() {
  return [
    ...specialImports(),
    typescript(),
    retryImports(),
    withoutNodeModules(),
    withoutNagaDefaultUrl(),
    nodeResolve({ browser: true, extensions: [".ts", ".mjs", ".js"] }),
    commonjs({ include: /node_modules/ }),
  ];
}

/** Emscripten's output names Node's modules in branches that no browser takes, and bundlers stumble over them. */
function withoutNodeModules() {
  const emptyId = "\0empty";
  return {
    name: "without-node-modules",
    resolveId(id, importer) {
      if (!isBuiltin(id)) return id === emptyId ? id : null;
      if (importer.includes("node_modules")) return emptyId;
      return this.error(`${importer} imports "${id}", which browsers lack: use process.getBuiltinModule at run time`);
    },
    // In Node it asks for its own folder too, which an ES module lacks. It is handed its wasm, so any will do.
    transform: (code, id) => (id.includes("node_modules") ? overwrite(code, /\b__dirname\b/g, '"."') : null),
    load: (id) => (id === emptyId ? "export default {};" : null),
  };
}

/** We tell naga where its wasm is. An application's bundler would fail on the place that naga itself assumes. */
function withoutNagaDefaultUrl() {
  return {
    name: "without-naga-default-url",
    transform: (code, id) =>
      id.includes("naga-wasm") ? overwrite(code, "new URL('naga_bg.wasm', import.meta.url)", "undefined") : null,
  };
}

/** Pads the replacement to the length of what it replaces, so that no source map needs changing. */
function overwrite(code, pattern, replacement) {
  return { code: code.replaceAll(pattern, (match) => replacement.padEnd(match.length)), map: null };
}
