import { join } from "node:path";
import { transform, version } from "esbuild";
import { cached } from "../cache.mjs";
import { root } from "../paths.mjs";

const options = { minify: true, treeShaking: true, target: "es2022", sourcemap: true, sourcesContent: false };

/** Minifies each chunk with esbuild, which also drops what the chunk does not use. Properties keep their names. */
export function minify() {
  return {
    name: "minify",
    renderChunk: (source) =>
      cached(join(root, ".cache/minified"), [version, JSON.stringify(options), source], async () => {
        const { code, map } = await transform(source, options);
        return { code, map };
      }),
  };
}
