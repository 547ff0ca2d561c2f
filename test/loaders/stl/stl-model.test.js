import { Model, STLModel, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { contentOf, countTriangles, expectClose, savedForms } from "../parts/measure.js";
import { rounded, watchScene } from "../watch.js";
import { RIDGE, asciiStl, binaryStl } from "./fixtures.js";

const watched = watchScene();
const load = (content, options) => loadModel(watched.scene, new File([content], "PART.STL"), options);
const text = asciiStl(RIDGE);

test.each(
  Object.entries({
    text,
    "text in capitals": text.toUpperCase(),
    "text with its words parted otherwise": text
      .replace(/\n +/g, " ")
      .replace("part ", "part\n")
      .replaceAll("end", "end "),
    "text with useless normals": text.replaceAll("normal 0 0 0", "normal -nan 1.#QNAN inf"),
    binary: binaryStl(RIDGE),
    'binary that starts with "solid"': binaryStl(RIDGE, { header: "solid part\nfacet normal" }),
    'binary that starts with "solid", padded': Buffer.concat([
      binaryStl(RIDGE, { header: "solid part" }),
      Buffer.alloc(2),
    ]),
    "binary with no count": binaryStl(RIDGE, { count: 0 }),
  }),
)("%s gives one welded, flat mesh", async (_, content) => {
  const model = await load(content);
  const [{ geometry }] = model.children;
  expect([model.constructor, model.numChildren, [...geometry.indices], geometry.normals]).toEqual([
    STLModel,
    1,
    [0, 1, 2, 1, 0, 3],
    null,
  ]);
  expectClose(geometry.positions, [...RIDGE[0], 0, -1, 0.1763]);
  expect(watched.warnings).toEqual([]);
});

test("each solid is a mesh, numbered as in xeogl", async () => {
  const quad = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  const model = await load(asciiStl(RIDGE, "left half") + asciiStl([], "empty") + asciiStl([quad], ""), { id: "m" });
  expect(model.children.map(({ id, name, geometry }) => [id, name, geometry.indices.length])).toEqual([
    ["m#0", "left half", 6],
    ["m#1", null, 6],
  ]);
});

test("text keeps the millimetres of site coordinates", async () => {
  const far = [2600000.001, 1200000, 0, 2600000.002, 1200000, 0, 2600000.001, 1200000.001, 0];
  expectClose((await load(asciiStl([far]))).children[0].geometry.positions, far);
});

test.each(savedForms(asciiStl(RIDGE, "Tür")))("saved with %s, it is the same model", async (_, content) => {
  expect(contentOf(await loadModel(watched.scene, new File([content], "part")))).toEqual(
    contentOf(await load(asciiStl(RIDGE, "Tür"))),
  );
});

describe("colours", () => {
  const three = [...RIDGE, RIDGE[0]];
  const materialise = { header: "COLOR=\x00\xff\x00\xff", attributes: [31, 31, 0x8000] };
  const colorsOf = async (options) =>
    contentOf(await load(binaryStl(three, options), { splitMeshes: true })).map(({ color, indices }) => [
      rounded(color),
      indices.length / 3,
    ]);

  test.each([
    [
      "Materialise's",
      materialise,
      [
        [[1, 0, 0], 2],
        [[0, 1, 0], 1],
      ],
    ],
    [
      "VisCAM's",
      { attributes: [0x801f, 0xfc00, 0xfc00] },
      [
        [[0, 0, 1], 1],
        [[1, 0, 0], 2],
      ],
    ],
    ["a header's alone", { header: "COLOR=\xff\x80\x00\xff" }, [[[1, 0.216, 0], 3]]],
    ["padding, which is none", { attributes: [0x2020, 0x2020, 0x2020] }, [[[0.448, 0.448, 0.448], 3]]],
  ])("%s", async (_, options, expected) => {
    expect(await colorsOf(options)).toEqual(expected);
  });

  test("without splitMeshes, one mesh's vertices carry them", async () => {
    const [{ color, colors, indices }, ...others] = contentOf(await load(binaryStl(three, materialise)));
    expect([others, rounded(color)]).toEqual([[], [1, 1, 1]]);
    expect(indices.map((vertex) => colors.slice(vertex * 4, vertex * 4 + 3).join(""))).toEqual([
      ...Array(6).fill("100"),
      ...Array(3).fill("010"),
    ]);
  });
});

describe("smoothNormals", () => {
  const tiltsOf = async (options) => {
    const { normals, indices } = (await load(text, { smoothNormals: true, ...options })).children[0].geometry;
    return Array.from(indices, (vertex) => Math.round((Math.asin(normals[vertex * 3 + 1]) * 180) / Math.PI) + 0);
  };

  test("blends faces within the threshold, and no others", async () => {
    expect(await tiltsOf({})).toEqual([5, 5, 0, 5, 5, 10]);
    expect(await tiltsOf({ smoothNormalsAngleThreshold: 9 })).toEqual([0, 0, 0, 10, 10, 10]);
  });

  test("copes with 50,000 faces at one vertex", async () => {
    const rim = (i) => [Math.cos((i * Math.PI) / 25_000), Math.sin((i * Math.PI) / 25_000), 0];
    const fan = Array.from({ length: 50_000 }, (_, i) => [0, 0, 0, ...rim(i), ...rim(i + 1)]);
    const { normals } = (await load(binaryStl(fan), { smoothNormals: true })).children[0].geometry;
    expect(normals.every((value, i) => value === (i % 3 === 2 ? 1 : 0))).toBe(true);
  });
});

test("parse fills a plain Model with its options, and source is src", async () => {
  const model = new Model(watched.scene);
  await STLModel.parse(model, new Uint8Array(binaryStl(RIDGE)).buffer, {
    edges: true,
    edgeThreshold: 15,
    backfaces: false,
  });
  const [{ edges, geometry, material }] = model.children;
  expect([edges, geometry.edgeThreshold, material.backfaces]).toEqual([true, 15, false]);
  const loaded = new STLModel(watched.scene, { src: `data:,${encodeURIComponent(text)}` });
  await loaded.whenLoaded();
  expect([loaded.source, countTriangles(loaded)]).toEqual([loaded.src, 2]);
});

test.each([
  ["text cut in a facet", text.slice(0, text.indexOf("endloop") - 12), /^PART.STL: line 6: .*cut short/],
  ["text cut after a facet", text.slice(0, text.indexOf("endsolid")), /no "endsolid".*cut short/],
  ["a facet of two vertices", asciiStl([RIDGE[0].slice(3)]), /line 7: a facet has 2 vertices/],
  ["a word for a number", text.replace("1.5", "1.5mm"), /line 5: .*"1.5mm" is not/],
  ["a number too large to draw", text.replace("1.5", "1e99"), /line 5: .*"1e99" is not/],
  ["an unknown word", text.replace("endloop", "endhoop"), /line 7: "endhoop" has no meaning/],
  ["no triangles", asciiStl([]), /holds no triangles/],
  ["cut binary", binaryStl(RIDGE, { header: "solid" }).subarray(0, 150), /counts 2 triangles but 1 follow/],
  ["a huge count", binaryStl(RIDGE, { count: 2 ** 32 - 1 }), /counts 4294967295 triangles/],
  ["a coordinate that is NaN", binaryStl([RIDGE[0], [NaN]]), /triangle 2 has a coordinate of NaN/],
  ["a wrong option", text, /edgeThreshold must be an angle/, { edgeThreshold: -1 }],
])("%s is refused", (_, content, message, options) => watched.expectRefusal(load(content, options), message));
