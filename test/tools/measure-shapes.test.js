import { Clip, Group, Mesh, Model, SphereGeometry, loadModel, measureFace, measureObject } from "cutaway";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";
import { arc, boxSides, insideOut, meshOf, tube, wall } from "./solids.js";

const near = (value, digits = 4) => expect.closeTo(value, digits);
const box = boxSides([0, 0, 0], [1, 2, 3]);
const [small, apart] = [boxSides([0.25, 0.5, 1], [0.75, 1.5, 2]), boxSides([5, 0, 0], [6, 1, 1])];
/** The box, with its top in two halves: their corners lie on the edges of two sides. */
const withJunctions = [...box.toSpliced(3, 1), boxSides([0, 0, 0], [1, 2, 1])[3], boxSides([0, 0, 1], [1, 2, 3])[3]];
/** One edge of the top is two chords, which stand 2 mm off that of the side. */
const withSlit = box.with(3, [
  [0, 2, 0],
  [0, 2, 3],
  [1, 2, 3],
  [1, 2.002, 1.5],
  [1, 2, 0],
]);

/** A quadrilateral as a frame around a hole of a hundredth its width. */
function pierced(side) {
  const inner = side.map((corner) => corner.map((x, i) => x * 0.01 + ((side[0][i] + side[2][i]) / 2) * 0.99));
  return side.map((corner, i) => [corner, side[(i + 1) % 4], inner[(i + 1) % 4], inner[i]]);
}

describe("measureObject", () => {
  test.each([
    ["a box", box, 22, 6],
    ["one that is inside out", insideOut(box), 22, 6],
    ["one with a face turned over", box.with(2, box[2].toReversed()), 22, 6],
    ["one with T-junctions", withJunctions, 22, 6],
    ["one with a cavity", [...box, ...insideOut(small)], 26, 5.5],
    ["that, inside out", [...insideOut(box), ...small], 26, 5.5],
    ["two boxes, of which one is inside out", [...box, ...insideOut(apart)], 28, 7],
    ["two that share a face", [...box, ...boxSides([1, 0, 0], [2, 2, 3])], 44, 12],
    ["one with a slit", withSlit, 22, 6.0015],
    ["a narrow strip", [boxSides([0, 0, 0], [10, 0.01, 1])[0]], 0.1, null],
    ["a box with a small hole in every side", box.flatMap(pierced), 22 * (1 - 1e-4), null],
    ["a box without a lid", box.slice(1), 20, null],
    ["one without two opposite sides", box.slice(2), 18, null],
    ["a box beside a sheet", [...box, apart[0]], 23, null],
    ["a sheet with two sides", [box[0], box[0].toReversed()], 4, null],
  ])("%s", async (_, polygons, area, volume) => {
    const { scene } = quietScene();
    const expected = { area: near(area, 3), volume: volume && near(volume, 3) };
    expect(await measureObject(meshOf(scene, polygons))).toEqual(expected);
    expect(await measureObject(meshOf(scene, polygons, { rotation: [20, 30, 40], scale: [-1, 1, 1] }))).toEqual(
      expected,
    );
  });

  test("a part that is split by material is one solid, however it is placed", async () => {
    const { scene } = quietScene();
    const triple = (min, max) => fc.array(fc.double({ min, max, noNaN: true }), { minLength: 3, maxLength: 3 });
    const sides = fc.array(fc.nat(2), { minLength: 7, maxLength: 7 });
    const holds = async (position, rotation, scale, isMirrored, pieces) => {
      const parent = new Group(scene, { position, rotation, scale: scale.with(0, isMirrored ? -scale[0] : scale[0]) });
      for (const piece of new Set(pieces))
        meshOf(
          parent,
          withJunctions.filter((_, i) => pieces[i] === piece),
          { parent },
        );
      expect((await measureObject(parent)).volume / (scale[0] * scale[1] * scale[2])).toBeCloseTo(6, 3);
      parent.destroy();
    };
    const placed = [triple(-6e6, 6e6), triple(0, 360), triple(0.1, 10), fc.boolean(), sides];
    await fc.assert(fc.asyncProperty(...placed, holds), { seed: 1, numRuns: 60 });
  });

  test("an element is measured without its openings and its contents, and a storey as the sum of its parts", async () => {
    const { scene } = quietScene();
    const storey = new Group(scene, { entityType: "IfcBuildingStorey" });
    const room = new Group(scene, { parent: storey, entityType: "IfcSpace" });
    meshOf(scene, box, { parent: room });
    meshOf(scene, insideOut(small), { parent: room, entityType: "IfcFurniture" });
    meshOf(scene, apart, { parent: storey, entityType: "IfcOpeningElement", collidable: false });
    expect([(await measureObject(room)).volume, (await measureObject(storey)).volume]).toEqual([near(6), near(6.5)]);
  });

  test("what has no surface has no volume, and what is no object is refused", async () => {
    const { scene } = quietScene();
    const group = new Group(scene, { name: "Pump" });
    expect(await measureObject(group)).toEqual({ area: 0, volume: null });
    await expect(measureObject("pump")).rejects.toThrow(/needs a Mesh, a Group or a Model, not "pump"/);
    group.destroy();
    await expect(measureObject(group)).rejects.toThrow(/"Pump": it has been destroyed/);
  });
});

describe("measureFace", () => {
  const faceAlong = (scene, origin, direction) => measureFace(scene.pick({ origin, direction }));

  test.each([8, 24, 360])("a tube of %d sides has its bore, its outside and its flat end", async (sides) => {
    const { scene } = quietScene();
    meshOf(scene, tube(2, 5, sides, 3), { position: [6e6, 0, 0] });
    const bore = await faceAlong(scene, [6e6, 0, 1], [1, 0.3, 0]);
    expect([bore.cylinder.diameter, Math.abs(bore.cylinder.axis[2]), bore.isFlat]).toEqual([near(2), near(1), false]);
    expect([...bore.cylinder.center]).toEqual([near(6e6), near(0), near(1)]);
    expect(bore.area).toBeCloseTo(6 * 2 * sides * Math.sin(Math.PI / sides), 3);
    expect((await faceAlong(scene, [6e6 + 0.1, 9, 0], [0, -1, 0])).cylinder.diameter).toBeCloseTo(5, 4);
    const end = await faceAlong(scene, [6e6 + 2, 0.1, 9], [0, 0, -1]);
    const ring = (sides / 2) * Math.sin((2 * Math.PI) / sides) * (2.5 ** 2 - 1);
    expect([end.area, end.outline.length, end.cylinder, [...end.normal]]).toEqual([near(ring), 2, null, [0, 0, 1]]);
  });

  test("the round end of a slot is a cylinder, and the plane that it runs into is not", async () => {
    const { scene } = quietScene();
    const line = [...arc([3, 0], 1, 12, -90, 90), ...arc([-3, 0], 1, 12, 90, 270), [3, -1]];
    meshOf(scene, wall(line, 2));
    for (const y of [0.1, 0.995])
      expect((await faceAlong(scene, [9, y, 0], [-1, 0, 0])).cylinder.diameter).toBeCloseTo(2, 4);
    expect(await faceAlong(scene, [0, 9, 0], [0, -1, 0])).toMatchObject({
      isFlat: true,
      area: near(24),
      cylinder: null,
    });
  });

  test("a hexagon, an ellipse, a chamfer and a dome are no cylinders", async () => {
    const { scene } = quietScene();
    const chamfer = wall(arc([0, 0], 2, 24), 0.1).map((side) =>
      side.map(([x, y, z]) => [x * (1 - z / 2), y * (1 - z / 2), z]),
    );
    for (const make of [
      () => meshOf(scene, tube(2, 5, 6, 3)),
      () => meshOf(scene, tube(2, 5, 32, 3), { scale: [1.3, 1, 1] }),
      () => meshOf(scene, chamfer),
      () =>
        new Mesh(scene, {
          geometry: new SphereGeometry(scene),
          position: [0.5, 0, 0],
          rotation: [90, 0, 0],
          scale: [1, 1, 2],
        }),
    ]) {
      const mesh = make();
      expect((await faceAlong(scene, [0.1, 9, 0.01], [0, -1, 0])).cylinder).toBeNull();
      mesh.destroy();
    }
  });

  test("a face with a T-junction is whole, and a cap is a face", async () => {
    const { scene } = quietScene();
    meshOf(scene, withJunctions);
    expect((await faceAlong(scene, [0.5, 9, 0.5], [0, -1, 0])).area).toBeCloseTo(3);
    new Clip(scene, { pos: [0, 0, 2], dir: [0, 0, 1], cap: true });
    expect(await faceAlong(scene, [0.5, 1, 9], [0, 0, -1])).toMatchObject({ area: near(2), isFlat: true });
    await expect(measureFace(null)).rejects.toThrow(/needs what scene.pick gives/);
  });
});

test("a model's unit and up axis take it to metres with Y up, beneath its own transform", async () => {
  const { scene, errors } = quietScene();
  const obj = new File(["v 0 0 0\nv 1000 0 0\nv 0 2000 3000\nf 1 2 3\n"], "part.obj");
  const model = await loadModel(scene, obj, { unit: "mm", upAxis: "z", position: [10, 0, 0] });
  expect([...model.aabb]).toEqual([10, 0, -2, 11, 3, 0].map((x) => near(x)));
  Object.assign(model, { unit: "in", upAxis: "y" });
  expect([...model.aabb]).toEqual([10, 0, 0, 35.4, 50.8, 76.2].map((x) => near(x)));
  model.unit = "yards";
  expect([model.unit, errors]).toEqual(["in", [expect.stringMatching(/unit must be one of "m", "cm"/)]]);
  expect(scene.create({ ...new Model(scene, { unit: "ft" }).json, id: "copy" }).unit).toBe("ft");
});
