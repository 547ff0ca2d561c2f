import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { Picture, backends, openPage } from "../harness/index.js";

const names = readdirSync(new URL("../../samples", import.meta.url))
  .filter((file) => file.endsWith(".html") && file !== "index.html")
  .map((file) => file.replace(".html", ""));

const viewport = { width: 240, height: 160 };

/** Runs in a sample. Its module has run by the time that the page has loaded, unless it awaits something first. */
const SHOW = `(async () => {
  const { scenes } = await import("/dist/cutaway.js");
  const frame = () => new Promise(requestAnimationFrame);
  while (!Object.values(scenes).some((scene) => !scene.loading && Object.keys(scene.meshes).length > 0)) await frame();
  const [scene] = Object.values(scenes);
  await scene.whenRendered();
  const shown = { backend: scene.backend, png: scene.canvas.getSnapshot({ format: "png" }).split(",")[1] };
  scene.destroy();
  return shown;
})()`;

// WebGPU in Chromium, and WebGL2 with `npm run test:browsers -- test/samples`.
const [backend] = backends;

test.each(names)("%s draws a picture", async (name) => {
  const page = await openPage(`/samples/${name}.html?backend=${backend}`, { viewport });
  const shown = await page.evaluate(SHOW);
  const picture = Picture.fromPng(Buffer.from(shown.png, "base64"));
  const corner = picture.pixel(0, 0);
  expect(shown.backend).toBe(backend);
  expect(picture.count((pixel) => pixel.some((value, i) => Math.abs(value - corner[i]) > 12))).toBeGreaterThan(1000);
});

test("the gallery lists every sample, and opens one on the backend that is chosen", async () => {
  const page = await openPage("/samples/index.html#materials", { viewport });
  await page.waitForFunction(() => document.querySelector("[aria-current=true]"));
  const listed = await page.evaluate(() => [...document.querySelectorAll("nav a")].map((link) => link.hash.slice(1)));
  expect(listed.sort()).toEqual(names.sort());
  await page.evaluate((chosen) => {
    const select = document.querySelector("select");
    select.value = chosen;
    select.dispatchEvent(new Event("change"));
  }, backends.at(-1));
  await page.waitForFunction(() => frames[0].location.href.endsWith("materials.html?backend=webgl2"));
});
