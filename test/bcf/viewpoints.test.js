import {
  Clip,
  Group,
  Mesh,
  Model,
  applyViewpoint,
  captureViewpoint,
  listBCFFiles,
  loadModel,
  locateViewpoint,
  readBCF,
  writeBCF,
} from "cutaway";
import { convert } from "cutaway/convert";
import { expect, test } from "vitest";
import { guidOf, house } from "../loaders/ifc/fixtures.js";
import { rounded, watchScene } from "../loaders/watch.js";

const watched = watchScene();
const open = (name = "house.ifc", options) => loadModel(watched.scene, new File([house(options)], name));
const named = (...keys) => keys.map((key) => ({ guid: guidOf(key) }));
const partsWhere = (model, test) =>
  [
    ...new Set(
      Object.values(model.meshes)
        .filter(test)
        .map(({ name }) => name),
    ),
  ].sort();
const shown = (model) => partsWhere(model, ({ visible }) => visible);

const onMap = (east) => ({
  more: ({ add, point }) =>
    add(
      "IFCMAPCONVERSION",
      add(
        "IFCGEOMETRICREPRESENTATIONCONTEXT",
        "$,'Model',3,1.E-05",
        add("IFCAXIS2PLACEMENT3D", point(0, 0, 0), "$,$"),
        "$",
      ),
      add("IFCPROJECTEDCRS", "'EPSG:25832',$,$,$,$,$,$"),
      `${east}.,0.,0.,1.,0.,1.`,
    ),
});

async function throughFile(viewpoint, version = "2.1") {
  const [topic] = await readBCF(await writeBCF([{ title: "T", viewpoints: [viewpoint] }], { version }));
  return topic.viewpoints[0];
}

/** It faces the middle of the south wall, which is at (2, 0, 4.25). */
const POSE = { position: [2, -10, 4.25], direction: [0, 1, 0], up: [0, 0, 1] };
const FACING = { perspectiveCamera: { ...POSE, fieldOfView: 50 } };

test("a viewpoint is in the file's own coordinates, wherever the model has been put", async () => {
  const { scene } = watched;
  const model = await open("house.ifc", { unit: "mm" });
  Object.assign(model, { position: [100, 0, 0], rotation: [0, 90, 0], scale: [2, 2, 2] });
  const clippingPlanes = [{ location: [0, 0, 5], direction: [0, 0, 1] }];
  const given = {
    orthogonalCamera: { ...POSE, position: [3, -10, 4.25], viewToWorldScale: 6 },
    clippingPlanes,
    pin: [4, 0, 3],
  };
  await applyViewpoint(scene, given);
  expect([scene.camera.eye, scene.camera.look].map(rounded)).toEqual([
    [120, 8.5, -6],
    [100, 8.5, -6],
  ]);
  expect(2 / scene.camera.projMatrix[5]).toBeCloseTo(12);
  expect(Object.values(scene.clips).map(({ pos, dir }) => rounded([...pos, ...dir]))).toEqual([[100, 10, 0, 0, 1, 0]]);
  expect(rounded(await locateViewpoint(scene, given))).toEqual([100, 6, -8]);
  expect(rounded(await locateViewpoint(scene, { selection: named("south") }))).toEqual([99.75, 8.5, -4]);

  const {
    orthogonalCamera: camera,
    clippingPlanes: [cut],
    pin,
  } = await captureViewpoint(scene, { pin: [100, 6, -8] });
  const numbers = [
    camera.position,
    camera.direction,
    camera.up,
    [camera.viewToWorldScale],
    cut.location,
    cut.direction,
    pin,
  ];
  expect(numbers.map(rounded)).toEqual([[3, -10, 4.25], [0, 1, 0], [0, 0, 1], [6], [0, 0, 5], [0, 0, 1], [4, 0, 3]]);
});

test("a model that was lined up with another keeps its own coordinates, and a topic shows only its files", async () => {
  const { scene } = watched;
  const [first, second] = [await open("a.ifc", onMap(500_000)), await open("b.ifc", onMap(500_030))];
  const files = await listBCFFiles(scene);
  expect(files).toEqual(["a.ifc", "b.ifc"].map((name) => ({ name, ifcProject: guidOf("project") })));
  await applyViewpoint(scene, FACING, { files: [{ name: "C:\\Jobs\\B.ifc" }] });
  expect(rounded(scene.camera.eye)).toEqual([32, 4.25, 10]);
  expect([shown(first).length, shown(second).length]).toEqual([0, 4]);
  expect(rounded((await captureViewpoint(scene, { files })).perspectiveCamera.position)).toEqual([32, -10, 4.25]);
  await applyViewpoint(scene, FACING, { files: [{ name: "b.ifc" }, { name: "renamed.ifc" }] });
  expect(shown(first)).toHaveLength(4);
  first.destroy();
  expect(rounded((await captureViewpoint(scene)).perspectiveCamera.position)).toEqual([2, -10, 4.25]);
});

test("visibility follows the default, the hints and the exceptions", async () => {
  const model = await open();
  const built = ["Floor", "North wall", "South wall", "Stool"];
  for (const [viewpoint, expected] of [
    [{ defaultVisibility: false, exceptions: named("stool1x") }, ["Stool"]],
    [{}, built],
    [{ defaultVisibility: false, exceptions: named("gone") }, built],
    [
      { defaultVisibility: true, spacesVisible: true, exceptions: named("south", "slab") },
      ["North wall", "Room", "Stool"],
    ],
    [{ defaultVisibility: true, exceptions: named("room") }, built],
    [{ defaultVisibility: true, spacesVisible: true, exceptions: named("room") }, built],
    [{ defaultVisibility: false, exceptions: named("room") }, ["Room"]],
    [{ defaultVisibility: false, openingsVisible: true }, ["Hatch"]],
    [{ defaultVisibility: false, exceptions: named("storey") }, built],
    [{ defaultVisibility: false, exceptions: named("storey", "north") }, ["North wall"]],
    [{ defaultVisibility: true, spacesVisible: true, exceptions: named("storey") }, []],
  ]) {
    await applyViewpoint(watched.scene, viewpoint);
    expect(shown(model), JSON.stringify(viewpoint)).toEqual(expected);
    const taken = await throughFile(await captureViewpoint(watched.scene));
    model.visible = !model.visible;
    await applyViewpoint(watched.scene, taken);
    expect(shown(model), JSON.stringify(taken)).toEqual(expected);
  }
  expect((await applyViewpoint(watched.scene, { selection: named("south", "gone") })).missing).toEqual(named("gone"));
});

test.each(["2.1", "3.0"])(
  "a scene's look comes back from BCF %s, and elements are named, not their meshes",
  async (version) => {
    const { scene } = watched;
    const model = await open();
    const part = (key) => model.guidObjects[guidOf(key)];
    Object.assign(scene.camera, { eye: [9, 7, 8], look: [2, 4, -1] });
    scene.camera.perspective.fov = 35;
    Object.assign(part("south"), { color: [1, 0.2158605, 0], opacity: 0.6 });
    part("stool1x").visible = false;
    part("stool2x").selected = true;
    part("slab").ghosted = true;
    const clip = new Clip(scene, { pos: [0, 5, 0], dir: [0, 2, 0] });
    const matrices = () => rounded([...scene.camera.viewMatrix, scene.camera.projMatrix[5]]);
    const before = matrices();
    const viewpoint = await throughFile(await captureViewpoint(scene), version);
    expect(viewpoint).toMatchObject({
      ...{ defaultVisibility: true, spacesVisible: false, exceptions: named("stool1x"), selection: named("stool2x") },
      coloring: [{ color: "99FF8000", components: named("south") }],
    });

    Object.assign(model, { visible: true, selected: true, ghosted: false, color: [0, 0, 1] });
    Object.assign(scene.camera, { eye: [0, 0, 50], projection: "ortho" });
    new Clip(scene, { dir: [1, 0, 0] });
    expect((await applyViewpoint(scene, viewpoint)).selected).toEqual([part("stool2x")]);
    expect(matrices()).toEqual(before);
    expect(Object.values(scene.clips)).toEqual([clip]);
    expect(partsWhere(model, ({ color }) => color)).toEqual(["South wall"]);
    expect(rounded([...part("south").color, part("south").opacity])).toEqual([1, 0.216, 0, 0.6]);
    expect(partsWhere(model, ({ selected }) => selected)).toEqual(["Stool"]);
    expect(partsWhere(model, ({ ghosted, visible }) => ghosted && visible)).toEqual(["Floor"]);
  },
);

test("a narrow viewport shows all of a wide viewpoint", async () => {
  const { camera, viewport } = watched.scene;
  Object.assign(viewport, { autoBoundary: false, boundary: [0, 0, 100, 200] });
  await applyViewpoint(watched.scene, { perspectiveCamera: { ...POSE, fieldOfView: 30, aspectRatio: 2 } });
  expect(1 / camera.projMatrix[0]).toBeCloseTo(2 * Math.tan(Math.PI / 12));
  await applyViewpoint(watched.scene, { orthogonalCamera: { ...POSE, viewToWorldScale: 5, aspectRatio: 2 } });
  expect(2 / camera.projMatrix[0]).toBeCloseTo(10);
});

test("parts with no GlobalId are found again in their model, and in no other", async () => {
  const { scene } = watched;
  const build = (name) => {
    const model = new Model(scene, { name });
    const parent = new Group(model, { parent: model });
    for (const each of ["a", "b", "c"]) new Mesh(model, { parent, name: each });
    return model;
  };
  const first = build("pump.glb");
  first.children[0].children[1].visible = false;
  const viewpoint = await throughFile(await captureViewpoint(scene));
  first.destroy();
  const other = build("valve.glb");
  expect((await applyViewpoint(scene, viewpoint)).missing).toHaveLength(1);
  const again = build("pump.glb");
  await applyViewpoint(scene, viewpoint);
  expect([shown(other), shown(again)]).toEqual([
    ["a", "b", "c"],
    ["a", "c"],
  ]);
});

test("a converted model counts as the files that it was made from", async () => {
  const { scene } = watched;
  const { files } = await convert(
    ["a.ifc", "b.ifc"].map((name, i) => new File([house(onMap(500_000 + i * 30))], name)),
  );
  const model = await loadModel(
    scene,
    [...files].map(([path, bytes]) => [path, new Blob([bytes])]),
  );
  expect((await listBCFFiles(scene)).map(({ name }) => name)).toEqual(["a.ifc", "b.ifc"]);
  const looks = {
    exceptions: named("stool1x"),
    selection: named("south"),
    coloring: [{ color: "FF8000", components: named("slab") }],
  };
  const given = { ...FACING, defaultVisibility: true, ...looks };
  expect((await applyViewpoint(scene, given)).selected.map(({ name }) => name)).toEqual(["South wall", "South wall"]);
  expect(await captureViewpoint(scene)).toMatchObject({ ...given, spacesVisible: false });

  await applyViewpoint(
    scene,
    { ...FACING, defaultVisibility: false, exceptions: named("north") },
    { files: [{ name: "b.ifc" }] },
  );
  expect(rounded(scene.camera.eye)).toEqual([32, 4.25, 10]);
  const boxes = Object.values(model.meshes).flatMap(({ visible, aabb }) => (visible ? [Math.round(aabb[0])] : []));
  expect([shown(model), boxes]).toEqual([["North wall"], [30]]);
});
