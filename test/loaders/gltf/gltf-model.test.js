import { GLTFModel, Model, loadModel } from "cutaway";
import { describe, expect, test, vi } from "vitest";
import { fetchFrom, rounded, watchScene } from "../watch.js";
import { GltfWriter, manyTriangles, oneTriangle } from "./fixtures.js";

const watched = watchScene();
const [ONE, TWO, NONE] = ["one", "two", "none"].map((name) => `https://models.test/${name}.glb`);
const fetch = fetchFrom({ [ONE]: oneTriangle().glb(), [TWO]: manyTriangles(2).glb() });

function make(cfg) {
  const model = new GLTFModel(watched.scene, { fetch, ...cfg });
  const events = [];
  for (const event of ["loading", "loaded", "error"]) model.on(event, () => events.push(event));
  return { model, events };
}

describe("src", () => {
  test("loads, and another replaces it", async () => {
    const { model, events } = make({ src: ONE });
    await model.whenLoaded();
    const [first] = model.children;
    model.src = TWO;
    await model.whenLoaded();
    expect([first.destroyed, model.numChildren]).toEqual([true, 2]);
    expect(events).toEqual(["loading", "loaded", "loading", "loaded"]);
    model.src = null;
    expect(model.numComponents).toBe(0);
  });

  test("set to the same again only fires loaded", async () => {
    const { model, events } = make({ src: ONE });
    model.src = ONE;
    await model.whenLoaded();
    const [first] = model.children;
    model.src = ONE;
    expect([first.destroyed, events]).toEqual([false, ["loading", "loaded", "loaded"]]);
  });

  test("changed during a load drops that load quietly", async () => {
    const { model, events } = make({ src: TWO });
    model.src = ONE;
    await model.whenLoaded();
    expect([model.numChildren, events, watched.scene.loading]).toEqual([1, ["loading", "loaded"], 0]);
  });

  test("that fails fires error and leaves the model empty and usable", async () => {
    const { model, events } = make({ src: NONE });
    await expect(model.whenLoaded()).rejects.toThrow("none.glb: not found");
    expect([events, model.numComponents]).toEqual([["loading", "error"], 0]);
    expect(watched.errors.splice(0)).toEqual([expect.stringContaining("none.glb: not found")]);
    model.src = ONE;
    await model.whenLoaded();
    expect(model.numChildren).toBe(1);
  });

  test("of another format says which", async () => {
    const { model } = make({ src: new File(["solid a\nendsolid a\n"], "a.glb") });
    await expect(model.whenLoaded()).rejects.toThrow("a.glb: this is STL, not glTF");
    watched.errors.length = 0;
  });

  test("waits while loaded is false", async () => {
    const { model } = make({ src: ONE, loaded: false });
    expect([model.loaded, watched.scene.loading]).toEqual([false, 0]);
    model.loaded = true;
    await model.whenLoaded();
    expect(model.numChildren).toBe(1);
    model.loaded = false;
    expect([model.numChildren, model.src]).toEqual([0, ONE]);
  });

  test("is abandoned when the model is destroyed", async () => {
    const { model, events } = make({ src: ONE });
    model.destroy();
    await watched.expectRefusal(model.whenLoaded(), /aborted/);
    expect(events).toEqual([]);
  });
});

describe("load and parse", () => {
  test("fill a plain Model, and call back", async () => {
    const model = new Model(watched.scene);
    const [ok, error] = [vi.fn(), vi.fn()];
    await GLTFModel.load(model, TWO, { fetch }, ok, error);
    expect(model.numChildren).toBe(2);
    await GLTFModel.parse(model, JSON.parse(oneTriangle().gltf()), {}, ok, error);
    expect(model.numChildren).toBe(1);
    await GLTFModel.parse(model, "{", {}, ok, error).catch(() => watched.errors.pop());
    expect([ok.mock.calls.length, error.mock.calls]).toEqual([2, [[expect.stringContaining("truncated")]]]);
  });

  test("take buffers from loadBuffer", async () => {
    const writer = oneTriangle();
    const model = new Model(watched.scene);
    const loadBuffer = (uri, ok, fail) => (uri === "here.bin" ? ok(writer.binary) : fail("no such key"));
    await GLTFModel.parse(model, writer.gltf("here.bin"), { loadBuffer });
    expect(model.numChildren).toBe(1);
    await expect(GLTFModel.parse(model, writer.gltf("a.bin"), { loadBuffer })).rejects.toThrow(/"a.bin".*no such key/);
    watched.errors.length = 0;
  });
});

describe("options", () => {
  function assembly() {
    const writer = new GltfWriter();
    const red = { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.5] }, doubleSided: true };
    const primitive = writer.triangle({ material: writer.add("materials", red) });
    const bolt = writer.add("nodes", { name: "bolt", mesh: writer.mesh(primitive) });
    const mesh = writer.mesh(primitive, writer.triangle());
    const housing = writer.add("nodes", { name: "housing", mesh, translation: [1, 0, 0] });
    const washer = writer.add("nodes", { name: "washer", mesh: 0 });
    writer.root({
      name: "pump",
      children: [bolt, housing, writer.add("nodes", { name: "spares", children: [washer] })],
    });
    return writer.file();
  }

  test("handleNode names, configures and leaves out objects", async () => {
    const visited = [];
    const handleNode = ({ name }, actions) => {
      visited.push(name);
      actions.createObject = { id: `a.${name}`, entityType: "part", highlighted: name === "housing" };
      return name !== "spares";
    };
    const model = await loadModel(watched.scene, assembly(), { handleNode });
    expect(visited).toEqual(["pump", "bolt", "housing", "spares"]);
    expect(Object.keys(model.meshes)).toEqual(["a.bolt", "a.housing.0", "a.housing.1"]);
    expect(model.entityIds).toEqual(["a.pump", "a.bolt", "a.housing"]);
    expect(Object.values(model.meshes).map((mesh) => mesh.highlighted)).toEqual([false, true, true]);
    expect(rounded(model.meshes["a.housing.1"].aabb)).toEqual([1, 0, 0, 2, 1, 0]);
  });

  async function meshesWith(options) {
    return Object.values((await loadModel(watched.scene, assembly(), options)).meshes);
  }

  test("lambertMaterials gives one material, and colours by colorize", async () => {
    const [bolt, , plain] = await meshesWith({ lambertMaterials: true });
    expect([bolt.material.type, plain.material]).toEqual(["xeogl.LambertMaterial", bolt.material]);
    expect([...bolt.colorize, ...plain.colorize]).toEqual([1, 0, 0, 0.5, 0.5, 0.5, 0.5, 1]);
  });

  test("ignoreMaterials gives the scene's", async () => {
    expect((await meshesWith({ ignoreMaterials: true }))[0].material).toBe(watched.scene.material);
  });

  test.each([
    [undefined, [true, false]],
    [true, [true, true]],
    [false, [false, false]],
  ])("backfaces: %s", async (backfaces, expected) => {
    const [bolt, , plain] = await meshesWith({ backfaces });
    expect([bolt.material.backfaces, plain.material.backfaces]).toEqual(expected);
  });

  test("edgeThreshold is 20 unless given", async () => {
    expect((await meshesWith({}))[0].geometry.edgeThreshold).toBe(20);
    expect((await meshesWith({ edgeThreshold: 5 }))[0].geometry.edgeThreshold).toBe(5);
  });
});
