import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import importX, { createNodeResolver } from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";
import { layers } from "./scripts/eslint-layers.mjs";

/** The layers of core/ that know no API class, not even as a type. */
const ENGINE_LAYERS = [["math"], ["store"], ["section", "detail"], ["render", "raycast"]];

/**
 * The folders of core/, from the bottom up. At run time a folder imports only from the layers before its own, while
 * `import type` may point either way. A new folder goes after the last one that it needs.
 */
const LAYERS = [
  ...ENGINE_LAYERS,
  ["component"],
  ["geometry", "materials", "curves"],
  ["lights", "query"],
  ["objects"],
  ["camera", "canvas", "picking", "saving", "terrain"],
  ["animation"],
  ["controls"],
  ["scene"],
  ["loaders+tiles", "physics"],
  ["convert"],
  ["tools", "compare", "bcf"],
  ["element", "drawing"],
  ["signature-types"],
  ["index"],
  ["compat"],
];

/** Forbids imports, static or dynamic, whose path matches. */
function noImport(pattern, message) {
  const nodes = "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration";
  // A selector's regular expression cannot hold a slash.
  return { selector: `:matches(${nodes})[source.value=/${pattern.replaceAll("/", "\\u002F")}/]`, message };
}

const noGpuCalls = [
  "Identifier[name=/^(GPU[A-Z]|WebGL(?!2RenderingContext$))/]",
  "MemberExpression[object.name=/^(gl|WebGL2RenderingContext)$/]",
  "MemberExpression[object.property.name='gl']",
  "MemberExpression[object.name='navigator'][property.name='gpu']",
  "CallExpression[callee.property.name='getContext'][arguments.0.value=/^webg/]",
].map((selector) => ({ selector, message: "Only backends/ names WebGL and WebGPU calls." }));

const noBareImport = {
  selector: "ImportDeclaration[specifiers.length=0]",
  message: "Bundlers drop a module whose exports are unused: import something from it.",
};
const noCompat = noImport("(^|/)compat(/|$)", "Nothing imports core/compat.");
const apiFolders = LAYERS.slice(ENGINE_LAYERS.length).flat().join("|").replace("+", "|");
/** For a file that lies `depth` folders below core/. */
const noApiClass = (depth) =>
  noImport(
    `^(\\.\\./){${depth}}(${apiFolders})(/|$)`,
    "Data flows from API objects to the store and on to the passes, never back.",
  );

const restrict = (files, ...rules) => ({ files, rules: { "no-restricted-syntax": ["error", ...rules] } });

export default defineConfig(
  { ignores: ["**/dist", "**/.cache"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      eqeqeq: ["error", "always", { null: "ignore" }],
    },
  },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["{test,bench,samples}/**/*.{js,mjs}"], languageOptions: { globals: globals.browser } },

  {
    files: ["{core,backends,viewer,doctor}/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"] })],
    },
    rules: {
      // What is fetched by `import()` runs after its importer has, and so may import that in turn.
      "import-x/no-cycle": ["error", { ignoreExternal: true, allowUnsafeDynamicCyclicDependency: true }],
      // `import { type A }` leaves an import behind at run time, which the rule above would overlook.
      "@typescript-eslint/no-import-type-side-effects": "error",
    },
  },
  {
    files: ["core/**/*.ts"],
    ignores: ["**/*.d.ts"],
    plugins: { cutaway: { rules: { layers } } },
    rules: { "cutaway/layers": ["error", LAYERS] },
  },

  restrict(["core/**"], ...noGpuCalls, noBareImport, noCompat),
  restrict(["core/compat/**"], ...noGpuCalls, noBareImport),
  [1, 2, 3].map((depth) =>
    restrict(
      [`core/{${ENGINE_LAYERS.flat()}}${"/*".repeat(depth)}.ts`],
      ...noGpuCalls,
      noBareImport,
      noCompat,
      noApiClass(depth),
    ),
  ),
  restrict(["backends/**"], noBareImport, noImport("(^|/)core/|^cutaway", "backends/ imports nothing from core/.")),
  restrict(["doctor/**"], ...noGpuCalls, noImport("/core/", 'The doctor draws through "cutaway" alone.')),
  restrict(
    ["viewer/**"],
    ...noGpuCalls,
    noImport(
      "^(?!cutaway(/convert)?$|(worker:)?\\.)|\\.\\./(core|backends|glsl|wgsl)(/|$)",
      'The viewer imports only "cutaway" and its converter.',
    ),
  ),
);
