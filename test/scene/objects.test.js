import { BoxGeometry, Geometry, Group, Mesh, Model, PhongMaterial, Scene, Translate } from "cutaway";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

let scene;
let errors;
beforeEach(() => {
  scene = new Scene();
  errors = [];
  scene.on("error", (message) => errors.push(message));
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => {
  scene.destroy();
  vi.restoreAllMocks();
});

const closeTo = (values) => values.map((value) => expect.closeTo(value));

test("a world matrix is the parent's, times the transform's, times the object's own", () => {
  const group = new Group(scene, { rotation: [0, 0, 90], scale: [2, 2, 2] });
  const transform = new Translate(scene, { xyz: [0, 0, 3] });
  const mesh = new Mesh(scene, { parent: group, position: [1, 0, 0], transform });
  expect([...mesh.center]).toEqual(closeTo([0, 2, 6]));
  transform.xyz = [0, 1, 0];
  expect([...group.aabb]).toEqual(closeTo([-4, 0, -2, 0, 4, 2]));
  mesh.parent = null;
  expect([...scene.aabb]).toEqual([0, 0, -1, 2, 2, 1]);
});

test("switches pass down when they are set, and a child's own config wins when it is made", () => {
  const group = new Group(scene, {
    ghosted: true,
    opacity: 0.5,
    children: [new Mesh(scene, { id: "early", edges: true })],
  });
  const late = new Mesh(scene, { parent: group, ghosted: false });
  const states = (object) => [object.ghosted, object.edges, object.opacity];
  expect([states(scene.meshes.early), states(late)]).toEqual([
    [true, true, 0.5],
    [false, false, 0.5],
  ]);
  expect(scene.setGhosted([group.id], true)).toBe(true);
  expect(scene.setGhosted([group.id], true)).toBe(false);
  expect(late.ghosted).toBe(true);
});

test("objects that share a GUID are all reached by it, and the map falls back on the survivor", () => {
  const [a, b] = [0, 1].map(() => new Mesh(new Model(scene), { guid: "same", entityType: "IfcWall" }));
  expect(scene.guidObjects.same.id).toBe(b.id);
  scene.setSelected("same", true);
  expect(scene.selectedEntityIds).toEqual([a.id, b.id]);
  b.model.destroy();
  expect([scene.guidObjects.same.id, scene.selectedEntityIds]).toEqual([a.id, [a.id]]);
  a.destroy();
  expect([scene.objectGUIDs, scene.entityTypeIds]).toEqual([[], []]);
});

test("destroying a geometry or a material puts its meshes on the defaults, also when it was the default", () => {
  const mesh = new Mesh(scene, { geometry: new BoxGeometry(scene, { xSize: 5 }), material: new PhongMaterial(scene) });
  for (let round = 0; round < 2; round++) {
    mesh.geometry.destroy();
    mesh.material.destroy();
    expect([mesh.geometry.id, mesh.material.id, mesh.material.destroyed]).toEqual([
      "default.geometry",
      "default.material",
      false,
    ]);
  }
  expect([[...mesh.aabb], errors]).toEqual([[-1, -1, -1, 1, 1, 1], []]);
});

test("an object fires boundary at once; its ancestors fire once, and once more for the rest of the task", async () => {
  const group = new Group(scene);
  const mesh = new Mesh(scene, { parent: group });
  const seen = { mesh: [], group: [], scene: [] };
  for (const [name, component] of Object.entries({ mesh, group, scene }))
    component.on("boundary", () => seen[name].push(component.center[0]));
  for (const x of [1, 2, 3]) mesh.position = [x, 0, 0];
  await Promise.resolve();
  expect(seen).toEqual({ mesh: [1, 2, 3], group: [1, 3], scene: [1, 3] });
});

test("a chain of 20,000 groups moves, hides and is destroyed without recursion", () => {
  const root = new Group(scene);
  let parent = root;
  for (let i = 0; i < 20_000; i++) parent = new Group(scene, { parent, position: [1, 0, 0] });
  const mesh = new Mesh(scene, { parent });
  Object.assign(root, { position: [0, 5, 0], visible: false });
  expect([...mesh.center, mesh.visible]).toEqual([20_000, 5, 0, false]);
  root.destroy();
  expect(Object.keys(scene.objects)).toEqual([]);
});

test("a wrong value is reported with its component and its cause, and changes nothing", () => {
  const other = new Scene();
  const group = new Group(scene, { id: "group" });
  const geometry = new Geometry(scene, { id: "triangle", positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 2, 1] });
  const mesh = new Mesh(scene, { id: "mesh", parent: group, geometry, position: [1, 2, 3] });
  mesh.position = [0, NaN, 0];
  group.parent = mesh;
  mesh.material = new PhongMaterial(other, { id: "foreign" });
  geometry.setArrays({ positions: [0, 0, 0], indices: [0, 0, 7] });
  geometry.positions = [0, 0, 0];
  const twin = new Mesh(scene, { id: "mesh", collidable: false });
  expect(errors).toEqual(
    [
      /Mesh mesh\]: position must be 3 finite numbers, not \[0, NaN, 0\]/,
      /Mesh mesh\]: cannot be the parent of "group": that would be a cycle/,
      /Mesh mesh\]: material is "foreign", which belongs to another scene/,
      /Geometry triangle\]: indices\[2\] is 7, which is out of range for 1 vertices/,
      /Geometry triangle\]: indices\[1\] is 2, which is out of range/,
      /The ID "mesh" is taken by a xeogl.Mesh, so the new xeogl.Mesh is "__\d+"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect([...scene.aabb]).toEqual([1, 2, 3, 2, 3, 3]);
  expect([group.parent, mesh.material.id, scene.meshes.mesh === mesh, twin.id in scene.meshes]).toEqual([
    null,
    "default.material",
    true,
    true,
  ]);
  other.destroy();
});
