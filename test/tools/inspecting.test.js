import {
  Clip,
  Explosion,
  Group,
  MeasureControl,
  Measurement,
  Mesh,
  SectionHandle,
  Studio,
  math,
  partOf,
} from "cutaway";
import { describe, expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";

const near = (values) => Array.from(values, (value) => expect.closeTo(value, 5));
const onCanvas = (scene, point) => math.worldPosToCanvasPos(scene.camera, point);

describe("Explosion", () => {
  test("moves parts from their middle in the world, whatever their parents do, and puts them back exactly", () => {
    const { scene } = quietScene();
    const parent = new Group(scene, { rotation: [0, 0, 90], scale: [2, 2, 2] });
    const turned = new Mesh(scene, { parent, position: [0, 2, 0], scale: [0.5, 0.5, 0.5] });
    const sheared = new Mesh(scene, { matrix: [1, 0, 0, 0, 0, 0.7, 0, 0, 0, 0.3, 1, 0, 4, 0, 0, 1] });
    const carried = new Mesh(scene, { parent: sheared, position: [-2, 0, 0] });
    const meshes = [turned, sheared, carried];
    const before = meshes.map(({ matrix }) => matrix);
    const explosion = new Explosion(scene, { amount: 0.3 });
    explosion.amount = 1;
    expect(meshes.map(({ worldMatrix }) => [...worldMatrix.subarray(12, 15)])).toEqual(
      [-8, 8, 4].map((x) => near([x, 0, 0])),
    );
    expect(scene.pick({ origin: [8, 0, 9], direction: [0, 0, -1] }).mesh).toBe(sheared);
    explosion.destroy();
    expect(meshes.map(({ matrix }) => matrix)).toEqual(before);
  });

  test("keeps the pieces of a part together, along the axes and within the target that it is given", () => {
    const { scene } = quietScene();
    const target = new Group(scene);
    const door = new Group(scene, { parent: target, name: "Door" });
    const pieces = [3, 5].map((y) => new Mesh(scene, { parent: door, name: "Door", position: [4, y, 0] }));
    const floor = new Mesh(scene, { parent: target, position: [0, -5, 0] });
    const outsider = new Mesh(scene, { position: [0, 50, 0] });
    expect([partOf(pieces[0]), partOf(floor)]).toEqual([door, floor]);
    new Explosion(scene, { target, amount: 1, axes: [0, 1, 0] });
    expect([...pieces, floor].map(({ position }) => [...position])).toEqual([
      [4, 7, 0],
      [4, 9, 0],
      [0, -10, 0],
    ]);
    target.destroy();
    expect([...outsider.position]).toEqual([0, 50, 0]);
  });

  test("leaves a part where the application has put it meanwhile", () => {
    const { scene } = quietScene();
    const [moved, gone] = [-3, 3].map((x) => new Mesh(scene, { position: [x, 0, 0] }));
    const explosion = new Explosion(scene, { amount: 1 });
    moved.position = [0, 9, 0];
    gone.destroy();
    explosion.amount = 0;
    expect([...moved.position]).toEqual([0, 9, 0]);
  });
});

describe("measuring", () => {
  test("two points snap to a corner and to a crease, and then follow their mesh", () => {
    const { scene } = quietScene();
    const mesh = new Mesh(scene);
    const ruler = new MeasureControl(scene, { unit: "mm", scale: 1000 });
    const events = [];
    for (const name of ["started", "measured"]) ruler.on(name, () => events.push(name));
    expect(ruler.addPoint([5, 5])).toBeNull();
    ruler.addPoint(onCanvas(scene, [-0.93, 0.95, 1]));
    ruler.addPoint(onCanvas(scene, [-0.93, 0.95, 1]));
    expect(ruler.measurements).toEqual([]);
    const measurement = ruler.addPoint(onCanvas(scene, [0.5, 0.95, 1]));
    expect([events, ruler.measurements, ruler.pending]).toEqual([["started", "measured"], [measurement], null]);
    expect([...measurement.from]).toEqual(near([-1, 1, 1]));
    expect([...measurement.delta]).toEqual([expect.closeTo(1.5, 2), ...near([0, 0])]);
    expect(measurement.label).toBe("1500 mm");
    mesh.scale = [2, 1, 1];
    expect(measurement.length).toBeCloseTo(3, 2);
    mesh.destroy();
    expect(measurement.length).toBeCloseTo(3, 2);
  });

  test("without snapping a point is on the surface, and turning the control off drops it", () => {
    const { scene } = quietScene();
    new Mesh(scene);
    const ruler = new MeasureControl(scene, { snap: false });
    const measurement = ruler.addPoint(onCanvas(scene, [-0.93, 0.95, 1]));
    expect([...measurement.from]).toEqual(near([-0.93, 0.95, 1]));
    ruler.active = false;
    expect([measurement.destroyed, ruler.measurements]).toEqual([true, []]);
  });

  test("a Measurement takes plain points, and reports what is none", () => {
    const { scene, errors } = quietScene();
    const measurement = new Measurement(scene, { from: [6e6, 0, 0], to: [6e6 + 0.003, 0.004, 0] });
    measurement.to = { mesh: null };
    expect([measurement.label, errors.length]).toEqual(["0.005", 1]);
    expect(errors[0]).toMatch(/to must be 3 finite numbers/);
  });
});

test("a SectionHandle slides its clip through the scene, and tilts it about its middle", () => {
  const { scene } = quietScene();
  new Mesh(scene, { position: [10, 0, 0], scale: [1, 2, 1] });
  const clip = new Clip(scene, { dir: [0, 5, 0] });
  const handle = new SectionHandle(scene, { clip });
  const top = () => scene.pick({ origin: [10, -9, 0], direction: [0, 1, 0] });
  expect(handle.depth).toBe(0.5);
  handle.depth = 0.25;
  expect([...clip.pos]).toEqual(near([10, 1, 0]));
  expect(top()).not.toBeNull();
  handle.tilt(0, 20);
  expect([...clip.pos]).toEqual(near([10, 1, 0]));
  handle.tilt(0, 10);
  expect([...clip.dir]).toEqual(near([-0.5, Math.sqrt(0.75), 0]));
  handle.depth = 1;
  expect(top()).toBeNull();
});

test.each([
  ["perspective", 1e-3],
  ["perspective", 1e6],
  ["ortho", 1e-3],
  ["ortho", 1e6],
])("a Studio centres what shows in a %s view, at a size of %d", (projection, size) => {
  const { scene } = quietScene();
  const mesh = new Mesh(scene, { position: [5 * size, 0, 0], scale: [size, size, size] });
  new Mesh(scene, { visible: false, scale: [size, size, size] });
  scene.camera.projection = projection;
  new Studio(scene).show(null, { from: [1, 0.7, 1.4], duration: 0 });
  const corners = Array.from({ length: 8 }, (_, i) => onCanvas(scene, mesh.obb.subarray(i * 4)));
  const [top, bottom] = [Math.min, Math.max].map((most) => most(...corners.map(([, y]) => y)));
  expect([top, bottom]).toEqual([expect.closeTo(50), expect.closeTo(550)]);
  const hit = scene.pick({ canvasPos: [400, 300], pickSurface: true });
  expect(math.dotVec3(hit.normal, hit.direction)).toBeLessThan(0);
});
