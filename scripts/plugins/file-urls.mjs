import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { builtinModules } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { root } from "../paths.mjs";

/**
 * Serves `import url from "asset:<package>/<file>"` and `import url from "worker:./x.worker.ts"`.
 *
 * In a build the file goes into `assets/`, and its URL is written as `new URL("./x", import.meta.url)`, which static
 * servers, Vite and webpack all understand. With `inPlace`, for tests in Node, it is a `file:` URL.
 */
export function fileUrls({ inPlace = false, minify = false } = {}) {
  return {
    name: "file-urls",
    enforce: "pre",
    resolveId(id, importer) {
      const [, kind, name] = /^(asset|worker):(.+)/.exec(id) ?? [];
      if (!kind) return null;
      // Not by the package's `exports`, which seldom lists its wasm.
      const path = resolve(name.startsWith(".") ? dirname(importer) : join(root, "node_modules"), name);
      if (!existsSync(path)) this.error(`${importer} imports "${id}", but there is no ${path}`);
      return `\0${kind}:${path}.url`;
    },
    async load(id) {
      const [, kind, path] = /^\0(asset|worker):(.+)\.url$/.exec(id) ?? [];
      if (!kind) return null;
      const isWorker = kind === "worker";
      // A script that is an asset is read as text. Under its own name, servers and tools would take it for a module.
      const name = isWorker ? basename(path).replace(/\.ts$/, ".js") : basename(path).replace(/\.js$/, ".js.txt");
      const { source, inputs } = isWorker
        ? await bundleWorker(path, minify)
        : { source: await readFile(path), inputs: [path] };
      if (inPlace)
        return `export default ${JSON.stringify(pathToFileURL(isWorker ? await keep(name, source) : path))};`;
      const reference = this.emitFile({ type: "asset", fileName: `assets/${name}`, source });
      return { code: `export default import.meta.ROLLUP_FILE_URL_${reference};`, meta: { inputs } };
    },
    resolveFileUrl({ chunkId, fileName, relativePath, format }) {
      const meta = format === "system" ? "module.meta" : "import.meta";
      const urlOf = (path) => `new URL(${JSON.stringify(path)}, ${meta}.url).href`;
      const beside = urlOf(relativePath.startsWith(".") ? relativePath : `./${relativePath}`);
      if (!chunkId.startsWith("modules/")) return beside;
      // Vite's development server moves a package's code away from its files, but finds them by the package's name.
      return `/\\/deps\\/[^/]+$/.test(import.meta.url) ? ${urlOf(`cutaway/dist/${fileName}`)} : ${beside}`;
    },
  };
}

/** An application's bundler copies a worker as it is, so the worker must need no other file. */
const selfContained = {
  name: "self-contained",
  setup(worker) {
    worker.onResolve({ filter: /^(asset|worker):/ }, ({ path }) => ({
      errors: [{ text: `A worker cannot import "${path}": import it in the page, and post the URL to the worker` }],
    }));
  },
};

async function bundleWorker(path, minify) {
  const { outputFiles, metafile } = await build({
    entryPoints: [path],
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    target: "es2022",
    external: ["node:*", ...builtinModules],
    plugins: [selfContained],
    minify,
    metafile: true,
    write: false,
  });
  return { source: outputFiles[0].text, inputs: Object.keys(metafile.inputs).map((input) => resolve(root, input)) };
}

async function keep(name, source) {
  const path = join(root, ".cache/workers", name);
  await mkdir(dirname(path), { recursive: true });
  // By way of a rename, since a test may be reading the last copy.
  await writeFile(`${path}.${process.pid}`, source);
  await rename(`${path}.${process.pid}`, path);
  return path;
}
