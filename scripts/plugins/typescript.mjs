import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transform } from "esbuild";
import { root } from "../paths.mjs";

const tsconfigRaw = readFileSync(join(root, "tsconfig.json"), "utf8");

const runtimeId = "\0decorate";
const runtime = `export function decorate({ prototype }, members) {
  for (const name in members) members[name](prototype, name);
}`;

/** Strips types without checking them: `npm run typecheck` does that. */
export function typescript() {
  return {
    name: "typescript",
    resolveId: (id) => (id === runtimeId ? id : null),
    load: (id) => (id === runtimeId ? runtime : null),
    async transform(source, id) {
      if (!id.endsWith(".ts")) return null;
      const { code } = await transform(source, { loader: "ts", target: "es2022", sourcefile: id, tsconfigRaw });
      return callDecorators(code);
    },
  };
}

const ESBUILD_RUNTIME = /^var __defProp = [^]*?^var __decorateClass = [^]*?^};\n/m;
const ON_MEMBER = /^__decorateClass\(\[\n((?: .*\n)+)\], (\w+)\.prototype, "(\w+)", 2\);\n/gm;
const ON_MEMBERS = new RegExp(`(?:${ON_MEMBER.source})+`, "gm");
const ON_CLASS = /^(\w+) = __decorateClass\(\[\n(.*)\n\], \1\);/gm;

/** Our decorators stand alone and return nothing, so plain calls do in less text all that esbuild's runtime would. */
function callDecorators(code) {
  return code
    .replace(ESBUILD_RUNTIME, `import { decorate } from ${JSON.stringify(runtimeId)};\n`)
    .replace(ON_MEMBERS, (run, _, target) => {
      const members = [...run.matchAll(ON_MEMBER)].map(([, decorator, , name]) => `  ${name}: ${decorator.trim()},\n`);
      return `decorate(${target}, {\n${members.join("")}});\n`;
    })
    .replace(/^(export )?let (?=\w+ = class )/gm, "$1const ")
    .replace(ON_CLASS, (_, target, decorator) => `${decorator.trim()}(${target});`);
}

export function minify() {
  return {
    name: "minify",
    renderChunk: async (code) => (await transform(code, { minify: true, target: "es2022" })).code,
  };
}
