import { expect, test } from "vitest";
import { difference, eachBackend, run } from "../harness/index.js";

eachBackend((backend) => {
  test("over 100,000 distinct meshes take few draw calls, and a change costs only its own part", async () => {
    const stats = await run(backend, async ({ cutaway, scene, load }) => {
      const { boxGrid, seeded } = await load("/test/render/scenes.js");
      const meshes = boxGrid(cutaway, scene, 47, seeded(1));
      scene.camera.eye = [0, 0, 90];
      scene.ticksPerRender = 1e9;
      await scene.ready;
      const frameAfter = async (change) => {
        change();
        scene.render(true);
        const { drawCalls, uploadedBytes } = scene.stats;
        await scene.whenIdle();
        return { drawCalls, uploadedBytes, triangles: scene.stats.triangles };
      };
      const first = await frameAfter(() => {});
      await frameAfter(() => {});
      const hidden = await frameAfter(() => (meshes[50_000].visible = false));
      // From here on most of the grid is out of view, which spares a software renderer.
      scene.occlusionCulling = false;
      const moved = await frameAfter(() => Object.assign(scene.camera, { eye: [0, 0, -16], look: [0, 0, -30] }));
      const highlighted = await frameAfter(() => (meshes[23 * 48].highlighted = true));
      return { first, hidden, moved, highlighted };
    });
    // All are in view, and few are hidden.
    expect(stats.first.triangles).toBeGreaterThan(1_000_000);
    for (const { drawCalls } of Object.values(stats)) expect(drawCalls).toBeLessThanOrEqual(100);
    expect(stats.hidden.uploadedBytes).toBeLessThan(8192);
    expect(stats.moved.uploadedBytes).toBeLessThan(2048);
    expect(stats.moved.triangles).toBeLessThan(stats.first.triangles / 10);
    // Once for its depth, and once to tint the nearest faces.
    expect(stats.highlighted.triangles - stats.moved.triangles).toBe(2 * 12);
  });

  test("occlusion culling leaves out what is hidden, and changes no picture", async () => {
    const { steps, moving, all } = await run(backend, async ({ cutaway, scene, snap, load, readCanvas }) => {
      const { boxGrid, holdGear, seeded, wallIn } = await load("/test/render/scenes.js");
      const random = seeded(5);
      const meshes = boxGrid(cutaway, scene, 16, random);
      const geometry = new cutaway.SphereGeometry(scene, { heightSegments: 12, widthSegments: 12 });
      for (let i = 0; i < 120; i++)
        new cutaway.Mesh(scene, { geometry, position: random.vector(-5, 5), scale: [0.4, 0.4, 0.4] });
      const walls = wallIn(cutaway, scene, 16);
      scene.camera.eye = [-14, 9, 26];
      await holdGear(scene, "culled");
      await scene.whenRendered();
      scene.occlusionCulling = false;
      await scene.whenRendered();
      const everything = scene.stats.triangles;
      scene.occlusionCulling = true;
      await scene.whenRendered();

      // However long this machine takes between frames, the loop must not take it for a rest.
      scene.ticksPerRender = 1e9;
      const whileMoving = [];
      for (let i = 0; i < 3; i++) {
        scene.camera.orbitYaw(1);
        scene.render(true);
        const picture = readCanvas(scene.canvas.canvas);
        await scene.whenIdle();
        whileMoving.push({ picture, triangles: scene.stats.triangles });
      }
      const changes = [
        () => {},
        () => (scene.camera.eye = [25, 12, -9]),
        () => (walls[2].ghosted = walls[5].ghosted = true),
        () => Object.assign(walls[5], { ghosted: false, opacity: 0.5 }),
        () => {
          walls[5].opacity = 1;
          new cutaway.Clip(scene, { pos: [0, 6, 0], dir: [0, 1, 0] });
        },
        () => meshes.filter(() => random() < 0.02).forEach((mesh) => (mesh.position = random.vector(-12, 12))),
        () => Object.assign(scene.camera, { eye: [0.5, 0.5, 0.5], look: [9, 2, 3] }),
        // Aslant, since a rasteriser can give a face that is seen edge on a depth far outside its box.
        () =>
          Object.assign(scene.camera, { eye: [-20, 12, 14], projection: "ortho" }).ortho &&
          (scene.camera.ortho.scale = 24),
      ];
      const pairs = [];
      for (const change of changes) {
        change();
        const culled = await snap();
        scene.occlusionCulling = false;
        pairs.push([culled, await snap()]);
        scene.occlusionCulling = true;
        await scene.whenRendered();
      }
      return { steps: pairs, moving: whileMoving, all: everything };
    });
    for (const { triangles } of moving) expect(triangles).toBeLessThan(all * 0.5);
    expect(difference(moving[2].picture, steps[0][1])).toBeLessThan(0.01);
    for (const [culled, whole] of steps) expect(difference(culled, whole, 0)).toBeLessThan(4e-4);
  });

  test("a resting picture is culled exactly, even behind cracks that are narrower than a pixel", async () => {
    const views = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { boxGrid, seeded } = await load("/test/render/scenes.js");
      const random = seeded(9);
      // Flat, since a rasteriser can give a face that is seen edge on a depth far outside its box.
      for (const mesh of boxGrid(cutaway, scene, 16, random)) mesh.scale = [1, 1, 0.001];
      // Slats, with a gap of a fifth of a pixel after every third.
      const material = new cutaway.LambertMaterial(scene, { color: [0, 0, 0], ambient: [0, 0, 0] });
      for (let i = -6; i <= 6; i++) {
        const scale = [i % 3 ? 1.5 : 1.47, 20, 0.01];
        new cutaway.Mesh(scene, { material, position: [i * 3, 0, 10], scale });
      }
      const results = [];
      for (let i = 0; i < 4; i++) {
        scene.camera.eye = [...random.vector(-2, 2).slice(0, 2), 40];
        scene.occlusionCulling = false;
        const whole = await snap();
        const all = scene.stats.triangles;
        scene.occlusionCulling = true;
        await scene.whenRendered();
        // Without compute, it takes a frame to learn that most is hidden.
        scene.store.changed();
        const culled = await snap();
        await scene.whenIdle();
        results.push({ whole, culled, share: scene.stats.triangles / all });
      }
      return results;
    });
    // Whether a crack shows in one view depends on where the device's samples lie.
    const showsThrough = ([r, g, b], x, y) => Math.abs(x - 64) < 24 && Math.abs(y - 64) < 24 && r + g + b > 0;
    expect(views.reduce((sum, { whole }) => sum + whole.count(showsThrough), 0)).toBeGreaterThan(40);
    for (const { whole, culled } of views) expect(difference(culled, whole, 0)).toBe(0);
    expect(views.at(-1).share).toBeLessThan(0.6);
  });

  test("the edges of hidden parts are left out, and those that a wall does not quite hide are kept", async () => {
    const steps = await run(
      backend,
      async ({ cutaway, scene, snap, load }) => {
        const { boxGrid, seeded, wallIn } = await load("/test/render/scenes.js");
        const random = seeded(4);
        const meshes = boxGrid(cutaway, scene, 13, random);
        const geometry = new cutaway.CylinderGeometry(scene, { radialSegments: 40 });
        for (let i = 0; i < 120; i++)
          meshes.push(new cutaway.Mesh(scene, { geometry, position: random.vector(-3, 3), scale: [0.3, 0.3, 0.3] }));
        scene.setEdges([...meshes, ...wallIn(cutaway, scene, 13)], true);
        scene.edgeMaterial.edgeColor = [0, 0, 1];
        scene.camera.eye = [7, 5, 20];
        const results = [];
        for (const change of [
          () => {},
          () => meshes.slice(-200, -110).forEach((mesh) => mesh.destroy()),
          // So wide that they come through the walls.
          () => (scene.edgeMaterial.edgeWidth = 4),
        ]) {
          change();
          await scene.whenRendered();
          scene.store.changed();
          const culled = await snap();
          await scene.whenIdle();
          const { strokes } = scene.stats;
          scene.occlusionCulling = false;
          results.push({ culled, whole: await snap(), share: strokes / scene.stats.strokes });
          scene.occlusionCulling = true;
        }
        return results;
      },
      null,
      { width: 256, height: 256 },
    );
    for (const { culled, whole } of steps) expect(difference(culled, whole, 0)).toBeLessThan(2e-4);
    for (const { share } of steps) expect(share).toBeGreaterThan(0);
    expect(steps[0].share).toBeLessThan(0.5);
    expect(steps[2].share).toBeGreaterThan(steps[1].share);
  });

  test("a large batch that is only moved looks the same once one of its parts has turned", async () => {
    const [before, after, turned] = await run(backend, async ({ cutaway, scene, snap }) => {
      const material = new cutaway.LambertMaterial(scene, { color: [0.9, 0.3, 0.013], emissive: [0, 0.1, 0] });
      const meshes = Array.from({ length: 900 }, (_, i) => {
        const geometry = new cutaway.BoxGeometry(scene, { xSize: 0.4, ySize: 0.4, zSize: 0.4 });
        return new cutaway.Mesh(scene, { geometry, material, position: [(i % 30) - 15, Math.floor(i / 30) - 15, 0] });
      });
      scene.camera.eye = [3, 4, 16];
      const pictures = [await snap()];
      meshes[465].scale = [4, 4, 4];
      const scaled = await snap();
      meshes[465].scale = [1, 1, 1];
      return [...pictures, await snap(), scaled];
    });
    expect(difference(before, after, 1)).toBe(0);
    expect(difference(before, turned)).toBeGreaterThan(0.01);
  });

  test("a steady frame makes nothing on the GPU, and a frame budget drops small parts only while moving", async () => {
    const result = await run(backend, async ({ cutaway, scene, load }) => {
      const { boxGrid, seeded } = await load("/test/render/scenes.js");
      for (const [i, mesh] of boxGrid(cutaway, scene, 10, seeded(2)).entries())
        mesh.position = [(i % 32) - 16, Math.floor(i / 32) - 16, 0];
      scene.camera.eye = [0, 0, 60];
      scene.ticksPerRender = 1e9;
      scene.occlusionCulling = false;
      const orbit = async (frames) => {
        for (let i = 0; i < frames; i++) {
          scene.camera.orbitYaw(0.5);
          scene.render(true);
          await scene.whenIdle();
        }
      };
      await scene.ready;
      await orbit(3);
      const all = scene.stats.triangles;
      const before = { ...scene._device.counters };
      await orbit(2);
      const { gpuBytes, resources, pipelines } = scene._device.counters;
      scene.frameBudget = 0.001;
      await orbit(4);
      const moving = scene.stats.triangles;
      await scene.whenRendered();
      const made = [gpuBytes - before.gpuBytes, resources - before.resources, pipelines - before.pipelines];
      return { all, moving, resting: scene.stats.triangles, made };
    });
    expect(result).toEqual({ all: 12_000, moving: 0, resting: 12_000, made: [0, 0, 0] });
  });
});
