import DxfParser from "dxf-parser";
import { expect, test } from "vitest";
import { backends, serve } from "../harness/index.js";
import { house } from "../loaders/ifc/fixtures.js";
import { openViewer } from "./driver.js";

test("a storey gives its plan in one click, which can be saved, left and undone", async () => {
  const viewer = await openViewer(`backend=${backends[0]}&src=${serve("/plans/cabin.ifc", house())}`);
  const { page } = viewer;
  const state = () =>
    page.evaluate(() => {
      const { camera, clips } = window.scene;
      const cuts = Object.values(clips).filter(({ active }) => active);
      return {
        eye: [...camera.eye],
        projection: camera.projection,
        cuts: cuts.map(({ pos, dir }) => [pos[1], ...dir]),
      };
    });
  await viewer.idle();
  await viewer.click("Section");
  const before = await state();
  expect(before.cuts).toHaveLength(1);

  await viewer.clicks("Storeys", "First floor");
  await viewer.shows("#room-names text", "Room");
  const inPlan = await state();
  expect(inPlan).toMatchObject({ projection: "ortho", cuts: [[4.2, 0, 1, 0]] });
  expect(await viewer.texts("#storeys-panel .item[aria-current=true] span")).toEqual([
    "First floor",
    expect.stringMatching(/^Z 3(\.0+)?\sm$/),
  ]);
  const picture = await viewer.picture();
  const [[left, top], [right, bottom], wall] = await Promise.all([
    viewer.at(0, 4.2, -3),
    viewer.at(4, 4.2, -0.25),
    viewer.at(3, 4.2, -0.125),
  ]);
  expect(Math.max(...picture.pixel(...wall.map(Math.round)).slice(0, 3))).toBeLessThan(70);
  const name = await page.evaluate(() => document.querySelector("#room-names g").getBoundingClientRect().toJSON());
  expect([name.left > left, name.right < right, name.top > top, name.bottom < bottom]).toEqual([
    true,
    true,
    true,
    true,
  ]);

  const save = (format) =>
    viewer.downloadOf(async () => {
      await viewer.click("Save this plan…");
      await viewer.choose("Format", format);
      await viewer.choose("Scale", "1:50");
      await viewer.click("Save", "dialog button");
    });
  const svg = await save("SVG, to print");
  expect(svg.name).toBe("cabin - First floor.svg");
  expect(svg.bytes.toString()).toMatch(/>11.0 m²<[^]*>1:50</);
  const { header, entities } = new DxfParser().parseSync((await save("DXF, for CAD")).bytes.toString());
  expect(header.$EXTMAX.x).toBeCloseTo(4000, 2);
  expect(entities.filter(({ layer, lineweight }) => layer === "IfcWall" && lineweight === 35)).toHaveLength(3);

  await viewer.click("Leave the plan");
  expect(await state()).toEqual(before);
  expect(await viewer.texts("#room-names text")).toEqual([]);
  await viewer.press("Control+z");
  await viewer.shows("#room-names text", "Room");
  expect(await state()).toMatchObject({ projection: "ortho", cuts: inPlan.cuts });
  await viewer.click("First floor");
  expect(await state()).toEqual(before);
});
