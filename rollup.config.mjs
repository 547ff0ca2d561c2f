import { join } from "node:path";
import { dist, entries, root, specifierOf } from "./scripts/paths.mjs";
import { failOnWarning, printWarning } from "./scripts/warnings.mjs";
import { classicScript } from "./scripts/plugins/classic-script.mjs";
import { minify } from "./scripts/plugins/minify.mjs";
import { sources } from "./scripts/plugins/sources.mjs";
import { staticFiles } from "./scripts/plugins/static-files.mjs";

/** With `bundlesOnly`, for tests and `npm start`, it leaves out the modules that only an application's bundler reads. */
export default function configure({ bundlesOnly = false } = {}) {
  const shared = { generatedCode: "es2015", sourcemap: true, plugins: [minify()] };

  const input = Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, join(root, source)]));

  const library = {
    input,
    plugins: sources(),
    output: [{ ...shared, dir: dist, chunkFileNames: "chunks/[name]-[hash].js", manualChunks }],
  };

  // For bundlers. A decorated class is a side effect to them, so they can drop it only along with its file.
  const modules = {
    input,
    plugins: sources(),
    treeshake: true,
    output: [
      {
        ...shared,
        dir: dist,
        preserveModules: true,
        entryFileNames: moduleFileName,
        plugins: [],
      },
    ],
  };

  const classic = {
    plugins: [classicScript("xeogl", join(root, "core/compat/xeogl.ts")), ...sources()],
    output: [{ ...shared, dir: dist }],
  };

  const paths = Object.fromEntries(Object.keys(entries).map((name) => [specifierOf(name), `../${name}.js`]));
  const pages = ["viewer", "doctor"].map((page) => ({
    input: join(root, page, "main.ts"),
    external: Object.keys(paths),
    plugins: [...sources(), staticFiles(join(root, page))],
    output: [{ ...shared, dir: join(dist, page), paths }],
  }));

  const configs = bundlesOnly ? [library, classic, ...pages] : [library, classic, ...pages, modules];
  // A bundle exports nearly all that it holds, and the minifier drops the rest in a fraction of rollup's time.
  return configs.map((config) => ({ treeshake: false, onwarn: bundlesOnly ? printWarning : failOnWarning, ...config }));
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
