import { dirname, join, relative, resolve, sep } from "node:path";

const core = join(import.meta.dirname, "../core");

/** The folder of core/ that a path lies in: "index" for the entry, and ".." for what is outside. */
const folderOf = (path) => relative(core, path).split(sep)[0].replace(/\.ts$/, "");

/**
 * An ESLint rule: at run time, a folder of core/ imports only from itself and from lower layers. Its option lists the
 * layers from the bottom up, each as a list of folders. Folders written as "a+b" count as one.
 */
export const layers = {
  meta: {
    schema: [{ type: "array", items: { type: "array", items: { type: "string" } } }],
    messages: {
      unlisted: "core/{{from}} is in no layer: add it to LAYERS in eslint.config.mjs.",
      upward:
        "core/{{to}} is not below core/{{from}} in LAYERS of eslint.config.mjs: use `import type`, or move the code down.",
    },
  },

  create(context) {
    const unitOf = (folder) => context.options[0].flat().find((unit) => unit.split("+").includes(folder));
    const levelOf = (folder) => context.options[0].findIndex((layer) => layer.includes(unitOf(folder)));
    const from = folderOf(context.filename);
    if (levelOf(from) < 0)
      return { Program: (node) => context.report({ node, messageId: "unlisted", data: { from } }) };

    function checkImport({ source, importKind, exportKind }) {
      if (importKind === "type" || exportKind === "type" || !source?.value?.startsWith(".")) return;
      const to = folderOf(resolve(dirname(context.filename), source.value)) || "index";
      if (unitOf(to) === unitOf(from) || to === ".." || levelOf(to) < levelOf(from)) return;
      context.report({ node: source, messageId: "upward", data: { from, to } });
    }
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": checkImport };
  },
};
