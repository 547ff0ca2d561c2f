import { constants, deflateRawSync, gzipSync } from "node:zlib";
import { OBJModel, findModels, loadModel } from "cutaway";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DeflateMeter } from "../../../core/loaders/archives/measure-deflate";
import { modelPart, rectangle, threeMf } from "../3mf/fixtures.js";
import { house } from "../ifc/fixtures.js";
import { contentOf, countTriangles } from "../parts/measure.js";
import { SQUARE, ply } from "../ply/fixtures.js";
import { RIDGE, asciiStl, binaryStl } from "../stl/fixtures.js";
import { fetchFrom, watchScene } from "../watch.js";
import { tar, withDirectory, zip, zip64 } from "./fixtures.js";

const watched = watchScene();
const load = (bytes, options) => loadModel(watched.scene, new File([bytes], "parts.zip"), options);
const colorOf = (model) => contentOf(model)[0].color;

const SITE = "https://example.test/";
const objWith = (library) => `mtllib ${library}\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n`;
const OBJ = objWith("looks/a.mtl");
const RED = "newmtl a\nKd 1 0 0";
const STL = asciiStl(RIDGE);

describe("a model opens with its related files", () => {
  const files = { "notes.txt": "Dear customer", "looks/a.mtl": "newmtl a", "x/looks/a.mtl": RED, "x/a.obj": OBJ };
  const deep = "folder/".repeat(20);
  test.each([
    ["a zip", zip({ "__MACOSX/x/._a.obj": "", ...files })],
    ["a zip that only stores", zip(files, { level: 0 })],
    ["a zip with backslashes", zip({ "x\\a.obj": OBJ, "X\\Looks\\A.mtl": RED })],
    ["a zip in a zip", zip({ "inner.zip": zip(files) })],
    ["a .tar.gz", gzipSync(tar(files))],
    ["a tar with long names", tar({ [`${deep}a.obj`]: OBJ, [`${deep}looks/a.mtl`]: RED })],
  ])("from %s", async (_, archive) => {
    const model = await load(archive);
    expect([model.name, colorOf(model), watched.warnings]).toEqual(["a.obj", [1, 0, 0], []]);
  });

  test.each([
    ["looks/a.mtl", RED],
    ["looks/a.mtl.gz", gzipSync(RED)],
  ])("from a .gz that has %s beside it", async (path, library) => {
    const fetch = fetchFrom({ [`${SITE}a.obj.gz`]: gzipSync(OBJ), [SITE + path]: library });
    expect(colorOf(await loadModel(watched.scene, `${SITE}a.obj.gz`, { fetch }))).toEqual([1, 0, 0]);
    const dropped = [new File([library], path), new File([gzipSync(OBJ)], "a.obj.gz")];
    expect(colorOf(await loadModel(watched.scene, dropped))).toEqual([1, 0, 0]);
  });

  test("through a Model class", async () => {
    const model = new OBJModel(watched.scene, { src: zip(files) });
    await model.whenLoaded();
    expect(colorOf(model)).toEqual([1, 0, 0]);
  });
});

const positions = Buffer.from(new Float32Array(RIDGE.flat()).buffer);
const GLTF = JSON.stringify({
  asset: { version: "2.0" },
  scenes: [{ nodes: [0] }],
  nodes: [{ mesh: 0 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
  accessors: [{ bufferView: 0, componentType: 5126, count: 6, type: "VEC3" }],
  bufferViews: [{ buffer: 0, byteLength: 72 }],
  buffers: [{ uri: `data:;base64,${positions.toString("base64")}`, byteLength: 72 }],
});

test.each([
  ["glTF", GLTF],
  ["STL", binaryStl(RIDGE)],
  ["PLY", ply(SQUARE, "binary_big_endian")],
  ["3MF", threeMf(modelPart(rectangle()))],
])("%s is found in a zip or a gzip by its content alone", async (_, content) => {
  for (const archive of [zip({ readme: "Dear customer", part: content }), gzipSync(content)]) {
    expect(countTriangles(await loadModel(watched.scene, archive))).toBe(2);
    expect(await findModels([new File([archive], "download")])).toEqual(["download"]);
  }
});

test("an .ifczip opens", async () => {
  const model = await loadModel(watched.scene, new File([zip({ "house.ifc": house() })], "house.ifczip"));
  expect(Object.keys(model.entityTypes)).toContain("IfcWall");
});

test("ZIP64, names in code page 437, and gzip in many members with padding are read", async () => {
  expect(countTriangles(await load(zip64("a.stl", STL)))).toBe(2);
  expect((await load(withDirectory(zip({ "T_r.stl": STL }), (entry) => (entry[47] = 0x81)))).name).toBe("Tür.stl");
  const members = [gzipSync(STL.slice(0, 200)), gzipSync(""), gzipSync(STL.slice(200)), Buffer.alloc(100)];
  expect(countTriangles(await load(Buffer.concat(members)))).toBe(2);
});

describe("among several models", () => {
  const archive = zip({ "a.stl": STL, "x/b.obj": OBJ, "x/looks/a.mtl": RED });

  test("the first opens with a warning, or the one that main names", async () => {
    expect((await load(archive)).name).toBe("a.stl");
    expect(watched.warnings).toEqual([expect.stringContaining('other models such as "x/b.obj" are not')]);
    expect((await load(archive, { main: "x/b.obj" })).name).toBe("b.obj");
    expect((await loadModel(watched.scene, archive, { main: "b.obj" })).name).toBe("b.obj");
  });

  test("a main that is not there is refused", () =>
    watched.expectRefusal(load(archive, { main: "c.stl" }), /"c.stl" is not in the archive/));

  test("findModels lists each, as main takes them, and no archive that has none", async () => {
    const others = [new File([zip({ "word/document.xml": "<a/>" })], "notes.docx"), new File([STL], "b.obj")];
    const files = [new File([archive], "site.zip"), ...others];
    const paths = await findModels(files);
    expect(paths).toEqual(["site.zip/a.stl", "site.zip/x/b.obj", "b.obj"]);
    const models = await Promise.all(paths.map((main) => loadModel(watched.scene, files, { main })));
    expect([models.map(countTriangles), watched.warnings]).toEqual([[2, 1, 2], []]);
  });

  test("the parts of a STEP assembly are no models of their own", async () => {
    const step = (...parts) => `ISO-10303-21;\n${parts.map((part) => `#1=DOCUMENT_FILE('${part}','');`).join("")}`;
    const texts = { "nut.stp": step(), "axle.stp": step("NUT.\nstp"), "cart.stp": step("axle.stp"), "jig.stp": step() };
    const files = Object.entries(texts).map(([name, text]) => new File([text], name));
    expect(await findModels(files)).toEqual(["cart.stp", "jig.stp"]);
    expect(await findModels([new File([zip(texts)], "a.zip")])).toEqual(["a.zip/cart.stp", "a.zip/jig.stp"]);
  });
});

test("no path in an archive leads outside it", async () => {
  for (const path of ["../../a.obj", "/a.obj", "file:///a.obj", `${SITE}a.obj`]) {
    const fetch = fetchFrom({ [`${SITE}a.zip`]: zip({ [path]: objWith("../../looks.mtl") }) });
    await loadModel(watched.scene, `${SITE}a.zip`, { fetch });
    expect(fetch.asked).toEqual([`${SITE}a.zip`]);
    expect(watched.warnings.pop()).toContain("not found; pack it together with a.obj");
  }
});

describe("what unpacks past the bytes limit is refused", () => {
  const limits = { bytes: 100_000 };
  const padded = STL + " ".repeat(60_000);
  const OVER = /unpacking it needs bytes \d+, over the limit/;

  test.each([
    ["a zip, whichever file is large", zip({ "a.stl": STL, "b.txt": padded, "c.txt": padded })],
    ["a gzip", gzipSync(padded + padded)],
    ["a gzip that understates its size", Buffer.concat([gzipSync(padded + padded).subarray(0, -4), Buffer.alloc(4)])],
    ["archives within archives", gzipSync(zip({ "a.stl": padded }, { level: 0 }))],
    ["a 3MF", threeMf(modelPart(rectangle()) + " ".repeat(120_000))],
  ])("%s", (_, archive) => watched.expectRefusal(load(archive, { limits }), OVER));

  test("5 GB in a gzip of 5 MB, by default and without taking the memory", async () => {
    const bomb = Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(10_000_000))));
    const before = process.memoryUsage().arrayBuffers;
    await watched.expectRefusal(loadModel(watched.scene, bomb), OVER);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(20_000_000);
  });
});

test("the size of DEFLATE data is measured exactly", () => {
  const runs = fc.array(fc.tuple(fc.uint8Array({ maxLength: 300, size: "max" }), fc.nat(120)), { maxLength: 12 });
  const strategy = fc.constantFrom(constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_RLE);
  const property = fc.property(runs, fc.nat(9), strategy, (runs, level, strategy) => {
    const bytes = Buffer.concat([...runs, ...runs].flatMap(([run, count]) => Array(count).fill(run)));
    const packed = deflateRawSync(bytes, { level, strategy });
    const meter = new DeflateMeter(Buffer.concat([packed, Buffer.alloc(8)]), 0);
    Array.from(meter.steps());
    expect([meter.size, meter.end]).toEqual([bytes.length, packed.length]);
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

const changed = (change) => withDirectory(zip({ "a.stl": STL }), change);
const flipped = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));

test.each([
  [zip({ "a.stl": STL }).subarray(0, -30), /^parts.zip: the ZIP archive is damaged or has been cut short/],
  [flipped(zip({ "a.stl": STL }, { level: 0 }), 100), /"a.stl" in the archive is damaged/],
  [changed((entry) => entry.writeUInt32LE(10, 24)), /"a.stl" in the archive is damaged/],
  [changed((entry) => entry.writeUInt32LE(2e9, 24)), /"a.stl" in the archive is damaged/],
  [changed((entry) => (entry[8] |= 1)), /"a.stl" in the archive needs a password/],
  [changed((entry) => (entry[10] = 14)), /packed with LZMA/],
  [zip({ "plan.pdf": "%PDF" }), /there is no glTF.* file in the archive, which holds plan.pdf/],
  [zip({}), /which is empty/],
  [gzipSync(STL).subarray(0, -10), /gzip data is damaged or has been cut short/],
  [flipped(gzipSync(STL, { level: 0 }), 100), /gzip data is damaged/],
  [tar({ "a.stl": STL }).subarray(0, 600), /tar archive is damaged/],
  [[1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), STL), /packed more than 4 times/],
])("a bad archive is refused: %#", (archive, message) => watched.expectRefusal(load(archive), message));
