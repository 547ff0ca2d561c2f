import { convert } from "cutaway/convert";
import { expect, test } from "vitest";
import { serve } from "../harness/index.js";
import { guidOf } from "../loaders/ifc/fixtures.js";
import { cabin } from "../query/fixtures.js";
import { onDisk, openViewer } from "./driver.js";
import { cubes } from "./fixtures.js";

const DOOR = "=HYPERLINK(1)";

test("a coordinator finds, colours, exports and compares", async () => {
  const viewer = await openViewer(`src=${serve("/cabin.ifc", cabin())}`, { viewport: { height: 640 } });
  await viewer.idle();
  const names = () => viewer.texts("[role=treeitem] .name");
  const search = async (text, count) => {
    await viewer.fill("Search objects", text);
    await viewer.shows("#matches", count);
  };
  /** The colour of each mesh that shows, by its name. */
  const colours = () =>
    viewer.page.evaluate(() => {
      const shown = Object.values(window.scene.meshes).filter(({ visible, model }) => visible && model);
      return Object.fromEntries(shown.map(({ name, color }) => [name, color && color.join()]));
    });

  await search("doors", "1 result");
  expect(await names()).toEqual([DOOR]);
  await search("external", "2 results");
  await viewer.press("Enter");
  await viewer.shows("#properties h2", "2 objects");
  await search("küche", "1 result");
  await viewer.shows(".name", "Room Küche");

  await viewer.choose("Group by", "By class");
  await viewer.click("Wall", "[role=treeitem]");
  expect(await viewer.meshes("selected")).toEqual(["South wall", "North wall"]);
  await viewer.choose("Group by", "By storey");
  await viewer.shows('[aria-level="1"] .name', "First floor");
  await viewer.click("South wall", "[role=treeitem]");
  expect((await names()).slice(0, 3)).toEqual(["First floor", "Door", DOOR]);
  await viewer.shows("#properties dd", "EF_25_10 Walls");
  await viewer.press("Escape");

  await viewer.click("Filter");
  await viewer.shows("#filter-count", "objects");
  await viewer.choose("Colour by", "FireRating (Pset_WallCommon)");
  await viewer.shows("#legend", "No value");
  expect(await viewer.texts("#legend .label")).toEqual(["REI 30", "REI 60", "No value"]);
  const coloured = await colours();
  expect(new Set([coloured["South wall"], coloured["North wall"], coloured.Floor, null]).size).toBe(4);
  expect(coloured.Stool).toBe(coloured.Floor);
  await viewer.click("REI 30");
  expect(Object.keys(await colours())).toEqual(["North wall"]);
  await viewer.press("Control+z", "Control+z");
  expect(await viewer.texts("#legend .label")).toEqual([]);
  expect(await colours()).toMatchObject({ "South wall": null, Floor: null });

  await viewer.choose("Class", "Wall");
  await viewer.shows("#filter-count", "2 objects");
  await viewer.click("Add a condition");
  await viewer.choose("Property", "IsExternal (Pset_WallCommon)");
  await viewer.fill("Value", "yes");
  await viewer.shows("#filter-count", "1 object");
  const table = await viewer.downloadOf(() => viewer.clicks("CSV", "Save the table"));
  expect(table.name).toBe("cabin.csv");
  expect(String(table.bytes).trim().split("\r\n").slice(1)).toEqual([
    `${guidOf("south")},South wall,IfcWall,First floor,Brick 250,"Brick, Plaster",2.5,9`,
  ]);

  const later = cabin().replace("(0.,3.,0.)", "(0.,3.5,0.)").replace("REI 60", "REI 90");
  await viewer.click("Open");
  await viewer.pickFiles("Compare with…", onDisk({ "later.ifc": later })("later.ifc"));
  await viewer.shows("#compare-status", "2 differences");
  expect(await viewer.texts("#compare-legend .label")).toEqual(["Moved", "Properties changed"]);
  const compared = await colours();
  expect(new Set([compared["South wall"], compared["North wall"], compared.Floor]).size).toBe(3);
  expect(await viewer.meshes("ghosted")).not.toContain("North wall");
  await viewer.click("South wall", "#differences button");
  expect(await viewer.texts("#differences dd")).toEqual(["REI 60 → REI 90"]);
  await viewer.click("End comparison");
  expect(await viewer.meshes("ghosted")).toEqual([]);
  expect(new Set(Object.values(await colours()))).toEqual(new Set([null]));
});

test("the tree and the search of a converted model make only the objects in sight", async () => {
  const nodes = Array.from({ length: 2500 }, (_, i) => ({ name: `Crate ${i}`, extras: { maker: `Maker${i}` } }));
  for (const [path, bytes] of (await convert([cubes(...nodes).glb()])).files) serve(`/crates/${path}`, bytes);
  const viewer = await openViewer("src=/crates/tileset.json");
  await viewer.shows(".name", "Crate 0");
  await viewer.fill("Search objects", "crate");
  await viewer.shows("#matches", "2,500 results");
  await viewer.fill("Search objects", "maker1234");
  await viewer.shows("#matches", "1 result.");
  await viewer.click("Crate 1234", "[role=treeitem]");
  await viewer.shows("#properties dd", "Maker1234");
  const made = await viewer.page.evaluate(() => Object.values(window.scene.models)[0].numComponents);
  expect(made).toBeLessThan(300);
});
