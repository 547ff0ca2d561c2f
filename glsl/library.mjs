import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import * as naga from "naga-wasm";
import { condense } from "./condense.mjs";
import { expandIncludes, locate } from "./includes.mjs";
import { shortener } from "./shorten.mjs";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const DEFAULTS = {
  directory: inProject("wgsl"),
  constants: inProject("core/store/layout.ts"),
  sets: inProject("glsl/sets.json"),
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

function cached(directory, inputs, compute) {
  const path = join(directory, `${createHash("sha256").update(inputs.join("\0")).digest("hex").slice(0, 32)}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const result = compute();
  mkdirSync(directory, { recursive: true });
  // A build that runs beside this one must never see half a file.
  writeFileSync(`${path}.${process.pid}`, JSON.stringify(result));
  renameSync(`${path}.${process.pid}`, path);
  return result;
}

/** Turns the .wgsl files of a directory into `{ wgsl, glsl }`, each of which holds Shaders by file name. */
export async function buildLibraries(options = {}) {
  const { directory, constants, cache } = { ...DEFAULTS, ...options };
  const translator = await importTypeScript(inProject("glsl/translate.ts"));
  const { minifyWgsl, needsWebGpu, translate, validateWgsl } = translator.exports;
  const shaders = [];
  let declared;

  for (const file of readdirSync(directory).sort()) {
    if (!file.endsWith(".wgsl")) continue;
    const path = join(directory, file);
    const { text, origins } = await expandIncludes(path, () => (declared ??= declareConstants(constants)));
    const codes = cached(cache, [naga.nagaVersion, translator.source, text], () => {
      try {
        const glsl = needsWebGpu(text) ? validateWgsl(naga, text) : translate(naga, text);
        return { wgsl: minifyWgsl(text), glsl };
      } catch (cause) {
        throw new Error(`Shader ${relative(".", path)}: ${locate(cause.message, origins)}`, { cause });
      }
    });
    shaders.push({ label: basename(file, ".wgsl"), ...codes });
  }
  return shortenAll(shaders);
}

function shortenAll(shaders) {
  const libraries = { wgsl: {}, glsl: {} };
  const [allWgsl, allGlsl] = [
    shaders.map(({ wgsl }) => wgsl),
    shaders.flatMap(({ glsl }) => Object.values(glsl ?? {})),
  ];
  const [shortenWgsl, shortenGlsl] = [shortener("wgsl", allWgsl), shortener("glsl", allGlsl)];
  for (const { label, wgsl, glsl } of shaders) {
    const overrides = new Set(wgsl.match(/(?<=^override )\w+/gm));
    libraries.wgsl[label] = { label, code: shortenWgsl(wgsl, overrides) };
    if (!glsl) continue;
    const stages = Object.entries(glsl).map(([entry, code]) => [entry, shortenGlsl(condense(code), overrides)]);
    libraries.glsl[label] = { label, code: Object.fromEntries(stages) };
  }
  return libraries;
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
