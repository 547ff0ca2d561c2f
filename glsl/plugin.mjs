import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildLibraries, DEFAULTS, readSource } from "./library.mjs";

/** Writes a library as a module that holds each distinct line once, since shaders share most of their declarations. */
function writeModule(library) {
  const lines = new Map();
  const indexOf = (line) => lines.get(line) ?? lines.set(line, lines.size).get(line);
  const object = (record, write) =>
    `{${Object.entries(record).map(([key, value]) => `${JSON.stringify(key)}:${write(value)}`)}}`;
  // Mostly a line follows the one before it, so the steps between lines compress better than their indices.
  const stepsOf = (code) =>
    code
      .split("\n")
      .map(indexOf)
      .map((index, i, all) => index - (all[i - 1] ?? 0));
  const writeCode = (code) => (typeof code === "string" ? `join([${stepsOf(code)}])` : object(code, writeCode));
  const shaders = object(library, ({ label, code }) => `{label:${JSON.stringify(label)},code:${writeCode(code)}}`);
  return `const lines = ${JSON.stringify([...lines.keys()].join("\n"))}.split("\\n");
const join = (steps, index = 0) => steps.map((step) => lines[(index += step)]).join("\\n");
export default ${shaders};`;
}

/** Writes the module that says how to fetch each set on each backend. */
function writeFetchers(sets) {
  const fetchers = (set) => `{webgpu:()=>import("shaders:wgsl-${set}"),webgl2:()=>import("shaders:glsl-${set}")}`;
  return `export default {${Object.keys(sets).map((set) => `${JSON.stringify(set)}:${fetchers(set)}`)}};`;
}

/** A Rollup and Vite plugin that serves the modules that modules.d.ts declares. */
export function shaders(options = {}) {
  const { directory, constants, sets: setsFile } = { ...DEFAULTS, ...options };
  return {
    name: "shaders",
    resolveId: (id) => (id.startsWith("shaders:") ? `\0${id.replace(":", "-")}` : null),
    async load(id) {
      const [, kind, name] = /^\0shaders-(wgsl|glsl|sets|source)(?:[-/](.+))?$/.exec(id) ?? [];
      if (!kind) return null;
      const sources = readdirSync(directory, { recursive: true }).filter((file) => file.endsWith(".wgsl"));
      for (const file of sources) this.addWatchFile(join(directory, file));
      for (const file of [constants, setsFile].filter(existsSync)) this.addWatchFile(file);
      if (kind === "source") return `export default ${JSON.stringify(await readSource(`${name}.wgsl`, options))};`;

      const sets = existsSync(setsFile) ? JSON.parse(readFileSync(setsFile, "utf8")) : {};
      const missing = Object.values(sets)
        .flat()
        .find((shader) => !sources.includes(`${shader}.wgsl`));
      if (missing) this.error(`${setsFile} names "${missing}", but there is no ${missing}.wgsl in ${directory}`);
      if (kind === "sets") return writeFetchers(sets);
      const setOf = (shader) => Object.keys(sets).find((set) => sets[set].includes(shader));
      const library = Object.entries((await buildLibraries(options))[kind]);
      return writeModule(Object.fromEntries(library.filter(([shader]) => setOf(shader) === name)));
    },
  };
}
