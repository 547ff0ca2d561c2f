import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { buildLibraries, DEFAULTS, readSource } from "./library.mjs";

/** Writes a library as a module that holds each declaration once, since shaders include the same files. */
function writeModule(library) {
  const declarations = new Map();
  const indexOf = (text) => declarations.get(text) ?? declarations.set(text, declarations.size).get(text);
  const object = (record, write) =>
    `{ ${Object.entries(record).map(([key, value]) => `${JSON.stringify(key)}: ${write(value)}`)} }`;
  const writeCode = (code) =>
    typeof code === "string" ? `join([${code.split("\n\n").map(indexOf)}])` : object(code, writeCode);
  const shaders = object(library, ({ label, code }) => `{ label: "${label}", code: ${writeCode(code)} }`);
  return `const declarations = ${JSON.stringify([...declarations.keys()], null, 2)};
const join = (indices) => indices.map((index) => declarations[index]).join("\\n\\n");
export default ${shaders};`;
}

/** A Rollup and Vite plugin that serves the modules that modules.d.ts declares. */
export function shaders(options = {}) {
  const { directory, constants } = { ...DEFAULTS, ...options };
  return {
    name: "shaders",
    resolveId: (id) => (id.startsWith("shaders:") ? `\0${id.replace(":", "-")}` : null),
    async load(id) {
      const [, kind, name] = /^\0shaders-(wgsl|glsl|layouts|source)(?:\/(.+))?$/.exec(id) ?? [];
      if (!kind) return null;
      const sources = readdirSync(directory, { recursive: true }).filter((file) => file.endsWith(".wgsl"));
      for (const file of sources) this.addWatchFile(join(directory, file));
      if (existsSync(constants)) this.addWatchFile(constants);
      if (kind === "source") return `export default ${JSON.stringify(await readSource(`${name}.wgsl`, options))};`;
      const built = (await buildLibraries(options))[kind];
      return kind === "layouts" ? `export default ${JSON.stringify(built, null, 2)};` : writeModule(built);
    },
  };
}
