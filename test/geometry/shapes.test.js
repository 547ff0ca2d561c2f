import { createRequire } from "node:module";
import * as cutaway from "cutaway";
import { describe, expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";

const require = createRequire(import.meta.url);
const { math } = cutaway;

const triples = (values) => Array.from({ length: values.length / 3 }, (_, i) => values.slice(i * 3, i * 3 + 3));
const rounded = (values, digits = 3) => Array.from(values, (x) => Number(x.toFixed(digits)) + 0);

/** The signed volume, and the least cosine between a vertex's normal and that of a triangle that uses it. */
function measure({ positions, normals, indices }) {
  const [points, directions] = [triples(positions), triples(normals)];
  let [volume, agreement] = [0, 1];
  for (const corners of triples(indices)) {
    const [a, b, c] = corners.map((i) => points[i]);
    const face = math.cross3Vec3(math.subVec3(b, a, []), math.subVec3(c, a, []), []);
    volume += math.dotVec3(a, face) / 6;
    if (math.lenVec3(face) < 1e-9) continue;
    for (const i of corners) agreement = Math.min(agreement, math.dotVec3(directions[i], face) / math.lenVec3(face));
  }
  return { volume, agreement };
}

const FINE = { widthSegments: 90, heightSegments: 60, radialSegments: 120, tubeSegments: 60, center: [5, 6, 7] };

describe.each([
  ["Box", { xSize: 1, ySize: 2, zSize: 3 }, 48, [4, 4, 4, 6, 8, 10]],
  ["Sphere", { radius: 2 }, (32 / 3) * Math.PI, [3, 4, 5, 7, 8, 9]],
  ["Cylinder", { radiusTop: 2, radiusBottom: 2, height: 4 }, 16 * Math.PI, [3, 4, 5, 7, 8, 9]],
  ["Cylinder", { radiusTop: 0, radiusBottom: 2, height: 4 }, (16 / 3) * Math.PI, [3, 4, 5, 7, 8, 9]],
  ["Torus", { radius: 2, tube: 1 }, 4 * Math.PI ** 2, [2, 3, 6, 8, 9, 8]],
])("%s %j", (name, options, volume, aabb) => {
  test("encloses its volume, with unit normals that face out", () => {
    const arrays = cutaway[`build${name}Geometry`]({ ...options, ...FINE });
    const measured = measure(arrays);
    expect(measured.volume / volume).toBeCloseTo(1, 2);
    expect(measured.agreement).toBeGreaterThan(0.99);
    expect(triples(arrays.normals).every((normal) => Math.abs(math.lenVec3(normal) - 1) < 1e-9)).toBe(true);
  });

  test("lies around its center", () => {
    const { scene } = quietScene();
    expect(rounded(new cutaway[`${name}Geometry`](scene, { ...options, ...FINE }).aabb, 1)).toEqual(aabb);
  });
});

test("a plane faces up, and has its own number of segments each way", () => {
  const plane = cutaway.buildPlaneGeometry({ xSegments: 2, zSegments: 3 });
  expect([plane.indices.length, measure(plane).agreement, plane.normals[1]]).toEqual([36, expect.closeTo(1), 1]);
});

test("arc, openEnded, lod, primitive and id take effect", () => {
  const { scene } = quietScene();
  const half = new cutaway.Geometry(scene, cutaway.buildTorusGeometry({ id: "half", arc: Math.PI }));
  expect([half.id, rounded(half.aabb)[1]]).toEqual(["half", 0]);
  expect(cutaway.buildCylinderGeometry({ openEnded: true }).indices).toHaveLength(32 * 6);
  expect(cutaway.buildSphereGeometry({ lod: 2 }).indices).toHaveLength(36 * 36 * 6);
  for (const Shape of [cutaway.BoxGeometry, cutaway.SphereGeometry]) {
    expect(new Shape(scene, { primitive: "points" }).primitive).toBe("points");
  }
});

test.each([
  ["Box", { xSize: -1 }, /xSize must be a number from 0 up, not -1/],
  ["Sphere", { center: [0, NaN, 0] }, /center must be 3 finite numbers/],
  ["Sphere", { widthSegments: 1e6, heightSegments: 1e6 }, /segments are too many/],
  ["Torus", { tubeSegments: "many" }, /tubeSegments must be/],
  ["VectorText", { text: "A", size: Infinity }, /size must be/],
])("a %s with %j is reported and empty", (name, options, message) => {
  const { scene, errors } = quietScene();
  expect(new cutaway[`${name}Geometry`](scene, options).positions).toBeNull();
  expect(errors).toEqual([expect.stringMatching(message)]);
});

test("the teapot has the vertices of the teapot package, at xeogl's size, and faces out", () => {
  const arrays = cutaway.buildTeapotGeometry();
  const ours = triples(arrays.positions).map((point) => point.map((x) => (x / 12.7392) * 5));
  const gaps = require("teapot").positions.map(([x, y, z]) =>
    Math.min(...ours.map((point) => math.distVec3(point, [x + 1.0703125, z, y + 7.875]))),
  );
  // The package's rim has one control point out of round, which moves twelve vertices.
  expect(gaps.filter((gap) => gap > 0.003).length).toBeLessThanOrEqual(12);
  expect(Math.max(...gaps)).toBeLessThan(0.2);
  const { volume, agreement } = measure(cutaway.buildTeapotGeometry({ segments: 24 }));
  expect(volume).toBeGreaterThan(0);
  expect(agreement).toBeGreaterThan(0.5);
});

describe("vector text", () => {
  test("has every glyph of the hersheytext package's Simplex", () => {
    const { chars } = require("hersheytext/hersheytext.min.json").futural;
    for (const [i, { d }] of chars.slice(0, 94).entries()) {
      const { positions, indices } = cutaway.buildVectorTextGeometry({ text: String.fromCharCode(33 + i), size: 25 });
      expect(triples(positions).map(([x, y]) => `${x},${22 - y}`)).toEqual(d.match(/-?\d+,-?\d+/g));
      expect(indices.length / 2).toBe(positions.length / 3 - d.match(/M/g).length);
    }
  });

  test("is laid out from its origin, line by line, without what it cannot draw", () => {
    const { scene } = quietScene();
    const aabb = (text) => rounded(new cutaway.VectorTextGeometry(scene, { text, size: 25, origin: [100, 0, 3] }).aabb);
    expect(aabb("A")).toEqual([101, 0, 3, 117, 21, 3]);
    expect(aabb("A A\nA")).toEqual([101, -35, 3, 151, 21, 3]);
    expect(aabb("\u{1f600}Ä")).toEqual(aabb("A"));
  });
});

describe("boundary geometries", () => {
  test("follow their target until they are given a box", () => {
    const { scene } = quietScene();
    const mesh = new cutaway.Mesh(scene, { rotation: [0, 45, 0] });
    const [aligned, oriented] = [cutaway.AABBGeometry, cutaway.OBBGeometry].map((G) => new G(scene, { target: mesh }));
    mesh.position = [10, 0, 0];
    scene.render();
    expect(rounded(aligned.aabb)).toEqual(rounded(mesh.aabb));
    expect(rounded(oriented.positions)).toEqual(rounded(mesh.obb.filter((_, i) => i % 4 < 3)));
    aligned.targetAABB = [0, 0, 0, 1, 2, 3];
    mesh.position = [20, 0, 0];
    scene.render();
    expect([aligned.target, [...aligned.aabb]]).toEqual([null, [0, 0, 0, 1, 2, 3]]);
    oriented.destroy();
    expect(mesh.hasSubs("boundary")).toBe(false);
  });

  test("take an empty target, and refuse one with no boundary", () => {
    const { scene, errors } = quietScene();
    const box = new cutaway.AABBGeometry(scene, { target: new cutaway.Group(scene) });
    expect([[...box.aabb], errors]).toEqual([[0, 0, 0, 0, 0, 0], []]);
    box.target = scene.material;
    expect([box.target, errors]).toEqual([null, [expect.stringMatching(/no such boundary/)]]);
  });
});

describe("GeometryBuilder", () => {
  const triangle = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] };

  test("joins 40,401 boxes, into a config or a Geometry", () => {
    const { scene } = quietScene();
    const builder = new cutaway.GeometryBuilder().setShape(new cutaway.BoxGeometry(scene));
    for (let x = -200; x <= 200; x += 2) {
      for (let z = -200; z <= 200; z += 2) builder.setMatrix(math.translationMat4v([x, 0, z])).addShape();
    }
    const geometry = new cutaway.Geometry(scene);
    expect(builder.build(geometry).indices.length).toBe(40401 * 36);
    expect([...geometry.aabb]).toEqual([-201, -1, -201, 201, 1, 201]);
    expect(builder.reset().addShape().build().positions).toEqual(cutaway.buildBoxGeometry().positions);
  });

  test("keeps normals and winding right under a stretch and a mirror", () => {
    const builder = new cutaway.GeometryBuilder().setShape(cutaway.buildSphereGeometry({ lod: 4 }));
    const { volume, agreement } = measure(
      builder
        .setMatrix(math.scalingMat4v([-3, 1, 1]))
        .addShape()
        .build(),
    );
    expect(volume).toBeCloseTo(4 * Math.PI, 1);
    expect(agreement).toBeGreaterThan(0.97);
  });

  test("fills in what some shapes lack, and gives a copy", () => {
    const builder = new cutaway.GeometryBuilder().setShape(triangle).addShape();
    const before = builder.build();
    builder.setShape({ ...triangle, colors: Array(9).fill(0) }).addShape();
    const { colors, indices } = builder.setShape(triangle).addShape().build();
    expect(colors.filter((_, i) => i % 4 === 0)).toEqual([1, 1, 1, 0, 0, 0, 1, 1, 1]);
    expect([indices.length, before.indices.length]).toEqual([9, 3]);
  });

  test("throws on wrong input, and is as it was", () => {
    const builder = new cutaway.GeometryBuilder();
    expect(() => builder.addShape()).toThrow(/call setShape first/);
    builder.setShape(triangle).addShape();
    expect(() => builder.setShape({ ...triangle, indices: [0, 1, 3] })).toThrow(/setShape: indices\[2\] is 3/);
    expect(() => builder.setMatrix([1, 2])).toThrow(/16 finite numbers/);
    expect(() => builder.setShape({ ...triangle, primitive: "points" }).addShape()).toThrow(/points to triangles/);
    expect(builder.build().positions).toEqual(triangle.positions);
  });
});
