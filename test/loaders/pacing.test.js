import { Mesh, loadModel } from "cutaway";
import { expect, onTestFinished, test } from "vitest";
import { GltfWriter, manyTriangles } from "./gltf/fixtures.js";
import { house } from "./ifc/fixtures.js";
import { asciiStl, binaryStl } from "./stl/fixtures.js";
import { fetchFrom, watchScene } from "./watch.js";

const watched = watchScene();

/** Puts `wrap(original)` in a method's place for this test. A spy would record each of millions of calls. */
function patch(holder, name, wrap) {
  const own = Object.getOwnPropertyDescriptor(holder, name);
  Object.defineProperty(holder, name, { value: wrap(holder[name]), configurable: true, writable: true });
  onTestFinished(() => (own ? Object.defineProperty(holder, name, own) : delete holder[name]));
}

/**
 * Loads a file by a clock that only one kind of work moves: each call of a method takes `cost(...arguments)`
 * milliseconds. Gives the time in all, and the longest between two turns for the page.
 */
async function timeLoad(content, [holder, name, cost]) {
  const fetch = fetchFrom({ "https://example.com/model": content });
  const time = { total: 0, longest: 0 };
  let lastTurn = 0;
  patch(performance, "now", () => () => time.total);
  patch(
    MessagePort.prototype,
    "close",
    (close) =>
      function () {
        lastTurn = time.total;
        close.call(this);
      },
  );
  patch(
    holder,
    name,
    (original) =>
      function (...args) {
        time.total += cost(...args);
        time.longest = Math.max(time.longest, time.total - lastTurn);
        return original.apply(this, args);
      },
  );
  await loadModel(watched.scene, "https://example.com/model", { fetch });
  return { ...time };
}

const building = (milliseconds) => [Mesh.prototype, "init", () => milliseconds];
const checking = [Number, "isFinite", () => 0.01];
const decoding = [TextDecoder.prototype, "decode", (bytes) => bytes.length / 100_000];
const unpacking = [globalThis, "atob", (digits) => digits.length / 40_000];
const scanning = [String.prototype, "toLowerCase", () => 0.004];
const welding = [DataView.prototype, "getFloat32", () => 0.0005];

const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const triangles = (count) => repeat(count, (x) => [x, 0, 0, x, 1, 0, x, 0, 1]);
const obj = (count, face) => `v 0 0 0\nv 1 0 0\nv 0 1 0\n${repeat(count, face).join("")}`;

function instanced(count) {
  const writer = manyTriangles(1);
  const TRANSLATION = writer.accessor(new Float32Array(count * 3), "VEC3");
  writer.json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } };
  return writer.glb();
}

function embedded(bytes) {
  const writer = new GltfWriter();
  writer.view(new Uint8Array(bytes));
  return writer.show(writer.triangle()).gltf();
}

test.each([
  ["checks glTF nodes", () => manyTriangles(8000).glb(), checking],
  ["builds glTF nodes", () => manyTriangles(300).glb(), building(1)],
  ["builds glTF instances", () => instanced(300), building(1)],
  ["decodes long JSON", () => embedded(15_000_000), decoding],
  ["unpacks base64", () => embedded(6_000_000), unpacking],
  ["scans OBJ lines", () => obj(40_000, () => "f 1/1/1 2/2/2 3/3/3\r\n"), scanning],
  ["builds OBJ groups", () => obj(300, (i) => `g ${i}\nf 1 2 3\n`), building(1)],
  ["scans STL lines", () => asciiStl(triangles(5000)), scanning],
  ["builds STL solids", () => asciiStl(triangles(1)).repeat(300), building(1)],
  ["welds a binary STL", () => binaryStl(triangles(40_000)), welding],
  ["builds IFC elements", () => house(), building(25)],
])("the page gets a turn every 50 ms while a load %s", async (_, makeFile, work) => {
  const { total, longest } = await timeLoad(makeFile(), work);
  expect(total).toBeGreaterThan(120);
  expect(longest).toBeLessThanOrEqual(50);
});
