import { Scene, drawSection, listStoreys, loadModel } from "cutaway";
import { convert } from "cutaway/convert";
import { afterEach, beforeEach, expect, test } from "vitest";
import { house } from "../loaders/ifc/fixtures.js";
import { building } from "./building.js";

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

const listed = async () => (await listStoreys(scene)).map(({ name, elevation }) => `${name} ${+elevation.toFixed(3)}`);
const levels = (stated, floors, holds) =>
  floors.map((floor, i) => ({ name: "ABC"[i], stated: stated[i], floor, holds }));

test.each([
  ["agree with the parts", [3, 0, 6], [3, 0, 6], ["B 0", "A 3", "C 6"]],
  ["are those of the finish", [0.1, 3.1], [0, 3], ["A 0.1", "B 3.1"]],
  ["count from a building that stands higher", [0, 3, 6], [250, 253, 256], ["A 250", "B 253", "C 256"]],
  ["count from the sea, and the parts do not", [412, 415], [0, 3], ["A 0", "B 3"]],
  ["are all 0", [0, 0, 0], [0, 3, 6], ["A 0", "B 3", "C 6"]],
  ["are in the wrong unit", [0, 3000, 6000], [0, 3, 6], ["A 0", "B 3", "C 6"]],
  ["are missing", [], [3, 0], ["B 0", "A 3"]],
])("floors are found where Elevations %s", async (_, stated, floors, expected) => {
  building(scene, levels(stated, floors));
  expect(await listed()).toEqual(expected);
});

test("an empty storey follows the others, and is left out if it has no Elevation either", async () => {
  const empty = [{ name: "Roof", stated: 6 }, { name: "Lost" }].map((storey) => ({ ...storey, holds: null }));
  building(scene, [...levels([0, 3], [100, 103]), ...empty]);
  expect(await listed()).toEqual(["A 100", "B 103", "Roof 106"]);
});

test("the floors of a model of ducts are not where its ducts hang, and follow the model", async () => {
  building(scene, levels([0, 3], [0, 3], "IfcFlowSegment"), { position: [0, 10, 0] });
  expect(await listed()).toEqual(["A 10", "B 13"]);
});

test("a storey of several models is listed once, as the one with the walls has it", async () => {
  const ducts = levels([-0.1, 2.9, 5.9], [-0.1, 2.9, 5.9], "IfcFlowSegment");
  building(
    scene,
    ducts.map((storey, i) => ({ ...storey, name: `MEP ${i}` })),
  );
  building(scene, levels([0, 3], [0, 3]));
  expect(await listed()).toEqual(["A 0", "B 3", "MEP 2 5.9"]);
  expect((await listStoreys(scene)).map(({ objects }) => objects.length)).toEqual([2, 2, 1]);
});

test("a plan is cut at the height asked for, and stops short of the floor below", async () => {
  building(scene, levels([0, 3], [0, 3]));
  expect((await listStoreys(scene, { cutHeight: 1 }))[1].plan).toEqual({ pos: [0, 4, 0], dir: [0, 1, 0], depth: 3.95 });
  await expect(listStoreys(scene, { cutHeight: "1" })).rejects.toThrow(/cutHeight must be a number/);
});

test.each([
  ["as it is", (file) => file],
  ["converted", async (file) => [...(await convert([file])).files].map(([path, bytes]) => [path, new Blob([bytes])])],
])("an IFC file in millimetres, far out on a hill, gives its plan in its own X and Y, %s", async (_, prepare) => {
  const file = new File([house({ unit: "mm", site: [500_000, 5_400_000, 310] })], "cabin.ifc");
  await loadModel(scene, await prepare(file));
  const [{ elevation, plan }] = await listStoreys(scene);
  const { regions, rooms, lines, extent } = await drawSection(scene, plan);
  expect(elevation).toBeCloseTo(313, 5);
  expect(regions.map(({ object, area }) => `${object.name} ${area.toFixed(4)}`).sort()).toEqual([
    "North wall 1.0000",
    "South wall 0.2500",
    "South wall 0.5000",
  ]);
  expect(rooms.map(({ name, floorArea }) => `${name} ${floorArea.toFixed(4)}`)).toEqual(["Room 11.0000"]);
  expect(new Set(lines.map(({ layer }) => layer))).toEqual(new Set(["IfcWall", "IfcSlab", "IfcFurnishingElement"]));
  expect(extent.map((value) => +value.toFixed(4))).toEqual([500_000, 5_400_000, 500_004, 5_400_003.25]);
});
