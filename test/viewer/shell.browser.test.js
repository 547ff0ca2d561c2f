/* global scene, named */
import { expect, test } from "vitest";
import { Picture, chromiumOnly, serve } from "../harness/index.js";
import { onDisk, openViewer } from "./driver.js";
import { cubes, isRed } from "./fixtures.js";

const pair = serve("/pair.glb", cubes({ name: "Pump" }, { name: "Valve" }).glb());
const WIDE = { viewport: { width: 1100, height: 560 } };
const isAccent = ([red, green, blue]) => red < 60 && green < 140 && blue > 200;

/** Measures across the top of the pair, and cuts it. */
async function measureAndCut({ page, at, press, shows }) {
  await press("m");
  for (const corner of [await at(-0.95, 0.95, -0.95), await at(4.95, 0.95, -0.95)]) await page.mouse.click(...corner);
  await shows(".cutaway-measurement text", "6 m");
  await press("c", "Escape");
}

const made = ({ page }) =>
  page.evaluate(() => [document.querySelectorAll(".cutaway-measurement").length, Object.keys(scene.clips).length]);

chromiumOnly(() => {
  test("work can be undone, outlasts an added model, and is not lost without asking", async () => {
    const viewer = await openViewer(`src=${pair}`, WIDE);
    const { page, at, press, meshes } = viewer;
    const eye = () => page.evaluate(() => [...scene.camera.eye]);
    await viewer.idle();
    await press("/", "v", "Backspace");
    await page.mouse.click(...(await at(4, 0, 1)));
    await press("h");
    await page.mouse.click(...(await at(0, 0, 1)));
    await press("Control+z", "Control+z");
    expect([await meshes("visible"), await meshes("selected")]).toEqual([["Pump", "Valve"], ["Pump"]]);
    expect(await page.evaluate(() => [document.activeElement.id, document.querySelector("#search").value])).toEqual([
      "view",
      "",
    ]);
    await press("Control+y");
    expect(await meshes("visible")).toEqual(["Pump"]);
    await viewer.click("Undo");

    await measureAndCut(viewer);
    await press("Control+z", "Control+z");
    expect(await made(viewer)).toEqual([0, 0]);
    await press("Control+Shift+z", "Control+Shift+z");
    expect(await made(viewer)).toEqual([1, 1]);

    await press("Escape", "p");
    await viewer.choose("Background", "Transparent");
    await viewer.choose("Size", (await viewer.texts("dialog[open] option"))[1]);
    const picture = Picture.fromPng((await viewer.downloadOf(() => viewer.click("Save"))).bytes);
    expect([picture.width, picture.pixel(0, 0)[3]]).toEqual([1280, 0]);
    expect(picture.count(isRed), "the model").toBeGreaterThan(10_000);
    expect(picture.count(isAccent), "the measurement").toBeGreaterThan(2000);

    const view = await viewer.downloadOf(() => viewer.clicks("Save", "Save this view"));
    const path = onDisk({ "fan.glb": cubes({ name: "Fan" }).glb(), [view.name]: view.bytes });
    const before = await eye();
    await viewer.drop([path("fan.glb")]);
    await viewer.shows("dialog", "1 measurement");
    await viewer.click("Cancel");
    await viewer.drop([path("fan.glb")]);
    await viewer.click("Add to it");
    await viewer.shows("#title", "pair.glb, fan.glb");
    expect([await made(viewer), await eye()]).toEqual([[1, 1], before]);

    await viewer.clicks("Open", "Remove a model…");
    await viewer.choose("Model", "pair.glb");
    await viewer.click("Remove");
    await viewer.until(() => document.querySelector("#title").textContent === "fan.glb");
    expect(await meshes("visible")).toEqual(["Fan"]);

    await press("5");
    await viewer.until(() => scene.camera.up[2] < -0.9999);
    await viewer.drop([path(view.name)]);
    await viewer.shows("[role=alert]", 'it is of another model; open "pair.glb" first');
    expect(await page.evaluate(() => scene.camera.up[2])).toBeCloseTo(-1);
    expect(await viewer.texts("#announcer")).not.toEqual(["View restored"]);
  });
});

test("the context menu, the ghosts' strength, the view cube and an explosion that stays in frame", async () => {
  const viewer = await openViewer(`src=${pair}`, WIDE);
  const { page, at, press, meshes } = viewer;
  const isMenuOpen = () => page.evaluate(() => Boolean(document.querySelector(":popover-open")));
  await viewer.idle();
  expect(await viewer.texts("#badge:not([hidden])")).toEqual([]);
  await viewer.clicks("Display", "Frame figures", "Display");
  await viewer.shows("#badge", "triangles");

  await page.mouse.click(...(await at(4, 0, 1)), { button: "right" });
  await viewer.click("Ghost the rest");
  expect([await meshes("ghosted"), await isMenuOpen()]).toEqual([["Pump"], false]);
  const pump = (await at(0, 0, 1)).map(Math.round);
  const [faint] = (await viewer.picture()).pixel(...pump);
  await viewer.click("Strength of ghosts");
  await press("End");
  expect((await viewer.picture()).pixel(...pump)[0]).toBeLessThan(faint - 20);

  await viewer.click("Show all");
  await page.mouse.click(...pump);
  await press("Shift+F10", "ArrowDown", "Enter");
  expect([await meshes("visible"), await page.evaluate(() => document.activeElement.id)]).toEqual([["Pump"], "view"]);
  await press("Control+z");
  await viewer.drag(pump, [pump[0] + 30, pump[1]], { button: "right" });
  expect(await isMenuOpen(), "after a pan").toBe(false);

  await viewer.click("Front", ".face > div");
  await viewer.until(() => scene.camera.viewMatrix[10] > 0.99999);
  await viewer.clicks("Explode", "How far parts move apart");
  await press("End");
  const [left, , width] = await page.evaluate(() => [...scene.canvas.boundary]);
  expect(await page.evaluate(() => named("Valve").aabb[3])).toBe(9);
  expect((await at(-5, 0, 1))[0]).toBeGreaterThan(left);
  expect((await at(9, 0, 1))[0]).toBeLessThan(left + width);
});
