import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { entries, root, specifierOf } from "../../scripts/paths.mjs";
import { cutaway } from "../bin/command.js";
import { backends, openPage, requests, serve, serveFolder, urlOf } from "../harness/index.js";
import { reportApi } from "./api-report.js";
import { Application } from "./application.js";
import { models } from "./models.js";

/** Gzipped bytes of script for a page with Scene, CameraControl and GLTFModel. */
const SIZE_LIMIT = 90_000;

const specifiers = Object.keys(entries).map(specifierOf);
const app = new Application();
const installed = app.path("node_modules/cutaway");
const filesOf = (folder) => readdirSync(folder, { recursive: true }).sort();

beforeAll(async () => {
  await app.run("npm", "pack", root);
  await app.install("--offline", `./${readdirSync(app.folder).find((name) => name.endsWith(".tgz"))}`);
  app.write(Object.fromEntries(Object.entries(models).map(([name, content]) => [`public/${name}`, content])));
  for (const [name, content] of Object.entries(models)) serve(`/${name}`, content);
  serveFolder("/app/", app.folder);
});

afterAll(() => app.remove());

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

  test.each(["nodenext", "preserve"])("type-checks in a strict project whose module is %s", async (module) => {
    const compilerOptions = { module, target: "es2022", strict: true, noEmit: true, types: [] };
    app.write({
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed.ts"] }),
      "typed.ts": `
        import { Mesh, type Model, Scene, loadModel } from "cutaway";
        ${specifiers.map((specifier, i) => `export * as entry${i} from "${specifier}";`).join("")}
        const scene = new Scene({ backend: "webgl2" });
        export const model: Model = await loadModel(scene, "pump.glb");
        // @ts-expect-error
        new Mesh(scene, { visible: "yes" });`,
    });
    expect(await app.run("node", join(root, "node_modules/typescript/bin/tsc"))).toBe("");
  });

  test("has the public API of api.txt; after a deliberate change, run npm run test:package -- -u", async () => {
    const { exports } = JSON.parse(readFileSync(join(installed, "package.json")));
    const typesOf = (specifier) => join(installed, exports[specifier.replace("cutaway", ".")].types);
    const report = reportApi(Object.fromEntries(specifiers.map((specifier) => [specifier, typesOf(specifier)])));
    await expect(report).toMatchFileSnapshot("api.txt");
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

  test("is what a git URL installs too", async () => {
    const other = new Application();
    onTestFinished(() => other.remove());
    await other.install("--prefer-offline", `git+${pathToFileURL(root)}`);
    expect(filesOf(other.path("node_modules/cutaway"))).toEqual(
      expect.arrayContaining(["dist/cutaway.js", "dist/xeogl.js"]),
    );
    expect(await other.run("node_modules/.bin/cutaway", "--help")).toContain("Usage");
    expect(
      await other.run("node", "--input-type=module", "-e", 'console.log(typeof (await import("cutaway")).Scene)'),
    ).toBe("function\n");
  });
});

describe("a page", () => {
  const html = (scripts) => `<!doctype html><link rel="icon" href="data:,"><canvas id="view"></canvas>${scripts}`;

  /** Gives the page a function that shows a model and says whether the middle of the canvas changed. */
  const show = (load) => `
    window.show = async (src, backend) => {
      const scene = new Scene({ canvas: document.querySelector("canvas").cloneNode(), backend });
      const { canvas } = scene.canvas;
      document.body.append(canvas);
      const middle = async () => {
        await scene.whenRendered();
        scene.render(true);
        const context = new OffscreenCanvas(1, 1).getContext("2d");
        context.drawImage(canvas, -canvas.width / 2, -canvas.height / 2);
        return String(context.getImageData(0, 0, 1, 1).data);
      };
      const empty = await middle();
      ${load};
      const shows = (await middle()) !== empty;
      scene.destroy();
      return shows;
    };`;
  const showAny = show("await loadModel(scene, src)");
  const main = (from) => `import { Scene, loadModel } from "${from}";${showAny}`;
  const viteConfig = (name, script) => {
    app.write({
      [`${name}/index.html`]: html('<script type="module" src="./main.js"></script>'),
      [`${name}/main.js`]: script,
    });
    return { root: app.path(name), publicDir: app.path("public"), base: "./", configFile: false, logLevel: "error" };
  };

  const pages = {
    "a module script"() {
      return serve(
        "/module.html",
        html(`<script type="module">${main("/app/node_modules/cutaway/dist/cutaway.js")}</script>`),
      );
    },
    "a classic script"() {
      const script = `<script>const { Scene, loadModel } = xeogl;${showAny}</script>`;
      return serve("/classic.html", html(`<script src="/app/node_modules/cutaway/dist/xeogl.js"></script>${script}`));
    },
    async "Vite's build"() {
      await vite.build(viteConfig("vite", main("cutaway")));
      return "/app/vite/dist/";
    },
    async "Vite's development server"() {
      const config = viteConfig(".", main("cutaway"));
      const server = await vite.createServer({
        ...config,
        optimizeDeps: { entries: "index.html" },
        server: { host: "127.0.0.1" },
      });
      onTestFinished(() => server.close());
      return (await server.listen()).resolvedUrls.local[0];
    },
    async webpack() {
      app.write({ "src/index.js": main("cutaway") });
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
      return serve("/webpack.html", html('<script src="/app/webpack/main.js"></script>'));
    },
  };

  test.each(Object.keys(pages))("shows Draco and IFC models from %s, with no other server", async (kind) => {
    const url = await urlOf(await pages[kind]());
    const strays = [];
    let workers = 0;
    const prepare = (page) => {
      page.on(
        "request",
        (request) =>
          /^http/.test(request.url()) &&
          new URL(request.url()).origin !== new URL(url).origin &&
          strays.push(request.url()),
      );
      page.on("response", (response) => response.status() >= 400 && strays.push(response.url()));
      page.on("workercreated", () => workers++);
    };
    const page = await openPage(url, { prepare });
    await page.waitForFunction("window.show");
    for (const src of ["/draco.glb", "/wall.ifc"])
      expect(await page.evaluate((src) => window.show(src), src), src).toBe(true);
    expect(strays).toEqual([]);
    expect(workers).toBe(2);
  });

  test("a bundled page fetches its effects and its flights when it first needs them", async () => {
    const load = `
      new CameraControl(scene);
      new Mesh(scene, { ghosted: true });
      scene.render(true);
      const before = scene.stats.strokes;
      await scene.whenRendered();
      if (before > 0 || scene.stats.strokes === 0) throw new Error("the ghost's edges came too soon, or never");
      const flown = new Promise((resolve) => scene.camera.on("eye", resolve));
      const { left, top, width, height } = scene.canvas.canvas.getBoundingClientRect();
      window.doubleClickAt(left + width / 2, top + height / 2);
      await flown`;
    await vite.build(viteConfig("lazy", `import { CameraControl, Mesh, Scene } from "cutaway";${show(load)}`));
    const page = await openPage("/app/lazy/dist/");
    await page.exposeFunction("doubleClickAt", (x, y) => page.mouse.click(x, y, { count: 2 }));
    expect(await page.evaluate(() => window.show())).toBe(true);
  });

  test(`with Scene, CameraControl and GLTFModel downloads at most ${SIZE_LIMIT} bytes`, async () => {
    const load =
      'new CameraControl(scene); await new Promise((loaded) => new GLTFModel(scene, { src }).on("loaded", loaded))';
    await vite.build(viteConfig("small", `import { CameraControl, GLTFModel, Scene } from "cutaway";${show(load)}`));
    for (const backend of backends) {
      requests.length = 0;
      const page = await openPage("/app/small/dist/");
      expect(await page.evaluate((backend) => window.show("/plain.glb", backend), backend)).toBe(true);
      const files = [...new Set(requests)].filter((path) => path.startsWith("/app/small/dist/assets/"));
      const sizes = files.map((path) => gzipSync(readFileSync(app.path(path.slice("/app/".length)))).length);
      const total = sizes.reduce((a, b) => a + b);
      console.log(
        `${backend}: ${total} bytes gzipped\n${files.map((path, i) => `  ${sizes[i]} ${path.split("/").pop()}`).join("\n")}`,
      );
      expect.soft(total).toBeLessThanOrEqual(SIZE_LIMIT);
    }
  });
});
