import { Group, Mesh, Model, Scene, loadModel, toCSV } from "cutaway";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadOnce } from "../loaders/ifc/writer.js";
import { cubes } from "../viewer/fixtures.js";
import { cabin, namesOf } from "./fixtures.js";
import { testCabin } from "./ifc-queries.js";

function newScene() {
  const scene = new Scene();
  onTestFinished(() => scene.destroy());
  return scene;
}

describe("an IFC file", () => {
  const file = loadOnce(cabin());
  testCabin(() => file.model);
});

test("subclasses are those of the file's own schema", async () => {
  const model = await loadModel(newScene(), new File([cabin({ schema: "IFC2X3" })], "old.ifc"));
  expect(namesOf(await model.query({ type: "IfcSpatialStructureElement" }))).toEqual([
    "Plot",
    "IfcBuilding",
    "First floor",
    "Room",
  ]);
});

describe("a glTF's extras", () => {
  const nodes = [
    { name: "Pump", extras: { maker: "Acme", Material: "Steel", size: { bore: 80, ports: { inlet: "DN50" } } } },
    { name: "Valve", extras: { maker: "Zenith", size: { bore: 25 }, tags: ["spare", "brass"] } },
    { name: "Note", extras: "loose" },
    { name: "Plain" },
  ];
  const load = () => loadModel(newScene(), cubes(...nodes).glb());

  test("are found as attributes and property sets", async () => {
    const model = await load();
    const find = async (query) => namesOf(await model.query(query));
    expect(await find()).toEqual(["Pump", "Valve", "Note", "Plain"]);
    expect(await find({ where: { maker: "Acme", Material: "Steel" } })).toEqual(["Pump"]);
    expect(await find({ where: { "size.bore": (bore) => bore < 50 } })).toEqual(["Valve"]);
    expect(await find({ where: { "size.ports.inlet": "DN50" } })).toEqual(["Pump"]);
    expect(await find({ where: { tags: "spare" } })).toEqual(["Valve"]);
    expect(await find({ where: { Name: "Plain", maker: null } })).toEqual(["Plain"]);
    expect(await find({ text: "brass" })).toEqual(["Valve"]);
    expect(await model.getProperties(model.children[1])).toMatchObject({
      attributes: { maker: "Zenith", tags: ["spare", "brass"] },
      propertySets: { size: { bore: 25 } },
      type: null,
    });
  });

  test("are read as they are now", async () => {
    const model = await load();
    await model.query({ where: { maker: "Acme" } });
    model.children[1].meta.maker = "Acme";
    model.children[0].destroy();
    expect(namesOf(await model.query({ where: { maker: "Acme" } }))).toEqual(["Valve"]);
  });
});

test("a part of several meshes is found once, by what any of them holds", async () => {
  const model = new Model(newScene());
  const window = new Group(model, { name: "Window", entityType: "Opening", parent: model });
  for (const meta of [undefined, { glazed: true }]) new Mesh(model, { name: "Window", parent: window, meta });
  for (const query of [{}, { type: "opening" }, { where: { glazed: true } }])
    expect(await model.query(query)).toEqual([window]);
});

test("a query that makes no sense is refused, and one can be aborted", async () => {
  const model = new Model(newScene());
  await expect(model.query("IfcWall")).rejects.toThrow(
    'A query must be an object such as { type: "IfcWall" }, not "IfcWall"',
  );
  await expect(model.query({ Name: "Pump" })).rejects.toThrow('A query has no "Name"');
  await expect(model.query({ where: { Name: undefined } })).rejects.toThrow('condition for "Name" is undefined');
  await expect(model.query({ signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
  await expect(model.getProperties("nobody")).rejects.toThrow('has no object "nobody"');
});

test("text that a spreadsheet would run stays text, in the header too", async () => {
  const model = new Model(newScene());
  const texts = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", 'a "b"\nc', "a;=1", "a-b"];
  const objects = texts.map((text) => new Mesh(model, { parent: model, meta: { "=name": text } }));
  const cells = ["'=name", "'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", '"\'\t=1"', '"a ""b""\nc"', '"a;=1"', "a-b"];
  expect(await toCSV(objects, { columns: ["=name"] })).toBe(`\ufeff${cells.join("\r\n")}\r\n`);
});
