import { expect, test } from "vitest";
import { eachBackend, run } from "../harness/index.js";

eachBackend((backend) => {
  test("a 4K frame with every effect keeps to 400 MB, also while it is resized, and resolves once", async () => {
    const { most, plan, size } = await run(
      backend,
      async ({ cutaway, scene, canvas }) => {
        new cutaway.Mesh(scene, { edges: true, selected: true });
        new cutaway.Mesh(scene, { opacity: 0.5, position: [1, 1, 1] });
        new cutaway.Mesh(scene, { ghosted: true, position: [-2, 0, 0] });
        scene.ambientOcclusion = 1;
        scene.ticksPerRender = 1e9;
        await scene.whenRendered();
        // Only what is allocated counts here, so the GPU is spared the pixels.
        const device = scene._device;
        const skipped = new Proxy({}, { get: () => () => {} });
        device.beginRenderPass = () => skipped;
        Object.defineProperty(window, "devicePixelRatio", { value: 2, configurable: true });
        try {
          const bytes = [1920, 1910, 1900, 1890, 1920].map((width) => {
            Object.assign(canvas.style, { width: `${width}px`, height: "1080px" });
            scene.render(true);
            scene.render(true);
            return scene.stats.gpuBytes;
          });
          return { most: Math.max(...bytes), plan: scene.describeFrame(), size: [canvas.width, canvas.height] };
        } finally {
          Object.assign(canvas.style, { width: "128px", height: "128px" });
          Object.defineProperty(window, "devicePixelRatio", { value: 1, configurable: true });
        }
      },
      null,
      { strict: false },
    );
    expect(size).toEqual([3840, 2160]);
    expect(most).toBeGreaterThan(265e6);
    expect(most).toBeLessThan(401e6);
    // One render pass draws the whole picture, and ends by resolving it to the canvas.
    expect(plan).toMatch(/^background: .*(\n\+ .*)*\n\+ present: reads color; writes canvas$/m);
  });

  test("pixelRatio caps the canvas, and samples turns anti-aliasing off", async () => {
    const [smooth, jagged, width] = await run(backend, async ({ cutaway, scene, canvas, snap, load }) => {
      (await load("/test/render/scenes.js")).flatStage(cutaway, scene).box([1, 1, 1], { rotation: [0, 0, 20] });
      const pictures = [await snap()];
      scene.samples = 1;
      pictures.push(await snap());
      scene.pixelRatio = 0.5;
      await scene.whenRendered();
      return [...pictures, canvas.width];
    });
    const isPartial = ([red]) => red > 0 && red < 255;
    expect(smooth.count(isPartial)).toBeGreaterThan(50);
    expect([jagged.count(isPartial), width]).toEqual([0, 64]);
  });

  test("70,000 instances of a shape of 4,225 vertices stay within the limits of a dispatch", async () => {
    const picture = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const geometry = new cutaway.SphereGeometry(scene, { heightSegments: 64, widthSegments: 64 });
      const material = unlit([0, 1, 0]);
      for (let i = 0; i < 70_000; i++)
        new cutaway.Mesh(scene, { geometry, material, position: [(i % 265) * 10, Math.floor(i / 265) * 10, 0] });
      return snap();
    });
    expect(picture.pixel(64, 64)).toEqual([0, 255, 0, 255]);
  });
});
