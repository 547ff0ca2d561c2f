import { loadModel } from "cutaway";
import { describe, expect, test, vi } from "vitest";
import { rounded, watchScene } from "../watch.js";
import { GltfWriter, bumpy, frameOf, oneTriangle, skinnedSquare } from "./fixtures.js";

const watched = watchScene();
const load = (writer) => loadModel(watched.scene, writer.file());
const hitAt = (x, y) => watched.scene.pick({ origin: [x, y, 9], direction: [0, 0, -1] })?.mesh;

async function animated(...channel) {
  const writer = oneTriangle();
  writer.animate(0, ...channel);
  const model = await load(writer);
  return { model, mesh: model.children[0], animation: model.animations[0] };
}

describe("keyframes", () => {
  const along = (...xs) => xs.flatMap((x) => [x, 0, 0]);

  test.each([
    ["LINEAR", along(2, 4, 0), [2, 2.5, 3, 4, 2, 0]],
    ["STEP", along(2, 4, 0), [2, 2, 2, 4, 4, 0]],
    // The first piece is 2 + (t - 1)^3, whose slope at t = 3 is 12.
    ["CUBICSPLINE", along(99, 2, 0, 12, 10, 0, 0, 0, 99), [2, 2.125, 3, 10, 5, 0]],
  ])("%s", async (interpolation, values, expected) => {
    const { mesh, animation } = await animated("translation", [1, 3, 4], values, interpolation);
    expect(rounded([0, 1.5, 2, 3, 3.5, 9].map((time) => (animation.seek(time), mesh.position[0])))).toEqual(expected);
  });

  test("a rotation turns steadily, the short way round", async () => {
    const third = [0, 0, -Math.sin(Math.PI / 3), -Math.cos(Math.PI / 3)];
    const { mesh, animation } = await animated("rotation", [0, 1], [0, 0, 0, 1, ...third]);
    animation.seek(0.25);
    expect(rounded(mesh.rotation)).toEqual([0, 0, 30]);
  });

  test("of what cannot be animated warn", async () => {
    await animated("pointer", [0], [0, 0, 0]);
    expect(watched.warnings).toEqual([expect.stringContaining('"pointer" are not played')]);
  });
});

describe("an animation", () => {
  const tick = (seconds) => watched.scene.fire("tick", { deltaTime: seconds * 1000 }, true);
  const slide = () => animated("translation", [0, 2], [0, 0, 0, 20, 0, 0]);

  test("waits, plays, loops and pauses", async () => {
    const { mesh, animation } = await slide();
    const after = (seconds) => (tick(seconds), mesh.position[0]);
    expect([animation.name, animation.duration, animation.playing, after(1)]).toEqual(["translation", 2, false, 0]);
    animation.play();
    expect([after(0.5), after(2.5)]).toEqual([5, 10]);
    animation.speed = -1;
    expect(after(1.5)).toBe(15);
    animation.pause();
    expect([after(1), animation.time]).toEqual([15, 1.5]);
  });

  test("that does not loop finishes once, and then plays from the start", async () => {
    const { mesh, animation } = await slide();
    const finished = vi.fn();
    animation.on("finished", finished);
    animation.loop = false;
    animation.play();
    [3, 3].forEach(tick);
    expect([mesh.position[0], animation.playing, finished.mock.calls.length]).toEqual([20, false, 1]);
    animation.play();
    expect(mesh.position[0]).toBe(0);
  });

  test("ends with its model", async () => {
    const { model, animation } = await slide();
    animation.play();
    model.destroy();
    expect([animation.playing, model.animations, watched.scene.hasSubs("tick")]).toEqual([false, [], false]);
  });
});

describe("a skin", () => {
  test("bends with its joints, and picks and boundaries follow", async () => {
    const { writer, upper } = skinnedSquare();
    writer.animate(upper, "translation", [0, 1], [0, 2, 0, 0, 6, 0]);
    writer.animate(upper, "rotation", [0, 1], [0, 0, 0, 1, 0, Math.SQRT1_2, 0, Math.SQRT1_2]);
    const model = await load(writer);
    const [mesh] = Object.values(model.meshes);
    expect([rounded(model.aabb), hitAt(0, 4)]).toEqual([[-1, -1, 0, 1, 1, 0], undefined]);
    model.animations[0].seek(1);
    expect([rounded(model.aabb), hitAt(0, 4)]).toEqual([[-1, -1, 0, 1, 5, 0], mesh]);
    model.animations[1].seek(1);
    expect(rounded(mesh.geometry.normals)).toEqual([0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0]);
  });

  test("turns tangents, after their morph targets and with their handedness kept", async () => {
    const { writer, upper } = skinnedSquare();
    const [primitive] = writer.json.meshes[0].primitives;
    Object.assign(primitive.attributes, frameOf(writer, [1, 0, 0, -1]));
    const targets = [{ TANGENT: writer.accessor(Array(4).fill([2, 4, 0]).flat(), "VEC3") }];
    Object.assign(primitive, { material: bumpy(writer), targets });
    writer.json.meshes[0].weights = [1];
    writer.json.nodes[upper].rotation = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
    const { tangents } = Object.values((await load(writer)).meshes)[0].geometry;
    expect(rounded(tangents.slice(4, 12))).toEqual([0.6, 0.8, 0, -1, 0, 0.8, -0.6, -1]);
  });

  test("ignores its own node's transform, but not the model's", async () => {
    const { writer, skinned } = skinnedSquare();
    writer.json.nodes[skinned].translation = [50, 0, 0];
    const model = await loadModel(watched.scene, writer.file(), { position: [0, 0, 7] });
    expect(rounded(model.aabb)).toEqual([-1, -1, 7, 1, 1, 7]);
  });
});

test("morph targets start from each node's weights, and are animated apart", async () => {
  const writer = new GltfWriter();
  const targets = [
    [0, 0, 0, 4, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0, 0, 8, 0],
  ].map((offsets) => ({ POSITION: writer.accessor(offsets, "VEC3") }));
  const mesh = writer.add("meshes", { primitives: [writer.triangle({ targets })], weights: [0.5, 0] });
  writer.root({ mesh });
  writer.animate(writer.root({ mesh, weights: [0, 0.5] }), "weights", [0, 1], [0, 0, 1, 1]);
  const model = await load(writer);
  const extents = () => model.children.flatMap(({ aabb }) => [aabb[3], aabb[4]]);
  expect(extents()).toEqual([3, 1, 1, 5]);
  model.animations[0].seek(0.25);
  expect(extents()).toEqual([3, 1, 2, 3]);
});

test("morph targets shift texture coordinates, and colours within 0 to 1", async () => {
  const writer = new GltfWriter();
  const each = (...values) => writer.accessor([...values, ...values, ...values], `VEC${values.length}`);
  const attributes = { TEXCOORD_0: each(0, 1), TEXCOORD_1: each(2, 3), COLOR_0: each(0.5, 0.5, 0.5) };
  const targets = [
    { TEXCOORD_0: each(1, 0), COLOR_0: each(0.5, 4, -4) },
    { TEXCOORD_1: each(0, 4), COLOR_0: each(0, 0, 0, -1) },
  ];
  writer.show(writer.triangle({ attributes, targets })).animate(0, "weights", [0, 1], [0, 0, 0.5, 0.25]);
  const { children, animations } = await load(writer);
  const { geometry } = children[0];
  const lastVertex = () => [geometry.uv.slice(-2), geometry.uv2.slice(-2), geometry.colors.slice(-4)].map(rounded);
  animations[0].seek(1);
  expect(lastVertex()).toEqual([
    [0.5, 1],
    [2, 4],
    [0.75, 1, 0, 0.75],
  ]);
  animations[0].seek(0);
  expect(lastVertex()).toEqual([
    [0, 1],
    [2, 3],
    [0.5, 0.5, 0.5, 1],
  ]);
  expect(watched.warnings).toEqual([]);
});
