import * as cutaway from "cutaway";
import xeogl from "cutaway/xeogl";
import { expect, onTestFinished, test } from "vitest";

function sceneOf(config) {
  const scene = new xeogl.Scene(config);
  onTestFinished(() => scene.destroy());
  if (!config) new xeogl.Mesh(scene, { id: "box" });
  return scene;
}

/** Which half of the box along X is left. */
function keptSide(scene) {
  const isThere = (x) => scene.pick({ origin: [x, 0, 5], direction: [0, 0, -1] }) !== null;
  return [-0.5, 0.5].filter(isThere).map(Math.sign);
}

test.each([
  ["made with new", (scene) => new xeogl.Clip(scene, { id: "cut", dir: [1, 0, 0] })],
  ["made by its type", (scene) => scene.create({ type: "xeogl.Clip", dir: [1, 0, 0] })],
  ["given in a list", (scene) => (scene.clips.clips = [{ id: "cut", dir: [1, 0, 0] }])],
])("xeogl's Clip, %s, keeps the side that dir points to", (_, make) => {
  const scene = sceneOf();
  make(scene);
  expect(keptSide(scene)).toEqual([1]);
  Object.values(scene.clips)[0].dir = [-1, 0, 0];
  expect(keptSide(scene)).toEqual([-1]);
});

test("Cutaway's Clip still cuts that side away", () => {
  const scene = sceneOf();
  new cutaway.Clip(scene, { dir: [1, 0, 0] });
  expect(keptSide(scene)).toEqual([-1]);
});

test.each([
  ["Cutaway's", cutaway.Clip, -1],
  ["xeogl's", xeogl.Clip, 1],
])("what is saved of %s Clip points to the side cut away, and opens showing the same", (_, Clip, kept) => {
  const scene = sceneOf();
  const clip = new Clip(scene, { id: "cut", dir: [1, 0, 0] });
  const view = scene.saveView();
  expect([view.clips[0].dir, clip.json.dir]).toEqual([
    [-kept, 0, 0],
    [-kept, 0, 0],
  ]);
  const [restored, single] = [sceneOf(), sceneOf()];
  restored.restoreView(view);
  single.create(clip.json);
  scene.restoreView(view);
  expect([scene, restored, single, sceneOf(scene.json)].map(keptSide)).toEqual([[kept], [kept], [kept], [kept]]);
});

test("a SectionHandle goes from cutting nothing to cutting all of xeogl's Clip too", () => {
  const scene = sceneOf();
  const handle = new xeogl.SectionHandle(scene, { clip: new xeogl.Clip(scene, { dir: [1, 0, 0] }) });
  handle.tilt(0, 1);
  expect([0, 0.5, 1].map((depth) => ((handle.depth = depth), keptSide(scene)))).toEqual([[-1, 1], [1], []]);
});
