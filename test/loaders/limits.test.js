import { loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { group, modelPart, rectangle, threeMf, lattice } from "./3mf/fixtures.js";
import { CORNERS, XYZ, ply } from "./ply/fixtures.js";
import { RIDGE, asciiStl } from "./stl/fixtures.js";
import { watchScene } from "./watch.js";

const watched = watchScene();
const load = (content, limits) => loadModel(watched.scene, Buffer.from(content), { limits });

const countOf = ({ children }) => children.reduce((sum, child) => sum + 1 + countOf(child), 0);
const depthOf = ({ children }) => Math.max(0, ...children.map((child) => 1 + depthOf(child)));

const CORNER_LINES = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const vertex = [XYZ, [0, 0, 0], [1, 0, 0], [0, 1, 0]];

describe.each([
  ["OBJ", `${CORNER_LINES}o a\ng b\nf 1 2 3\nl 1 2\ng c\nf 1 2 3\no d\nf 1 2 3\n`],
  ["STL", asciiStl(RIDGE) + asciiStl(RIDGE)],
  ["PLY", ply({ vertex, face: [CORNERS, [[0, 1, 2]]], edge: ["int vertex1, int vertex2", [0, 1]] })],
  [
    "3MF",
    threeMf(
      modelPart(
        rectangle() + group(2, 'objectid="1"', 'objectid="1"') + group(3, 'objectid="2"'),
        '<item objectid="2"/><item objectid="3"/>',
      ),
    ),
  ],
])("%s", (_, content) => {
  test.each([
    ["nodes", countOf],
    ["depth", depthOf],
  ])("opens at exactly the %s that it makes, and is refused one below", async (name, measure) => {
    const unlimited = await load(content);
    const amount = measure(unlimited);
    unlimited.destroy();
    await watched.expectRefusal(load(content, { [name]: amount - 1 }), `raise limits.${name}`);
    expect(measure(await load(content, { [name]: amount }))).toBe(amount);
  });
});

const ring = Array.from({ length: 600 }, (_, i) => i % 3);
const digits = Array.from({ length: 1000 }, (_, i) => `vertex ${[...`${i}`.padStart(3, "0")].join(" ")}`);

test.each([
  ["OBJ", `${CORNER_LINES}f ${ring.map((i) => i + 1).join(" ")}\n`],
  ["STL", `solid\nfacet\n${digits.join("\n")}\nendfacet\nendsolid`],
  ["PLY", ply({ vertex, face: ["list int int vertex_indices", [ring]] })],
  ["3MF", threeMf(modelPart(lattice("", '<b:beam v1="0" v2="1"/>')))],
])("%s whose geometry is larger than its file is held to the bytes limit", (_, content) =>
  watched.expectRefusal(load(content, { bytes: content.length * 2 }), /the geometry needs bytes \d+, over the limit/),
);
