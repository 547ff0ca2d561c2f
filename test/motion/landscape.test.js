import { Group, Landscape, Mesh, PhongMaterial, Scene, math } from "cutaway";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { expectNear } from "./near.js";

let scene;
beforeEach(() => (scene = new Scene()));
afterEach(() => {
  scene.destroy();
  vi.restoreAllMocks();
});

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
const hills = (x, z) => 2 * Math.sin(x / 4) + 2 * Math.cos(z / 5);

/** Heights that jump from point to point, so that the two ways of cutting a cell differ. */
const rubble = (seed, scale) => (x, z) => ((Math.sin(x * 12.99 + z * 78.23 + seed) * 43758) % 1) * scale;

const pickDown = (x, z) => scene.pick({ origin: [x, 500, z], direction: [0, -1, 0], pickSurface: true });

test("size is that of the axis with more divisions, in either form of the constructor", () => {
  const material = new PhongMaterial(scene);
  expectNear(new Landscape(1000, 128, 64, material).aabb, [-500, 0, -250, 500, 0, 250]);
  expectNear(new Landscape(scene, { size: 10, divisionsX: 3, divisionsZ: 5 }).aabb, [-3, 0, -5, 3, 0, 5]);
  expect(pickDown(400, 200).mesh.material).toBe(material);
});

test("setIndexedHeight moves one point, which picks and boundaries see at once", () => {
  const land = new Landscape(scene, { size: 8, divisionsX: 8, divisionsZ: 4 });
  expect(land.setIndexedHeight(6, 1, 3)).toBe(3);
  expect(pickDown(2.25, -0.75).worldPos[1]).toBeCloseTo(1.5);
  expect([land.getHeightValue(2, -1), land.getHeightValue([2.5, 99, -1]), land.aabb[4]]).toEqual([3, 1.5, 3]);
  expect([land.getIndexedHeight(6, 1), land.getIndexedHeight(8, 4), land.getHeightValue(50, 0)]).toEqual([3, 0, 0]);
});

test("mapGen walks only the points that it is given, as far as the field goes", () => {
  const land = new Landscape(scene, { size: 8, divisionsX: 8 });
  const visited = [];
  land.mapGen((x, z) => visited.push(`${x},${z}`), 2, 7, 2, 50);
  expect(visited).toEqual(["-2,3", "-1,3", "-2,4", "-1,4"]);
  expect([land.getHeightValue(-1, 4), land.getHeightValue(0, 4)]).toEqual([4, 0]);
});

test("getHeightValue agrees with a ray pick, wherever the field is put", () => {
  const triple = (min, max) => fc.tuple(between(min, max), between(min, max), between(min, max));
  const options = fc.record({
    divisionsX: fc.integer({ min: 20, max: 70 }),
    divisionsZ: fc.integer({ min: 20, max: 70 }),
    position: triple(-2, 2),
    scale: triple(1, 2),
    rotation: fc.tuple(fc.constantFrom(0, 0, 6), between(-180, 180), fc.constant(0)),
  });
  const places = fc.array(fc.tuple(between(-10, 10), between(-10, 10)), { minLength: 30, maxLength: 30 });
  const agrees = (cfg, seed, points) => {
    const land = new Landscape(scene, { ...cfg, size: 120 });
    land.mapGen(rubble(seed, 2));
    expectNear(
      points.map(([x, z]) => land.getHeightValue(x, z)),
      points.map(([x, z]) => pickDown(x, z).worldPos[1]),
      3,
    );
    land.destroy();
  };
  fc.assert(fc.property(options, fc.nat(99), places, agrees), { seed: 2, numRuns: 25 });
});

test("getHeightValue follows a parent that moves", () => {
  const parent = new Group(scene);
  const land = new Landscape(scene, { parent, divisionsX: 4 });
  expect(land.getHeightValue(1, 1)).toBe(0);
  parent.position = [0, 5, 0];
  expect(land.getHeightValue(1, 1)).toBe(5);
  parent.position = [0, 7, 0];
  land.compile();
  expect(land.getHeightValue(1, 1)).toBe(7);
});

test("tiles agree on the points that they share, after edits beside their edges too", () => {
  const land = new Landscape(scene, { size: 70, divisionsX: 70 });
  land.mapGen(hills);
  for (const [column, row] of [
    [31, 10],
    [33, 20],
    [10, 32],
    [50, 63],
    [65, 65],
  ]) {
    land.compile().setIndexedHeight(column, row, 9);
  }
  const seen = new Map();
  let shared = 0;
  for (const { geometry } of land.getMesh().calcNormals().children) {
    for (let at = 0; at < geometry.positions.length; at += 3) {
      const [x, y, z] = geometry.positions.slice(at, at + 3);
      const vertex = [y, ...geometry.normals.slice(at, at + 3)];
      if (seen.has(`${x},${z}`) && ++shared) expect(vertex).toEqual(seen.get(`${x},${z}`));
      seen.set(`${x},${z}`, vertex);
    }
  }
  expect(shared).toBe(73 ** 2 - 71 ** 2);
  expectNear(seen.get("0,0").slice(1), math.normalizeVec3([-0.5, 1, 0]), 1);
});

test("many edits rebuild the tiles that they touch, once", () => {
  const land = new Landscape(scene, { divisionsX: 96 });
  land.getHeightValue(0, 0);
  const rebuilt = [];
  land.children.forEach(({ geometry }, i) => geometry.on("positions", () => rebuilt.push(i)));
  for (let column = 40; column < 50; column++) land.setIndexedHeight(column, 40, land.getHeightValue(0, 0) + 1);
  land.compile();
  expect(rebuilt).toEqual([4]);
});

test("its material can be replaced, and destroying it leaves nothing behind", () => {
  const material = new PhongMaterial(scene);
  const ids = () => Object.keys(scene.components).filter((id) => !id.startsWith("default."));
  const before = ids();
  const land = new Landscape(scene);
  land.material = material;
  expect(land.children.map((tile) => tile.material)).toEqual(Array(4).fill(material));
  land.destroy();
  expect(ids()).toEqual(before);
});

test("wrong input is reported, and leaves the heights as they were", () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const land = new Landscape(scene, { size: 4, divisionsX: 4, divisionsZ: 0 });
  land.mapGen((x) => (x < 2 ? 5 : NaN));
  land.setIndexedHeight(5, 0, 1);
  land.setIndexedHeight(1, 1, "2");
  land.mapGen(() => 1, 0.5, 0, 1, 1);
  expect(logged.mock.calls.map(([line]) => line.split(": ")[1])).toEqual([
    "divisionsZ must be a whole number from 1 to 4096, not 0",
    "the height at x 2, z -2 must be a finite number, not NaN",
    "a column must be a whole number from 0 to 4, not 5",
    'the height at x -1, z -1 must be a finite number, not "2"',
    "mapGen needs whole indices, not [0.5, 0, 1, 1]",
  ]);
  expect(land.aabb[4]).toBe(0);
});

describe("orient", () => {
  test("on level ground it gives the heading alone", () => {
    const land = new Landscape(scene);
    land.mapGen(() => 2);
    for (const heading of [0, 30, 90, 135, 180, 270, -100]) {
      expectNear(land.orient(3, 4, 1, 2, heading).flat(), [3, 2, 4, 0, heading, 0]);
    }
    expectNear(land.orient(300, 4, 1, 2, 10).flat(), [300, 0, 4, 0, 10, 0]);
  });

  test("on a slope it lies flat and keeps its heading", () => {
    const land = new Landscape(scene);
    land.mapGen((x) => x);
    expectNear(land.orient(5, 0, 2, 3, 0).flat(), [5, 5, 0, 0, 0, 45], 4);
    const [position, rotation] = land.orient(5, 0, 2, 3, 120);
    const { worldMatrix } = new Mesh(scene, { position, rotation });
    expectNear(worldMatrix.slice(4, 7), [-Math.SQRT1_2, Math.SQRT1_2, 0], 4);
    expect(Math.atan2(worldMatrix[8], worldMatrix[10]) * math.RADTODEG).toBeCloseTo(120);
  });

  test("on rough ground the base touches, and nowhere cuts in", () => {
    const land = new Landscape(scene, { size: 40, divisionsX: 40, position: [1, 3, 0], rotation: [0, 20, 0] });
    land.mapGen((x, z) => hills(x, z) + rubble(1, 0.5)(x, z));
    const rests = (x, z, width, length, heading) => {
      const [position, rotation] = land.orient(x, z, width, length, heading);
      const { worldMatrix } = new Group(scene, { position, rotation });
      let gap = Infinity;
      for (let i = 0; i < 41 ** 2; i++) {
        const local = [((i % 41) / 40 - 0.5) * width, 0, (Math.floor(i / 41) / 40 - 0.5) * length];
        const point = math.transformPoint3(worldMatrix, local);
        gap = Math.min(gap, point[1] - land.getHeightValue(point));
      }
      expect(gap).toBeGreaterThan(-1e-6);
      expect(gap).toBeLessThan(0.08);
    };
    const property = fc.property(between(-9, 9), between(-9, 9), between(0, 4), between(0, 4), between(0, 360), rests);
    fc.assert(property, { seed: 3, numRuns: 40 });
  });
});
