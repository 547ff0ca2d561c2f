import { ThreeMFModel, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { contentOf, expectClose } from "../parts/measure.js";
import { fetchFrom, rounded, watchScene } from "../watch.js";
import { COLORS, SAMPLER, TEXTURE, group, lattice, modelPart, moved, rectangle, threeMf } from "./fixtures.js";

const watched = watchScene();
const open = (bytes, options) => loadModel(watched.scene, new File([bytes], "plate"), { id: "m", ...options });
const load = (xml, options) => open(threeMf(xml), options);
const meshOf = async (resources) => Object.values((await load(modelPart(resources))).meshes)[0];

test.each([
  ["", 0.001],
  ['unit="micron"', 1e-6],
  ['unit="centimeter"', 0.01],
  ['unit="inch"', 0.0254],
  ['unit="foot"', 0.3048],
  ['unit="meter"', 1],
])("with %j it is in metres, with Y up", async (unit, metres) => {
  const model = await load(modelPart(rectangle(), `<item objectid="1" ${moved(1, 2, 3)}/>`, unit));
  expect(model).toBeInstanceOf(ThreeMFModel);
  expectClose(
    model.aabb.map((value) => value / metres),
    [1, 3, -2, 11, 23, -2],
  );
});

test("components nest, turn, keep their names and share geometry", async () => {
  const turned = 'objectid="1" transform="0 1 0 -1 0 0 0 0 1 100 0 0"';
  const resources = rectangle('id="1" name="Nut &amp; bolt" partnumber="N-1"') + group(2, 'objectid="1"', turned);
  const model = await load(modelPart(resources, `<item objectid="2" ${moved(0, 0, 5)}/>`, 'unit="meter"'));
  const [first, second] = model.children[0].children;
  expect([first.id, second.id, second.name, second.meta]).toEqual([
    "m#Nut & bolt",
    "m#Nut & bolt~2",
    "Nut & bolt",
    { partNumber: "N-1" },
  ]);
  expect(second.geometry).toBe(first.geometry);
  expectClose(second.aabb, [100, 5, -10, 100, 25, 0]);
});

test("a slicer's objects are found in other parts, each with its own IDs, and its modifiers start hidden", async () => {
  const place = (id) => `p:path="/3D/Objects/T%C3%BCr.model" objectid="${id}"`;
  const root = modelPart(COLORS + group(1, place(1), place(2)), undefined, 'unit="meter" requiredextensions="p"');
  const green = '<basematerials id="5"><base displaycolor="#00ff00"/></basematerials>';
  const part = modelPart(
    green + rectangle('id="1" pid="5"') + rectangle('id="2" type="other"'),
    "",
    'unit="centimeter"',
  );
  const model = await open(threeMf(root, { "3D/objects/Tür.model": part }, "3D/plate.model"));
  const [solid, modifier] = Object.values(model.meshes);
  expect([[...solid.material.baseColor], solid.visible, modifier.visible]).toEqual([[0, 1, 0], true, false]);
  expectClose(solid.aabb, [0, 0, 0, 0.1, 0.2, 0]);
});

describe("colours", () => {
  test("one for a whole object is its material's", async () => {
    const { material, geometry } = await meshOf(COLORS + rectangle('id="1" pid="5" pindex="1"'));
    expect([...material.baseColor, rounded([material.alpha])[0], material.alphaMode]).toEqual([
      0,
      0,
      1,
      0.502,
      "blend",
    ]);
    expect(geometry.colors).toBe(null);
  });

  test("those of triangles and corners leave it one mesh", async () => {
    const model = await load(modelPart(COLORS + rectangle('id="1" pid="5"', "", 'pid="6" p1="0" p2="1"')));
    const [red, green, white] = [
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [1, 1, 1, 1],
    ];
    expect(contentOf(model).map(({ colors }) => colors)).toEqual([[red, red, red, green, white, green].flat()]);
  });

  test.each([
    [
      '<m:compositematerials id="9" matid="5" matindices="0 1"><m:composite values="3 1"/></m:compositematerials>',
      [0.521, 0, 0.051],
    ],
    ['<m:multiproperties id="9" pids="5 6"><m:multi pindices="0 1"/></m:multiproperties>', [1, 0.216, 0.216]],
    [
      '<m:multiproperties id="9" pids="6 6" blendmethods="multiply"><m:multi pindices="0 1"/></m:multiproperties>',
      [0, 1, 0],
    ],
  ])("%s", async (resource, color) => {
    expect(rounded((await meshOf(COLORS + resource + rectangle('id="1" pid="9"'))).material.baseColor)).toEqual(color);
  });

  test("a missing colour or texture warns, and the rest shows", async () => {
    const model = await load(
      modelPart(TEXTURE + rectangle('id="1"', 'pid="4" p1="0"', 'pid="8" p1="0" p2="2" p3="3"')),
    );
    expect(contentOf(model).map(({ uv }) => uv)).toEqual([[], [0, 0, 1, 1, 0, 1]]);
    expect(watched.warnings).toEqual([
      expect.stringContaining("object 1 has a colour or material that is not in the file"),
      expect.stringContaining('texture "/3D/tiles.png" is not in the file'),
    ]);
  });
});

test.each([
  ['cap="butt"', "", 10 * Math.PI, [0, 10]],
  ['cap="butt"', 'r1="1" r2="2"', (70 * Math.PI) / 3, [0, 10]],
  ["", "", (10 + 4 / 3) * Math.PI, [-1, 11]],
  ['cap="butt" ballmode="all" ballradius="2"', "", (10 + 64 / 3) * Math.PI, [-2, 12]],
])("a beam with %j %j is closed, and has its volume", async (common, own, volume, ends) => {
  const { geometry, aabb } = await meshOf(lattice(common, `<b:beam v1="0" v2="1" ${own}/>`));
  const { positions, indices } = geometry;
  let sum = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => positions.slice(indices[at + i] * 3, indices[at + i] * 3 + 3));
    for (let i = 0; i < 3; i++) sum += a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
  }
  // Flat sides lie within the round ones.
  expect(sum / 6 / volume).toSatisfy((share) => share > 0.93 && share < 1);
  expectClose([aabb[0] * 1000, aabb[3] * 1000], ends);
});

test("any prefixes, UTF-16, decimal commas and foreign elements make no difference", async () => {
  const expected = contentOf(await load(SAMPLER, { id: "a" }));
  const foreign = '<vertices><x:vertex xmlns:x="urn:x" x="9"/><vertex xmlns="urn:x"/>';
  const changed = SAMPLER.replace(/\bm(?=:|=")/g, "paint")
    .replaceAll("<vertices>", foreign)
    .replaceAll("0.5", "0,5");
  expect(contentOf(await load(Buffer.from(`\ufeff${changed}`, "utf16le")))).toEqual(expected);
});

describe("refuses", () => {
  test("a DOCTYPE and its entities, and fetches nothing that a path names", async () => {
    const fetch = fetchFrom({});
    const options = { fetch, basePath: "https://example.test/" };
    const named = modelPart(rectangle('id="1" name="&a;"'));
    const declared = named.replace("<model", '<!DOCTYPE model [<!ENTITY a SYSTEM "https://example.test/a">]><model');
    await watched.expectRefusal(load(declared, options), /line 2: it has a DOCTYPE/);
    await watched.expectRefusal(load(named, options), /undefined entity/);
    const remote = '<item objectid="1" p:path="https://example.test/a.model"/>';
    await watched.expectRefusal(load(modelPart("", remote), options), /its part "https:.*" is missing/);
    await load(SAMPLER.replace("/3D/tiles.png", "https://example.test/a.png"), options);
    expect(fetch.asked).toEqual([]);
  });

  test("objects that double forty times, before any is made", () => {
    const levels = Array.from({ length: 40 }, (_, i) => group(i + 1, ...Array(2).fill(`objectid="${i + 2}"`)));
    return watched.expectRefusal(load(modelPart(rectangle('id="41"') + levels.join(""))), /raise limits.nodes/);
  });

  const plain = modelPart(rectangle());
  test.each([
    [modelPart(group(1, 'objectid="2"') + group(2, 'objectid="1"')), /object 1 of 3D\/3dmodel.model contains itself/],
    [modelPart(rectangle('id="2"')), /places object 1, which it does not have/],
    [modelPart(rectangle(), ""), /its build has nothing to show/],
    [modelPart(rectangle(), '<item objectid="1" transform="1 0 0"/>'), /line 8: transform has 3 numbers, not 12/],
    [
      modelPart("", "", 'xmlns:d="urn:displacement" requiredextensions="d"'),
      /requires the extension "urn:displacement"/,
    ],
    [modelPart("", "", 'unit="yard"'), /unit is "yard", not one of micron/],
    [plain.replace('v3="3"', 'v3="4"'), /^plate: 3D\/3dmodel.model, line 6: v3 is 4, which is out of range/],
    [plain.replace('x="10"', 'x=""'), /line 4: x is "", not a number/],
    [plain.slice(0, -30), /the XML is damaged/],
  ])("file %#", (xml, message) => watched.expectRefusal(load(xml), message));
});

test("objects may nest deeper than calls can", async () => {
  const levels = Array.from({ length: 12_000 }, (_, i) => group(i + 1, `objectid="${i + 2}"`));
  const model = await load(modelPart(rectangle('id="12001"') + levels.join("")));
  expectClose(model.aabb, [0, 0, 0, 0.01, 0.02, 0]);
});
