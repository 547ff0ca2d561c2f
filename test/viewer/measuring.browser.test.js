/* global scene */
import { expect, test } from "vitest";
import { serve } from "../harness/index.js";
import { boxSides, tube } from "../tools/solids.js";
import { openViewer } from "./driver.js";

/** In millimetres: a bush with a bore of 79.5, and a block beside it. */
function bench() {
  const lines = [];
  for (const [name, polygons] of [
    ["Bush", tube(79.5, 120, 32, 20)],
    ["Block", boxSides([100, -60, -50], [200, 60, 50])],
  ]) {
    lines.push(`o ${name}`);
    for (const corners of polygons) lines.push(...corners.map((corner) => `v ${corner.join(" ")}`), "f -4 -3 -2 -1");
  }
  return serve("/bench.obj", lines.join("\n"));
}

test("a part in millimetres is measured in every mode and cut in every way, and each step can be undone", async () => {
  const viewer = await openViewer(`src=${bench()}&backend=webgl2`, { viewport: { width: 1240, height: 620 } });
  const { page, click, press, until } = viewer;
  const at = (point) => viewer.at(...point.map((x) => x / 1000));
  const labels = async () => (await viewer.texts(".cutaway-measurement text")).reverse();
  await viewer.idle();
  await press("m");
  await viewer.shows(".remark", "bench.obj is 260 units long");
  await click("mm", "button");

  const tasks = [
    ["Diameter", [[-35, -19, 5]], "Ø 79.5 mm"],
    [
      "Distance",
      [
        [100, 60, 50],
        [200, 60, -50],
      ],
      "141.4 mm",
    ],
    [
      "Face to face",
      [
        [0, 50, 20],
        [150, 0, 50],
      ],
      "30 mm",
    ],
    [
      "Angle",
      [
        [100, 60, 50],
        [200, 60, -50],
        [200, 60, 50],
      ],
      "45°",
    ],
    ["Area of a face", [[200, 0, 0]], "12000 mm²"],
    [
      "Area of a polygon",
      [
        [100, 60, 50],
        [200, 60, 50],
        [200, 60, -50],
        [100, 60, 50],
      ],
      "5000 mm²",
    ],
    ["Area and volume of a part", [[130, -20, 50]], "68000 mm² · 1200000 mm³"],
  ];
  for (const [mode, points, label] of tasks) {
    await click(mode);
    for (const point of points) await page.mouse.click(...(await at(point)));
    await viewer.shows(".remark", label);
    if (mode === "Distance")
      await viewer.shows(".remark", "(X\u00a0100\u00a0mm, Y\u00a0100\u00a0mm, Z\u00a00\u00a0mm)");
  }
  const all = tasks.map(([, , label]) => label);
  expect(await labels()).toEqual(all);
  const overlaps = await page.evaluate(() => {
    const pills = [...document.querySelectorAll(".cutaway-measurement rect")].map((pill) =>
      pill.getBoundingClientRect(),
    );
    const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return pills.filter((a, i) => pills.slice(0, i).some((b) => meet(a, b))).length;
  });
  expect(overlaps, "labels that cover another").toBe(0);
  await viewer.clicks("More", "Remove all measurements");
  expect(await labels()).toEqual([]);
  await press("Control+z", "Control+z");
  expect(await labels()).toEqual(all.slice(0, -1));
  await viewer.choose("Show lengths in", "in");
  expect((await labels())[0]).toBe("Ø 3.13 in");
  await viewer.choose("Show lengths in", "mm");

  // In a picture of another shape, a measurement's end still lies on its corner.
  const painted = await page.evaluate(`import("/dist/cutaway.js").then(({ drawMeasurements }) => {
    const context = new OffscreenCanvas(3000, 1200).getContext("2d");
    drawMeasurements(scene, context);
    Object.assign(scene.viewport, { autoBoundary: false, boundary: [0, 0, 3000, 1200] });
    const [x, y] = math.worldPosToCanvasPos(scene.camera, [0.2, 0.06, -0.05]);
    scene.viewport.autoBoundary = true;
    return [...context.getImageData(x, y + 1200 - scene.canvas.boundary[3], 1, 1).data];
  })`);
  expect(painted).toEqual([0x1f, 0x6f, 0xeb, 255]);

  const cuts = () => page.evaluate(() => scene.saveView(["clips", "sectionBoxes"]));
  const typePosition = (text) => viewer.fill("Position of the cut", `${text}\n`);
  await viewer.clicks("Section", "Z");
  await typePosition("12.5");
  expect((await cuts()).clips[1]).toMatchObject({ dir: [0, 1, 0], pos: [expect.anything(), 0.0125, 0] });
  await click("Y");
  await typePosition("10");
  expect((await cuts()).clips[0].pos[2]).toBe(-0.01);
  await viewer.clicks("Remove this plane", "Remove this plane");

  await page.mouse.click(...(await at([200, 30, 20])), { button: "right" });
  await click("Cut along this face");
  await until(() => document.querySelector(".position input").value === "200");
  expect((await cuts()).clips).toMatchObject([{ dir: [1, 0, 0] }]);
  await click("Along a face");
  await page.mouse.click(...(await at([130, -20, 50])));
  await until(() => document.querySelector(".position").textContent === "Ymm");
  expect((await cuts()).clips).toMatchObject([{ dir: [0, 0, 1] }]);

  await click("Section box");
  const top = async () => (await cuts()).sectionBoxes[0].aabb[4];
  const before = await top();
  const grip = await viewer.locate("Move the top of the section box");
  await viewer.drag(grip, [grip[0], grip[1] + 40]);
  expect(await top()).toBeLessThan(0.05);
  await press("Control+z");
  expect(await top()).toBe(before);
  await typePosition("20");
  expect(await top()).toBe(0.02);
  await page.evaluate(() => scene.whenRendered());

  await viewer.clicks("Display", "Units and up axis…");
  await viewer.choose("Up axis", "Z is up: stand it up");
  await click("Apply");
  await until(() => scene.aabb[4] < 0.051);
  expect((await cuts()).sectionBoxes[0].aabb[2], "the box turns with its model").toBeCloseTo(-0.02, 6);
  await viewer.clicks("Remove the box", "Remove this plane", "Measure");

  await page.setViewport({ width: 340, height: 560 });
  await until(() => scene.canvas.boundary[2] === 340);
  await page.evaluate(() => scene.whenRendered());
  const layout = await page.evaluate(() => {
    const boxesOf = (selector) => [...document.querySelectorAll(selector)].map((each) => each.getBoundingClientRect());
    const shown = boxesOf(".tray:not([hidden]), .tray:not([hidden]) > *, .cutaway-measurement rect").filter(
      ({ width }) => width,
    );
    return {
      height: boxesOf(".tray[aria-label=Measure]")[0].height,
      outside: shown.filter(({ left, right }) => left < 0 || right > 340).length,
    };
  });
  expect([layout.height < 50, layout.outside]).toEqual([true, 0]);
});
