import { existsSync, statSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { builtinModules } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { dist, root } from "../paths.mjs";

/**
 * Serves `import url from "asset:<package>/<file>"` and `import url from "worker:./x.worker.ts"`.
 *
 * In a build the file goes into `assets/`, and its URL is written as `new URL("./x", import.meta.url)`, which static
 * servers, Vite and webpack all understand. With `inPlace`, for tests in Node, it is a `file:` URL.
 */
export function fileUrls({ inPlace = false } = {}) {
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
      const { source, map, inputs } = isWorker
        ? await bundleWorker(path, name)
        : { source: await readFile(path), inputs: [path] };
      if (inPlace)
        return `export default ${JSON.stringify(pathToFileURL(isWorker ? await keep(name, source) : path))};`;
      const reference = this.emitFile({ type: "asset", fileName: `assets/${name}`, source });
      if (map) this.emitFile({ type: "asset", fileName: `assets/${name}.map`, source: map });
      for (const input of inputs) this.addWatchFile(input);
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

/** Ends each package's file with an empty source map: web-ifc alone would add 11 MB to its worker's. */
const unmappedPackages = {
  name: "unmapped-packages",
  setup(worker) {
    const empty = `data:application/json;base64,${btoa('{"version":3,"sources":["package"],"sourcesContent":[""],"mappings":"AAAA"}')}`;
    worker.onLoad({ filter: /node_modules.*\.[mc]?js$/ }, async ({ path }) => ({
      contents: `${await readFile(path, "utf8")}\n//# sourceMappingURL=${empty}`,
    }));
  },
};

/** Bundles a worker, unless none of the files that went into its last bundle has changed. */
async function bundleWorker(path, name) {
  const record = join(root, ".cache/workers", `${name}.json`);
  const stampOf = (inputs) =>
    [import.meta.filename, ...inputs].map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs).join();
  const last = existsSync(record) && JSON.parse(await readFile(record, "utf8"));
  if (last?.path === path && last.stamp === stampOf(last.inputs)) return last;
  const bundle = await runEsbuild(path, name);
  await keep(basename(record), JSON.stringify({ ...bundle, path, stamp: stampOf(bundle.inputs) }));
  return bundle;
}

/** Bundlers minify the workers that they copy, and webpack's minifier breaks this script. It leaves a string alone. */
const occtAsText = {
  name: "occt-as-text",
  setup: (builder) =>
    builder.onLoad({ filter: /occt-import-js\.js$/ }, async ({ path }) => ({
      contents: await readFile(path),
      loader: "text",
    })),
};

async function runEsbuild(path, name) {
  const { outputFiles, metafile } = await build({
    entryPoints: [path],
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    target: "es2022",
    external: ["node:*", ...builtinModules],
    plugins: [selfContained, occtAsText, unmappedPackages],
    outfile: join(dist, "assets", name),
    minify: true,
    sourcemap: true,
    metafile: true,
    write: false,
  });
  const [map, source] = outputFiles.map(({ text }) => text);
  return { source, map, inputs: Object.keys(metafile.inputs).map((input) => resolve(root, input)) };
}

async function keep(name, source) {
  const path = join(root, ".cache/workers", name);
  await mkdir(dirname(path), { recursive: true });
  // By way of a rename, since a test may be reading the last copy.
  await writeFile(`${path}.${process.pid}`, source);
  await rename(`${path}.${process.pid}`, path);
  return path;
}
