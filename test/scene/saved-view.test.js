import { readFileSync } from "node:fs";
import { Clip, ClipHelper, Group, Mesh, Model, loadModel } from "cutaway";
import fc from "fast-check";
import { expect, test } from "vitest";
import { GltfWriter } from "../loaders/gltf/fixtures.js";
import { quietScene } from "../materials/quiet-scene.js";

const SWITCHES = ["visible", "ghosted", "highlighted", "selected", "edges", "outlined", "pickable", "clippable"];

const below = (object) => [object, ...object.children.flatMap(below)];
const statesOf = (root) =>
  below(root).map((object) => [...SWITCHES.map((name) => object[name]), ...object.colorize, object.opacity]);
const asStored = (view) => JSON.parse(JSON.stringify(view));

/** Three assemblies of three parts. Like any glTF file, it gives its objects no IDs. */
function pump(prefix = "part") {
  const writer = new GltfWriter();
  const mesh = writer.mesh(writer.triangle());
  for (const group of [0, 1, 2]) {
    writer.root({ children: [0, 1, 2].map((i) => writer.add("nodes", { mesh, name: `${prefix} ${group}.${i}` })) });
  }
  return writer.file();
}

test("any mix of states comes back on the same file, loaded afresh under other IDs", async () => {
  const change = fc.oneof(
    fc.tuple(fc.constantFrom(...SWITCHES), fc.boolean()),
    fc.tuple(fc.constant("opacity"), fc.constantFrom(0.25, 1)),
    fc.tuple(fc.constant("colorize"), fc.constantFrom([1, 0, 0], [1, 1, 1])),
  );
  const changes = fc.array(fc.tuple(fc.nat(12), change), { maxLength: 12 });
  const [first, second] = [quietScene(), quietScene()];
  for (let i = 0; i < 5; i++) new Group(second.scene);
  const models = [await loadModel(first.scene, pump()), await loadModel(second.scene, pump())];
  expect(models[0].id).not.toBe(models[1].id);
  const holds = (...lists) => {
    lists.forEach((list, i) => list.forEach(([at, [name, value]]) => (below(models[i])[at][name] = value)));
    second.scene.restoreView(asStored(first.scene.saveView()));
    expect(statesOf(models[1])).toEqual(statesOf(models[0]));
  };
  fc.assert(fc.property(changes, changes, holds), { seed: 1, numRuns: 100 });
  expect(second.warnings).toEqual([]);
});

test("the camera and the clips come back, and clips that are still there are kept", () => {
  const { scene } = quietScene();
  const { camera } = scene;
  Object.assign(camera, { eye: [6e6, 2, 3], look: [6e6, 0, 0], up: [0, 0, 1], projection: "ortho" });
  camera.ortho.scale = 42;
  const kept = new Clip(scene, { pos: [1, 2, 3], dir: [0, 1, 0], cap: true });
  new Clip(scene, { id: "cut", active: false, capColor: [1, 0, 0] });
  const view = scene.saveView();
  const matrices = [camera.viewMatrix, camera.projMatrix];
  expect(asStored(view)).toEqual(view);

  Object.assign(camera, { eye: [0, 0, 1], look: [0, 0, 0], projection: "perspective" });
  camera.ortho.scale = 1;
  Object.assign(kept, { pos: [0, 0, 0], capColor: [0, 1, 0] });
  scene.clips.cut.destroy();
  const extra = new Clip(scene);
  scene.restoreView(JSON.stringify(view));

  expect([camera.viewMatrix, camera.projMatrix]).toEqual(matrices);
  expect([kept.destroyed, [...kept.pos], kept.capColor, extra.destroyed]).toEqual([false, [1, 2, 3], null, true]);
  expect([scene.clips.cut.active, [...scene.clips.cut.capColor]]).toEqual([false, [1, 0, 0]]);
});

test("objects with IDs are found in any order, and those that have gone are passed over", () => {
  const { scene, warnings } = quietScene();
  for (const id of ["a", "b", "c", "d", "e"]) new Mesh(scene, { id, visible: id !== "b", ghosted: id === "c" });
  new ClipHelper(scene, { clip: {} });
  const view = scene.saveView();
  scene.clear();
  const meshes = ["d", "b", "a"].map((id) => new Mesh(scene, { id, selected: true }));
  scene.restoreView(view);
  expect(meshes.map(({ visible, selected }) => [visible, selected])).toEqual([
    [true, false],
    [false, false],
    [true, false],
  ]);
  expect(warnings).toEqual([]);
});

test("places are not trusted in a file that has changed, and another model is left alone", async () => {
  const { scene, warnings } = quietScene();
  const model = await loadModel(scene, pump());
  below(model)[2].visible = false;
  const view = scene.saveView();
  model.destroy();

  const revised = await loadModel(scene, pump("other"));
  scene.restoreView(view);
  expect(below(revised).every(({ visible }) => visible)).toBe(true);
  expect(warnings.pop()).toMatch(/"pump.glb" have changed/);

  Object.assign(revised, { name: "valve.glb", ghosted: true });
  scene.restoreView(view);
  expect(revised.ghosted).toBe(true);
  expect(warnings.pop()).toMatch(/not in the scene: "pump.glb"/);
});

test("a view of 100,000 objects is as large as what differs", () => {
  const { scene } = quietScene();
  const model = new Model(scene);
  const floors = Array.from({ length: 100 }, () => new Group(model, { parent: model }));
  const meshes = floors.flatMap((parent) => Array.from({ length: 1000 }, () => new Mesh(model, { parent })));
  const size = () => JSON.stringify(scene.saveView()).length;
  model.ghosted = true;
  floors[7].visible = meshes[99_999].ghosted = false;
  expect(size()).toBeLessThan(1000);

  meshes.forEach((mesh, i) => (mesh.selected = i % 2 === 0));
  expect(size()).toBeLessThan(110_000);
  const view = scene.saveView();
  Object.assign(model, { selected: true, visible: true, ghosted: false });
  scene.restoreView(view);
  expect(meshes.every((mesh, i) => mesh.selected === (i % 2 === 0))).toBe(true);
  expect([meshes[7000].visible, meshes[8000].visible, meshes[0].ghosted]).toEqual([false, true, true]);
});

test("a view of version 1 keeps its meaning", async () => {
  const { scene, warnings } = quietScene();
  const objects = below(await loadModel(scene, pump()));
  const marker = new Mesh(scene, { id: "marker" });
  scene.restoreView(readFileSync(new URL("view-version-1.json", import.meta.url), "utf8"));
  const namesOf = (test) => objects.filter((object) => object.name && test(object)).map(({ name }) => name);
  expect(namesOf(({ visible }) => !visible)).toEqual(["part 1.0", "part 1.2"]);
  expect(namesOf(({ selected, opacity }) => selected && opacity === 0.5)).toEqual(["part 2.1"]);
  expect(objects.every(({ edges }) => edges)).toBe(true);
  expect([...marker.colorize]).toEqual([1, 0, 0, 1]);
  expect([[...scene.camera.eye], scene.camera.perspective.fov]).toEqual([[4, 3, 8], 35]);
  expect([[...scene.clips.cut.dir], scene.clips.cut.cap]).toEqual([[0, 1, 0], true]);
  expect(warnings).toEqual([]);
});

test("a view that the release of version 1 wrote opens whole, and is saved again as it was", () => {
  const { scene, warnings } = quietScene();
  const model = new Model(scene, { id: "house", name: "house.ifc" });
  const parent = new Group(model, { id: "house#storey", name: "Storey", parent: model });
  for (const cfg of [{ id: "house#wall" }, { id: "house#door" }, { name: "Roof" }]) new Mesh(model, { ...cfg, parent });
  const text = readFileSync(new URL("view-version-1-house.json", import.meta.url), "utf8");
  expect(scene.restoreView(text, { sameModel: true })).toEqual({ missing: [] });
  expect(scene.saveView(["camera", "clips", "objects"])).toEqual({ ...JSON.parse(text), version: 2 });
  expect(warnings).toEqual([]);
});

test.each([
  [/version 3, and this Cutaway reads version 2/, (view) => ({ ...view, version: 3 })],
  [/it must be a view, with some of camera/, () => ({ version: 2 })],
  [/objects must be a list/, (view) => ({ ...view, version: 1, objects: undefined })],
  [/models\.0\.unit must be one of/, (view) => ({ ...view, models: [{ unit: "yd", upAxis: "y" }] })],
  [/sectionBoxes\.0\.aabb must be a box/, (view) => ({ ...view, sectionBoxes: [{ aabb: [1, 0, 0, 0, 1, 1] }] })],
  [/explosions\.0\.amount must be a finite/, (view) => ({ ...view, explosions: [{ amount: "1" }] })],
  [
    /measurements\.0\.points must hold 3/,
    (view) => ({ ...view, measurements: [{ kind: "angle", points: [], unit: "", scale: 1, visible: true }] }),
  ],
  [/version must be 1 or 2/, (view) => ({ ...view, version: undefined })],
  [/it must be an object, not null/, () => null],
  [/Cannot restore the view: .*JSON/, () => "{"],
  [/camera\.up must be a direction/, (view) => ({ ...view, camera: { ...view.camera, up: [0, 0, 0] } })],
  [/clips must hold \d+ at most/, (view) => ({ ...view, clips: Array(99).fill(view.clips[0]) })],
  [/objects\.0\.state\.visible must be true or false/, (view) => ((view.objects[0].state.visible = "no"), view)],
])("a view that fails with %s changes nothing", (message, spoil) => {
  const { scene } = quietScene();
  const mesh = new Mesh(scene);
  new Clip(scene);
  const view = spoil(scene.saveView());
  scene.camera.eye = [1, 2, 3];
  scene.clearClips();
  mesh.ghosted = true;
  const before = scene.saveView();
  expect(() => scene.restoreView(view)).toThrow(message);
  expect(scene.saveView()).toEqual(before);
});
