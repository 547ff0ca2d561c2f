import workers from "node:worker_threads";
import { Group, IFCModel, Mesh, Model, loadModel } from "cutaway";
import { afterEach, describe, expect, test, vi } from "vitest";
import { expectClose } from "../parts/measure.js";
import { watchScene } from "../watch.js";
import { guidOf, house } from "./fixtures.js";

const watched = watchScene();
const load = (text, options) => loadModel(watched.scene, new File([text], "house.ifc"), options);
const find = (model, key) => model.guidObjects[guidOf(key)];
const outline = (object) => [object.entityType, ...object.children.filter((child) => child.guid).map(outline)];

/** Rows of beams, enough to take several batches. */
const beams =
  (count) =>
  ({ element, shape, box, since4 }) => {
    for (let i = 0; i < count; i++) element("IFCBEAM", `beam${i}x`, "", [i, 0, 3], shape(box(1, 1, 1)), ...since4("$"));
  };

describe.each([
  { schema: "IFC2X3", unit: "ft", site: [0, 0, 0] },
  { schema: "IFC4", unit: "mm", site: [2_600_000.123, 1_200_000.456, 400.789] },
  { schema: "IFC4X3_ADD2", unit: "m", site: [-500_000.001, 5_400_000.002, 0] },
])("$schema in $unit at $site", (variant) => {
  test("is a tree in metres with Y up, and has properties", async () => {
    const model = await load(house(variant));
    expect(model).toBeInstanceOf(IFCModel);
    expect(model.schema).toBe(variant.schema);
    expect(watched.warnings).toEqual([]);

    const storey = [
      "IfcWall",
      "IfcWall",
      "IfcSlab",
      "IfcOpeningElement",
      "IfcSpace",
      "IfcFurnishingElement",
      "IfcFurnishingElement",
    ];
    expect(model.children.map(outline)).toEqual([
      ["IfcProject", ["IfcSite", ["IfcBuilding", ["IfcBuildingStorey", ...storey.map((type) => [type])]]]],
    ]);
    const [x, y, z] = variant.site;
    expectClose(find(model, "south").aabb, [x, z + 3, -y - 0.25, x + 4, z + 5.5, -y], 1e-5);
    expectClose(model.aabb, [x, z + 2.75, -y - 3.25, x + 4, z + 5.5, -y], 1e-5);

    const hitAt = (along) =>
      watched.scene.pick({ origin: [x + along, z + 4.5, 5 - y], direction: [0, 0, -1] }).mesh.name;
    expect([hitAt(0.999), hitAt(1.001)]).toEqual(["South wall", "North wall"]);

    expect(await model.getProperties(guidOf("south"))).toEqual({
      ifcClass: variant.schema === "IFC4X3_ADD2" ? "IfcWall" : "IfcWallStandardCase",
      attributes: { GlobalId: guidOf("south"), Name: "South wall" },
      propertySets: {
        Pset_WallCommon: {
          IsExternal: true,
          LoadBearing: false,
          FireRating: "REI 60",
          Layers: 3,
          Cavity: 0.05,
          Unset: null,
          ["__proto__"]: "just a name",
          Status: ["NEW"],
          Load: { UpperBoundValue: 2.5, LowerBoundValue: 1 },
          Finish: { Paint: "Ochre" },
        },
      },
      quantities: { BaseQuantities: { Height: expect.closeTo(2.5, 9), SideArea: 9 } },
      materials: ["Brick", "Plaster"],
      classifications: [],
      container: guidOf("storey"),
      type: {
        ifcClass: "IfcWallType",
        attributes: { GlobalId: guidOf("brick"), Name: "Brick 250", PredefinedType: "STANDARD" },
        propertySets: { Maker: { Code: "B-25" } },
        quantities: {},
        materials: [],
        classifications: [],
      },
    });
    expect((await model.getProperties(find(model, "site"))).attributes.RefLatitude).toEqual([52, 31, 0]);
  });
});

test("objects have IDs, names, colours and shared shapes, and spaces and openings start hidden", async () => {
  const model = await load(house(), { id: "cabin" });
  const [south, north, first, second] = ["south", "north", "stool1x", "stool2x"].map((key) => find(model, key));
  expect([south.id, south.constructor, first.constructor]).toEqual([`cabin#${guidOf("south")}`, Mesh, Group]);
  expect(first.childIDs).toEqual([`${first.id}.0`, `${first.id}.1`]);
  expect(Object.values(model.objects).filter(({ name }) => !name)).toEqual([]);
  expect(find(model, "building").name).toBe("IfcBuilding");
  expectClose(south.material.baseColor, [1, 0.214, 0], 1e-3);
  expect([north.material.alpha, north.material.alphaMode]).toEqual([0.5, "blend"]);
  first.children.forEach((mesh, i) => expect(mesh.geometry).toBe(second.children[i].geometry));

  const hidden = Object.values(model.meshes).filter((mesh) => !mesh.visible);
  expect(hidden.map(({ name }) => name)).toEqual(["Hatch", "Room"]);
  watched.scene.setVisible(["IfcSpace"], true);
  expect(hidden.map((mesh) => [mesh.visible, mesh.material.alpha < 1])).toEqual([
    [false, true],
    [true, true],
  ]);
  watched.scene.setVisible(["IfcSpace"], false);
  expect(first.children[0].visible).toBe(true);

  expect(await model.getProperties(first.children[1])).toMatchObject({
    attributes: { Name: "Stool" },
    container: guidOf("room"),
  });
  await expect(model.getProperties("nothing")).rejects.toThrow(/"cabin" has no IFC object "nothing"/);
});

test("two models share GlobalIds, and IfcWall reaches every wall of both", async () => {
  const models = await Promise.all([load(house()), load(house({ wallName: "Moved" }), { hiddenTypes: ["IfcSlab"] })]);
  watched.scene.setGhosted(["IfcWall"], true);
  watched.scene.setSelected([guidOf("slab")], true);
  const namesOf = (test) =>
    Object.values(watched.scene.meshes)
      .filter(test)
      .map(({ name }) => name)
      .sort();
  expect(namesOf((mesh) => mesh.ghosted)).toEqual(["Moved", "North wall", "North wall", "South wall"]);
  expect(namesOf((mesh) => mesh.selected)).toEqual(["Floor", "Floor"]);
  expect(namesOf((mesh) => !mesh.visible)).toEqual(["Floor", "Hatch", "Room"]);
  expect((await models[1].getProperties(guidOf("south"))).attributes.Name).toBe("Moved");
  await expect(models[1].getProperties(find(models[0], "south"))).rejects.toThrow("has no IFC object");
});

test("points that are themselves site coordinates keep their millimetres", async () => {
  const more = ({ add, element, shape }) => {
    const points = add(
      "IFCCARTESIANPOINTLIST3D",
      "((2600000.001,1200000.,0.),(2600000.004,1200000.,0.),(2600000.001,1200000.002,0.))",
    );
    element("IFCPLATE", "plate", "", [0, 0, 0], shape(add("IFCTRIANGULATEDFACESET", points, "$,$,((1,2,3)),$")), "$");
  };
  const plate = find(await load(house({ more })), "plate");
  expectClose(plate.aabb, [2600000.001, 3, -1200000.002, 2600000.004, 3, -1200000], 1e-6);
});

test("a GlobalId that is used twice gives two objects, and an element in no storey hangs under the project", async () => {
  const more = ({ element, shape, box }) => element("IFCCOLUMN", "slab", "Twin", [0, 0, 0], shape(box(1, 1, 1)), "$");
  const twin = (await load(house({ more }), { id: "a" })).objects[`a#${guidOf("slab")}~2`];
  expect([twin.name, twin.parent.entityType]).toEqual(["Twin", "IfcProject"]);
});

describe("text", () => {
  const plain = house({ wallName: "Tür" });
  test.each(
    Object.entries({
      "STEP escapes": house({ wallName: "T\\X2\\00FC\\X0\\r" }),
      "UTF-16 with CRLF": Buffer.from(`\ufeff${plain.replaceAll("\n", "\r\n")}`, "utf16le"),
      "windows-1252": Buffer.from(plain, "latin1"),
    }),
  )("%s", async (_, content) => {
    const model = await loadModel(watched.scene, new File([content], "house"));
    expect([find(model, "south").name, Object.keys(model.meshes).length]).toEqual(["Tür", 9]);
  });
});

describe("the worker", () => {
  const started = [];
  const spy = () => {
    const { Worker } = workers;
    vi.spyOn(workers, "Worker").mockImplementation(function (...values) {
      const worker = new Worker(...values);
      started.push(new Promise((resolve) => worker.once("exit", resolve)));
      return worker;
    });
  };
  const expectEnded = async (count) => expect(await Promise.all(started.splice(0))).toHaveLength(count);
  afterEach(() => vi.mocked(workers.Worker).mockRestore());

  test("ends with its model, and so do questions to it", async () => {
    spy();
    const model = await load(house());
    const asked = model.getProperties(guidOf("slab"));
    model.destroy();
    await expect(asked).rejects.toThrow("cleared or destroyed");
    await expectEnded(1);
  });

  test("ends after a load into a plain Model", async () => {
    spy();
    const model = new Model(watched.scene);
    await IFCModel.parse(model, house());
    expect(Object.keys(model.meshes)).toHaveLength(9);
    await expectEnded(1);
  });

  test("sends parts as they come, and ends on an abort", async () => {
    spy();
    const controller = new AbortController();
    let shown = 0;
    const onProgress = () => (shown ||= Object.keys(watched.scene.meshes).length) && controller.abort();
    await watched.expectRefusal(
      load(house({ more: beams(3000) }), { signal: controller.signal, onProgress }),
      /aborted/,
    );
    expect(shown).toBeLessThan(3000);
    await expectEnded(1);
  });

  const cycle = ({ relate }, { south, north }) =>
    [
      [south, north],
      [north, south],
    ].map(([a, b]) => relate("IFCRELAGGREGATES", a, `(${b})`));
  test.each([
    ["a cut file", house().slice(0, 3000), /^house.ifc: .*cut short/],
    ["an old schema", house({ schema: "IFC2X2_FINAL" }), /schema is IFC2X2_FINAL; export it as/],
    ["decimal commas", house().replace(/(\d)\.(\d*)/g, "$1,$20"), /#\d+ has 6 coordinates.*decimal commas/],
    ["a cycle", house({ more: cycle }), /IfcWall #\d+ is part of itself/],
    ["no products", house().replace(/^#.*\n/gm, ""), /no project and no products/],
    ["ifcXML", '<?xml version="1.0"?><ifcXML/>', /not IFC in its STEP form/],
    ["too many parts", house(), /raise limits.nodes/, { limits: { nodes: 12 } }],
  ])("ends on %s, which is refused", async (_, text, message, options) => {
    spy();
    await watched.expectRefusal(load(text, options), message);
    await expectEnded(1);
  });
});

test("a shape that cannot be built warns by name, and the rest shows", async () => {
  const more = ({ element, shape }) => element("IFCCOLUMN", "lost", "Lost", [0, 0, 0], shape("#99999"), "$");
  expect(Object.keys((await load(house({ more }))).meshes)).toHaveLength(9);
  expect(watched.warnings).toEqual([
    expect.stringMatching(/1 object may lack some faces, such as IfcColumn #\d+ "Lost"/),
  ]);
});

test("an element of an unknown class warns", async () => {
  expect(Object.keys((await load(house().replace("IFCSLAB", "IFCPLANK"))).meshes)).toHaveLength(8);
  expect(watched.warnings).toEqual([expect.stringMatching(/of no class in IFC4 are left out: 1, such as #\d+/)]);
});
