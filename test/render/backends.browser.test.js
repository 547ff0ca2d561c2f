import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../scripts/browsers.mjs";
import { browserName, chromiumOnly, difference, openPage, openStage, run, urlOf } from "../harness/index.js";

/** One picture of the lit scene, and one with every other pass on top. */
async function drawEverything({ cutaway, scene, snap, load }) {
  const { scatter, seeded } = await load("/test/render/scenes.js");
  const meshes = scatter(cutaway, scene, seeded(9), 50);
  new cutaway.DirLight(scene, { dir: [0.5, -1, 0], space: "world", shadow: { resolution: [256, 256] } });
  new cutaway.PointLight(scene, { pos: [0, 0, 5], space: "world", shadow: { resolution: [64, 64] } });
  const lit = await snap();
  const looks = [
    { ghosted: true },
    { highlighted: true },
    { selected: true },
    { outlined: true },
    { edges: true },
    { opacity: 0.5 },
  ];
  meshes.slice(0, 18).forEach((mesh, i) => Object.assign(mesh, looks[i % 6]));
  new cutaway.Clip(scene, { pos: [0, 0, 1.5], dir: [0, 0.3, 1], cap: true });
  scene.ambientOcclusion = 1;
  return [lit, await snap()];
}

const size = { width: 192, height: 192 };

test.runIf(browserName !== "chromium")("the picture is close to that of Chromium on WebGPU", async () => {
  const chromium = await launchChromium();
  onTestFinished(() => chromium.close());
  const page = await chromium.newPage();
  await page.goto(await urlOf("/"));
  const reference = await run("webgpu", drawEverything, null, { ...size, page });
  await page.close();
  const own = await run("webgl2", drawEverything, null, size);
  // Drivers place their samples differently, which shows along edges.
  const differences = own.map((picture, i) => difference(picture, reference[i], 32));
  console.log(
    `${browserName} differs from Chromium in ${differences.map((share) => (share * 100).toFixed(2))} % of pixels`,
  );
  expect(Math.max(...differences)).toBeLessThan(0.01);
});

chromiumOnly(() => {
  test("the two backends give the same picture, and WebGL2 does with no optional extension", async () => {
    const webgpu = await run("webgpu", drawEverything, null, size);
    const webgl2 = await run("webgl2", drawEverything, null, size);
    const stage = await openStage("webgl2", { ...size, page: await openPage() });
    await stage.run(() => void (WebGL2RenderingContext.prototype.getExtension = () => null));
    const bare = await stage.run(drawEverything);
    expect(difference(...webgpu)).toBeGreaterThan(0.1);
    webgl2.forEach((picture, i) => {
      expect(difference(picture, webgpu[i])).toBeLessThan(0.01);
      expect(difference(picture, bare[i])).toBeLessThan(0.01);
    });
  });
});
