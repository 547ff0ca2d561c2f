import { expect, test } from "vitest";
import { eachBackend, run } from "../harness/index.js";

eachBackend((backend) => {
  test("a texture of 16,384 texels is scaled down with one warning, and shows", async () => {
    const { picture, warnings } = await run(backend, async ({ cutaway, scene, snap, load }) => {
      (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const warnings = [];
      scene.on("warn", (message) => warnings.push(message));
      const pixels = new ImageData(16384, 4);
      new Uint32Array(pixels.data.buffer).forEach((_, i, all) => (all[i] = i % 16384 < 8192 ? 0xff0000ff : 0xff00ff00));
      const textures = [pixels, await createImageBitmap(pixels)].map((image, i) => {
        const diffuseMap = new cutaway.Texture(scene, { image });
        const material = new cutaway.PhongMaterial(scene, { unlit: true, diffuseMap });
        new cutaway.Mesh(scene, { material, scale: [4, 2, 1], position: [0, 2 - 4 * i, 0] });
        return diffuseMap;
      });
      await snap();
      textures[0].image = pixels;
      return { picture: await snap(), warnings };
    });
    for (const y of [32, 96]) {
      expect([picture.pixel(32, y), picture.pixel(96, y)]).toEqual([
        [255, 0, 0, 255],
        [0, 255, 0, 255],
      ]);
    }
    expect(warnings).toEqual(
      Array(2).fill(expect.stringMatching(/16384 by 4 is scaled down to \d+ by [12]: this device/)),
    );
  });
});
