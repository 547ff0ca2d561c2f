import * as cutaway from "cutaway";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { boxTriangles, meshOf } from "../section/solids.js";

const { Annotation, Clip, Geometry, MeasureControl, Measurement, Mesh, PhongMaterial, Pin, Scene, Texture, math } =
  cutaway;
const closeTo = (values) => values.map((value) => expect.closeTo(value, 5));

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

const box = (low, high, config) => meshOf(scene, boxTriangles(low, high), config);
const at = (point) => math.worldPosToCanvasPos(scene.camera, point);
const down = (x, z, options) =>
  scene.pick({ origin: [x, 20, z], direction: [0, -1, 0], pickSurface: true, ...options });

/** A wall from x = -1 to 1 on a floor, cut at y = 1.5 and seen from above, at about 50 pixels to the unit. */
function plan(projection = "ortho") {
  box([-8, -0.2, -8], [8, 0, 8]);
  const wall = box([-1, 0, -4], [1, 3, 4]);
  const clip = new Clip(scene, { pos: [0, 1.5, 0], dir: [0, 1, 0], cap: true });
  Object.assign(scene.camera, { eye: [0, 12, 0], up: [0, 0, -1], projection });
  scene.camera.ortho.scale = 16;
  return { wall, clip };
}

test("of caps that overlap, the smaller is picked, unless the pick passes through it", () => {
  const { wall } = plan();
  const pipe = box([-0.2, 0, -0.2], [0.2, 3, 0.2]);
  expect([down(0, 0).mesh, down(0.5, 0).mesh, down(0, 0, { excludeMeshes: [pipe] }).mesh]).toEqual([pipe, wall, wall]);
  pipe.pickable = false;
  expect(down(0, 0).mesh).toBe(wall);
});

test("a cut on a slab's top picks the slab's cap, also under a wall", () => {
  const { wall, clip } = plan();
  clip.pos = [0, 0, 0];
  for (const x of [0, 3]) expect([down(x, 0).primitive, down(x, 0).mesh === wall]).toEqual(["cap", false]);
});

describe.each(["ortho", "perspective"])("in a plan in %s", (projection) => {
  test.each([0.85, 1.1])("a wall is measured at its cut, with clicks at %d from its middle", (x) => {
    plan(projection);
    // A stair, whose corners show nearer to the pointer than any of the wall's.
    box([1.02, 0, 0.02], [3, 1.4, 2]);
    const ruler = new MeasureControl(scene);
    ruler.addPoint(at([-x, 1.5, 0]));
    const { from, to } = ruler.addPoint(at([x, 1.5, 0]));
    expect([...from, ...to]).toEqual([-1, 1.5, 0, 1, 1.5, 0].map((value) => expect.closeTo(value, 2)));
  });

  test("a corner of a cut is found from within and from outside, also where two clips meet", () => {
    const { wall } = plan(projection);
    const corner = (x, z) => scene.pick({ canvasPos: at([x, 1.5, z]), snap: "vertex" });
    for (const hit of [corner(0.9, 3.9), corner(1.08, 4.08)]) {
      expect([hit.mesh, hit.snapped, [...hit.worldPos]]).toEqual([wall, "vertex", closeTo([1, 1.5, 4])]);
    }
    new Clip(scene, { pos: [0, 0, 2], dir: [0, 0, 1] });
    expect([...corner(0.9, 1.9).worldPos]).toEqual(closeTo([1, 1.5, 2]));
    expect(corner(0.9, 3.9)).toBeNull();
  });
});

test("a pointer on a table does not snap to what lies on the floor beside it", () => {
  plan().clip.active = false;
  box([1.05, 0, 0], [2, 0.1, 1]);
  expect(scene.pick({ canvasPos: at([0.95, 3, 0]), snap: "vertex" }).snapped).toBeUndefined();
  expect([...scene.pick({ canvasPos: at([1.1, 0, 0.05]), snap: "vertex" }).worldPos]).toEqual(closeTo([1.05, 0.1, 0]));
});

describe.each([Pin, Annotation])("a %o", (Type) => {
  test("stays on a cap hit, moves with its mesh, and is made again from its JSON", () => {
    const { wall, clip } = plan();
    wall.scale = [2, 1, 1];
    const hit = down(0.5, 1);
    const pin = new Type(scene, { ...hit, offset: 0.01, occludable: true });
    const { mesh, primIndex, bary } = hit;
    const copies = [new Type(scene, pin.getJSON()), scene.create({ ...pin.json, id: undefined })];
    const all = [pin, ...copies, new Type(scene, { mesh, primIndex, bary, offset: 0.01 })];
    wall.position = [1, 0, 0];
    for (const each of all) expect([...each.worldPos, each.visible]).toEqual([...closeTo([1.5, 1.51, 1]), true]);
    clip.pos = [0, 1, 0];
    expect(pin.visible).toBe(false);
  });

  test("given only worldPos is there", () => {
    const pin = new Type(scene, { worldPos: [1, 2, 3] });
    expect([...pin.worldPos, pin.visible]).toEqual([1, 2, 3, true]);
    pin.worldPos = [0, 1, 0];
    expect([...new Type(scene, pin.getJSON()).worldPos]).toEqual([0, 1, 0]);
  });
});

test("a measurement goes with its part when that is hidden or cut away", () => {
  const { wall, clip } = plan();
  const span = new Measurement(scene, { from: down(0.5, 1), to: down(3, 1) });
  const states = [span.shown];
  for (const [target, change] of [
    [wall, { visible: false }],
    [wall, { visible: true }],
    [clip, { pos: [0, 1, 0] }],
    [wall, { clippable: false }],
  ]) {
    Object.assign(target, change);
    states.push(span.shown);
  }
  expect(states).toEqual([true, false, true, false, true]);
});

describe("a pick passes through the holes of an alpha mask", () => {
  // Its left half is a hole in alpha, and its right half in red.
  const image = { width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 0, 0, 0, 0, 255) };
  const map = (config) => new Texture(scene, { image, ...config });
  test.each([
    ["of the colour map", () => ({ diffuseMap: map() }), [false, true]],
    ["of the alpha map", () => ({ alphaMap: map() }), [true, false]],
    ["of a map that is moved", () => ({ diffuseMap: map({ translate: [0.5, 0] }) }), [true, false]],
    ["of vertex colours", () => ({}), [true, false], [1, 0, 0, 1].flatMap((alpha) => [1, 1, 1, alpha])],
    ["of the material's alpha", () => ({ alpha: 0.4 }), [false, false]],
    ["but not of a blend", () => ({ diffuseMap: map(), alphaMode: "blend" }), [true, true]],
  ])("%s", (_, look, expected, colors) => {
    const positions = [-1, 1, 1, 1, 1, 1, 1, 1, -1, -1, 1, -1];
    const geometry = new Geometry(scene, {
      positions,
      colors,
      uv: [0, 0, 1, 0, 1, 1, 0, 1],
      indices: [0, 1, 2, 0, 2, 3],
    });
    const fence = new Mesh(scene, { geometry, material: new PhongMaterial(scene, { alphaMode: "mask", ...look() }) });
    box([-2, -1, -2], [2, 0, 2]);
    expect([-0.5, 0.5].map((x) => down(x, 0).mesh === fence)).toEqual(expected);
  });
});
