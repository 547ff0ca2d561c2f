import { BuildableModel, Mesh, math } from "cutaway";
import { expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";

test("meshes get the current assets, place and colour, until a reset", () => {
  const { scene, errors } = quietScene();
  const model = new BuildableModel(scene, { position: [100, 0, 0] });
  model.createAsset("slab", { type: "xeogl.BoxGeometry", xSize: 2 });
  model.createAsset(7, { type: "PhongMaterial", shininess: 30 });
  model.setGeometry("slab");
  model.setMaterial(7);
  expect(model.numComponents).toBe(0);
  model.setPosition(0, 10, 0);
  model.setScale(1, 2, 3);
  model.setColorize(1, 0, 0, 0.5);
  const [first, second] = [model.createMesh("first"), model.createMesh()];
  expect([[...first.aabb], [...first.colorize]]).toEqual([
    [98, 8, -3, 102, 12, 3],
    [1, 0, 0, 0.5],
  ]);
  expect([second.geometry === first.geometry, second.material.shininess]).toEqual([true, 30]);
  expect(model.meshes.first).toBe(first);
  model.reset();
  expect([...model.createMesh().aabb]).toEqual([99, -1, -1, 101, 1, 1]);
  const { geometry } = first;
  model.clear();
  expect([first.destroyed, geometry.destroyed, model.numChildren, errors]).toEqual([true, true, 0, []]);
});

test("turns are taken in the order given", () => {
  const { scene } = quietScene();
  const model = new BuildableModel(scene);
  model.setRotation(10, 20, 30);
  const agreement = (mesh) => Math.abs(math.dotVec4(model.createMesh().quaternion, mesh.quaternion));
  expect(agreement(new Mesh(scene, { rotation: [10, 20, 30] }))).toBeCloseTo(1, 9);
  model.setRotationAxis(2, 0, 1);
  expect(agreement(new Mesh(scene).rotateZ(30).rotateX(10).rotateY(20))).toBeCloseTo(1, 9);
});

test("wrong steps are reported", () => {
  const { scene, errors } = quietScene();
  const model = new BuildableModel(scene);
  model.setPosition(1, 2, 3);
  model.setPosition(1, NaN, 3);
  model.setRotationAxis(0, 0, 1);
  model.setGeometry("nothing");
  expect([...model.createMesh().position]).toEqual([1, 2, 3]);
  expect(errors.join()).toMatch(/position must be.*0, 1 and 2 in some order.*no asset "nothing"/);
});
