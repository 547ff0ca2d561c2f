import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { entries, root, specifierOf } from "../../scripts/paths.mjs";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const textOf = (page) => readFileSync(join(root, page), "utf8");

/** A block of JavaScript, or the module script of a whole page. */
const EXAMPLE = /(?:^```js|<script type="module">)\n([^]*?)(?:^```|<\/script>)/gm;

/** What an example may use without making it, besides all that "cutaway" exports. */
const GIVEN = Object.entries({
  "api.Scene": "scene otherScene",
  "api.Mesh": "mesh piston door truck ball",
  "api.Model": "model",
  "api.GLTFModel": "pump",
  "api.IFCModel": "house",
  "api.Landscape": "land",
  "api.MetallicMaterial": "material",
  "api.CustomShader": "shader",
  "api.Hit": "hit",
  "File[]": "files",
  "number[]": "canvasPos",
  number: "x z width heading",
}).flatMap(([type, names]) => names.split(" ").map((name) => [name, type]));

test("the examples in the manual compile against the public API", async () => {
  const exported = Object.keys(await import("cutaway")).filter((name) => name !== "Object" && name !== "Event");
  const files = new Map();
  for (const page of pages) {
    const text = textOf(page);
    for (const { 1: code, index } of text.matchAll(EXAMPLE)) {
      const isOwn = (name) => new RegExp(`(const|let|import) [^=;)]*\\b${name}\\b`).test(code);
      const imports = exported.filter((name) => !isOwn(name));
      const given = GIVEN.filter(([name]) => !isOwn(name));
      const head = `import * as api from "cutaway"; import { ${imports} } from "cutaway"; ${given.map(([name, type]) => `declare const ${name}: ${type};`).join(" ")}`;
      // Padded, so that an error has the line that it has on the page.
      files.set(
        join(root, `${page}.${files.size}.ts`),
        head + "\n".repeat(text.slice(0, index).split("\n").length) + code,
      );
    }
  }
  expect(files.size).toBeGreaterThan(20);

  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const paths = Object.fromEntries(
    Object.entries(entries).map(([name, file]) => [specifierOf(name), [join(root, file)]]),
  );
  // The examples are JavaScript, which names no types and checks for no null.
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root, {
    strict: false,
    incremental: false,
    paths,
  });
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  const program = ts.createProgram(
    [...files.keys(), ...fileNames.filter((name) => name.endsWith(".d.ts"))],
    options,
    host,
  );
  const faults = [...files.keys()].flatMap((name) => {
    const file = program.getSourceFile(name);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  });
  expect(ts.formatDiagnostics(faults, host)).toBe("");
}, 180_000);

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});

test("the recipe for a custom pass is the sample that runs", () => {
  expect(textOf("docs/custom-passes.md")).toContain(textOf("samples/height-fog.js"));
});
