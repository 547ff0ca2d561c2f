import { CylinderGeometry, Geometry, Group, Mesh, Scene, SphereGeometry, drawSection, math } from "cutaway";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { seeded } from "../render/scenes.js";
import { boxTriangles, flipped, meshOf } from "../section/solids.js";

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

const box = (low, high, config) => meshOf(scene, boxTriangles(low, high), config);
/** The drawing's x and y are then the world's. */
const front = (z, options) => drawSection(scene, { pos: [0, 0, z], dir: [0, 0, 1], ...options });

function segmentsOf({ lines }, object) {
  return lines
    .filter((line) => !object || line.object === object)
    .flatMap(({ points }) => Array.from({ length: points.length / 2 - 1 }, (_, i) => points.slice(i * 2, i * 2 + 4)));
}
const lengthOf = (drawing, object) =>
  segmentsOf(drawing, object).reduce((sum, [x0, y0, x1, y1]) => sum + Math.hypot(x1 - x0, y1 - y0), 0);
const areasOf = ({ regions }) => regions.map(({ area }) => Number(area.toFixed(4)));

describe("what shows beyond the plane", () => {
  test("a box seen square on is one closed run of four sides", async () => {
    box([0, 0, 0], [2, 1, 1]);
    const { lines, regions, extent } = await front(5);
    expect(lines.map(({ points }) => points.length / 2)).toEqual([5]);
    expect(regions).toEqual([]);
    expect(extent).toEqual([0, 0, 2, 1]);
  });

  test("a cube seen along its diagonal has nine edges", async () => {
    box([0, 0, 0], [1, 1, 1]);
    const drawing = await drawSection(scene, { pos: [2, 2, 2], dir: [1, 1, 1] });
    expect(segmentsOf(drawing)).toHaveLength(9);
    expect(lengthOf(drawing)).toBeCloseTo(9 * Math.sqrt(2 / 3), 9);
  });

  test.each([
    ["at the origin", [0, 0, 0]],
    ["at site coordinates", [4_500_000.25, 320, -5_700_000.5]],
  ])("edges end exactly where they go behind another part, %s", async (_, position) => {
    const near = box([0, 0, 0], [2, 2, 1], { position });
    const far = box([1.25, 0.5, -3], [3, 1.5, -2], { position });
    const hidden = box([0.2, 0.2, -2], [1.8, 1.8, -1], { position });
    const drawing = await front(position[2] + 5);
    expect(lengthOf(drawing, near)).toBeCloseTo(8, 7);
    expect(lengthOf(drawing, far)).toBeCloseTo(3, 7);
    expect(lengthOf(drawing, hidden)).toBe(0);
  });

  test("an edge that pierces a face shows up to the face", async () => {
    box([-5, -5, -1], [5, 5, 0]);
    const geometry = new Geometry(scene, { primitive: "lines", positions: [0, 0, 1, 4, 0, -3], indices: [0, 1] });
    const wire = new Mesh(scene, { geometry });
    expect(lengthOf(await front(5), wire)).toBeCloseTo(1, 9);
  });

  test.each([
    ["passes into", -0.5],
    ["stands on", 0],
  ])("a post that %s a slab has its foot drawn, once", async (_, bottom) => {
    box([-5, -1, -5], [5, 0, 5]);
    const view = { pos: [20, 20, 20], dir: [1, 1, 1] };
    const alone = lengthOf(await drawSection(scene, view));
    box([1, bottom, -2], [2, 1, -1]);
    expect(lengthOf(await drawSection(scene, view)) - alone).toBeCloseTo(9 * Math.sqrt(2 / 3), 5);
  });

  test("a face does not hide what lies in it, and hides what lies a millimetre behind", async () => {
    box([-5, -5, -1], [5, 5, 0]);
    const [flush, sunk] = [box([0, 0, -0.5], [1, 1, 0]), box([2, 0, -0.5], [3, 1, -0.001])];
    const drawing = await front(5);
    expect([lengthOf(drawing, flush), lengthOf(drawing, sunk)]).toEqual([4, 0]);
  });

  test("a round part has its silhouette, and not its facets", async () => {
    const sizes = { radiusTop: 1, radiusBottom: 1, height: 3, radialSegments: 32 };
    const rod = new Mesh(scene, { geometry: new CylinderGeometry(scene, sizes) });
    const sphere = new SphereGeometry(scene, { radius: 1, widthSegments: 48, heightSegments: 48 });
    const ball = new Mesh(scene, { geometry: sphere, position: [5, 0, 0], rotation: [20, 30, 0] });
    const drawing = await front(5);
    expect(lengthOf(drawing, rod)).toBeCloseTo(10, 4);
    expect(lengthOf(drawing, ball)).toBeCloseTo(2 * Math.PI, 1);
  });

  test("depth ends the drawing, and keeps what lies at its very end", async () => {
    const parts = [0, 1, 2].map((i) => box([2 * i, 0, -i - 1], [2 * i + 1, 1, -i]));
    const shown = async (depth) => (await front(1, { depth })).lines.map(({ object }) => parts.indexOf(object));
    expect([await shown(0), await shown(1.5), await shown(2), await shown()]).toEqual([[], [0], [0, 1], [0, 1, 2]]);
  });

  test.each([1, 2, 3])("among turned boxes, an edge is drawn just where a ray gets out (seed %i)", async (seed) => {
    const random = seeded(seed);
    const three = (size) => [0, 0, 0].map(() => (random() - 0.5) * size);
    const meshes = Array.from({ length: 25 }, () =>
      box(undefined, undefined, { position: three(8), rotation: three(360), scale: three(1).map((x) => x + 0.8) }),
    );
    const dir = math.normalizeVec3(three(1));
    const pos = dir.map((x) => x * 1.5);
    const drawing = await drawSection(scene, { pos, dir });
    const [origin, right, up] = [drawing.toWorld(0, 0), drawing.toWorld(1, 0), drawing.toWorld(0, 1)];
    const from = (a, b) => math.subVec3(b, a, [0, 0, 0]);
    const inverses = meshes.map(({ worldMatrix }) => math.inverseMat4(worldMatrix, math.mat4()));
    /** The slab test, in each box's own space. It shares no code with what is tested. */
    const isBlocked = (start, end) =>
      inverses.some((inverse) => {
        const [a, b] = [start, end].map((point) => math.transformPoint3(inverse, point, [0, 0, 0]));
        const slabs = [0, 1, 2].map((i) => [-1, 1].map((side) => (side - a[i]) / (b[i] - a[i])).sort((s, t) => s - t));
        return Math.min(1, ...slabs.map(([, out]) => out)) - Math.max(0, ...slabs.map(([into]) => into)) > 1e-6;
      });
    const counts = { shown: 0, hidden: 0, wrong: 0 };
    for (const mesh of meshes) {
      const segments = segmentsOf(drawing, mesh);
      for (let sample = 0; sample < 60; sample++) {
        const local = [0, 1, 2].map((axis) => (axis === sample % 3 ? random() * 2 - 1 : Math.sign(random() - 0.5)));
        const point = math.transformPoint3(mesh.worldMatrix, local, [0, 0, 0]);
        const depth = math.dotVec3(from(point, pos), dir);
        const shows =
          depth > 0 &&
          !isBlocked(
            point,
            point.map((x, i) => x + dir[i] * depth),
          );
        const [x, y] = [right, up].map((end) => math.dotVec3(from(origin, point), from(origin, end)));
        const isDrawn = segments.some(([x0, y0, x1, y1]) => {
          const detour = Math.hypot(x - x0, y - y0) + Math.hypot(x - x1, y - y1) - Math.hypot(x1 - x0, y1 - y0);
          return detour < 1e-9;
        });
        counts[isDrawn !== shows ? "wrong" : shows ? "shown" : "hidden"]++;
      }
    }
    expect(counts.wrong).toBe(0);
    expect(Math.min(counts.shown, counts.hidden)).toBeGreaterThan(200);
  });
});

describe("the cut", () => {
  test("a tube is a polygon with a hole, through which alone things show", async () => {
    const tube = meshOf(scene, [
      ...boxTriangles([-2, -2, -9], [2, 2, 1]),
      ...boxTriangles([-1, -1, -8], [1, 1, 0.5]).map(flipped),
    ]);
    const bar = box([-1.5, -0.25, -3], [1.5, 0.25, -2]);
    const drawing = await front(0);
    expect(drawing.regions.map(({ object, area, layer }) => [object.id, area, layer])).toEqual([
      [tube.id, 12, "Parts"],
    ]);
    expect([drawing.regions[0].outline, ...drawing.regions[0].holes].map(({ length }) => length)).toEqual([8, 8]);
    expect([lengthOf(drawing, bar), lengthOf(drawing, tube)]).toEqual([4, 0]);
  });

  test("a slanting plane gives the true area", async () => {
    box();
    const drawing = await drawSection(scene, { pos: [0, 0, 0], dir: [2, 2, 2] });
    expect(drawing.regions[0].area).toBeCloseTo(3 * Math.sqrt(3), 9);
  });

  test("a sheet is cut to a line", async () => {
    meshOf(scene, boxTriangles().slice(0, 2));
    const { regions, lines } = await front(0);
    expect(regions).toEqual([]);
    expect(lines.filter(({ isCut }) => isCut).map(({ points }) => points.map(Math.abs))).toEqual([[1, 1, 1, 1]]);
  });

  test("glass is cut, and what is hidden, ghosted or only a guide is left out", async () => {
    const looks = [{ opacity: 0.3 }, { visible: false }, { ghosted: true }, { clippable: false, collidable: false }];
    const [glass] = looks.map((look, i) => box(undefined, undefined, { position: [3 * i, 0, 0], ...look }));
    expect((await front(0)).regions.map(({ object }) => object.id)).toEqual([glass.id]);
    expect((await front(2)).lines.map(({ object }) => object.id)).toEqual([glass.id]);
  });

  test("the pieces of an element stand for it, on its class's layer", async () => {
    const window = new Group(scene, { name: "W1", entityType: "IfcWindow" });
    box(undefined, undefined, { parent: window, name: "W1" });
    expect((await front(0)).regions.map(({ object, layer }) => [object.id, layer])).toEqual([[window.id, "IfcWindow"]]);
  });

  test("other planes trim the regions and the edges, and close what they open", async () => {
    box([0, 0, -1], [4, 1, 1]);
    const beyond = box([0, 2, -3], [4, 3, -2]);
    const drawing = await front(0, { clips: [{ pos: [1.5, 0, 0], dir: [1, 0, 0] }] });
    expect(areasOf(drawing)).toEqual([1.5]);
    expect(lengthOf(drawing, beyond)).toBeCloseTo(5, 4);
  });

  test("up turns the sheet", async () => {
    box([0, 0, -1], [4, 1, 1]);
    const { extent } = await front(0, { up: [1, 0, 0] });
    expect(extent.map((value) => value + 0)).toEqual([-1, 0, 0, 4]);
  });
});

describe("the work", () => {
  test.each([
    [{ dir: [0, 0, 0] }, /dir has no length/],
    [{ pos: [0, NaN, 0] }, /pos must be three finite numbers/],
    [{ pos: undefined }, /pos must be three finite numbers/],
    [{ depth: -1 }, /depth must be/],
    [{ up: [0, 0, -2] }, /up runs along dir/],
    [{ unit: "yard" }, /unit must be one of/],
    [{ clips: [{ pos: [0, 0, 0] }] }, /clips\[0\]\.dir/],
  ])("refuses %j", (options, message) => expect(front(0, options)).rejects.toThrow(message));

  describe("when every step takes long", () => {
    const { now } = performance;
    beforeEach(() => {
      let time = 0;
      performance.now = () => (time += 50);
    });
    afterEach(() => void (performance.now = now));

    test("gives turns, in which it can be aborted", async () => {
      for (let i = 0; i < 9; i++) box(undefined, undefined, { position: [3 * i, 0, 0] });
      const controller = new AbortController();
      const fractions = [];
      const onProgress = (fraction) => fractions.push(fraction) && fraction > 0.3 && controller.abort();
      await expect(front(5, { signal: controller.signal, onProgress })).rejects.toMatchObject({ name: "AbortError" });
      expect(fractions.at(-1)).toBeLessThan(0.5);
    });

    test("leaves out a part that is destroyed meanwhile", async () => {
      const [first, second] = [0, 3].map((x) => box(undefined, undefined, { position: [x, 0, 0] }));
      let turns = 0;
      const drawing = await front(0, { onProgress: () => ++turns === 2 && first.destroy() });
      expect(drawing.regions.map(({ object }) => object.id)).toEqual([second.id]);
    });
  });
});
