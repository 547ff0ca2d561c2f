import { Geometry, Group, Mesh, MetallicMaterial, Model, OBJModel, loadModel, loadOBJGeometry } from "cutaway";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { contentOf, expectClose, savedForms } from "../parts/measure.js";
import { fetchFrom, rounded, watchScene } from "../watch.js";
import { SHED_MTL, SHED_OBJ, TRIANGLE } from "./fixtures.js";

const watched = watchScene();
const filesOf = (byPath) => new Map(Object.entries(byPath).map(([path, content]) => [path, new Blob([content])]));
const load = (text, options) => loadModel(watched.scene, new File([text], "part.obj"), options);
const geometryOf = async (text) => (await load(text)).children[0].geometry;
const materialOf = async (mtl) =>
  (await load(`${TRIANGLE}usemtl a\nf 1 2 3`, { mtl: `newmtl a\n${mtl}` })).children[0].material;

/** Twice the area of each triangle, as a vector along its normal. */
function areasOf({ positions, indices }) {
  return Array.from({ length: indices.length / 3 }, (_, triangle) => {
    const edge = (to) =>
      [0, 1, 2].map(
        (axis) => positions[indices[triangle * 3 + to] * 3 + axis] - positions[indices[triangle * 3] * 3 + axis],
      );
    const [u, v] = [edge(1), edge(2)];
    return [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  });
}

describe("objects", () => {
  const outline = (object) => [object.id, object.name, ...object.children.map(outline)];

  test("a group is a mesh with the ID that xeogl gives it", async () => {
    const model = await load(
      `${TRIANGLE}f 1 2 3\ng empty\ng table top\nf 1 2 3\ng leg\nf 1 2 3\ng table top\nf 3 2 1\no __proto__\nf 1 2 3`,
      { id: "room" },
    );
    expect(model).toBeInstanceOf(OBJModel);
    expect(model.children.map(outline)).toEqual([
      ["room#", null],
      ["room#table top", "table top"],
      ["room#leg", "leg"],
      ["room#__proto__", "__proto__"],
    ]);
    expect(model.meshes["room#table top"].geometry.indices).toHaveLength(6);
  });

  test("objects hold groups, a group holds its materials and kinds, and names can repeat", async () => {
    const faces = "g top\nusemtl a\nf 1 2 3\nusemtl b\nf 1 2 3\nl 1 2 3\nusemtl a\nf 1 2 3\ng leg\np 1 3\n";
    const model = await load(`${TRIANGLE}o desk\n${faces}o desk\nf 1 2 3`, { id: "m" });
    expect(model.children.map(outline)).toEqual([
      ["m#desk", "desk", ["m#top", "top", ["m#top.0", "a"], ["m#top.1", "b"], ["m#top.2", "b"]], ["m#leg", "leg"]],
      ["m#desk~2", "desk"],
    ]);
    expect(model.children.map((child) => child.constructor)).toEqual([Group, Mesh]);
    expect(Object.values(model.meshes).map(({ geometry }) => `${geometry.primitive} ${geometry.indices}`)).toEqual([
      "triangles 0,1,2,0,1,2",
      "triangles 0,1,2",
      "lines 0,1,1,2",
      "points 0,1",
      "triangles 0,1,2",
    ]);
  });

  test("vertices alone are a point cloud", async () => {
    const { primitive, indices } = await geometryOf(TRIANGLE);
    expect([primitive, ...indices]).toEqual(["points", 0, 1, 2]);
  });
});

describe("faces", () => {
  test.each([
    ["negative indices", `v 9 9 9\n${TRIANGLE}f -3 -2 -1\nv 8 8 8`],
    ["indices that come first", `f 1 2 3\n${TRIANGLE}`],
    ["continued lines", "# from C:\\models\\\nv 0 \\\n0 0\nv 1 0\\ \n 0\nv 0 1 0\nf 1\\\n2 \\\n\\\n3"],
    ["comments and weights", "v 0 0 0 1\nv 1 0 0# x\nv 0 1 0 # y\nf 1 2 3 # 4"],
    ["indices of what the file lacks", `${TRIANGLE}f 1/1/1 2/0/2 3//`],
  ])("%s", async (_, text) => {
    const { positions, indices, normals, uv, colors } = await geometryOf(text);
    expect([[...positions], [...indices], normals, uv, colors]).toEqual([
      [0, 0, 0, 1, 0, 0, 0, 1, 0],
      [0, 1, 2],
      null,
      null,
      null,
    ]);
    expect(watched.warnings).toEqual([]);
  });

  test("any star, in any plane and either way round, is covered exactly and keeps its front", async () => {
    const stars = fc.tuple(
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 24 }),
      fc.nat(2),
      fc.constantFrom(1, -1),
    );
    const covers = async ([radii, axis, turn]) => {
      const step = (2 * Math.PI) / radii.length;
      const points = radii.map((radius, i) => [5, radius * Math.cos(i * step), radius * Math.sin(i * step) * turn]);
      const vertices = points.map((point) => `v ${point.map((_, i) => point[(i + 3 - axis) % 3]).join(" ")}\n`);
      const areas = areasOf(await geometryOf(`${vertices.join("")}f ${radii.map((_, i) => i + 1).join(" ")}`)).map(
        (area) => area[axis] * turn,
      );
      const whole = radii.reduce((sum, radius, i) => sum + radius * radii.at(i - 1) * Math.sin(step), 0);
      expect(Math.min(...areas)).toBeGreaterThan(-1e-4);
      expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(whole, 3);
    };
    await fc.assert(fc.asyncProperty(stars, covers), { seed: 1, numRuns: 150 });
  });

  test("numbers are read as JavaScript reads them, and site coordinates keep their millimetres", async () => {
    const words = [
      "2600000.001",
      "+1200000.25",
      "4e2",
      "2600001.",
      "12000005D-1",
      "400.12345678901234567890",
      "2.600002E+06",
      "1200000",
      ".4e3",
    ];
    const { positions } = await geometryOf(
      `${[0, 3, 6].map((at) => `v ${words.slice(at, at + 3).join(" ")}\n`).join("")}f 1 2 3`,
    );
    expectClose(
      positions,
      words.map((word) => Number(word.replace("D", "e"))),
      1e-7,
    );
  });

  test.each([
    ["1 0.5 0", "fractions"],
    ["255 127.5 0", "bytes"],
  ])("vertex colours %s are sRGB %s", async (color) => {
    const [{ geometry, material }] = (await load(`v 0 0 0\nv 1 0 0 ${color}\nv 0 1 0\nf 1 2 3`)).children;
    expect(rounded(geometry.colors)).toEqual([1, 1, 1, 1, 1, 0.214, 0, 1, 1, 1, 1, 1]);
    expect(rounded(material.diffuse)).toEqual([1, 1, 1]);
  });

  test("lines that cross the blocks of a long file stay whole, and are counted", async () => {
    const text = "v 0.125 \\\n 0.25 \\\n 0.5\n".repeat(200_000);
    const { positions } = await geometryOf(text);
    expect([positions.length, positions.every((value, i) => value === [0.125, 0.25, 0.5][i % 3])]).toEqual([
      600_000,
      true,
    ]);
    await expect(load(`${text}f 1 2 x\n`)).rejects.toThrow("line 600001:");
  });
});

describe("normals", () => {
  /** Two faces at a right angle, with normals +Z and +Y. */
  const FOLD = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";
  const normalsOf = async (text) => {
    const { normals, indices } = await geometryOf(FOLD + text);
    return normals && [...indices].map((vertex) => rounded(normals.subarray(vertex * 3, vertex * 3 + 3)).join(" "));
  };
  const [Y, Z, BETWEEN] = ["0 1 0", "0 0 1", "0 0.707 0.707"];

  test.each([
    ["none are made where all is flat", "f 1 2 3\ns off\nf 2 1 4", null],
    ["a smoothing group blends them", "s 1\nf 1 2 3\nf 2 1 4", [BETWEEN, BETWEEN, Z, BETWEEN, BETWEEN, Y]],
    ["a smoothing group blends them across meshes", "s on\nf 1 2 3\ng other\nf 2 1 4", [BETWEEN, BETWEEN, Z]],
    ["two groups keep their edge", "s 1\nf 1 2 3\ns 2\nf 2 1 4", [Z, Z, Z, Y, Y, Y]],
    [
      "the file's are kept, beside a flat face",
      "vn 0 2 2\nf 1//1 2//1 3//1\nf 2 1 4",
      [BETWEEN, BETWEEN, BETWEEN, Y, Y, Y],
    ],
    ["those that point backwards are turned", "vn 0 -1 -1\nf 1//1 2//1 3//1", [BETWEEN, BETWEEN, BETWEEN]],
    [
      "useless ones are replaced",
      "vn 0 0 0\nvn -nan 1.#QNAN 0\nvn 1 0 0\nf 1//1 2//1 3//1\nf 1//2 2//2 3//2\nf 1//3 2//3 3//3",
      null,
    ],
  ])("%s", async (_, text, expected) => {
    expect(await normalsOf(text)).toEqual(expected);
  });
});

describe("materials", () => {
  test("colours are sRGB", async () => {
    const { diffuse, specular, shininess, alpha, alphaMode, backfaces } = await materialOf(
      "Kd 1 0,5 0\nKS 0.5\nNs 40\nTr 0.25",
    );
    expect([rounded(diffuse), rounded(specular), shininess, alpha, alphaMode, backfaces]).toEqual([
      [1, 0.214, 0],
      [0.214, 0.214, 0.214],
      40,
      0.75,
      "blend",
      true,
    ]);
  });

  test("exporters' habits neither hide a part nor whiten it", async () => {
    for (const mtl of ["Tr 1", "d 1\nTr 0.9"]) expect((await materialOf(mtl)).alpha).toBe(1);
    for (const mtl of ["Ks 1 1 1\nNs 0", "Ks 1 1 1\nillum 1"])
      expect([...(await materialOf(mtl)).specular]).toEqual([0, 0, 0]);
  });

  test("Pr and Pm make a MetallicMaterial", async () => {
    const material = await materialOf("Pr 0.25\nPm 1");
    expect([material.constructor, material.roughness, material.metallic]).toEqual([MetallicMaterial, 0.25, 1]);
  });

  test("libraries and textures are found from the file that names them, in any spelling", async () => {
    const site = "https://models.test/";
    const fetch = fetchFrom({
      [`${site}a.obj?v=1`]: `mtllib looks\\my%.mtl b.mtl\n${TRIANGLE}usemtl Material #25\nf 1 2 3`,
      [`${site}looks/my%25.mtl`]: "newmtl Material #25\nKd 1 0 0\nmap_Kd -s 2 2 1 -bm 1 3 bricks.png",
      [`${site}b.mtl`]: "newmtl Material #25\nKd 0 1 0",
    });
    const model = await loadModel(watched.scene, `${site}a.obj?v=1`, { fetch });
    expect([...model.children[0].material.diffuse]).toEqual([1, 0, 0]);
    expect(fetch.asked).toContain(`${site}looks/3%20bricks.png`);
    expect(watched.warnings).toEqual([expect.stringMatching(/a.obj: texture "3 bricks.png" not found/)]);
  });

  test("a library that was renamed along with its model is found", async () => {
    const files = filesOf({
      "NEW.OBJ": `mtllib old.mtl\n${TRIANGLE}usemtl a\nf 1 2 3`,
      "new.mtl": "newmtl a\nKd 0 0 1",
    });
    expect([...(await loadModel(watched.scene, files)).children[0].material.diffuse]).toEqual([0, 0, 1]);
    expect(watched.warnings).toEqual([]);
  });

  test.each([
    ["mtllib gone.mtl\nusemtl a", undefined, /material library "gone.mtl" not found/],
    ["usemtl b", "newmtl a", /material "b" is not in its material library/],
    ["usemtl a", "newmtl a\nKd spectral sun.rfl", /line 2: "spectral" is not a number/],
    ["v 3.1+e2 0 0", undefined, /line 4: "3.1\+e2" is not a usable number, in a vertex that nothing uses/],
    ["f 1 2", undefined, /too few vertices/],
    ["curv 0 1 1 2", undefined, /free-form/],
    ["colour red", undefined, /line 4: "colour" is no OBJ statement/],
  ])("%j warns, and the model shows", async (text, mtl, warning) => {
    expect((await load(`${TRIANGLE}${text}\nf 1 2 3`, { mtl })).numChildren).toBe(1);
    expect(watched.warnings).toEqual([expect.stringMatching(warning)]);
  });
});

test.each(savedForms(SHED_OBJ).map(([name, obj], i) => [name, obj, savedForms(SHED_MTL)[i][1]]))(
  "saved with %s, it is the same model",
  async (_, obj, mtl) => {
    const read = async (...texts) =>
      contentOf(await loadModel(watched.scene, filesOf({ shed: texts[0], "Shed Parts.MTL": texts[1] })));
    const clean = await read(SHED_OBJ, SHED_MTL);
    expect([clean.length, clean[0].name, rounded(clean[0].color)]).toEqual([4, "Große Tür", [0.214, 0.051, 1]]);
    expect(await read(obj, mtl)).toEqual(clean);
  },
);

test.each([
  [`${TRIANGLE}f 1 2 4\n`, /^part.obj: line 4: there is no vertex 4; the file has 3/],
  [`${TRIANGLE}f 1 2 -4\n`, /line 4: there is no vertex -4/],
  [`${TRIANGLE}f 0 1 2\n`, /line 4: "0" is not the index of a vertex/],
  [`${TRIANGLE}f 1 2 3.5\n`, /line 4: "3.5" is not the index/],
  [`${TRIANGLE}f 1 2 4294967297\n`, /no vertex 4294967297/],
  [`${TRIANGLE}vt 0 0\nf 1/1 2/1 3/2\n`, /line 5: there is no texture coordinate 2/],
  [`${TRIANGLE}v 1 nan 0\nf 1 2 4\n`, /line 4: "nan" is not a usable number/],
  [`${TRIANGLE}v 1 1e300 0\nf 1 2 4\n`, /line 4: "1e300" is/],
  [`${TRIANGLE}f 1 2`, /line 4: .*cut short/],
  [`${TRIANGLE}v 1 2`, /line 4: .*cut short/],
  ["v 1,2,3\nv 4,5,6\n", /line 1: a vertex has 1 numbers, not 3 \("1,2,3"\)/],
  ["v 0.5 0 0\nv 1,250 0 0\n", /line 2: .*"1,250" may be a decimal comma or may group thousands/],
  [`${TRIANGLE}surf 0 1 0 1 1 2 3\n`, /only free-form/],
  ["# nothing\n", /no vertices/],
])("%j is refused", (text, message) => watched.expectRefusal(load(text), message));

test("more groups than the limit are refused", () =>
  watched.expectRefusal(load(`${TRIANGLE}g a\nf 1 2 3\ng b\nf 1 2 3`, { limits: { nodes: 1 } }), /raise limits.nodes/));

describe("xeogl's calls", () => {
  const uri = (text) => `data:text/plain,${encodeURIComponent(text)}`;

  test("src and the options; loaded reaches a late subscriber, until src changes", async () => {
    const cfg = { id: "m", src: uri(`${TRIANGLE}g a\nf 1 2 3`), ghosted: true, edgeThreshold: 30, backfaces: false };
    const model = new OBJModel(watched.scene, cfg);
    await model.whenLoaded();
    const { ghosted, geometry, material } = model.meshes["m#a"];
    expect([ghosted, geometry.edgeThreshold, material.backfaces]).toEqual([true, 30, false]);
    const [late, early] = [vi.fn(), vi.fn()];
    model.once("loaded", late);
    model.src = uri(`${TRIANGLE}g b\nf 1 2 3`);
    model.once("loaded", early);
    expect([late.mock.calls.length, early.mock.calls.length]).toEqual([1, 0]);
    await model.whenLoaded();
    expect([model.childIDs, early.mock.calls.length]).toEqual([["m#b"], 1]);
  });

  test("load and parse fill a plain Model", async () => {
    const model = new Model(watched.scene);
    await new Promise((resolve) => OBJModel.load(model, uri(TRIANGLE), resolve));
    expect(model.numChildren).toBe(1);
    const fetch = fetchFrom({});
    vi.spyOn(globalThis, "fetch").mockImplementation(fetch);
    await OBJModel.parse(model, SHED_OBJ, SHED_MTL, "https://models.test/shed/");
    expect(Object.values(model.meshes)[0].material.alpha).toBe(0.75);
    expect(fetch.asked).toEqual(["https://models.test/shed/wood.png"]);
  });

  test("loadOBJGeometry joins the faces of all groups, or says why not", async () => {
    const geometry = await new Promise((resolve) => loadOBJGeometry(watched.scene, Buffer.from(SHED_OBJ), resolve));
    expect([geometry.constructor, geometry.indices.length, geometry.uv.length / 2]).toEqual([
      Geometry,
      15,
      geometry.positions.length / 3,
    ]);
    const message = await new Promise((resolve) => loadOBJGeometry(watched.scene, uri(TRIANGLE), undefined, resolve));
    expect(message).toMatch(/holds no faces/);
    expect([watched.errors.splice(0).length, watched.scene.loading]).toEqual([1, 0]);
  });
});
