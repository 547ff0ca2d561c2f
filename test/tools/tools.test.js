import { AABBHelper, Annotation, AxisHelper, Clip, ClipHelper, Mesh, Pin } from "cutaway";
import { describe, expect, test, vi } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";

const rounded = (values) => Array.from(values, (x) => Number(x.toFixed(3)) + 0);
const partsOf = (scene, owner) => Object.values(scene.meshes).filter((mesh) => mesh.owner === owner);

function pinnedBox(Class = Pin, cfg = {}) {
  const { scene, errors } = quietScene();
  scene.camera.eye = [0, 0, 10];
  const mesh = new Mesh(scene, { scale: [2, 1, 1] });
  const { primIndex, bary, worldPos } = scene.pick({ canvasPos: [430, 280], pickSurface: true });
  const pin = new Class(scene, { mesh, primIndex, bary, offset: 0, occludable: true, ...cfg });
  return { scene, errors, mesh, pin, worldPos };
}

describe("Pin", () => {
  test("lies where the pick that made it was, and moves with its mesh", () => {
    const { mesh, pin, worldPos } = pinnedBox();
    expect([pin.worldPos, pin.canvasPos, pin.worldNormal].map(rounded)).toEqual([
      rounded(worldPos),
      [430, 280],
      [0, 0, 1],
    ]);
    pin.offset = 0.5;
    mesh.rotation = [0, 90, 0];
    expect(rounded(pin.worldPos)).toEqual(rounded([1.5, worldPos[1], -worldPos[0]]));
    expect(rounded(pin.worldNormal)).toEqual([1, 0, 0]);
  });

  test("hides behind what is opaque, without a pick being heard", () => {
    const { scene, pin } = pinnedBox();
    expect(pin.visible).toBe(true);
    const wall = new Mesh(scene, { position: [0, 0, 4] });
    const picked = vi.fn();
    wall.on("picked", picked);
    expect(pin.visible).toBe(false);
    wall.ghosted = true;
    expect(pin.visible).toBe(true);
    scene.camera.eye = [0, 0, -10];
    expect(pin.visible).toBe(false);
    pin.occludable = false;
    expect([pin.visible, picked.mock.calls]).toEqual([true, []]);
  });

  test.each([
    ["its mesh is hidden", ({ mesh }) => (mesh.visible = false)],
    ["its mesh is destroyed", ({ mesh }) => mesh.destroy()],
    ["it is cut away", ({ scene }) => new Clip(scene, { dir: [0, 0, 1] })],
    ["it is off the canvas", ({ mesh }) => (mesh.position = [50, 0, 0])],
    ["it is behind the eye", ({ mesh }) => (mesh.position = [0, 0, 50])],
  ])("tells that it has hidden when %s", async (_, change) => {
    const stage = pinnedBox(Pin, { occludable: false });
    const heard = [];
    stage.pin.on("visible", (visible) => heard.push(visible));
    await vi.waitFor(() => expect(heard).toEqual([true]));
    change(stage);
    await vi.waitFor(() => expect(heard).toEqual([true, false]));
  });

  test("reports a primIndex that its mesh does not have", () => {
    const { pin, errors } = pinnedBox(Pin, { primIndex: 36 });
    expect([pin.visible, errors]).toEqual([false, [expect.stringMatching(/primIndex 36 .* 36 indices/)]]);
  });

  test("an Annotation is made again from its JSON", () => {
    const { scene, pin } = pinnedBox(Annotation, { title: "Leak", eye: [1, 2, 3], labelShown: false });
    const copy = new Annotation(scene, JSON.parse(JSON.stringify(pin.getJSON())));
    expect([copy.title, copy.labelShown, copy.eye, copy.worldPos]).toEqual(["Leak", false, pin.eye, pin.worldPos]);
  });
});

test("an AABBHelper follows its target, adds nothing to the scene's boundary, and leaves nothing", () => {
  const { scene } = quietScene();
  const target = new Mesh(scene);
  const helper = new AABBHelper(scene, { target });
  const [box] = partsOf(scene, helper);
  target.position = [5, 0, 0];
  scene.render();
  expect([rounded(box.geometry.aabb), box.visible]).toEqual([[4, -1, -1, 6, 1, 1], true]);
  target.destroy();
  expect([box.visible, scene.aabb[0]]).toEqual([false, Infinity]);
  helper.destroy();
  expect(Object.keys(scene.meshes)).toEqual([]);
});

test("a ClipHelper lies in its clip's plane, and can take the scene's size", async () => {
  const { scene, errors } = quietScene();
  const clip = new Clip(scene);
  const helper = new ClipHelper(scene, { clip, planeSize: [4, 4], solid: false });
  Object.assign(clip, { pos: [0, 3, 0], dir: [0, 5, 0] });
  const [frame, fill, arrow] = partsOf(scene, helper);
  expect(rounded(frame.aabb)).toEqual([-2, 3.004, -2, 2, 3.004, 2]);
  expect([rounded(arrow.aabb)[4], frame.visible, fill.visible]).toEqual([4, true, false]);
  helper.autoPlaneSize = true;
  new Mesh(scene, { scale: [2, 3, 6] });
  await vi.waitFor(() => expect(rounded(helper.planeSize)).toEqual([7, 7]));
  clip.destroy();
  expect([frame.visible, errors]).toEqual([false, []]);
});

test("an AxisHelper says that it needs a camera", () => {
  expect(() => new AxisHelper({})).toThrow(/needs a camera/);
});
