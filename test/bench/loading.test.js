import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Document, NodeIO, getBounds } from "@gltf-transform/core";
import { expect, onTestFinished, test } from "vitest";
import { models, sizeOfCopy } from "../../bench/loading/catalog.mjs";
import { placeGlb, resizeIfcCopies, surveyCopies } from "../../bench/loading/copies.mjs";
import { Link, sendModelFile } from "../../bench/loading/host.mjs";
import { formatReport, listFaults } from "../../bench/loading/report.mjs";
import { listen } from "../../bin/http.js";

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

test("requests share one line", async () => {
  const timers = [];
  let now = 0;
  const clock = { now: () => now, sleep: (ms) => new Promise((fire) => timers.push({ at: now + ms, fire })) };
  const link = new Link({ bitsPerSecond: 8e6, latencyMs: 20 }, clock);
  const megabyte = Array(100).fill({ length: 10_000 });
  const ends = Promise.all([0, 1].map(() => collect(link.carry(megabyte)).then(() => now)));
  while (timers.length > 0) {
    const timer = timers.sort((a, b) => a.at - b.at).shift();
    now = timer.at;
    timer.fire();
    await new Promise(setImmediate);
  }
  expect(await ends).toEqual([2010, 2020]);
});

test("the host sends ranges, and a gzipped copy only over a slow line", async () => {
  const folder = mkdtempSync(join(tmpdir(), "cutaway-host-"));
  const file = join(folder, "model.xkt");
  writeFileSync(file, "0123456789");
  writeFileSync(`${file}.gz`, gzipSync("0123456789"));
  const link = new Link({ bitsPerSecond: 1e9, latencyMs: 0 });
  const server = await listen(0, (path, response, request) =>
    sendModelFile(request, response, file, path === "/slow" ? link : null),
  );
  onTestFinished(() => server.close().then(() => rmSync(folder, { recursive: true })));
  const get = async (path, range) => {
    const response = await fetch(server.origin + path, { headers: range ? { range: `bytes=${range}` } : {} });
    return [response.status, await response.text(), response.headers.get("content-encoding")];
  };
  expect(await get("/fast")).toEqual([200, "0123456789", null]);
  expect(await get("/slow")).toEqual([200, "0123456789", "gzip"]);
  expect(await get("/fast", "2-4")).toEqual([206, "234", null]);
  expect(await get("/fast", "-3")).toEqual([206, "789", null]);
  expect(await get("/fast", "10-")).toEqual([416, "", null]);
});

test("each copy of a tiled IFC file gets a size of its own, and keeps its place, directions and names", async () => {
  const copy = [
    "#1=IFCCARTESIANPOINT((1002.,0.,-1.002E3));",
    "#2=IFCRECTANGLEPROFILEDEF(.AREA.,'2.5 wide',#1,2.505,1.002);",
    "#3=IFCDIRECTION((1.,0.,0.));",
    "#4=IFCCARTESIANPOINT((12.000,30.000,0.000));",
    "#5=IFCLOCALPLACEMENT($,#4);",
  ];
  expect((await collect(resizeIfcCopies([...copy, ...copy]))).slice(5)).toEqual([
    "#1=IFCCARTESIANPOINT((1000.,0.,-1000.));",
    "#2=IFCRECTANGLEPROFILEDEF(.AREA.,'2.5 wide',#1,2.5,1.);",
    ...copy.slice(2),
  ]);
});

test("a site's building is resized in its vertices, and stands where the site's survey has it", async () => {
  const document = new Document();
  const positions = document.createAccessor("", document.createBuffer()).setType("VEC3");
  positions.setArray(Float32Array.of(0, 0, 0, 10, 0, 0, 0, 4, 20));
  const mesh = document.createMesh().addPrimitive(document.createPrimitive().setAttribute("POSITION", positions));
  const scene = document.createScene().addChild(document.createNode().setMesh(mesh).setTranslation([5, 0, 0]));
  const { min, max } = getBounds(scene);
  const io = new NodeIO();
  const glb = placeGlb(Buffer.from(await io.writeBinary(document)), sizeOfCopy(3), [20, 0, 30]);
  const root = (await io.readBinary(new Uint8Array(glb))).getRoot();
  const site = surveyCopies(models["small-site"], { min, max, extremes: [min, max], standpoint: { position: min } });

  expect(root.listAccessors()[0].getArray()[3]).toBeCloseTo(10 * sizeOfCopy(3), 5);
  expect(getBounds(root.listScenes()[0]).max).toEqual(site.extremes.at(-1).map((x) => expect.closeTo(x, 4)));
});

test("the report divides by the peer that each target names, and sets the gain from equal shapes apart", () => {
  const result = (scene, entrant, settledMs, diskBytes) => ({ scene, entrant, settledMs, diskBytes });
  const report = formatReport(
    [
      result("ifc-50", "cutaway", 1000, 6e6),
      result("ifc-50", "xeokit", 5000, 4e6),
      result("ifc-50", "fragments", 4000, 3e6),
      result("ifc-50-distinct", "cutaway", 3000, 12e6),
    ],
    ["settled", "bytes"],
  ).replace(/ +/g, " ");
  expect(report).toContain("| 20 equal Duplexes | 1.00 | 5.00 | 4.00 | 0.25 | met |");
  expect(report).toContain("| 20 equal Duplexes | 6.00 | 4.00 | 3.00 | 1.50 | missed |");
  expect(report).toContain("| 20 distinct Duplexes | 3.00 | | | | |");
  expect(report).toContain("| 20 distinct Duplexes | Bytes on disk | 2.00 | | |");
  expect(report).not.toContain("memory");
});

test("a settled picture that lacks part of the model is a fault", () => {
  const result = (entrant, coverage) => ({ scene: "duplex", entrant, outline: { coverage, contours: coverage } });
  expect(listFaults([result("cutaway", [100, 0]), result("xeokit", [100, 100]), result("fragments", [0, 0])])).toEqual([
    "FAILED duplex, cutaway: it shares 50% of its area with xeokit",
    "FAILED duplex, fragments: its picture is empty",
  ]);
});
