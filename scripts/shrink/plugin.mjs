import { transform } from "esbuild";

/** Made once for all of a build's bundles, and only by a build that asks: it takes as long as a type check. */
let rewriting;
const rewritten = () => (rewriting ??= import("./rewrite.mjs").then(({ rewriteSources }) => rewriteSources()));

/**
 * Rollup and Vite plugins for what an application's minifier may not do: they shorten the property names that only the
 * engine knows, and write its numeric constants in place. They go after the plugin that strips types.
 */
export function shrink() {
  return [
    {
      name: "rewritten-sources",
      enforce: "pre",
      load: async (id) => (await rewritten()).texts.get(id),
    },
    {
      name: "short-names",
      async transform(code, id) {
        const { texts, shortNames } = await rewritten();
        if (!texts.has(id)) return null;
        const tagged = code.match(/\w+\$\d+\b/g) ?? [];
        const mangleCache = Object.fromEntries(tagged.map((name) => [name, shortNames[name] ?? false]));
        const uniform = declareUniformly(code, this.parse(code));
        return (await transform(uniform, { mangleProps: /\$\d+$/, mangleCache })).code;
      },
    },
  ];
}

/**
 * What is written alike compresses better. So every local is a `let`, and every class is an expression, as the
 * decorated ones are: minifiers name the locals of the two forms differently.
 */
function declareUniformly(code, program) {
  const edits = [];
  function visit(node, isTop) {
    const { type, start, end, id } = node;
    if (type === "VariableDeclaration" && node.kind === "const" && !isTop) edits.push([start, start + 5, "let"]);
    if (type === "ClassDeclaration" && isTop) edits.push([start, id.end, `const ${id.name} = class`], [end, end, ";"]);
    const holdsTop = type === "Program" || type === "ExportNamedDeclaration";
    for (const child of Object.values(node).flat()) if (child?.type) visit(child, holdsTop);
  }
  visit(program);
  edits.sort((a, b) => b[0] - a[0]);
  return edits.reduce((text, [start, end, replacement]) => text.slice(0, start) + replacement + text.slice(end), code);
}
