import { expect, test } from "vitest";
import { difference, eachBackend, run } from "../harness/index.js";
import { at, near } from "./scenes.js";

eachBackend((backend) => {
  test("glass blends back to front, whatever its order of creation and wherever its middle is", async () => {
    const [sheets, swapped, boxes, crossed] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const show = async (...panes) => {
        const meshes = panes.map(
          ([color, alpha, options]) =>
            new cutaway.Mesh(scene, {
              material: unlit(color, { alpha, alphaMode: "blend" }),
              scale: [3, 3, 0.01],
              ...options,
            }),
        );
        const picture = await snap();
        for (const mesh of meshes) mesh.destroy();
        return picture;
      };
      const [red, blue] = [
        [[1, 0, 0], 0.9, { position: [0, 0, 0.05] }],
        [[0, 0, 1], 0.9],
      ];
      return [
        await show(red, blue),
        await show(blue, red),
        await show([[1, 0, 0], 0.5, { position: [0, 0, 3], scale: [1, 1, 1] }], [[0, 1, 0], 0.5, { scale: [1, 1, 1] }]),
        await show([[1, 0, 0], 0.9, { rotation: [0, 30, 0] }], [[0, 0, 1], 0.9, { rotation: [0, -30, 0] }]),
      ];
    });
    for (const picture of [sheets, swapped]) expect(near(at(picture, 0, 0), [230, 0, 23])).toBe(true);
    expect(near(at(boxes, 0, 0), [128, 64, 0])).toBe(true);
    expect(near(at(crossed, -1.5, 0), [230, 0, 23])).toBe(true);
    expect(near(at(crossed, 1.5, 0), [23, 0, 230])).toBe(true);
  });

  test("a solid part keeps its contrast behind any number of ghosts", async () => {
    const [bare, ghosted] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      box([1, 1, 1], { position: [0, 0, -3] });
      const first = await snap();
      for (let i = 0; i < 60; i++) box([1, 0, 0], { position: [0, 0, i * 0.1], scale: [3, 3, 0.02], ghosted: true });
      return [first, await snap()];
    });
    const contrast = (picture) => at(picture, 0, 0)[1] - at(picture, 2, 0)[1];
    expect(contrast(ghosted)).toBeGreaterThan(0.5 * contrast(bare));
    expect(at(ghosted, 2, 0)[1]).toBeGreaterThan(20);
  });

  test("thin parts keep their colour under edges, and large ones keep their edges", async () => {
    const [plain, edged] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      // A pixel or two across, and turned so that three of their edges show.
      const meshes = Array.from({ length: 14 }, (_, i) => {
        const half = 0.025 + i * 0.0015;
        return box([0, 1, 0], { position: [i / 4 - 3.7, 0, 0], scale: [half, 3, half], rotation: [0, 30, 0] });
      });
      meshes.push(box([0, 1, 0], { position: [2, 0, 0] }));
      Object.assign(scene.edgeMaterial, { edgeColor: [1, 0, 0], edgeAlpha: 1 });
      const first = await snap();
      scene.setEdges(meshes, true);
      return [first, await snap()];
    });
    const green = (picture) => Array.from({ length: 64 }, (_, x) => picture.pixel(x, 64)[1]).reduce((a, b) => a + b);
    expect(green(edged)).toBeGreaterThan(0.75 * green(plain));
    expect(edged.count(([red], x) => x > 64 && red > 100)).toBeGreaterThan(120);
  });

  test("studs show no edges through a 20 mm board from 5 m", async () => {
    const pictures = await run(
      backend,
      async ({ cutaway, scene, snap }) => {
        scene.canvas.backgroundColor = [0, 0, 0, 1];
        Object.assign(scene.edgeMaterial, { edgeColor: [1, 0, 0], edgeAlpha: 1 });
        const material = new cutaway.PhongMaterial(scene, { diffuse: [0, 0, 1], unlit: true });
        new cutaway.Mesh(scene, { material, scale: [3, 3, 0.01], position: [0, 0, 0.01] });
        for (const x of [-0.8, 0, 0.8])
          new cutaway.Mesh(scene, { material, edges: true, scale: [0.15, 1.2, 0.1], position: [x, 0, -0.1] });
        const views = [];
        for (const angle of [0, 0.4, 0.9]) {
          scene.camera.eye = [5 * Math.sin(angle), 0.5, 5 * Math.cos(angle)];
          views.push(await snap());
        }
        return views;
      },
      null,
      { width: 512, height: 512 },
    );
    // One edge would be 200 pixels. A stray sample or two gets through.
    for (const picture of pictures) expect(picture.count(([red]) => red > 10)).toBeLessThan(8);
  });

  test.each([true, false])(
    "of two faces in one plane the same one wins from every side (normals: %s)",
    async (hasNormals) => {
      const pictures = await run(
        backend,
        async ({ cutaway, scene, snap }, withNormals) => {
          scene.canvas.backgroundColor = [0, 0, 0, 1];
          const slab = (diffuse, xSize, zSize, rotation) => {
            const { positions, normals, indices } = cutaway.buildBoxGeometry({ xSize, ySize: 0.1, zSize });
            const geometry = new cutaway.Geometry(scene, { positions, indices, normals: withNormals ? normals : null });
            new cutaway.Mesh(scene, {
              geometry,
              rotation,
              material: new cutaway.PhongMaterial(scene, { diffuse, unlit: true }),
            });
          };
          slab([1, 0, 0], 9, 8, [0, 0, 0]);
          slab([0, 1, 0], 7, 9, [0, 25, 0]);
          const views = [];
          for (let i = 0; i < 10; i++) {
            scene.camera.eye = [4 * Math.sin(i * 0.7), 3.1 + i * 0.6, 4 * Math.cos(i * 0.7)];
            views.push(await snap());
          }
          return views;
        },
        hasNormals,
      );
      const isMiddle = (x, y) => Math.abs(x - 64) < 30 && Math.abs(y - 64) < 20;
      const winner = pictures[0].pixel(64, 64).join();
      for (const picture of pictures)
        expect(picture.count((pixel, x, y) => isMiddle(x, y) && pixel.join() !== winner)).toBe(0);
    },
  );

  test.each([true, false])("a plane on a slab's top face leaves no speckle (cap: %s)", async (cap) => {
    const pictures = await run(
      backend,
      async ({ cutaway, scene, snap }, hasCap) => {
        const material = new cutaway.PhongMaterial(scene, { diffuse: [0, 1, 0], unlit: true });
        new cutaway.Mesh(scene, { material, scale: [9, 0.15, 9], position: [31.7, 2.55, -12.3], rotation: [0, 20, 0] });
        new cutaway.Clip(scene, { pos: [0, 2.7, 0], dir: [0, 1, 0], cap: hasCap, capColor: [0, 0, 1] });
        const views = [];
        for (let i = 0; i < 4; i++) {
          Object.assign(scene.camera, {
            eye: [31.7 + 4 * Math.sin(i * 1.7), 6 + i, -12.3 + 4 * Math.cos(i * 1.7)],
            look: [31.7, 2.7, -12.3],
          });
          views.push(await snap());
        }
        return views;
      },
      cap,
    );
    const wanted = cap ? "0,0,255,255" : "0,255,0,255";
    for (const picture of pictures)
      expect(
        picture.count((pixel, x, y) => y > 50 && y < 100 && Math.abs(x - 64) < 40 && pixel.join() !== wanted),
      ).toBe(0);
  });

  test("a rectangle's pick passes through the holes of an alpha mask", async () => {
    const ids = await run(backend, async ({ cutaway, scene, load }) => {
      const { box, unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      box([1, 0, 0], { id: "behind" });
      const material = unlit([0, 1, 0], { alpha: 0.2, alphaMode: "mask" });
      new cutaway.Mesh(scene, { id: "masked", material, position: [0, 0, 3] });
      await scene.whenRendered();
      return (await scene.pickRect([60, 60, 68, 68])).map(({ id }) => id);
    });
    expect(ids).toEqual(["behind"]);
  });

  test("a draft shows a two-sided solid from within, and where a clip lays it open", async () => {
    const pairs = await run(backend, async ({ cutaway, scene, snap, load, readCanvas }) => {
      await (await load("/test/render/scenes.js")).holdGear(scene, "draft");
      const material = new cutaway.MetallicMaterial(scene, {
        baseColor: [0.8, 0.5, 0.1],
        metallic: 0,
        backfaces: true,
      });
      new cutaway.Mesh(scene, { material, scale: [3, 3, 3], edges: true });
      new cutaway.Mesh(scene, { material, scale: [-1, 1, 1], position: [0, 5, 0], edges: true });
      scene.ticksPerRender = 1e9;
      const results = [];
      const cut = () => new cutaway.Clip(scene, { pos: [0, 0, 0], dir: [0, 0, 1] });
      for (const [eye, change] of [[[6, 7, 12]], [[1, 1, 2]], [[3, 4, 12], cut]]) {
        change?.();
        await scene.whenRendered();
        scene.camera.eye = eye;
        scene.render();
        results.push([readCanvas(scene.canvas.canvas), await snap()]);
      }
      return results;
    });
    for (const [draft, resting] of pairs) expect(difference(draft, resting, 60)).toBeLessThan(0.02);
  });

  test("levels of detail spare most triangles of distant parts, and leave the picture as it is", async () => {
    const steps = await run(backend, async ({ cutaway, scene, snap, load, readCanvas }) => {
      const { holdGear, seeded } = await load("/test/render/scenes.js");
      const random = seeded(7);
      const material = new cutaway.MetallicMaterial(scene, { baseColor: [0.2, 0.5, 0.1], metallic: 0, roughness: 0.7 });
      const shared = new cutaway.TorusGeometry(scene, { radialSegments: 48, tubeSegments: 32 });
      const sphere = cutaway.buildSphereGeometry({ heightSegments: 50, widthSegments: 50 });
      const meshes = Array.from({ length: 24 }, (_, i) => {
        const geometry = i % 2 ? shared : new cutaway.Geometry(scene, { ...sphere, uv: null });
        return new cutaway.Mesh(scene, {
          geometry,
          material,
          position: random.vector(-7, 7),
          rotation: random.vector(0, 360),
        });
      });
      scene.ticksPerRender = 1e9;
      await holdGear(scene, "culled");
      const results = [];
      for (const change of [
        () => (scene.camera.eye = [3, 5, 22]),
        () => (meshes[0].scale = meshes[1].scale = [5, 5, 5]),
      ]) {
        change();
        scene.levelOfDetail = scene.occlusionCulling = false;
        const whole = await snap();
        const all = scene.stats.triangles;
        scene.levelOfDetail = scene.occlusionCulling = true;
        const resting = await snap();
        scene.occlusionCulling = false;
        for (const angle of [1, -1]) {
          scene.camera.orbitYaw(angle);
          scene.render();
        }
        results.push({ whole, resting, moving: readCanvas(scene.canvas.canvas), share: scene.stats.triangles / all });
      }
      return results;
    });
    expect(steps[0].share).toBeLessThan(0.1);
    for (const { whole, resting, moving } of steps) {
      // Half a pixel of an outline is half of its contrast.
      expect(difference(resting, whole, 64)).toBeLessThan(0.001);
      expect(difference(moving, whole, 40)).toBeLessThan(0.03);
    }
  });
});
