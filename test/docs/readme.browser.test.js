import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dist, root } from "../../scripts/paths.mjs";
import { Picture, difference, eachBackend, openPage, serve, serveFolder } from "../harness/index.js";
import { house } from "../loaders/ifc/fixtures.js";

const [, html] = /^```html\n([^]*?)^```/m.exec(readFileSync(join(root, "README.md"), "utf8"));
const viewport = { width: 320, height: 240 };

/** Runs in the page, as text so that its import map resolves the name. */
const SETTLE = `(async () => {
  const { scenes } = await import("cutaway");
  const find = () => Object.values(scenes).find((scene) => Object.keys(scene.clips).length > 0);
  while (!find()) await new Promise(requestAnimationFrame);
  window.scene = find();
  await scene.whenRendered();
  return scene.backend;
})()`;

const isCap = ([red, green, blue]) => red > 180 && green < 140 && blue < 100;

eachBackend((backend) => {
  test("the README's page shows a house that fills the view, cut open from above, and a click selects", async () => {
    serveFolder("/project/node_modules/cutaway/dist/", dist);
    serve("/project/house.ifc", house());
    const prepare = (page) =>
      backend === "webgl2" && page.evaluateOnNewDocument(() => void delete Navigator.prototype.gpu);
    const page = await openPage(serve("/project/index.html", html), { viewport, prepare });
    const look = async () => {
      expect(await page.evaluate(SETTLE)).toBe(backend);
      return Picture.fromPng(Buffer.from(await page.screenshot()));
    };

    const picture = await look();
    const background = picture.pixel(0, 0);
    const isModel = (pixel) => pixel.some((value, i) => Math.abs(value - background[i]) > 12);
    expect(Math.min(...background)).toBeGreaterThan(200);
    expect(picture.count(isModel)).toBeGreaterThan(0.15 * viewport.width * viewport.height);
    expect(picture.count(isCap)).toBeGreaterThan(300);

    await page.mouse.click(viewport.width / 2, viewport.height * 0.7);
    await page.waitForFunction(() => Object.values(window.scene.meshes).some((mesh) => mesh.selected));
    expect(difference(picture, await look())).toBeGreaterThan(0.005);
  });
});
