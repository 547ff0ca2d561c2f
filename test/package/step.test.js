import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as vite from "vite";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { root } from "../../scripts/paths.mjs";
import { openPage, serve, serveFolder, urlOf } from "../harness/index.js";
import { iges, igesBox, jig } from "../loaders/step/fixtures.js";
import { withPackage } from "./installed.js";

const app = withPackage();
const WASM = "occt-import-js.wasm";

/** Gives each model's width in millimetres. */
const measure = `
  import { Scene, loadModel } from "cutaway";
  globalThis.measure = async () => {
    const widths = [];
    for (const text of ${JSON.stringify([jig(), iges(igesBox([40, 1, 1]))])}) {
      const { aabb } = await loadModel(new Scene(), new Blob([text]));
      widths.push(Math.round((aabb[3] - aabb[0]) * 1000));
    }
    return String(widths);
  };`;
const html = (script) => `<!doctype html><link rel="icon" href="data:,">${script}`;

beforeAll(() => {
  app.write({ "src/index.js": measure, "index.html": html('<script type="module" src="./src/index.js"></script>') });
  serveFolder("/step-app/", app.folder);
});

test("the decoder is a file of its own, as its authors published it, and comes with its licence", () => {
  const read = (name) => readFileSync(app.path(`node_modules/cutaway/dist/${name}`));
  expect(read(`assets/${WASM}`).equals(readFileSync(join(root, "node_modules/occt-import-js/dist", WASM)))).toBe(true);
  const notices = String(read("THIRD-PARTY-NOTICES.txt"));
  for (const words of ["occt-import-js 0.", "GNU LESSER GENERAL PUBLIC LICENSE", "Open CASCADE exception"]) {
    expect(notices.includes(words), words).toBe(true);
  }
  // Bundlers copy the worker, and not the notices.
  expect(String(read("assets/step.worker.js")).includes("GNU Lesser General Public License")).toBe(true);
});

test("STEP and IGES open in Node, which then exits", async () => {
  app.write({ "node.js": 'import "./src/index.js"; console.log(await measure());' });
  expect(await app.run("node", "node.js")).toBe("100,40\n");
});

const viteConfig = { root: app.folder, base: "./", configFile: false, logLevel: "error" };

const pages = {
  async "Vite's build"() {
    await vite.build(viteConfig);
    return "/step-app/dist/";
  },
  async "Vite's development server"() {
    const optimizeDeps = { entries: "index.html" };
    const server = await vite.createServer({ ...viteConfig, optimizeDeps, server: { host: "127.0.0.1" } });
    onTestFinished(() => server.close());
    return (await server.listen()).resolvedUrls.local[0];
  },
  async webpack() {
    const config = {
      context: app.folder,
      mode: "production",
      output: { path: app.path("webpack") },
      performance: false,
    };
    const stats = await new Promise((resolve, reject) =>
      webpack(config, (error, done) => (error ? reject(error) : resolve(done))),
    );
    expect(stats.toString("errors-warnings")).toMatch(/compiled successfully$|^$/);
    return serve("/step-webpack.html", html('<script src="/step-app/webpack/main.js"></script>'));
  },
};

test.each(Object.keys(pages))("STEP and IGES open in a page from %s, with no configuration", async (kind) => {
  const page = await openPage(await urlOf(await pages[kind]()));
  await page.waitForFunction("window.measure");
  expect(await page.evaluate("measure()")).toBe("100,40");
});
