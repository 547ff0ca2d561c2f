import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { watchScene } from "../watch.js";
import { countTriangles, expectClose } from "./measure.js";

const watched = watchScene();
const folder = process.env.CUTAWAY_SHARED && join(process.env.CUTAWAY_SHARED, "models");
const expected = folder ? JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")) : {};

/** Where three.js, which the figures come from, reads a file wrongly or not at all. */
const corrected = {
  "obj/box_UTF16BE.obj": expected["obj/box.obj"],
  // It has six quads among its lines and points.
  "obj/testmixed.obj": expected["obj/box.obj"],
  "stl/formatDetection": expected["stl/triangle.stl"],
};

function open(path) {
  const names = readdirSync(join(folder, dirname(path))).filter((name) => name !== "folder");
  const files = names.map((name) => new File([readFileSync(join(folder, dirname(path), name))], name));
  return loadModel(watched.scene, files, { main: path });
}

describe.runIf(folder)("public files", () => {
  const inFolder = (name) => (folder ? readdirSync(join(folder, name)).map((file) => `${name}/${file}`) : []);
  test.each(["3mf", "ply", "ifczip"].flatMap(inFolder))("%s opens", async (path) => {
    const { aabb } = await open(path);
    expect(aabb[4]).toBeGreaterThan(aabb[1]);
    if (!path.startsWith("ifczip")) expect(watched.warnings).toEqual([]);
  });

  const figures = Object.entries({ ...expected, ...corrected }).filter(([path]) => /^(obj|stl)\//.test(path));
  test.each(figures)("%s", async (path, { triangles, aabb }) => {
    const model = await open(path);
    expect(countTriangles(model)).toBe(triangles);
    expectClose(model.aabb, aabb, 1e-5 * Math.max(...aabb.map(Math.abs)));
  });

  test.each(Object.keys(expected).filter((path) => path.startsWith("ifc/")))("%s", async (path) => {
    const text = readFileSync(join(folder, path), "latin1");
    const model = await open(path);
    for (const type of ["IfcWall", "IfcDoor", "IfcWindow", "IfcSpace", "IfcBeam", "IfcFurnishingElement"]) {
      const guids = [...text.matchAll(new RegExp(`= ?${type}(?:StandardCase)?\\('(.{22})'`, "gi"))].map(
        (match) => match[1],
      );
      const objects = Object.values(model.entityTypes[type]);
      expect(objects.map(({ guid }) => guid).sort()).toEqual(guids.sort());
      expect(objects.filter(({ aabb, parent }) => !(aabb[4] > aabb[1]) || parent.entityType === "IfcProject")).toEqual(
        [],
      );
    }
    const [door] = Object.values(model.entityTypes.IfcDoor);
    const { attributes } = await model.getProperties(door);
    expect(Math.abs(door.aabb[4] - door.aabb[1] - attributes.OverallHeight)).toBeLessThan(0.1);
    const all = await Promise.all(Object.values(model.entities).map((object) => model.getProperties(object)));
    expect(all.map(({ attributes }) => attributes.GlobalId)).toEqual(
      Object.values(model.entities).map(({ guid }) => guid),
    );
    const setsIn = (kind) => all.flatMap((properties) => Object.keys(properties[kind]));
    const names = [...setsIn("propertySets"), ...setsIn("quantities")];
    const written = [...text.matchAll(/= ?IFC(?:PROPERTYSET|ELEMENTQUANTITY)\('.{22}',#\d+,'(\w+)'/g)];
    expect(names).toEqual(expect.arrayContaining([...new Set(written.map((match) => match[1]))]));
  });
});
