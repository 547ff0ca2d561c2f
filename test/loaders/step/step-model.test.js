import { Clip, STEPModel, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { countTriangles } from "../parts/measure.js";
import { rounded, watchScene } from "../watch.js";
import { jig, step } from "./fixtures.js";
import { edgesOf, massOf, meshesOf, millimetres, open, treeOf } from "./inspect.js";

const watched = watchScene();
const load = (text, options) => open(watched.scene, { "part.stp": text }, options);
const boxesOf = (model) => meshesOf(model).map(({ aabb }) => millimetres(aabb));
const colorsOf = (model) => meshesOf(model).map(({ material }) => rounded(material.baseColor).join());

describe("an assembly", () => {
  test("has its tree, names and colours, in metres with Y up, and its repeated parts share geometry", async () => {
    const fractions = [];
    const onProgress = ({ fraction }) => fractions.push([fraction, watched.scene.canvas.spinner.processes]);
    const model = await loadModel(watched.scene, new TextEncoder().encode(jig()), { id: "jig", onProgress });
    expect(model).toBeInstanceOf(STEPModel);
    expect(treeOf(model)).toEqual([{ Jig: ["Plate", { Post: ["Pin", "Cap"] }, { Post: ["Pin", "Cap"] }] }]);
    expect(boxesOf(model)).toEqual([
      [0, 0, -60, 100, 10, 0],
      [15, 10, -35, 25, 50, -25],
      [15, 50, -35, 35, 54.5, -25],
      [75, 10, -35, 85, 50, -25],
      [75, 50, -45, 85, 54.5, -25],
    ]);
    expect(colorsOf(model).slice(1)).toEqual(["0,0,1", "0,1,0", "0,0,1", "0,1,0"]);
    expect(model.meshes["jig#Pin"].geometry.id).toBe(model.meshes["jig#Pin~2"].geometry.id);
    expect(fractions.filter(([fraction, busy]) => fraction > 0.5 && fraction < 1 && busy).length).toBeGreaterThan(4);
    expect(watched.warnings).toEqual([]);
  });

  test("keeps a part of several colours one solid, draws true edges, and names the face that is hit", async () => {
    const { scene } = watched;
    const [plate, pin] = meshesOf(await load(jig()));
    const pick = (origin, direction) => scene.pick({ origin, direction, pickSurface: true });
    const colorAt = ({ indices: [vertex] }) => rounded(plate.geometry.colors.subarray(vertex * 4, vertex * 4 + 4));

    const [top, side] = [pick([0.05, 1, -0.03], [0, -1, 0]), pick([-1, 0.005, -0.03], [1, 0, 0])];
    expect([top.mesh.id, side.mesh.id]).toEqual([plate.id, plate.id]);
    expect(top.face).toEqual({ index: 1, name: "Datum A", firstIndex: 6, indexCount: 6 });
    expect(side.face).toMatchObject({ index: 4, name: "" });
    expect([colorAt(top), colorAt(side)]).toEqual([
      [1, 0, 0, 1],
      [0.214, 0.214, 0.214, 1],
    ]);
    expect(pick([0.02, 0.03, 1], [0, 0, -1]).face.name).toBe("wall");

    expect(edgesOf(plate.geometry)).toHaveLength(12);
    // Two circles, and neither the seam nor the creases of the wall.
    const rims = edgesOf(pin.geometry);
    expect(rims.every(([a, b]) => a[2] === b[2])).toBe(true);
    const length = rims.reduce((sum, [a, b]) => sum + Math.hypot(a[0] - b[0], a[1] - b[1]), 0);
    expect(length / (4 * Math.PI * 0.005)).toBeCloseTo(1, 2);

    new Clip(scene, { pos: [0, 0.005, 0], dir: [0, 1, 0], cap: true });
    const { mesh, primitive, face } = pick([0.05, 1, -0.03], [0, -1, 0]);
    expect([mesh.name, primitive, face]).toEqual(["Plate", "cap", undefined]);
  });

  test("places parts in every way that exporters do, each in its own units", async () => {
    const text = step((file) => {
      const inches = file.systemIn("inch");
      const brick = file.product("Brick", [file.box([1, 2, 3])], inches);
      const loose = file.representation([file.box([0.5, 0.25, 1], { name: "Loose" })], file.systemIn("foot"));
      const turn = [
        [0, 1, 0],
        [1, 0, 0],
      ].map(file.direction);
      const mirror = file.add(`CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',${turn},${file.point([0, 0, 3])},2.,$)`);
      const byMap = file.product("By map", [file.mapped(brick.shape, file.axes({ at: [2, 0, 0] }))]);
      file.usage(byMap, brick);
      const related = file.product("Related");
      file.add(
        `SHAPE_REPRESENTATION_RELATIONSHIP('','',${related.shape},${file.representation([file.box([1, 1, 1])])})`,
      );
      const top = file.product("Top");
      file.place(top, brick, { at: [1, 0, 0], z: [1, 0, 0], x: [0, 1, 0] });
      file.place(top, brick, { at: [1, 0, 0], z: [1, 0, 0], x: [0, 1, 0] }, { reversed: true });
      file.place(top, byMap);
      file.place(top, file.product("Mirrored", [file.mapped(loose, mirror)]));
      file.usage(top, related);
    }, "m");
    const model = await load(text);
    expect(treeOf(model)).toEqual([{ Top: ["Brick", "Brick", { "By map": ["Brick"] }, "Mirrored", "Related"] }]);
    expect(boxesOf(model)).toEqual([
      [1000, 0, -25.4, 1076.2, 50.8, 0],
      [1000, 0, -25.4, 1076.2, 50.8, 0],
      [2000, 0, -50.8, 2025.4, 76.2, 0],
      [0, 3000, -304.8, 152.4, 3609.6, 0],
      [0, 0, -1000, 1000, 1000, 0],
    ]);
  });

  test("colours one use of a part, and keeps clear and hidden bodies so", async () => {
    const text = step((file) => {
      const [solid, glass, spare] = [1, 2, 3].map((size) => file.box([size, 1, 1], { name: `Body ${size}` }));
      const [top, pair, part] = [file.product("Top"), file.product("Pair"), file.product("Part", [solid])];
      const inner = [0, 1].map(() => file.place(pair, part));
      const outer = [0, 1].map(() => file.place(top, pair));
      file.place(top, file.product("Window", [glass, spare]));
      file.paint(solid, [1, 0, 0]);
      file.paint(solid, [0, 0, 1], [outer[1], inner[0]]);
      file.paint(glass, [0, 1, 0, 0.25]);
      file.add(`INVISIBILITY((${file.paint(spare, [1, 1, 1])}))`);
    });
    const model = await load(text);
    expect(colorsOf(model)).toEqual(["1,0,0", "1,0,0", "0,0,1", "1,0,0", "0,1,0", "1,1,1"]);
    const [glass, spare] = meshesOf(model).slice(4);
    expect([glass.name, glass.material.alpha, glass.visible, spare.visible]).toEqual(["Body 2", 0.25, true, false]);
  });

  test("shares the geometry of copies that are written out in full, and of no others", async () => {
    const boxes = (file) => [file.box([1, 2, 3]), file.box([1, 2, 3], { at: [10, 0, 0] }), file.box([2, 1, 3])];
    const model = await load(step((file) => file.product("Flat", boxes(file))));
    const [a, b, c] = meshesOf(model);
    expect([a.geometry === b.geometry, a.geometry === c.geometry]).toEqual([true, false]);
    expect(millimetres(b.aabb)).toEqual([10, 0, -2, 11, 3, 0]);
  });
});

test("AP242's triangles are read, unless the exact shape is there too", async () => {
  const text = step((file) => {
    const box = file.tessellatedBox([10, 20, 30]);
    file.paint(box.faces[2], [1, 0, 0]);
    file.product("Triangles", [box]);
    file.product("Both", [file.tessellatedBox([1, 1, 1]), file.box([1, 1, 1])]);
  });
  const model = await load(text);
  expect(treeOf(model)).toEqual(["Triangles", "Both"]);
  const [mesh] = model.children;
  expect(massOf(mesh).volume * 1e9).toBeCloseTo(6000, 2);
  expect(edgesOf(mesh.geometry)).toHaveLength(12);
  expect(rounded(mesh.geometry.colors.subarray(32, 36))).toEqual([1, 0, 0, 1]);
});

test("tolerance bounds how far triangles lie from the surface", async () => {
  const drum = step((file) => file.product("Drum", [file.cylinder(500, 100)]));
  const counts = [];
  for (const tolerance of [1e-2, 1e-4]) {
    const model = await load(drum, { tolerance, angularTolerance: 60 });
    const middles = edgesOf(model.children[0].geometry).map(([a, b]) => Math.hypot(a[0] + b[0], a[1] + b[1]) / 2);
    const sag = 0.5 - Math.min(...middles);
    expect(sag).toBeLessThanOrEqual(tolerance);
    expect(sag).toBeGreaterThan(tolerance / 10);
    counts.push(countTriangles(model));
  }
  expect(counts[1]).toBeGreaterThan(counts[0] * 5);
});

test.each(
  Object.entries({
    "UTF-16 and CRLF": Buffer.from(`\ufeff${jig("Tür's 板").replaceAll("\n", "\r\n")}`, "utf16le"),
    "escapes, and lines cut at 72 columns": jig("T\\S\\|r''s \\X2\\677F\\X0\\")
      .replaceAll("\n", "")
      .replace(/DATA;.*/, (data) => data.replace(/.{72}/g, "$&\n")),
    "lower case, blanks and comments": jig("NAME")
      .toLowerCase()
      .replace(/[=,]/g, " $& /* #1='; */\t")
      .replaceAll("'name'", "'T\\X\\FCr''s 板'"),
  }),
)("a file with %s is read the same", async (_form, content) => {
  const model = await load(content);
  expect(meshesOf(model)[0].name).toBe("Tür's 板");
  expect(massOf(model).volume * 1e6).toBeCloseTo(60 + 2 * 0.9 + 2 * Math.PI, 1);
  expect(watched.warnings).toEqual([]);
});
