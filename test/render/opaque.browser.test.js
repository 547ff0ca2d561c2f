import { expect, test } from "vitest";
import { difference, eachBackend, openPage, run } from "../harness/index.js";
import { BLACK, BLUE, GREEN, RED, at, near } from "./scenes.js";

eachBackend((backend) => {
  test("up is up, the nearer part wins, and back faces are culled", async () => {
    const [picture, twoSided] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box, unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      box([1, 0, 0], { position: [-2, 2, 1] });
      box([0, 1, 0], { position: [-1, 2, -1] });
      const geometry = (indices) => new cutaway.Geometry(scene, { positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0], indices });
      const material = unlit([0, 0, 1]);
      new cutaway.Mesh(scene, { geometry: geometry([0, 1, 2]), material, position: [-2, -2, 0] });
      new cutaway.Mesh(scene, { geometry: geometry([0, 2, 1]), material, position: [2, -2, 0] });
      const first = await snap();
      material.backfaces = true;
      return [first, await snap()];
    });
    const points = [
      [-2.5, 2],
      [-1.5, 2],
      [-0.5, 2],
      [2, 2],
      [-2, -2],
      [2, -2],
    ];
    expect(points.map(([x, y]) => at(picture, x, y))).toEqual([RED, RED, GREEN, BLACK, BLUE, BLACK]);
    expect(at(twoSided, 2, -2)).toEqual(BLUE);
    // The slanting sides of the triangle are anti-aliased.
    expect(picture.count(([, , blue]) => blue > 40 && blue < 215)).toBeGreaterThan(30);
  });

  test("an object's color replaces that of its material, its texture and its cap", async () => {
    const [own, replaced, dimmed, cut, restored] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      new cutaway.AmbientLight(scene, { color: [1, 1, 1], intensity: 1 });
      const image = new ImageData(Uint8ClampedArray.of(255, 0, 0, 255), 1, 1);
      const diffuseMap = new cutaway.Texture(scene, { image });
      const textured = new cutaway.PhongMaterial(scene, { diffuseMap, ambientMap: diffuseMap, specular: [0, 0, 0] });
      const children = [box([1, 0, 0], { position: [-2, 0, 0] }), box([1, 0, 0], { position: [2, 0, 0] })];
      children[1].material = textured;
      const group = new cutaway.Group(scene, { children });
      const pictures = [await snap()];
      const steps = [
        () => scene.setColor(group, [0, 1, 1]),
        () => (group.colorize = [1, 1, 0]),
        () => new cutaway.Clip(scene, { pos: [0, 0, 0], dir: [0, 0, 1], cap: true }),
        () => (scene.clearClips(), Object.assign(group, { color: null, colorize: null })),
      ];
      for (const step of steps) pictures.push((step(), await snap()));
      return pictures;
    });
    const colors = (picture) => [at(picture, -2, 0), at(picture, 2, 0)];
    const CYAN = GREEN.with(2, 255);
    expect([own, replaced, dimmed, cut, restored].map(colors)).toEqual(
      [RED, CYAN, GREEN, GREEN, RED].map((each) => [each, each]),
    );
  });

  test("a mirrored mesh is lit and culled like its twin", async () => {
    const [plain, mirrored] = await run(backend, async ({ cutaway, scene, snap }) => {
      scene.camera.eye = [3, 2, 4];
      const mesh = new cutaway.Mesh(scene, {
        material: new cutaway.LambertMaterial(scene, { color: [0.4, 0.4, 0.4] }),
      });
      const first = await snap();
      mesh.scale = [-1, 1, 1];
      return [first, await snap()];
    });
    expect(new Set([plain.pixel(50, 70), plain.pixel(80, 70), plain.pixel(64, 46)].map(String)).size).toBe(3);
    expect(difference(plain, mirrored, 2)).toBe(0);
  });

  test("colorize, layers, billboards, stationary meshes and boundary boxes", async () => {
    const [picture, turned, boxes] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box, unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const tinted = box([1, 1, 0], { position: [-3, 3, 0], colorize: [0, 1, 1] });
      box([0, 0, 1], { position: [3, 3, 0], layer: 2 });
      box([1, 0, 0], { position: [3, 3, 0], layer: 1 });
      const first = await snap();

      for (const mesh of Object.values(scene.meshes)) mesh.visible = false;
      const geometry = new cutaway.Geometry(scene, { positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0] });
      const card = (color, options) => new cutaway.Mesh(scene, { geometry, material: unlit(color), ...options });
      const cards = [
        card([1, 0, 0], { billboard: "spherical", position: [0, 2, 0], scale: [9, 9, 9] }),
        card([0, 1, 0], { billboard: "cylindrical", position: [0, -2, 0] }),
        card([0, 0, 1], { stationary: true, position: [-5, 0, 3], rotation: [0, 90, 0] }),
      ];
      scene.camera.eye = [2000, 0, 0];
      const second = await snap();

      for (const mesh of cards) mesh.destroy();
      scene.camera.eye = [0, 0, 10];
      Object.assign(tinted, {
        visible: true,
        position: [0, 0, 0],
        rotation: [0, 0, 45],
        colorize: [0, 0, 0],
        aabbVisible: true,
        obbVisible: true,
      });
      return [first, second, await snap()];
    });
    expect([at(picture, -3, 3), at(picture, 3, 3)]).toEqual([GREEN, BLUE]);
    expect([at(turned, 0, 2), at(turned, 2, 2), at(turned, 0, -2), at(turned, -3, 0)]).toEqual([
      RED,
      BLACK,
      GREEN,
      BLUE,
    ]);
    const [aabb, obb] = [at(boxes, 1.41, 1), at(boxes, 0.7, 0.7)];
    expect(aabb[1]).toBeGreaterThan(aabb[2] + 60);
    expect(obb[2]).toBeGreaterThan(obb[1] + 40);
  });

  test("tone mapping, exposure and gamma follow their formulas", async () => {
    const greys = await run(backend, async ({ cutaway, scene, snap, load }) => {
      (await load("/test/render/scenes.js")).flatStage(cutaway, scene).box([0.5, 0.5, 0.5]);
      const pictures = [];
      for (const settings of [
        {},
        { gammaOutput: false },
        { toneMapping: "neutral" },
        { exposure: 4 },
        { toneMapping: "aces" },
      ]) {
        Object.assign(scene, settings);
        pictures.push((await snap()).data[(64 * 128 + 64) * 4]);
      }
      return pictures;
    });
    const aces = (x) => (x * (2.51 * x + 0.03)) / (x * (2.43 * x + 0.59) + 0.14);
    const expected = [0.5 ** (1 / 2.2), 0.5, 0.46, 1 - 0.24 ** 2 / (1.96 - 0.52), aces(1.2)].map((x) => x * 255);
    expect(near(greys, expected, 1.5), `${greys}`).toBe(true);
  });

  test("ambient occlusion darkens a corner, and neither an open face nor the background", async () => {
    const [off, on, plan] = await run(
      backend,
      async ({ cutaway, scene, snap, load }) => {
        const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
        scene.canvas.backgroundColor = [0, 0, 1, 1];
        box([1, 1, 1], { scale: [3.5, 3.5, 0.1] });
        box([1, 1, 1], { scale: [1, 1, 0.4] });
        const pictures = [await snap()];
        const passes = scene.describeFrame();
        scene.ambientOcclusion = true;
        return [...pictures, await snap(), passes];
      },
      null,
    );
    expect(plan).not.toMatch(/occlusion|shadow|outline|transparent|cap|edges/);
    expect(at(off, 1.05, 0)).toEqual([255, 255, 255]);
    expect(at(on, 1.05, 0)[0]).toBeLessThan(225);
    expect([at(on, 0, 0), at(on, 2.5, 2.5), at(on, 3.7, 0)]).toEqual([[255, 255, 255], [255, 255, 255], BLUE]);
  });

  test("several passes draw to their own viewports, and clear as asked", async () => {
    const { kept, cleared, events } = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const mesh = box([1, 1, 1]);
      let fired = [];
      scene.passes = 2;
      scene.viewport.autoBoundary = false;
      scene.on("rendering", ({ pass }) => {
        scene.viewport.boundary = [pass * 64, pass * 64, 64, 64];
        mesh.colorize = pass === 0 ? [1, 0, 0] : [0, 1, 0];
        fired = pass === 0 ? ["rendering 0"] : [...fired, "rendering 1"];
      });
      scene.on("rendered", ({ pass }) => fired.push(`rendered ${pass}`));
      const first = await snap();
      scene.clearEachPass = true;
      return { kept: first, cleared: await snap(), events: fired };
    });
    expect(events).toEqual(["rendering 0", "rendered 0", "rendering 1", "rendered 1"]);
    expect([at(kept, -2, -2), at(kept, 2, 2), at(kept, 0, 0), at(kept, -2, 2)]).toEqual([RED, GREEN, BLACK, BLACK]);
    expect([at(cleared, -2, -2), at(cleared, 2, 2)]).toEqual([BLACK, GREEN]);
  });

  test("a transparent canvas shows the page, and a scene that has not changed submits nothing", async () => {
    const { picture, submits, frames } = await run(
      backend,
      async ({ cutaway, scene, snap }) => {
        const mesh = new cutaway.Mesh(scene, {
          material: new cutaway.PhongMaterial(scene, { diffuse: [1, 0, 0], unlit: true }),
          opacity: 0.5,
        });
        const shown = await snap();
        const before = scene._device.counters.submits;
        let rendered = 0;
        scene.on("rendered", () => rendered++);
        for (let i = 0; i < 10; i++) await new Promise((resolve) => scene.once("tick", resolve));
        const idle = scene._device.counters.submits - before;
        mesh.opacity = 0.6;
        await new Promise((resolve) => scene.once("rendered", resolve));
        return { picture: shown, submits: idle, frames: rendered };
      },
      null,
      { scene: { transparent: true }, page: await openPage() },
    );
    expect(picture.pixel(2, 2)[3]).toBe(0);
    expect(near(picture.pixel(64, 64), [255, 0, 0, 128])).toBe(true);
    expect([submits, frames]).toEqual([0, 1]);
  });
});
