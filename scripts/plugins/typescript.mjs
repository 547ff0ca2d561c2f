import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transform } from "esbuild";
import { root } from "../paths.mjs";

const tsconfigRaw = readFileSync(join(root, "tsconfig.json"), "utf8");

// esbuild would repeat its decorator runtime in every module.
const decoratorRuntime = /^var __defProp = [^]*?^var __decorateClass = [^]*?^};\n/m;
const runtimeId = "\0decorate";

/** Strips types without checking them: `npm run typecheck` does that. */
export function typescript() {
  return {
    name: "typescript",
    resolveId: (id) => (id === runtimeId ? id : null),
    async load(id) {
      if (id !== runtimeId) return null;
      return `${(await transpile("@a class A {}", id)).match(decoratorRuntime)[0]}export { __decorateClass };`;
    },
    async transform(source, id) {
      if (!id.endsWith(".ts")) return null;
      const code = await transpile(source, id);
      return code.replace(decoratorRuntime, `import { __decorateClass } from ${JSON.stringify(runtimeId)};\n`);
    },
  };
}

async function transpile(source, sourcefile) {
  return (await transform(source, { loader: "ts", target: "es2022", sourcefile, tsconfigRaw })).code;
}

export function minify() {
  return {
    name: "minify",
    renderChunk: async (code) => (await transform(code, { minify: true, target: "es2022" })).code,
  };
}
