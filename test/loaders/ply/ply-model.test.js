import { PLYModel, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { contentOf, countTriangles, savedForms } from "../parts/measure.js";
import { rounded, watchScene } from "../watch.js";
import { CORNERS, PLY_FORMATS, RGB, SQUARE, XYZ, ply } from "./fixtures.js";

const watched = watchScene();
const load = (content, options) => loadModel(watched.scene, new File([content], "scan"), options);
const meshesOf = async (...args) => Object.values((await load(ply(...args))).meshes);
const geometryOf = async (...args) => (await meshesOf(...args))[0].geometry;

const TRIANGLE = [XYZ, [0, 0, 0], [1, 0, 0], [0, 1, 0]];
const ONE_FACE = [CORNERS, [[0, 1, 2]]];

describe.each(PLY_FORMATS)("%s", (format) => {
  test("has its positions, colours and faces, and is told by its content", async () => {
    const model = await load(ply(SQUARE, format));
    expect(model).toBeInstanceOf(PLYModel);
    expect(contentOf(model)).toMatchObject([
      {
        positions: [0, 0, 0, 2.5, 0, 0, 2.5, 2.5, 0, 0, 2.5, 0],
        colors: [1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 1, 1],
        indices: [0, 1, 2, 0, 2, 3],
        color: [1, 1, 1],
      },
    ]);
    expect(watched.warnings).toEqual([]);
  });

  test("with no faces is a point cloud, without the points that have no position", async () => {
    const vertex = ["double x, double y, double z", [2_600_000.125, 0, 0], [NaN, 0, 0], [2_600_001.25, 1, 0]];
    const model = await load(ply({ vertex, face: [CORNERS] }, format), { pointSize: 5 });
    const [{ geometry, material }] = Object.values(model.meshes);
    expect([geometry.primitive, material.pointSize]).toEqual(["points", 5]);
    expect([...geometry.positions]).toEqual([2_600_000.125, 0, 0, 2_600_001.25, 1, 0]);
    expect(watched.warnings).toEqual([expect.stringContaining("1 of its points have no position")]);
  });

  test("that is cut short says so", async () => {
    await watched.expectRefusal(load(ply(SQUARE, format).slice(0, -5)), /0 of the 1 "face" .*cut short/);
    const inflated = Buffer.from(ply(SQUARE, format)).toString("latin1").replace("vertex 4", "vertex 4000000000");
    await watched.expectRefusal(load(Buffer.from(inflated, "latin1")), /too short for the 4000000000 "vertex"/);
  });
});

test.each(savedForms(ply(SQUARE)))("text with %s reads the same", async (_, content) => {
  expect(contentOf(await load(content))).toEqual(contentOf(await load(ply(SQUARE))));
});

test("a binary header may end in CRLF, and the data may start with a line end's byte", async () => {
  const text = ply({ vertex: ["uchar x, uchar y, uchar z", [10, 13, 10]] }, PLY_FORMATS[1]).toString("latin1");
  for (const ending of ["end_header\n", "end_header\r\n"]) {
    expect([...(await load(text.replace("end_header\n", ending))).aabb]).toEqual([10, 13, 10, 10, 13, 10]);
  }
});

test("records may share a line or run over several", async () => {
  const text = ply({ vertex: TRIANGLE, face: ONE_FACE });
  const content = contentOf(await load(text));
  expect(contentOf(await load(text.replace("0\n1 0 0\n", "0 1\n0\n0 ")))).toEqual(content);
});

test.each([
  [RGB, 188],
  ["ushort r, ushort g, ushort b", 188 * 257],
  ["float diffuse_red, float diffuse_green, float diffuse_blue", 188 / 255],
  ["float red, float green, float blue", 188],
])("colours as %s are sRGB", async (properties, half) => {
  const { colors } = await geometryOf({ vertex: [`${XYZ}, ${properties}`, [0, 0, 0, half, 0, 0]] });
  expect(colors[0]).toBeCloseTo(0.5, 2);
});

test.each([
  [128, "blend"],
  [255, "opaque"],
  [0, "opaque"],
])("an alpha of %i throughout is %s", async (alpha, mode) => {
  const [{ material }] = await meshesOf({ vertex: [`${XYZ}, ${RGB}, uchar alpha`, [0, 0, 0, 9, 9, 9, alpha]] });
  expect(material.alphaMode).toBe(mode);
});

test("faces keep their own colours and texture coordinates, and each texture gets a mesh", async () => {
  const face = [
    `${CORNERS}, ${RGB}, list uchar float texcoord, int texnumber`,
    [[0, 1, 2], 255, 0, 0, [0, 0, 1, 0, 0, 1], 0],
    [[2, 1, 0], 0, 0, 255, [1, 1, 0.5, 0, 0, 0], 1],
  ];
  const meshes = await meshesOf({ vertex: TRIANGLE, face }, "ascii", "comment TextureFile a.png\n");
  expect(meshes.map(({ geometry }) => [[...geometry.colors.slice(8)], rounded(geometry.uv)])).toEqual([
    [
      [1, 0, 0, 1],
      [0, 0, 1, 0, 0, 1],
    ],
    [
      [0, 0, 1, 1],
      [1, 1, 0.5, 0, 0, 0],
    ],
  ]);
  expect(watched.warnings).toEqual([expect.stringContaining('texture "a.png" not found')]);
});

test("a concave face is cut up within its outline, and unused vertices are outside the boundary", async () => {
  const vertex = [XYZ, [4, 0, 0], [1, 1, 0], [0, 4, 0], [0, 0, 0], [99, 99, 99]];
  const model = await load(ply({ vertex, face: [CORNERS, [[0, 1, 2, 3]]] }));
  expect(contentOf(model)[0].indices.sort()).toEqual([0, 1, 1, 2, 3, 3]);
  expect([...model.aabb]).toEqual([0, 0, 0, 4, 4, 0]);
});

test.each([
  [
    [0, 0, 2],
    [0, 0, 1],
  ],
  [
    [0, 0, -1],
    [0, 0, 1],
  ],
  [[0, 0, 0], null],
  [[1, 0, 0], null],
])("normals of %j become %j", async (given, expected) => {
  const vertex = [`${XYZ}, float nx, float ny, float nz`, ...TRIANGLE.slice(1).map((xyz) => [...xyz, ...given])];
  const { normals } = await geometryOf({ vertex, face: ONE_FACE });
  expect(normals && rounded(normals.slice(0, 3))).toEqual(expected);
});

test("strips keep one winding, and edges are lines", async () => {
  const vertex = [...TRIANGLE, [1, 1, 0]];
  const tristrips = ["list int int vertex_indices", [[0, 1, 2, 3, -1, 0, 1]], [[0, 1, 2]]];
  const [faces, lines] = await meshesOf({ vertex, tristrips, edge: ["int vertex1, int vertex2", [0, 3]] });
  expect([...faces.geometry.indices]).toEqual([0, 1, 2, 2, 1, 3, 0, 1, 2]);
  expect([lines.geometry.primitive, ...lines.geometry.positions]).toEqual(["lines", 0, 0, 0, 1, 1, 0]);
});

test("PLYModel loads one", async () => {
  const model = new PLYModel(watched.scene, { id: "scan", src: Buffer.from(ply(SQUARE)) });
  await model.whenLoaded();
  expect([Object.keys(model.meshes), countTriangles(model)]).toEqual([["scan#0"], 2]);
});

test.each([
  ["3 0 1 2", "3 0 1 9", /face 0 uses vertex 9, which is out of range: there are 3/],
  ["1 0 0\n", "1 nan 0\n", /face 0 uses vertex 1, whose position is not a number/],
  ["1 0 0\n", "1 x 0\n", /line 11: "x" is not a number/],
  ["1 0 0\n", "1 0\n", /line 11 has fewer numbers than the header gives a "vertex"/],
  ["1 0 0\n", "1 0 0 1\n", /line 11 has more numbers than the header gives a "vertex"/],
  ["float y", "real y", /line 5: "real" is not a type of number/],
  ["float y", "float w", /lack one of the properties "x", "y" and "z"/],
  ["end_header", "", /no "end_header"/],
])("%j changed to %j is refused", (from, to, message) =>
  watched.expectRefusal(load(ply({ vertex: TRIANGLE, face: ONE_FACE }).replace(from, to)), message),
);
