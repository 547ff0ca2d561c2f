import { IGESModel } from "cutaway";
import { expect, test } from "vitest";
import { rounded, watchScene } from "../watch.js";
import { iges, igesBox } from "./fixtures.js";
import { edgesOf, massOf, meshesOf, millimetres, open, treeOf } from "./inspect.js";

const watched = watchScene();
const load = (content) => open(watched.scene, { model: content });

const [RED, BLUE] = [2, 4];

test("loose surfaces that face both ways become solids, with their colours and edges", async () => {
  const text = iges(
    [...igesBox([1, 2, 3], { color: RED }), ...igesBox([1, 1, 1], { at: [5, 0, 0], color: BLUE })],
    "1,4HINCH",
  );
  const model = await load(text);
  expect(model).toBeInstanceOf(IGESModel);
  const meshes = meshesOf(model);
  expect(meshes.map(({ aabb }) => millimetres(aabb))).toEqual([
    [0, 0, -50.8, 25.4, 76.2, 0],
    [127, 0, -25.4, 152.4, 25.4, 0],
  ]);
  expect(rounded(meshes.map((mesh) => massOf(mesh).volume / 0.0254 ** 3))).toEqual([6, 1]);
  expect(meshes.map(({ material }) => rounded(material.baseColor).join())).toEqual(["1,0,0", "0,0,1"]);
  expect(edgesOf(meshes[0].geometry)).toHaveLength(12);
  const hit = watched.scene.pick({ origin: [0.01, 1, -0.01], direction: [0, -1, 0], pickSurface: true });
  expect([hit.face.index, rounded(hit.normal)]).toEqual([1, [0, 1, 0]]);
});

test("subfigures form the tree, share their geometry and keep their colours", async () => {
  const text = iges([
    ...igesBox([10, 20, 30], { color: RED, isChild: true }),
    { type: 308, parameters: "0,5HBlock,6,1,3,5,7,9,11", isChild: true },
    { type: 124, parameters: "0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,1.D2" },
    { type: 408, parameters: "13,50.,0.,0.,1.", isChild: true },
    { type: 408, parameters: "13,0.,0.,0.,1.", matrix: 15, isChild: true },
    { type: 308, parameters: "1,7HA, pair,2,17,19", isChild: true },
    { type: 408, parameters: "21,0.,0.,0.,1." },
    { type: 408, parameters: "13,0.,200.,0.,2.", color: BLUE },
    ...igesBox([1, 1, 1], { color: BLUE }),
  ]);
  const model = await load(text);
  const meshes = meshesOf(model);
  expect(treeOf(model)).toEqual([{ model: ["model", { "A, pair": ["Block", "Block"] }, "Block"] }]);
  expect(meshes.map(({ aabb }) => millimetres(aabb))).toEqual([
    [0, 0, -1, 1, 1, 0],
    [50, 0, -20, 60, 30, 0],
    [-20, 100, -10, 0, 130, 0],
    [0, 0, -240, 20, 60, -200],
  ]);
  expect(new Set(meshes.map(({ geometry }) => geometry)).size).toBe(2);
  expect(meshes.map(({ material }) => rounded(material.baseColor).join())).toEqual([
    "0,0,1",
    "1,0,0",
    "1,0,0",
    "0,0,1",
  ]);
});

test("a lone subfigure is the model's one part", async () => {
  const part = { type: 308, parameters: "0,5HBlock,6,1,3,5,7,9,11" };
  const model = await load(
    iges([...igesBox([1, 2, 3], { color: RED }), part, { type: 408, parameters: "13,5.,0.,0." }]),
  );
  expect(treeOf(model)).toEqual(["Block"]);
  expect(millimetres(model.aabb)).toEqual([5, 0, -2, 6, 3, 0]);
  expect(rounded(model.children[0].material.baseColor)).toEqual([1, 0, 0]);
});

test("a trimmed surface that cannot be read is counted in a warning", async () => {
  const trimmed = [1, 3, 5, 7, 9, 999].map((surface) => ({ type: 144, parameters: `${surface},0,0,0` }));
  const model = await load(iges([...igesBox([1, 2, 3]).slice(0, 5), ...trimmed]));
  expect(meshesOf(model).map(({ geometry }) => geometry.indices.length)).toEqual([30]);
  expect(watched.warnings).toEqual([expect.stringContaining("1 of its faces cannot be meshed")]);
});

const box = iges([...igesBox([10, 20, 30]), { type: 416, parameters: "9Hwheel.igs" }]);

test.each(
  Object.entries({
    "UTF-16 and CR": Buffer.from(`\ufeff${box.replaceAll("\n", "\r")}`, "utf16le"),
    "a byte-order mark and no line ends": `\ufeff${box.replaceAll("\n", "")}`,
  }),
)("a file with %s opens, and names the file that it refers to", async (_form, content) => {
  expect(millimetres((await load(content)).aabb)).toEqual([0, 0, -20, 10, 30, 0]);
  expect(watched.warnings).toEqual([expect.stringContaining('it lacks the parts in "wheel.igs"')]);
});

test.each([
  [box.slice(0, 1500), /^model: the file is cut short/],
  [box.replace(/^.*P +2\n/m, ""), /^model: it has \d+ of the \d+ lines of its P section/],
])("a file that has lost lines is refused", async (content, message) => {
  await watched.expectRefusal(load(content), message);
});
