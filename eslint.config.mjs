import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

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
const apiFolders =
  "component|scene|objects|canvas|picking|saving|terrain|camera|controls|geometry|materials|lights|curves|animation|loaders|tools|element|physics";
/** For a file that lies `depth` folders below core/. */
const noApiClass = (depth) =>
  noImport(
    `^(\\.\\./){${depth}}(index$|(${apiFolders})(/|$))`,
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

  restrict(["core/**"], ...noGpuCalls, noBareImport, noCompat),
  restrict(["core/compat/**"], ...noGpuCalls, noBareImport),
  [1, 2, 3].map((depth) =>
    restrict(
      [`core/{render,store,raycast}${"/*".repeat(depth)}.ts`],
      ...noGpuCalls,
      noBareImport,
      noCompat,
      noApiClass(depth),
    ),
  ),
  restrict(["backends/**"], noBareImport, noImport("(^|/)core/|^cutaway", "backends/ imports nothing from core/.")),
  restrict(
    ["viewer/**"],
    ...noGpuCalls,
    noImport("^(?!cutaway$|\\.)|\\.\\./(core|backends|glsl|wgsl)(/|$)", 'The viewer imports only "cutaway".'),
  ),
);
