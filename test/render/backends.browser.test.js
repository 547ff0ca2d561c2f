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
  test("the two backends give the same picture", async () => {
    const [webgpu, webgl2] = [
      await run("webgpu", drawEverything, null, size),
      await run("webgl2", drawEverything, null, size),
    ];
    expect(difference(...webgpu)).toBeGreaterThan(0.1);
    webgpu.forEach((picture, i) => expect(difference(picture, webgl2[i])).toBeLessThan(0.01));
  });

  test("WebGL2 gives that picture with no optional extension but one for float targets, and draws with none", async () => {
    const without = async (kept) => {
      const stage = await openStage("webgl2", { ...size, page: await openPage() });
      await stage.run((_, names) => {
        const { getExtension } = WebGL2RenderingContext.prototype;
        WebGL2RenderingContext.prototype.getExtension = function (name) {
          return names.includes(name) ? getExtension.call(this, name) : null;
        };
      }, kept);
      return stage.run(drawEverything);
    };
    const full = await run("webgl2", drawEverything, null, size);
    const [halfFloat, bare] = [await without(["EXT_color_buffer_half_float"]), await without([])];
    expect(difference(full[1], halfFloat[1])).toBeLessThan(0.01);
    expect(difference(full[0], bare[0])).toBeLessThan(0.01);
    // With no float target there are no caps, and transparency is blended in the order that it comes.
    expect(difference(full[1], bare[1], 24)).toBeLessThan(0.1);
  });
});
