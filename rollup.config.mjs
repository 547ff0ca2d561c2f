import { join } from "node:path";
import { dist, entries, root, specifierOf } from "./scripts/paths.mjs";
import { classicScript } from "./scripts/plugins/classic-script.mjs";
import { sources } from "./scripts/plugins/sources.mjs";
import { staticFiles } from "./scripts/plugins/static-files.mjs";
import { minify } from "./scripts/plugins/typescript.mjs";

/** A quick build, for tests and `npm start`, is neither shaken nor minified, and has only what a browser loads. */
export default function configure({ quick = false } = {}) {
  const shared = { generatedCode: "es2015", plugins: [wholeLibrary(true), !quick && minify()] };

  const library = {
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, join(root, source)])),
    plugins: sources({ minify: !quick }),
    output: [
      { ...shared, dir: dist, chunkFileNames: "chunks/[name]-[hash].js", manualChunks },
      // For bundlers. A decorated class is a side effect to them, so they can drop it only along with its file.
      !quick && {
        dir: dist,
        generatedCode: "es2015",
        preserveModules: true,
        entryFileNames: moduleFileName,
        plugins: [wholeLibrary(false), readerWithItsClass()],
      },
    ].filter(Boolean),
  };

  const classic = {
    plugins: [classicScript("xeogl", join(root, "core/compat/xeogl.ts")), ...sources({ minify: !quick })],
    output: [{ ...shared, dir: dist }],
  };

  const paths = Object.fromEntries(Object.keys(entries).map((name) => [specifierOf(name), `../${name}.js`]));
  const viewer = {
    input: join(root, "viewer/main.ts"),
    external: Object.keys(paths),
    plugins: [...sources(), staticFiles(join(root, "viewer"))],
    output: [{ ...shared, dir: join(dist, "viewer"), paths }],
  };

  return [library, classic, viewer].map((config) => ({ ...config, onwarn, treeshake: !quick }));
}

/** Tells the sources whether they are being bundled whole, or left for an application's bundler to pick from. */
function wholeLibrary(isWhole) {
  return { name: "whole-library", resolveImportMeta: (name) => (name === "isWholeLibrary" ? `${isWhole}` : null) };
}

/**
 * An application that bundles GLTFModel is going to load glTF. There the reader comes with the class, which spares a
 * request and compresses better; the whole library still fetches it on need.
 */
function readerWithItsClass() {
  return {
    name: "reader-with-its-class",
    renderChunk(code, { fileName }) {
      if (!fileName.endsWith("/gltf-model.js")) return null;
      const eager = code.replace("(await import('./read-gltf.js')).readGltf", "readGltf");
      if (eager === code) this.error(`${fileName} no longer imports its reader as rollup.config.mjs expects`);
      return `import { readGltf } from './read-gltf.js';\n${eager}`;
    },
  };
}

/** Puts all that `cutaway.js` imports statically into one file, which the other entries and the lazy chunks share. */
function manualChunks(id) {
  return id === join(root, entries.cutaway) ? "core" : null;
}

/** npm leaves folders called node_modules out of a package. */
function moduleFileName({ facadeModuleId: id }) {
  const path = id
    .replace("\0", "")
    .replaceAll("\\", "/")
    .replace(/^.*\/node_modules[^/]*\//, "vendor/")
    .replace(/^(asset|worker):/, "")
    .replace(root.replaceAll("\\", "/"), "");
  return `modules/${path.replace(/\.(ts|[mc]?js)$/, "").replace(/[^\w./-]/g, "-")}.js`;
}

function onwarn(warning, warn) {
  if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
  // Classes that name each other, as Scene and Mesh do, form cycles by design.
  if (warning.code !== "CIRCULAR_DEPENDENCY" && !warning.id?.includes("node_modules")) warn(warning);
}
