import { Mesh, Rotate, Scale, Translate, math } from "cutaway";
import { expect, test } from "vitest";
import { expectNear } from "../math/numbers.js";
import { makeScene, record } from "./stage.js";

function makeChain() {
  const stage = makeScene();
  const rotate = new Rotate(stage.scene, { xyz: [0, 1, 0], angle: 90 });
  const translate = new Translate(stage.scene, { parent: rotate, xyz: [5, 0, 0] });
  const scale = new Scale(stage.scene, { parent: translate.id, xyz: [1, 2, 1] });
  return { ...stage, rotate, translate, scale, place: () => math.transformPoint3(scale.leafMatrix, [0, 1, 0]) };
}

test("a mesh is transformed from the leaf up to the root, and follows changes", () => {
  const { scene, translate, scale } = makeChain();
  const mesh = new Mesh(scene, { transform: scale });
  expectNear(mesh.aabb, [-1, -2, -6, 1, 2, -4]);
  const [updates, matrices] = [record(scale, "updated"), record(translate, "matrix")];
  const { xyz } = translate;
  xyz[0] += 1;
  translate.xyz = xyz;
  expectNear(mesh.center, [0, 0, -6]);
  expect([updates.length, matrices.length]).toEqual([1, 1]);
});

test("postMultiply says whether the parent applies last", () => {
  const { translate, place } = makeChain();
  translate.postMultiply = false;
  expectNear(place(), [5, 2, 0]);
});

test("a destroyed parent leaves the chain", () => {
  const { rotate, translate, place } = makeChain();
  rotate.destroy();
  expect(translate.parent).toBe(null);
  expectNear(place(), [5, 2, 0]);
});

test("a cycle is reported and changes nothing", () => {
  const { rotate, translate, scale, place, errors } = makeChain();
  translate.parent = scale;
  rotate.parent = rotate;
  expect(errors).toEqual([expect.stringMatching(/its own ancestor/), expect.stringMatching(/its own ancestor/)]);
  expect([rotate.parent, translate.parent]).toEqual([null, rotate]);
  rotate.angle = 180;
  expectNear(place(), [-5, 2, 0]);
});

test("leafNormalMatrix keeps normals at right angles to their surfaces", () => {
  const { scale } = makeChain();
  const [along, normal] = [
    math.transformVec3(scale.leafMatrix, [1, 1, 0]),
    math.transformVec3(scale.leafNormalMatrix, [1, -1, 0]),
  ];
  expectNear(math.dotVec3(along, normal), 0);
});
