import { CylinderGeometry, Geometry, Mesh, PlaneGeometry, Scene } from "cutaway";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { capsOf } from "../../core/section/caps";
import { seeded, tubeArrays } from "../render/scenes.js";
import { boxTriangles, flipped, meshOf, regionsAt } from "./solids.js";

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

const level = (y) => [0, 1, 0, -y];
const areasAt = (plane) => regionsAt(scene, plane).map((region) => Number(region.area.toFixed(4)));
const caps = (plane) => (scene._flush(), capsOf(scene.store, plane));

/** The area of the triangles that would be drawn. */
function drawnArea({ positions, triangles }) {
  let sum = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const side = (k) => [0, 1, 2].map((n) => positions[triangles[i + k] * 3 + n] - positions[triangles[i] * 3 + n]);
    const [u, v] = [side(1), side(2)];
    sum += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return sum;
}

describe("a box is capped whole, with four sides", () => {
  const box = boxTriangles();
  const cracked = box.map((triangle, i) => triangle.map(([x, y, z]) => [x, y, i < 2 ? z * 0.999 : z]));
  const halves = [...boxTriangles([-1, -1, -1], [0, 1, 1]), ...boxTriangles([0, -1, -1], [1, 1, 1])];
  test.each(
    Object.entries({
      "as it is": [box],
      "inside out": [box.map(flipped)],
      "with flipped faces": [box.map((triangle, i) => (i === 1 || i === 8 ? flipped(triangle) : triangle))],
      "with every face twice": [[...box, ...box]],
      "with every face back to back": [[...box, ...box.map(flipped)]],
      "with a triangle missing": [box.slice(1)],
      "with no bottom": [box.toSpliced(4, 2)],
      "with cracks": [cracked],
      "with a T-junction": [
        [
          ...box.slice(2),
          ...boxTriangles([-1, -1, -1], [1, 1, 0.3]).slice(0, 2),
          ...boxTriangles([-1, -1, 0.3]).slice(0, 2),
        ],
      ],
      "as two halves that touch": [halves],
      "as two halves with one wall between": [halves.toSpliced(2, 2)],
      "as two boxes that overlap": [[...boxTriangles([-1, -1, -1], [0.5, 1, 1]), ...boxTriangles([-0.5, -1, -1])]],
      "as two that overlap, one inside out": [
        [...boxTriangles([-1, -1, -1], [0.5, 1, 1]), ...boxTriangles([0, -1, -1]).map(flipped)],
      ],
      "with a fin": [[...box, ...boxTriangles([1, -1, 1], [2, 1, 1]).slice(10)]],
      "as a mesh for each face": [0, 2, 4, 6, 8, 10].map((i) => box.slice(i, i + 2)),
      "as a mesh for its sides and one for its lids": [box.toSpliced(4, 4), box.slice(4, 8)],
      "as two meshes with cracks": [cracked.slice(0, 4), cracked.slice(4)],
    }),
  )("%s", (name, meshes) => {
    for (const triangles of meshes) meshOf(scene, triangles);
    const made = caps(level(0.1));
    expect(drawnArea(made)).toBeCloseTo(4, 2);
    if (!name.includes("cracks")) expect(made.outlines).toHaveLength(8);
    expect(made.outlineWidths[0]).toBeCloseTo(1, 2);
  });
});

test("a cavity stays open, also when its wall is another mesh", () => {
  const [outside, cavity] = [boxTriangles(), boxTriangles([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]).map(flipped)];
  const whole = meshOf(scene, [...outside, ...cavity]);
  expect(areasAt(level(0))).toEqual([3]);
  whole.destroy();

  const { positions, indices } = tubeArrays();
  const tube = new Mesh(scene, { geometry: new Geometry(scene, { positions, indices }) });
  const ring = areasAt([0, 0, 1, 0]);
  tube.destroy();
  const point = (vertex) => [...positions.slice(vertex * 3, vertex * 3 + 3)];
  const triangles = Array.from({ length: indices.length / 3 }, (_, i) =>
    [0, 1, 2].map((k) => point(indices[i * 3 + k])),
  );
  const isBore = (triangle) => triangle.every(([x, y]) => Math.hypot(x, y) < 1.5);
  const wall = meshOf(
    scene,
    triangles.filter((triangle) => !isBore(triangle)),
  );
  meshOf(scene, triangles.filter(isBore));
  expect(areasAt([0, 0, 1, 0])).toEqual(ring);
  expect(regionsAt(scene, [0, 0, 1, 0])).toMatchObject([{ row: wall._row, rings: { length: 2 } }]);
});

test("a sheet gets no cap", () => {
  new Mesh(scene, { geometry: new PlaneGeometry(scene), rotation: [90, 0, 0] });
  new Mesh(scene, { geometry: new CylinderGeometry(scene, { openEnded: true }), position: [5, 0, 0] });
  const channel = boxTriangles().slice(2).toSpliced(2, 4);
  meshOf(scene, channel, { position: [10, 0, 0] });
  meshOf(scene, [...channel, ...channel.map(flipped)], { position: [15, 0, 0] });
  expect(areasAt(level(0.1))).toEqual([]);
});

test.each([0, 5e6])("a plane on a slab's top caps the slab and not the wall on it, %d from the origin", (x) => {
  // Turned from Z up, as a file would be, so that the faces are level only to within rounding.
  const pose = { position: [x, 0, x], quaternion: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2].map(Math.fround) };
  meshOf(scene, boxTriangles([0, 0, 2.8], [20, 10, 3.1]), pose);
  meshOf(scene, boxTriangles([1, 1, 3.1], [2, 9, 6]), pose);
  expect([3.1, 3.101, 2.8].map((y) => areasAt(level(y)))).toEqual([[200], [8], []]);
});

test("parts that overlap or touch keep their own cuts, the larger first", () => {
  const small = new Mesh(scene, { scale: [0.5, 1, 0.5] });
  const large = new Mesh(scene, { scale: [-2, 1, 2] });
  const beside = new Mesh(scene, { position: [3, 0, 0] });
  expect([...new Set(caps(level(0)).rows)]).toEqual([large._row, beside._row, small._row]);
});

test("only parts that are opaque, clippable and fixed in the world are capped", () => {
  const configs = [{ visible: false }, { ghosted: true }, { opacity: 0.5 }, { clippable: false }, { stationary: true }];
  for (const config of configs) new Mesh(scene, config);
  expect(areasAt(level(0))).toEqual([]);
});

test("the caps are made again only when a cut part changes", () => {
  const [cut, above] = [meshOf(scene, boxTriangles()), new Mesh(scene, { position: [0, 5, 0] })];
  const first = caps(level(0));
  above.position = [0, 6, 0];
  cut.selected = true;
  scene.camera.eye = [1, 2, 3];
  expect(caps(level(0))).toBe(first);
  cut.scale = [2, 1, 1];
  expect(drawnArea(caps(level(0)))).toBeCloseTo(8);
  cut.geometry.positions = boxTriangles([-1, -1, 0]).flat(2);
  expect(drawnArea(caps(level(0)))).toBeCloseTo(4);
  cut.visible = false;
  expect(caps(level(0)).triangles).toHaveLength(0);
});

test("any heap of boxes in one mesh is capped as their union, however it is turned", () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const whole = (low, high) => Math.floor(random.between(low, high));
    const cells = new Set();
    const triangles = Array.from({ length: 10 }, () => {
      const [x, z, width, depth] = [whole(0, 6), whole(0, 6), whole(1, 4), whole(1, 4)];
      for (let i = 0; i < width * depth; i++) cells.add(`${x + (i % width)} ${z + Math.floor(i / width)}`);
      return boxTriangles([x, -whole(1, 3), z], [x + width, whole(1, 3), z + depth]);
    }).flat();
    const mesh = meshOf(scene, triangles, { rotation: random.vector(0, seed % 2 ? 360 : 0) });
    const normal = mesh.worldMatrix.slice(4, 7);
    expect(drawnArea(caps([...normal, -0.3])), `seed ${seed}`).toBeCloseTo(cells.size, 3);
    mesh.destroy();
  }
});
