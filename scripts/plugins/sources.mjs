import { isBuiltin } from "node:module";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { shaders } from "../../glsl/plugin.mjs";
import { shrink } from "../shrink/plugin.mjs";
import { adapterCopies } from "./adapter-copies.mjs";
import { fileUrls } from "./file-urls.mjs";
import { typescript } from "./typescript.mjs";

/** The plugins that serve the sources' special imports, in rollup and in vitest alike. */
export function specialImports(options) {
  return [fileUrls(options), shaders()];
}

/** All that rollup needs to read the sources and the packages that they import. */
export function sources(options) {
  return [
    ...specialImports(options),
    adapterCopies(),
    withoutNodeModules(),
    withoutNagaDefaultUrl(),
    nodeResolve({ browser: true, extensions: [".ts", ".mjs", ".js"] }),
    commonjs({ include: /node_modules/, sourceMap: false }),
    typescript(),
    ...(options?.minify ? shrink() : []),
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
    transform: (code, id) => (id.includes("node_modules") ? code.replace(/\b__dirname\b/g, '"."') : null),
    load: (id) => (id === emptyId ? "export default {};" : null),
  };
}

/** We tell naga where its wasm is. An application's bundler would fail on the place that naga itself assumes. */
function withoutNagaDefaultUrl() {
  return {
    name: "without-naga-default-url",
    transform: (code, id) =>
      id.includes("naga-wasm") ? code.replace("new URL('naga_bg.wasm', import.meta.url)", "undefined") : null,
  };
}
