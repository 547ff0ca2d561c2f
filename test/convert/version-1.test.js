// version-1.3tz was written by the first release of the converter, and is never written again: it must keep opening.
// Its sources were `house()` as cabin.ifc, `jig()` as jig.step at x = 10, and `sampler()` as pump.glb at x = 20.
import { readFileSync } from "node:fs";
import { convert } from "cutaway/convert";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { guidOf } from "../loaders/ifc/fixtures.js";
import { deviation, exactPartsOf, open, rowsOf, tilesetOf } from "./inspect.js";

const archive = readFileSync(new URL("version-1.3tz", import.meta.url));
const files = () => new Map(Object.entries(unzipSync(archive)));
const near = (values) => values.map((value) => expect.closeTo(value, 3));

test("a model of version 1 opens with its tree, geometry and properties", async () => {
  const model = await open(archive);
  expect(model.children.map(({ name }) => name)).toEqual(["cabin.ifc", "jig.step", "pump.glb"]);
  const wall = model.guidObjects[guidOf("south")];
  expect([wall.id, wall.name, wall.entityType]).toEqual([`m#${guidOf("south")}`, "South wall", "IfcWall"]);
  expect([...wall.aabb]).toEqual(near([0, 3, -0.25, 4, 5.5, 0]));
  expect((await model.getProperties(wall)).ifcClass).toBe("IfcWallStandardCase");
  const hit = model.scene.pick({ origin: [20.5, -2.2, 5], direction: [0, 0, -1] });
  expect(hit.mesh.name).toBe("knob 4");
});

test("its tiles give their faces, edges and materials", async () => {
  const [rows, parts] = [await rowsOf(files()), await exactPartsOf(files())];
  const named = (name) => parts[rows.findIndex((row) => row.name === name && row.tile !== null)];
  expect([named("Plate").shape.faces[1].name, named("Plate").shape.edgeIndices.length]).toEqual(["Datum A", 24]);
  expect(named("poster").material).toMatchObject({
    config: { unlit: true },
    maps: { baseColorMap: { image: "textures/0.png" } },
  });
});

test("it can be converted again, and keeps its faces, images and properties", async () => {
  const again = (await convert([archive])).files;
  const [before, after] = [await exactPartsOf(files()), await exactPartsOf(again)];
  const looks = (parts) =>
    parts.map(({ material, shape }) => [material.config, Object.keys(material.maps ?? {}), shape.faces]);
  expect(looks(after)).toEqual(looks(before));
  before.forEach((part, row) => expect(deviation(part.primitives, after[row].primitives)).toBeLessThan(0.0001));
  const sourcesOf = (folder) => tilesetOf(folder).extensions.CUTAWAY_model.sources;
  expect(sourcesOf(again)).toEqual(sourcesOf(files()));
  const model = await open([...again].map(([path, bytes]) => [path, new Blob([bytes])]));
  expect((await model.getProperties(guidOf("south"))).ifcClass).toBe("IfcWallStandardCase");
});

test("a newer version is refused by name", async () => {
  const folder = files();
  folder.set(
    "tileset.json",
    Buffer.from(folder.get("tileset.json")).toString().replace('"version":1,', '"version":2,'),
  );
  await expect(open([...folder].map(([path, bytes]) => [path, new Blob([bytes])]))).rejects.toThrow(
    /version 2 .*update Cutaway/,
  );
});
