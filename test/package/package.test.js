import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, test } from "vitest";
import { entries, specifierOf } from "../../scripts/paths.mjs";
import { cutaway } from "../bin/command.js";
import { openPage } from "../harness/index.js";
import { withPackage } from "./installed.js";
import { models } from "./models.js";

const specifiers = Object.keys(entries).map(specifierOf);
const app = withPackage();
const installed = app.path("node_modules/cutaway");
const filesOf = (folder) => readdirSync(folder, { recursive: true }).sort();

describe("the packed package", () => {
  test("satisfies publint", async () => {
    const { messages, pkg } = await publint({ pkgDir: installed, pack: false, level: "warning" });
    expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
  });

  test("brings no other package, and the notices of those that it holds", () => {
    expect(readdirSync(app.path("node_modules")).filter((name) => name[0] !== ".")).toEqual(["cutaway"]);
    const notices = readFileSync(join(installed, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
    for (const name of ["draco3dgltf", "web-ifc", "meshoptimizer"])
      expect(notices).toMatch(RegExp(`^${name} \\d`, "m"));
    expect(notices).toContain("Mozilla Public License");
  });

  test("loads models in Node, with every entry imported", async () => {
    app.write({
      "load.js": `
        import { readFileSync } from "node:fs";
        import { Scene, loadModel } from "cutaway";
        ${specifiers.map((specifier) => `import "${specifier}";`).join("")}
        for (const name of process.argv.slice(2)) {
          const { aabb } = await loadModel(new Scene(), readFileSync("public/" + name));
          console.log(Math.round(aabb[3] - aabb[0]));
        }`,
    });
    expect(await app.run("node", "load.js", ...Object.keys(models))).toBe("4\n4\n4\n");
  });

  test("has comments in its modules, and a source map for each script", () => {
    const files = filesOf(join(installed, "dist"));
    expect(files.filter((name) => name.endsWith(".js") && !files.includes(`${name}.map`))).toEqual([]);
    const control = readFileSync(join(installed, "dist/modules/core/controls/camera-control.js"), "utf8");
    expect(control).toContain("Lets the user orbit");
  });

  test("lets a bundler keep any one export alone", async () => {
    // Without the index, modules run in another order, which an import cycle may not survive.
    const index = readFileSync(join(installed, "dist/modules/core/index.js"), "utf8");
    const files = [...index.matchAll(/^(?:export|import) .* from '(.*)';$/gm)].map(([, file]) => file);
    expect(files.length).toBeGreaterThan(20);
    const entryPoints = files.map((file) => join(installed, "dist/modules/core", file));
    await esbuild.build({ entryPoints, bundle: true, format: "esm", outdir: app.path("alone") });
    app.write({ "alone.js": "for (const path of process.argv.slice(2)) await import(path);" });
    const bundles = filesOf(app.path("alone")).filter((name) => name.endsWith(".js"));
    await app.run("node", "alone.js", ...bundles.map((name) => `./alone/${name}`));
  });

  test("runs its bin", async () => {
    const { url } = await cutaway(["public/plain.glb", "--no-open"], { cwd: app.folder }, "node_modules/.bin/cutaway");
    const page = await openPage(url.href);
    await page.waitForFunction(
      'import("/cutaway.js").then(({ scenes }) => Object.values(scenes).some(({ meshes }) => Object.keys(meshes).length))',
    );
  });
});

describe("a stack trace names our functions", () => {
  async function traceOf(library, options) {
    app.write({
      "trace.js": `
        import { readFileSync } from "node:fs";
        import { Scene, loadModel } from "${library}";
        await loadModel(new Scene(), readFileSync("public/plain.glb"), { handleNode: () => console.log(new Error().stack) ?? true });`,
    });
    if (!options) return app.run("node", "--enable-source-maps", "trace.js");
    const bundling = { bundle: true, format: "esm", splitting: true, external: ["node:*"], outdir: "traced" };
    await esbuild.build({ absWorkingDir: app.folder, entryPoints: ["trace.js"], ...bundling, ...options });
    return app.run("node", "--enable-source-maps", "traced/trace.js");
  }

  const IN_SOURCES = /build \(.*core.loaders.gltf.nodes\.ts:\d+.*\n.*core.loaders.gltf.read-gltf\.ts:\d+/;

  test("from an application's bundle", async () => {
    expect(await traceOf("cutaway", {})).toMatch(/NodeBuilder\.build .*\n.*\breadGltf /);
  });

  test("from a minified one, by its source map", async () => {
    expect(await traceOf("cutaway", { minify: true, sourcemap: true })).toMatch(IN_SOURCES);
  });

  test("from the ready-made bundle, by ours", async () => {
    expect(await traceOf("cutaway/dist/cutaway.js")).toMatch(IN_SOURCES);
  });
});
