import { readFileSync } from "node:fs";
import * as cutaway from "cutaway";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";
import { expectNear } from "../math/numbers.js";

const { Component, Geometry, Group, Landscape, Mesh, Model, PhongMaterial, Scene, STLModel, TorusGeometry } = cutaway;

const STL =
  "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 2 0\nendloop\nendfacet\nendsolid a";

/** A scene from JSON. It must report nothing. */
function open(json) {
  const reports = vi.spyOn(console, "error");
  const before = reports.mock.calls.length;
  const scene = new Scene(json);
  onTestFinished(() => scene.destroy());
  expect(reports.mock.calls.slice(before)).toEqual([]);
  return scene;
}

const reopen = (scene) => open(JSON.parse(scene.string));
const typesIn = (scene) => Object.entries(scene.types).map(([type, all]) => `${type} ${Object.keys(all).length}`);

/** A value of each kind of property, such that at least one is valid and is not the default. */
const otherValues = (value) =>
  typeof value === "boolean"
    ? [!value]
    : typeof value === "number"
      ? [value / 2 + 0.125]
      : value instanceof Float64Array
        ? [value.map((x, i) => x + (i + 1) / 8)]
        : [];

/** The names of the properties that can be set. */
function settable(component) {
  const names = new Set();
  for (let type = component; type !== Component.prototype; type = Object.getPrototypeOf(type)) {
    for (const [name, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
      if (get && set && !name.startsWith("_")) names.add(name);
    }
  }
  return [...names];
}

describe("every class", () => {
  const ONE_A_SCENE = ["Scene", "Canvas", "Input", "Spinner"];
  const classes = Object.entries(cutaway).filter(
    ([name, type]) => type.prototype instanceof Component && !ONE_A_SCENE.includes(name),
  );
  // These follow from others, or are left out on purpose.
  const DERIVED = /^(worldPositions|quaternion|matrix|amount|loaded|panToPivot)$/;
  const REQUIRED = { CustomShader: { wgsl: "fn surface(given: Surface) -> Surface { return given; }" } };

  test.each(classes)("%s is made again with the values that it was given", (name, type) => {
    const { scene } = quietScene();
    const original = new type(scene, { id: "it", meta: { tags: ["a", 1] }, ...REQUIRED[name] });
    const names = settable(original).filter((name) => !DERIVED.test(name) && otherValues(original[name]).length > 0);
    for (const name of names) original[name] = otherValues(original[name])[0];

    const other = quietScene();
    const copy = other.scene.create(JSON.parse(original.string));
    expect(other.errors).toEqual([]);
    expect([copy.id, copy.meta]).toEqual(["it", { tags: ["a", 1] }]);
    for (const name of names) expectNear(copy[name], original[name], 1e-6, name);
    expect(copy.json).toEqual(original.json);
  });
});

test("defaults are left out, and other components are IDs", () => {
  const { scene } = quietScene();
  const material = new PhongMaterial(scene, { id: "red", diffuse: [1, 0, 0] });
  expect([...material.specular]).toEqual([1, 1, 1]);
  const mesh = new Mesh(scene, { id: "m", material, rotation: [0, 450, 0], ghosted: true });
  expect(material.string).toBe('{"type":"xeogl.PhongMaterial","id":"red","diffuse":[1,0,0]}');
  expect(mesh.json).toEqual({ type: "xeogl.Mesh", id: "m", material: "red", rotation: [0, 450, 0], ghosted: true });
});

test("a shape is saved as its options until its arrays are changed", () => {
  const { scene } = quietScene();
  const cfg = { id: "ring", radius: 2, center: [1, 0, 0] };
  const torus = new TorusGeometry(scene, cfg);
  cfg.center[0] = cfg.radius = 9;
  expect(torus.json).toEqual({ type: "xeogl.TorusGeometry", id: "ring", radius: 2, center: [1, 0, 0] });

  torus.positions = torus.positions.map((x) => x * 2);
  const copy = quietScene().scene.create(torus.json);
  expect(copy.type).toBe("xeogl.Geometry");
  for (const name of ["positions", "normals", "uv", "indices"])
    expect([...copy[name]].map((x) => x + 0)).toEqual([...torus[name]].map((x) => x + 0));
});

test("strips, site coordinates and single-precision numbers keep their form", () => {
  const { scene } = quietScene();
  const positions = [5e6 + 0.125, 0, 0, 5e6 + 1, 0, 0, 5e6, 1, 0];
  const { json } = new Geometry(scene, { primitive: "line-strip", positions, uv: [0.1, 0.2, 0, 0, 1, 1] });
  expect([json.primitive, json.positions, json.uv]).toEqual(["line-strip", positions, [0.1, 0.2, 0, 0, 1, 1]]);
});

test("the components option takes any order, and nested lists", () => {
  const scene = open({
    components: [
      { type: "Mesh", id: "leg", parent: "table", material: "oak" },
      { type: "Model", id: "table", position: [0, 5, 0], components: [{ type: "Mesh", id: "top", material: "oak" }] },
      { type: "PhongMaterial", id: "oak" },
    ],
  });
  const { leg, top, table } = scene.objects;
  expect([leg.material.id, top.material.id, leg.center[1]]).toEqual(["oak", "oak", 5]);
  expect(Object.keys(table.meshes)).toEqual(["top"]);
});

test("a model is copied within its scene, since generated IDs give way and references follow them", () => {
  const { scene, errors } = quietScene();
  const model = new Model(scene, { transform: { type: "Translate", xyz: [0, 3, 0] } });
  new Mesh(model, {
    parent: model,
    geometry: new TorusGeometry(model),
    material: { type: "PhongMaterial", diffuseMap: { rotate: 5 } },
  });
  const copy = scene.create({ ...model.json, position: [10, 0, 0] });
  model.destroy();
  const [mesh] = copy.children;
  expect([copy.numComponents, mesh.geometry.type, mesh.material.diffuseMap.rotate]).toEqual([
    3,
    "xeogl.TorusGeometry",
    5,
  ]);
  expectNear(scene.center, [10, 3, 0], 1e-6);
  expect(errors).toEqual([]);
});

test("a scene comes back with its settings, tree, states and owners, and with no part twice", () => {
  const { scene } = quietScene();
  Object.assign(scene, { exposure: 2 }).canvas.backgroundColor = [1, 0, 0];
  Object.assign(scene.camera, { eye: [1, 2, 3], projection: "ortho" }).ortho.scale = 7;
  Object.assign(scene.viewport, { autoBoundary: false, boundary: [1, 2, 30, 40] });
  scene.edgeMaterial.edgeColor = null;
  scene.material.diffuseMap = { scale: [2, 2] };
  Object.values(scene.lights)[0].destroy();
  const late = new Mesh(scene, { id: "late", ghostMaterial: scene.highlightMaterial });
  const group = new Group(scene, { id: "group", children: [{ type: "Mesh", id: "early" }], scale: [2, 2, 2] });
  group.addChild(late);
  Object.assign(group, { ghosted: true, colorize: [1, 0, 0] });
  Object.assign(late, { ghosted: false, colorize: null, motion: { position: { 0: { x: 0 }, 2: { x: 4 } } } });
  new cutaway.CameraControl(scene, { walking: true });
  new cutaway.AABBHelper(scene, { id: "box", target: scene });
  new cutaway.Measurement(scene, { id: "span", from: [0, 0, 0], to: { mesh: late, worldPos: [0, 0, 2] } });
  new Landscape(scene, { id: "land", size: 40, divisionsX: 40, divisionsZ: 3 }).mapGen((x, z) => x / 10 + z);

  const copy = reopen(scene);
  expect(typesIn(copy).sort()).toEqual(typesIn(scene).sort());
  expectNear([copy.camera.projMatrix, copy.camera.viewMatrix], [scene.camera.projMatrix, scene.camera.viewMatrix]);
  expectNear([copy.exposure, copy.canvas.backgroundColor, copy.viewport.boundary], [2, 1, 0, 0, 1, 1, 2, 30, 40]);
  expectNear([copy.edgeMaterial.edgeColor, copy.material.diffuseMap.scale], [0.2, 0.2, 0.2, 2, 2]);
  const { objects, components } = copy;
  expect(objects.group.childIDs).toEqual(["early", "late"]);
  expect(objects.group.children.map((mesh) => [mesh.ghosted, mesh.colorize[1], mesh.owner.id])).toEqual([
    [true, 0, "group"],
    [false, 1, copy.id],
  ]);
  expect([objects.late.ghostMaterial.id, components.box.target.id]).toEqual(["default.highlightMaterial", copy.id]);
  expectNear([copy.aabb, objects.land.getHeightValue(5, 1)], [scene.aabb, 1.5], 1e-6);
  copy.evaluate(2);
  expectNear(components.span.to, [8, 0, 2]);
});

test("a model is saved as its URL and options, and what is pinned to it waits for the load", async () => {
  const { scene } = quietScene();
  const src = `data:model/stl,${encodeURIComponent(STL)}`;
  await new STLModel(scene, { id: "part", src, edgeThreshold: 33, position: [0, 0, 1] }).whenLoaded();
  new cutaway.Annotation(scene, { id: "note", mesh: "part#0", bary: [0, 1, 0], offset: 0, title: "Burr" });
  expect(scene.json.components.filter(({ isDefault }) => !isDefault).map(({ id }) => id)).toEqual(["part", "note"]);

  const copy = reopen(scene);
  await copy.models.part.whenLoaded();
  expect(copy.meshes["part#0"].geometry.edgeThreshold).toBe(33);
  expectNear(copy.components.note.worldPos, [2, 0, 1]);
});

test("a model that came from bytes is saved as its meshes", async () => {
  const { scene } = quietScene();
  await cutaway.loadModel(scene, new TextEncoder().encode(STL), { id: "part" });
  const { models, aabb } = reopen(scene);
  expect([models.part.type, ...Object.keys(models.part.meshes), ...aabb]).toEqual([
    "xeogl.Model",
    "part#0",
    0,
    0,
    0,
    2,
    2,
    0,
  ]);
});

test("what cannot be saved is named in a warning, and the rest is saved", () => {
  const { scene, warnings } = quietScene();
  const meta = {};
  meta.self = meta;
  const image = { width: 1, height: 1, data: new Uint8Array(4) };
  expect(new cutaway.Texture(scene, { id: "t", meta, image, rotate: 9 }).json).toEqual({
    type: "xeogl.Texture",
    id: "t",
    rotate: 9,
  });
  expect(warnings).toEqual([
    expect.stringContaining("image is not saved"),
    expect.stringContaining("meta is not saved"),
  ]);
});

test("a newer version is refused before anything is made, and wrong entries are reported", () => {
  const { scene, errors } = quietScene();
  expect(() => scene.create({ type: "Model", id: "m", version: 2, components: [] })).toThrow(/version 2.*up to 1/);
  expect(Object.keys(scene.models)).toEqual([]);

  const components = [
    null,
    { type: "Nope" },
    { type: "Group", id: "a", owner: "b" },
    { type: "Group", id: "b", owner: "a" },
  ];
  scene.create({ components });
  expect(errors.map((message) => message.match(/not null|"Nope"|owner "a"/)?.[0])).toEqual([
    "not null",
    '"Nope"',
    'owner "a"',
  ]);
  expect(Object.keys(scene.objects)).toEqual(["a", "b"]);
});

// Users keep such files. Never change this one: add another for a new version.
test("a scene of version 1 opens", () => {
  const scene = open(JSON.parse(readFileSync(new URL("scene-1.json", import.meta.url), "utf8")));
  const { rig, wheel, flag, land } = scene.objects;
  expect([scene.meta, scene.gammaFactor, scene.camera.perspective.fov]).toEqual([{ title: "Rig" }, 2, 40]);
  expect(Object.values(scene.lights).map((light) => [light.type, light.shadow.intensity])).toEqual([
    ["xeogl.DirLight", 0.5],
  ]);
  expect([rig.childIDs, Object.keys(rig.meshes)]).toEqual([["wheel", "flag"], ["wheel"]]);
  expect([wheel.material.type, wheel.guid, wheel.edges, flag.edges]).toEqual([
    "xeogl.MetallicMaterial",
    "g-1",
    true,
    false,
  ]);
  expectNear([wheel.aabb, flag.aabb], [7.5, -0.5, -2.5, 12.5, 0.5, 2.5, 10, 0, 5, 11, 1, 5], 1e-6);
  expectNear(
    [land.getHeightValue(0, 0), scene.clips.cut.dir, scene.components.note.worldPos],
    [0.75, 0, 1, 0, 11, 0, 5],
  );
  expectNear(scene.ghostMaterial.fillAlpha, 0.25);
  scene.evaluate(1);
  expectNear(flag.position, [2, 0, 5]);
});
