/* global viewer, events, scenes */
import { expect, test } from "vitest";
import { Picture, eachBackend, openPage, serve } from "../harness/index.js";
import { cubes, isRed } from "../viewer/fixtures.js";

const [pump, fan] = ["Pump", "Fan"].map((name) => serve(`/${name}.glb`, cubes({ name }).glb()));
const strict = serve("/strict.html", '<!doctype html><link rel="icon" href="/dist/viewer/logo.svg"><div></div>', {
  "Content-Security-Policy": "default-src 'self'",
});

/** Puts the element into a shadow root of a page with a strict policy, before its class is defined. */
async function openElement(backend) {
  const page = await openPage(strict, { viewport: { width: 200, height: 160 } });
  await page.evaluate(
    (backend, src) => {
      const viewer = (window.viewer = document.createElement("cutaway-viewer"));
      viewer.setAttribute("backend", backend);
      viewer.setAttribute("effects", "off");
      viewer.src = src;
      window.events = [];
      for (const type of ["progress", "load", "error", "pick"]) {
        viewer.addEventListener(type, ({ detail }) => {
          events.push([type, detail?.fraction ?? detail?.message ?? (detail?.model ?? detail?.part)?.name ?? null]);
        });
      }
      document.querySelector("div").attachShadow({ mode: "open" }).append(viewer);
    },
    backend,
    pump,
  );
  await page.evaluate(
    `import("/dist/element.js").then(() => import("/dist/cutaway.js")).then((it) => void (window.scenes = it.scenes))`,
  );
  /** Waits for an event, and gives all since the last call. */
  const eventsUntil = async (type) => {
    await page.waitForFunction((it) => events.some(([name]) => name === it), { polling: 20, timeout: 90_000 }, type);
    return page.evaluate(() => events.splice(0));
  };
  return { page, eventsUntil };
}

eachBackend((backend) => {
  test("the element shows a fitted model, tells of picks and errors, and cleans up", async () => {
    const { page, eventsUntil } = await openElement(backend);
    expect((await eventsUntil("load")).slice(-2)).toEqual([
      ["progress", 1],
      ["load", "Pump.glb"],
    ]);
    const picture = Picture.fromPng(await page.screenshot());
    expect([isRed(picture.pixel(100, 77)), isRed(picture.pixel(12, 12))]).toEqual([true, false]);
    expect(await page.evaluate(() => viewer.scene.backend)).toBe(backend);

    await page.mouse.click(100, 77);
    expect(await eventsUntil("pick")).toEqual([["pick", "Pump"]]);
    await page.mouse.click(12, 12);
    expect(await eventsUntil("pick")).toEqual([["pick", null]]);

    await page.evaluate(() => (viewer.src = "/missing.glb"));
    expect((await eventsUntil("error")).at(-1)[1]).toMatch(/missing\.glb/);
    expect(await page.evaluate(() => viewer.model.name)).toBe("Pump.glb");

    await page.evaluate((...urls) => urls.forEach((url) => (viewer.src = url)), pump, fan);
    expect((await eventsUntil("load")).filter(([type]) => type !== "progress")).toEqual([["load", "Fan.glb"]]);
    expect(await page.evaluate(() => Object.values(viewer.scene.meshes).map(({ name }) => name))).toEqual(["Fan"]);

    const afterRemoval = await page.evaluate((src) => {
      const { scene } = viewer;
      viewer.src = src;
      viewer.remove();
      return [scene.destroyed, viewer.scene, Object.keys(scenes), viewer.shadowRoot.childElementCount];
    }, pump);
    expect(afterRemoval).toEqual([true, null, [], 0]);
    await page.evaluate(() => document.body.append(viewer));
    expect((await eventsUntil("load")).filter(([type]) => type !== "progress")).toEqual([["load", "Pump.glb"]]);
  });
});
