import { Scene, compareModels, loadModel, toCSV } from "cutaway";
import { convert } from "cutaway/convert";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { faults, staticHost } from "../tiles/static-host.js";
import { cubes } from "../viewer/fixtures.js";
import { cabin, namesOf } from "./fixtures.js";
import { testCabin } from "./ifc-queries.js";

const scene = new Scene();
afterAll(() => scene.destroy());

const open = (files) =>
  loadModel(
    scene,
    Array.from(files, ([path, bytes]) => [path, new Blob([bytes])]),
    { main: "tileset.json" },
  );
const below = (object) => object.children.flatMap((child) => [child, ...below(child)]);

async function expectSameProperties(source, converted) {
  const read = (model) => Promise.all(below(model).map((object) => model.getProperties(object)));
  expect(await read(converted)).toEqual(await read(source));
}

describe("a converted IFC file", () => {
  let source, converted;
  beforeAll(async () => {
    const file = new File([cabin({ site: [5e5, 6e6, 0] })], "cabin.ifc");
    [source, converted] = await Promise.all([loadModel(scene, file), convert([file]).then(({ files }) => open(files))]);
  }, 180_000);

  testCabin(() => converted);
  test("has the source's properties", () => expectSameProperties(source, converted));
  test("is no different from its source", async () => {
    expect(await compareModels(source, converted)).toEqual({ added: [], removed: [], changed: [] });
  });
});

test("a converted glTF keeps its extras", async () => {
  const extras = [
    { Name: null, "": 0, a: { b: [1, { c: "" }], none: {} }, empty: {} },
    "\ufeffloose",
    { half: "\ud800", no: false },
  ];
  const file = cubes(...extras.map((each) => ({ name: "Part", extras: each })), {}).glb();
  await expectSameProperties(await loadModel(scene, file), await open((await convert([file])).files));
});

describe("a converted model of many parts", () => {
  const COUNT = 2500;
  const VALUES = "property_values.parquet";
  let files;
  beforeAll(async () => {
    const noise = (i, k) => Math.sin(i * 31 + k);
    const setOf = (i, from) => Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((k) => [`p${k}`, noise(i, from + k)]));
    const extrasOf = (i) => ({ A: { serial: i, ...setOf(i, 0) }, B: setOf(i, 10), C: setOf(i, 20) });
    const nodes = Array.from({ length: COUNT }, (_, i) => ({ name: `Part ${i}`, extras: extrasOf(i) }));
    ({ files } = await convert([cubes(...nodes).glb()]));
  }, 180_000);

  async function serve(served = files) {
    const host = await staticHost(served);
    const model = await loadModel(scene, host.url("tileset.json"));
    const fetched = () =>
      host.requests.reduce((sum, { path, length }) => sum + (path.startsWith("propert") ? length : 0), 0);
    onTestFinished(() => model.destroy());
    return { host, model, fetched };
  }

  test("fetches only the row groups of a query's property, and makes only its matches", async () => {
    const { model, fetched } = await serve();
    const made = model.numComponents;
    expect((await model.list()).length).toBe(COUNT);
    expect(fetched()).toBe(0);
    const found = await model.query({ where: { "A.serial": (serial) => serial % 1000 === 7 } });
    expect(namesOf(found)).toEqual(["Part 7", "Part 1007", "Part 2007"]);
    expect(model.numComponents - made).toBeLessThan(10);
    expect(fetched()).toBeLessThan(0.7 * files.get(VALUES).length);
    found[0].destroy();
    expect((await model.list({ where: { "A.serial": [7, 8] } })).length).toBe(1);
    // Its sets lie in several row groups, and some across two.
    const lines = (await toCSV(await model.list(), { columns: "all" })).trim().split("\r\n").slice(1);
    expect(new Set(lines.map((line) => line.split(",").filter(Boolean).length))).toEqual(new Set([1 + 25]));
  });

  test("asks again for a table that failed to arrive", async () => {
    const { host, model } = await serve();
    const query = { where: { "A.serial": 5 } };
    host.plan(VALUES, faults.unavailable);
    await expect(model.query(query)).rejects.toThrow(/property_values\.parquet.*503/);
    expect(namesOf(await model.query(query))).toEqual(["Part 5"]);
  });

  test("names a table that is damaged", async () => {
    const { model } = await serve(new Map(files).set(VALUES, files.get(VALUES).slice().fill(255, 4, 4000)));
    await expect(model.query({ where: { "A.serial": 5 } })).rejects.toThrow(
      /property_values\.parquet is damaged.*convert the model again/,
    );
  });
});
