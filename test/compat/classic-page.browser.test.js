import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { Picture, eachBackend, openPage, requests, serve } from "../harness/index.js";
import { expectNear } from "../math/numbers.js";
import { models } from "../package/models.js";

const { resolve } = createRequire(import.meta.url);
const fromXeogl = (path) =>
  serve(`/xeogl/${path}`, readFileSync(resolve(`xeogl/${path}`)), { "content-type": "text/javascript" });
const html = (path, scripts, body) =>
  serve(
    path,
    `<!doctype html><link rel="icon" href="data:,">${scripts.map((src) => `<script src="${src}"></script>`).join("")}${body}`,
    {
      "content-type": "text/html",
    },
  );

/** As a page for xeogl would have it, add-on scripts and all. */
function classicPage(backend) {
  const script = `
    var left = new xeogl.Scene({ canvasId: "left", backend: "${backend}" });
    left.clearLights();
    new xeogl.AmbientLight(left, { color: [0, 0, 1], intensity: 0.5 });
    new xeogl.Entity(left, { material: new xeogl.PhongMaterial(left, { emissive: [1, 0, 0], ambient: [0, 0, 0] }), scale: [3, 3, 1] });

    var right = new xeogl.Scene({ canvas: "right", transparent: true, backend: "${backend}" });
    xeogl.setDefaultScene(right);
    var plane = new xeogl.PlaneHelper({ pos: [50, 0, 0] });
    new xeogl.InputControl().on("picked", function (hit) { window.picked = hit.mesh.model.id; });
    window.load = function () {
      return new Promise(function (ok) { new xeogl.GLTFModel({ id: "sail", src: "/sail.glb", scale: [2, 2, 2] }).on("loaded", ok); });
    };`;
  const addOns = ["models/glTFModel", "geometry/vectorTextGeometry", "helpers/planeHelper"];
  return html(
    "/classic.html",
    ["/dist/xeogl.js", ...addOns.map((name) => fromXeogl(`examples/js/${name}.js`))],
    `<style>body { margin: 0; background: #0f0 } canvas { float: left; width: 64px; height: 64px }</style>
     <canvas id="left"></canvas><canvas id="right"></canvas><script>${script}</script>`,
  );
}

eachBackend((backend) => {
  test("a classic page draws two scenes, and fetches the glTF reader when it needs it", async () => {
    serve("/sail.glb", models["plain.glb"]);
    const page = await openPage(classicPage(backend), { viewport: { width: 128, height: 64 } });
    const render = () => page.evaluate("Promise.all([left.whenRendered(), right.whenRendered()])");
    const from = requests.length;
    const hasReader = () => requests.slice(from).some((path) => path.startsWith("/dist/xeogl/read-gltf"));
    await render();
    expect(hasReader()).toBe(false);
    await page.evaluate("load()");
    await render();
    expect(hasReader()).toBe(true);

    const picture = Picture.fromPng(await page.screenshot());
    const rgb = (x, y) => picture.pixel(x, y).slice(0, 3);
    // An opaque canvas has the ambient light's colour, as in xeogl; the page shows through a transparent one.
    expectNear([rgb(2, 2), rgb(32, 32), rgb(66, 2)], [0, 0, 128, 255, 0, 0, 0, 255, 0], 0.01);
    expect(Math.min(...rgb(96, 32))).toBeGreaterThan(100);

    await page.mouse.click(96, 32);
    await page.waitForFunction("window.picked");
    const state = await page.evaluate(`({
      picked, backends: [left.backend, right.backend], webgl2: left.canvas.webgl2, arrow: plane._arrow.aabb[0],
      counts: { ...xeogl.stats.components }, isLive: Object.values(xeogl.stats.frame).every((figure) => figure >= 0),
      drew: xeogl.stats.frame.frameCount > 1 && xeogl.stats.frame.drawElements > 0,
    })`);
    expect(state).toMatchObject({
      picked: "sail",
      backends: [backend, backend],
      webgl2: backend === "webgl2",
      arrow: 50,
    });
    expect(state).toMatchObject({ counts: { scenes: 2, models: 1 }, isLive: true, drew: true });
  });
});

/** Builds seeded random trees with the page's `xeogl`, whichever that is, and measures and picks them. */
async function measure() {
  /* global xeogl */
  let seed = 2024;
  const random = (min, max) => min + ((seed = (seed * 48271) % 2147483647) / 2147483647) * (max - min);
  const three = (min, max) => [0, 0, 0].map(() => random(min, max));
  const scene = new xeogl.Scene({ canvas: "view", backend: "webgl2" });
  scene.camera.eye = [3, 4, 14];
  const shapes = ["Box", "Sphere", "Torus", "Cylinder"].map((name) => new xeogl[`${name}Geometry`](scene));
  const place = () => ({ position: three(-2.5, 2.5), rotation: three(-180, 180), scale: three(0.7, 1.3) });
  const groups = [];
  for (let i = 0; i < 6; i++) {
    const group = new xeogl.Group(scene, place());
    if (i > 1) groups[Math.floor(random(0, i))].addChild(group);
    groups.push(group);
  }
  const meshes = Array.from({ length: 24 }, (_, i) =>
    groups[i % 6].addChild(
      new xeogl.Mesh(scene, { id: `m${i}`, geometry: shapes[i % 4], ...place(), pickable: i % 7 > 0 }),
      false,
    ),
  );
  meshes.forEach((mesh, i) => (i % 2 ? mesh.rotateY(random(0, 90)) : mesh.translateX(random(0, 1))));
  groups[0].rotation = three(-90, 90);
  const objects = [...groups, ...meshes];
  const result = {
    matrices: objects.map((object) => [...object.worldMatrix]),
    boxes: [...objects, scene].map((object) => [...object.aabb]),
    picks: [],
  };

  await scene.ready;
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  scene.render(true);
  for (let i = 0; i < 60; i++) {
    const look = [...xeogl.math.getAABB3Center(meshes[i % 24].aabb)];
    Object.assign(scene.camera, { look, eye: look.map((x, axis) => x + (axis === 2 ? 7 : random(-4, 4))) });
    const canvasPos = [Math.round(random(85, 115)), Math.round(random(60, 90))];
    const hit = scene.pick({ canvasPos, pickSurface: true, excludeMeshes: i % 2 ? ["m1", "m2"] : undefined });
    result.picks.push(
      hit && { id: hit.mesh.id, primIndex: hit.primIndex, worldPos: [...(hit.worldPos ?? [])].slice(0, 3) },
    );
  }
  return result;
}

test("world matrices, boundaries and picks agree with xeogl's", async () => {
  const results = [];
  for (const script of ["/dist/xeogl.js", fromXeogl("build/xeogl.js")]) {
    const page = await openPage(
      html("/random.html", [script], `<canvas id="view" style="width: 200px; height: 150px">`),
    );
    results.push(await page.evaluate(measure));
  }
  const [ours, theirs] = results;
  expectNear(ours.matrices, theirs.matrices, 1e-4);
  expectNear(ours.boxes, theirs.boxes, 1e-4);

  // xeogl finds the mesh and the triangle in a pixel beside the ray, so the two may part at an edge.
  const pairs = ours.picks.map((hit, i) => [hit, theirs.picks[i]]);
  expect(pairs.filter(([a, b]) => a?.id !== b?.id).length).toBeLessThanOrEqual(6);
  const alike = pairs.filter(([a, b]) => a && a.id === b?.id && a.primIndex === b.primIndex);
  expect(alike.length).toBeGreaterThan(20);
  for (const [a, b] of alike) expectNear(a.worldPos, b.worldPos, 0.01);
});
