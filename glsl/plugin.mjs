import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { buildLibraries, DEFAULTS, readSource } from "./library.mjs";

/** The shaders that only occlusion culling uses, which a page fetches along with its code. */
const CULLING = /^cull|-tiles$/;

/** Writes a library as a module that holds each distinct line once, since shaders share most of their declarations. */
function writeModule(library) {
  const lines = new Map();
  const indexOf = (line) => lines.get(line) ?? lines.set(line, lines.size).get(line);
  const object = (record, write) =>
    `{${Object.entries(record).map(([key, value]) => `${JSON.stringify(key)}:${write(value)}`)}}`;
  const writeCode = (code) =>
    typeof code === "string" ? `join(${code.split("\n").map(indexOf)})` : object(code, writeCode);
  const shaders = object(library, ({ label, code }) => `{label:${JSON.stringify(label)},code:${writeCode(code)}}`);
  return `const lines = ${JSON.stringify([...lines.keys()].join("\n"))}.split("\\n");
const join = (...indices) => indices.map((index) => lines[index]).join("\\n");
export default ${shaders};`;
}

/** A Rollup and Vite plugin that serves the modules that modules.d.ts declares. */
export function shaders(options = {}) {
  const { directory, constants } = { ...DEFAULTS, ...options };
  return {
    name: "shaders",
    resolveId: (id) => (/^shaders:((wgsl|glsl)(-culling)?|source\/.+)$/.test(id) ? `\0${id.replace(":", "-")}` : null),
    async load(id) {
      const [, language, culling, path] = /^\0shaders-(?:(wgsl|glsl)(-culling)?|source\/(.+))$/.exec(id) ?? [];
      if (!language && !path) return null;
      const sources = readdirSync(directory, { recursive: true }).filter((file) => file.endsWith(".wgsl"));
      for (const file of sources) this.addWatchFile(join(directory, file));
      if (existsSync(constants)) this.addWatchFile(constants);
      if (path) return `export default ${JSON.stringify(await readSource(`${path}.wgsl`, options))};`;
      const library = Object.entries((await buildLibraries(options))[language]);
      return writeModule(Object.fromEntries(library.filter(([name]) => CULLING.test(name) === Boolean(culling))));
    },
  };
}
