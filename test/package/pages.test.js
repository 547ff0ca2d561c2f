import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as vite from "vite";
import { expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import {
  Picture,
  allowProblem,
  backends,
  difference,
  failRequests,
  openPage,
  requests,
  serve,
  serveFolder,
  urlOf,
} from "../harness/index.js";
import { withPackage } from "./installed.js";
import { models } from "./models.js";

/** Gzipped bytes of all that a page fetches of the package. */
const SIZE_LIMIT = 185_000;

const app = withPackage();
serveFolder("/app/", app.folder);
for (const [name, content] of Object.entries(models)) serve(`/${name}`, content);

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

test.each(Object.keys(pages))("a page shows Draco and IFC models from %s, with no other server", async (kind) => {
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

test("a bundled page's first snapshot after scene.ready shows a ghost", async () => {
  const script = `
    import { Mesh, Scene } from "cutaway";
    window.snapshots = async (backend) => {
      const scene = new Scene({ canvas: document.querySelector("canvas"), backend });
      await scene.ready;
      const ghost = new Mesh(scene, { ghosted: true });
      const snapshot = () => scene.canvas.getSnapshot({ format: "png" });
      const first = snapshot();
      await scene.whenRendered();
      const settled = snapshot();
      ghost.visible = false;
      return [first, settled, snapshot()];
    };`;
  await vite.build(viteConfig("ghost", script));
  for (const backend of backends) {
    const page = await openPage("/app/ghost/dist/");
    const urls = await page.evaluate((backend) => window.snapshots(backend), backend);
    const [first, settled, empty] = urls.map((url) => Picture.fromPng(Buffer.from(url.split(",")[1], "base64")));
    const middleOf = (picture) => picture.pixel(picture.width >> 1, picture.height >> 1);
    expect(middleOf(first), backend).not.toEqual(middleOf(empty));
    expect(difference(first, settled), backend).toBe(0);
  }
});

test("a bundled page fetches its adapter and its format again after an outage", async () => {
  allowProblem(/./);
  await vite.build(viteConfig("outage", main("cutaway")));
  const page = await openPage("/app/outage/dist/");
  const showModel = () => page.evaluate(() => window.show("/draco.glb", "webgl2"));
  const restore = failRequests(/^.app.outage/);
  await expect(showModel()).rejects.toThrow();
  restore();
  const restoreFormat = failRequests(/read-gltf/);
  await expect(showModel()).rejects.toThrow();
  restoreFormat();
  expect(await showModel()).toBe(true);
});

test(`a bundled page that shows a model with edges, glass and a selection fetches at most ${SIZE_LIMIT} bytes`, async () => {
  const load = `
      new CameraControl(scene);
      const model = new GLTFModel(scene, { src, edges: true });
      await new Promise((loaded) => model.on("loaded", loaded));
      const copy = new GLTFModel(scene, { src, position: [1, 0, -1], opacity: 0.5, selected: true });
      await new Promise((loaded) => copy.on("loaded", loaded))`;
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
