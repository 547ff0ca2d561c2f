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
      // The first frame sends for the culling code, and the first with it uploads its table.
      await scene._display.renderer.occlusion.fetching;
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
    expect(stats.highlighted.triangles - stats.moved.triangles).toBe(12);
  });

  test("occlusion culling leaves out what is hidden, and changes no picture", async () => {
    const { steps, moving, all } = await run(backend, async ({ cutaway, scene, snap, load, readCanvas }) => {
      const { boxGrid, seeded, wallIn } = await load("/test/render/scenes.js");
      const random = seeded(5);
      const meshes = boxGrid(cutaway, scene, 16, random);
      const geometry = new cutaway.SphereGeometry(scene, { heightSegments: 12, widthSegments: 12 });
      for (let i = 0; i < 120; i++)
        new cutaway.Mesh(scene, { geometry, position: random.vector(-5, 5), scale: [0.4, 0.4, 0.4] });
      const walls = wallIn(cutaway, scene, 16);
      scene.camera.eye = [-14, 9, 26];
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
        () =>
          Object.assign(scene.camera, { eye: [-20, 3, 4], projection: "ortho" }).ortho &&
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
    expect(difference(moving[2].picture, steps[0][1])).toBeLessThan(backend === "webgpu" ? 1e-4 : 0.01);
    for (const [culled, whole] of steps) expect(difference(culled, whole, 0)).toBeLessThan(2e-4);
  });

  test("culling backs off where nothing is hidden, and a frame budget drops small parts only while moving", async () => {
    const result = await run(backend, async ({ cutaway, scene, load }) => {
      const { boxGrid, seeded } = await load("/test/render/scenes.js");
      for (const [i, mesh] of boxGrid(cutaway, scene, 14, seeded(2)).entries())
        mesh.position = [(i % 52) - 26, Math.floor(i / 52) - 26, 0];
      scene.camera.eye = [0, 0, 60];
      scene.ticksPerRender = 1e9;
      const orbit = async (frames) => {
        const culled = [];
        for (let i = 0; i < frames; i++) {
          scene.camera.orbitYaw(0.5);
          scene.render(true);
          await scene.whenIdle();
          culled.push(scene.describeFrame().includes("pyramid"));
        }
        return culled;
      };
      await scene.ready;
      await orbit(1);
      await scene._display.renderer.occlusion.fetching;
      const culled = await orbit(6);
      const all = scene.stats.triangles;
      const before = { ...scene._device.counters };
      await orbit(2);
      const { gpuBytes, resources, pipelines } = scene._device.counters;
      scene.frameBudget = 0.001;
      await orbit(4);
      const moving = scene.stats.triangles;
      await scene.whenRendered();
      const made = [gpuBytes - before.gpuBytes, resources - before.resources, pipelines - before.pipelines];
      return { culled, all, moving, resting: scene.stats.triangles, made };
    });
    expect(result).toEqual({
      // The first frame of two phases has no history, so its verdict alone does not count.
      culled: [true, backend === "webgpu", false, false, false, false],
      all: 14 ** 3 * 12,
      moving: 0,
      resting: 14 ** 3 * 12,
      made: [0, 0, 0],
    });
  });
});
