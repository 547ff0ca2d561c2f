import { readdirSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import * as naga from "naga-wasm";
import { cached } from "../scripts/cache.mjs";
import { expandIncludes, locate } from "./includes.mjs";
import { mergeLayouts, reflectLayouts } from "./layouts.mjs";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const DEFAULTS = {
  directory: inProject("wgsl"),
  constants: inProject("core/store/layout.ts"),
  cache: inProject(".cache/shaders"),
};

/** Node 20 cannot import TypeScript by itself. */
async function importTypeScript(path) {
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, format: "esm", write: false });
  const source = outputFiles[0].text;
  return { source, exports: await import(`data:text/javascript,${encodeURIComponent(source)}`) };
}

/** Whole numbers are u32 unless they are negative; the others are floats. */
async function declareConstants(path) {
  const literal = (value) =>
    value === value >>> 0 ? `${value}u` : value === (value | 0) ? value : value.toExponential();
  return Object.entries((await importTypeScript(path)).exports)
    .filter(([, value]) => Number.isFinite(value))
    .map(([name, value]) => `const ${name} = ${literal(value)};`)
    .join("\n");
}

/** The .wgsl files of a directory, each with its includes expanded. */
async function readShaders({ directory, constants }) {
  const files = readdirSync(directory).filter((file) => file.endsWith(".wgsl"));
  let declared;
  const read = async (path) => ({
    label: basename(path, ".wgsl"),
    path: relative(".", path),
    ...(await expandIncludes(path, () => (declared ??= declareConstants(constants)))),
  });
  return Promise.all(files.sort().map((file) => read(join(directory, file))));
}

/**
 * Turns the .wgsl files of a directory into `{ wgsl, glsl, layouts }`. The first two hold Shaders by file name, and the
 * last the layouts of their uniforms by struct name.
 */
export async function buildLibraries(options = {}) {
  const { cache, ...places } = { ...DEFAULTS, ...options };
  const translator = await importTypeScript(inProject("glsl/translate.ts"));
  const { needsWebGpu, pruneWgsl, translate, validateWgsl } = translator.exports;
  const tools = [naga.nagaVersion, translator.source, readFileSync(inProject("glsl/layouts.mjs"))];
  const [wgsl, glsl, layouts] = [{}, {}, []];

  for (const { label, path, text, origins } of await readShaders(places)) {
    const built = await cached(cache, [...tools, text], () => {
      try {
        const stages = needsWebGpu(text) ? validateWgsl(naga, text) : translate(naga, text);
        return { wgsl: pruneWgsl(text), glsl: stages, layouts: reflectLayouts(text) };
      } catch (cause) {
        throw new Error(`Shader ${path}: ${locate(cause.message, origins)}`, { cause });
      }
    });
    wgsl[label] = { label, code: built.wgsl };
    if (built.glsl) glsl[label] = { label, code: built.glsl };
    layouts.push([path, built.layouts]);
  }
  return { wgsl, glsl, layouts: mergeLayouts(layouts) };
}

/** One file with its includes and without comments, a declaration a line. Nothing checks it, so it may be a part. */
export async function readSource(name, options = {}) {
  const { directory, constants } = { ...DEFAULTS, ...options };
  const { blankComments, splitDeclarations, squeeze } = (await importTypeScript(inProject("glsl/declarations.ts")))
    .exports;
  const { text } = await expandIncludes(join(directory, name), () => declareConstants(constants));
  return splitDeclarations(blankComments(text))
    .map((declaration) => squeeze(declaration.text))
    .join("\n");
}
