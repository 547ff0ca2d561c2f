import * as cutaway from "cutaway";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { scatter, seeded, tubeArrays } from "../render/scenes.js";

const { Clip, Geometry, Group, Mesh, PhongMaterial, Scene, SphereGeometry, math } = cutaway;

// With no page, the canvas is 800 by 600.
const MIDDLE = [400, 300];
const closeTo = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

const down = (x, y, options) =>
  scene.pick({ origin: [x, y, 20], direction: [0, 0, -1], pickSurface: true, ...options });

function canvasPosOf(point) {
  const [x, y, , w] = math.transformVec4(math.mulMat4(scene.camera.projMatrix, scene.camera.viewMatrix, math.mat4()), [
    ...point,
    1,
  ]);
  return [400 + (400 * x) / w, 300 - (300 * y) / w];
}

test("a surface pick has every field, and fires on the mesh", () => {
  const mesh = new Mesh(scene, { position: [1, 0, 0], scale: [2, 2, 2] });
  const picked = vi.fn();
  mesh.on("picked", picked);
  const hit = scene.pick({ canvasPos: canvasPosOf([2, 0.5, 2]), pickSurface: true });
  expect(hit.mesh).toBe(mesh);
  expect(picked).toHaveBeenCalledExactlyOnceWith(hit);
  expect([...hit.worldPos]).toEqual(closeTo([2, 0.5, 2]));
  expect([...hit.localPos]).toEqual(closeTo([0.5, 0.25, 1]));
  expect([...hit.viewPos]).toEqual(closeTo([2, 0.5, -8]));
  expect([...hit.normal]).toEqual(closeTo([0, 0, 1]));
  expect(hit.primitive).toBe("triangles");
  expect([...hit.indices]).toEqual([...mesh.geometry.indices.slice(hit.primIndex, hit.primIndex + 3)]);
  const blend = (values, size, i) =>
    hit.indices.reduce((sum, vertex, k) => sum + values[vertex * size + i] * hit.bary[k], 0);
  expect([0, 1, 2].map((i) => blend(mesh.geometry.positions, 3, i))).toEqual(closeTo([0.5, 0.25, 1]));
  expect([...hit.uv]).toEqual(closeTo([0, 1].map((i) => blend(mesh.geometry.uv, 2, i))));
  expect(scene.pick({ canvasPos: MIDDLE }).worldPos).toBeUndefined();
  expect(scene.pick({ canvasPos: [5, 5] })).toBeNull();
});

test("masks, pickable and visible let a pick through", () => {
  const group = new Group(scene, { id: "group" });
  const [front, middle, back] = [4, 0, -4].map(
    (z) => new Mesh(scene, { id: `at ${z}`, position: [0, 0, z], parent: z ? null : group }),
  );
  const found = (mask) => scene.pick({ canvasPos: MIDDLE, ...mask })?.mesh;
  expect(found({ excludeMeshes: ["at 4"] })).toBe(middle);
  expect(found({ excludeMeshes: [front, "group"] })).toBe(back);
  expect(found({ includeMeshes: ["at -4"] })).toBe(back);
  expect(found({ includeMeshes: [] })).toBeUndefined();
  front.pickable = false;
  middle.visible = false;
  expect(found()).toBe(back);
});

test("back faces are picked only where they are drawn, on a mirrored mesh too", () => {
  const mesh = new Mesh(scene, { scale: [-1, 1, 1], material: new PhongMaterial(scene) });
  expect([...down(0, 0).worldPos]).toEqual(closeTo([0, 0, 1]));
  expect([...down(0, 0).normal]).toEqual(closeTo([0, 0, 1]));
  expect(down(0, 0, { origin: [0, 0, 0] })).toBeNull();
  mesh.material.backfaces = true;
  expect(down(0, 0, { origin: [0, 0, 0] }).worldPos[2]).toBeCloseTo(-1);
  Object.assign(mesh.material, { backfaces: false, frontface: "cw" });
  expect(down(0, 0).worldPos[2]).toBeCloseTo(-1);
});

test("a clip removes what it cuts, and its cap is hit only on the solid", () => {
  const tube = new Mesh(scene, { geometry: new Geometry(scene, tubeArrays()) });
  const clip = new Clip(scene, { pos: [0, 0, 0.5], dir: [0, 0, 1] });
  expect(down(1.5, 0)).toBeNull();
  clip.cap = true;
  expect([down(1.5, 0).mesh.id, down(1.5, 0).primitive]).toEqual([tube.id, "cap"]);
  expect([...down(1.5, 0).worldPos, ...down(1.5, 0).normal]).toEqual(closeTo([1.5, 0, 0.5, 0, 0, 1]));
  expect(down(0.5, 0)).toBeNull();
  tube.clippable = false;
  expect(down(1.5, 0).worldPos[2]).toBeCloseTo(2);
});

test("billboards and stationary meshes are picked where they show", () => {
  const geometry = new Geometry(scene, { positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0] });
  const card = new Mesh(scene, { geometry });
  scene.camera.eye = [-10, 0, -1];
  expect(scene.pick({ canvasPos: MIDDLE })).toBeNull();
  card.billboard = "spherical";
  expect(scene.pick({ canvasPos: MIDDLE }).mesh).toBe(card);
  const sky = new Mesh(scene, { geometry, stationary: true, position: [0, 0, -5] });
  Object.assign(scene.camera, { eye: [500, 0, 0], look: [500, 0, -1] });
  expect(scene.pick({ canvasPos: MIDDLE }).mesh).toBe(sky);
});

test("lines and points are found within a few pixels", () => {
  const line = new Mesh(scene, {
    geometry: new Geometry(scene, { primitive: "lines", positions: [-2, 0, 0, 2, 0, 0] }),
  });
  const points = Array.from({ length: 300 }, (_, i) => [i / 2 - 75, 2, 0]).flat();
  const cloud = new Mesh(scene, { geometry: new Geometry(scene, { primitive: "points", positions: points }) });
  const onLine = scene.pick({ canvasPos: [400, 303], pickSurface: true });
  expect([onLine.mesh.id, onLine.primitive]).toEqual([line.id, "lines"]);
  expect(scene.pick({ canvasPos: [400, 306] })).toBeNull();
  const [x, y] = canvasPosOf([1, 2, 0]);
  const hit = scene.pick({ canvasPos: [x + 2, y - 2], pickSurface: true });
  expect([hit.mesh.id, hit.primIndex, ...hit.worldPos]).toEqual([cloud.id, 152, ...closeTo([1, 2, 0])]);
});

describe("snapping", () => {
  const snap = (point, offset, target) =>
    scene.pick({ canvasPos: canvasPosOf(point).map((x, i) => x + offset[i]), snap: target });

  test("finds a corner or a crease, from beside the part too", () => {
    new Mesh(scene);
    expect(snap([1, 1, 1], [5, -5], "vertex")).toMatchObject({ snapped: "vertex", worldPos: Float64Array.of(1, 1, 1) });
    expect([...snap([0.3, 1, 1], [0, 6], "edge").worldPos]).toEqual(closeTo([0.3, 1, 1], 2));
  });

  test("passes over diagonals and hidden corners", () => {
    new Mesh(scene);
    expect(snap([0, 0, 1], [1, 0], "edge").snapped).toBeUndefined();
    const hit = scene.pick({ canvasPos: canvasPosOf([1, 1, -1]), snap: "vertex", snapRadius: 5 });
    expect([hit.snapped, hit.worldPos[2]]).toEqual([undefined, expect.closeTo(1)]);
  });
});

test("the hierarchy finds what trying every triangle finds", () => {
  const random = seeded(7);
  const meshes = scatter(cutaway, scene, random, 80);
  for (const mesh of meshes) mesh.material.backfaces = true;
  let hits = 0;
  for (let i = 0; i < 30; i++) {
    const origin = random.vector(-8, 8);
    const direction = math.normalizeVec3(random.vector(-3, 3).map((x, axis) => x - origin[axis]));
    let nearest = Infinity;
    for (const { worldPositions, geometry } of meshes) {
      const { indices } = geometry;
      for (let first = 0; first < indices.length; first += 3) {
        const corners = [0, 1, 2].map((k) => worldPositions.subarray(indices[first + k] * 3));
        const point =
          math.rayTriangleIntersect(origin, direction, ...corners) ??
          math.rayTriangleIntersect(origin, direction, ...corners.reverse());
        const distance = point ? math.dotVec3(math.subVec3(point, origin), direction) : -1;
        if (distance > 0) nearest = Math.min(nearest, distance);
      }
    }
    const hit = scene.pick({ origin, direction, pickSurface: true });
    expect(hit ? math.distVec3(hit.worldPos, origin) : Infinity).toBeCloseTo(nearest, 6);
    if (hit) hits++;
  }
  expect(hits).toBeGreaterThan(15);
});

test("a pick at site coordinates is good to well within a millimetre", () => {
  const site = [1842022, 10, -5173301];
  const { positions, indices } = new SphereGeometry(scene);
  new Mesh(scene, { position: site });
  new Mesh(scene, {
    geometry: new Geometry(scene, { indices, positions: Array.from(positions, (x, i) => x + site[i % 3] + 5.0005) }),
  });
  Object.assign(scene.camera, {
    eye: [site[0] + 0.1234, site[1], site[2] + 10],
    look: [site[0] + 0.1234, site[1], site[2]],
  });
  expect([...scene.pick({ canvasPos: MIDDLE, pickSurface: true }).worldPos]).toEqual(
    closeTo([site[0] + 0.1234, 10, site[2] + 1], 4),
  );
  const top = scene.pick({
    origin: site.map((x, i) => x + (i === 1 ? 20 : 5.0005)),
    direction: [0, -1, 0],
    pickSurface: true,
  });
  expect(top.worldPos[1]).toBeCloseTo(16.0005, 4);
});

test.each([
  [{ canvasPos: [NaN, 0] }, /canvasPos must be 2 finite numbers/],
  [{}, /canvasPos must be/],
  [{ origin: [0, 0, 0], direction: [0, 0, 0] }, /direction must be a direction/],
  [{ canvasPos: MIDDLE, snap: "face" }, /snap must be one of "vertex", "edge"/],
])("%j is reported, and picks nothing", (params, message) => {
  new Mesh(scene);
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  const errors = [];
  scene.on("error", (text) => errors.push(text));
  expect(scene.pick(params)).toBeNull();
  expect(errors).toEqual([expect.stringMatching(message)]);
  log.mockRestore();
});
