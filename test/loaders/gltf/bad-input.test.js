import { loadModel } from "cutaway";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fetchFrom, watchScene } from "../watch.js";
import { withDraco, withMeshopt } from "./compressors.js";
import { GltfWriter, manyTriangles, oneTriangle, quarteredPng, skinnedSquare } from "./fixtures.js";

const watched = watchScene();

function refuses(source, cause, options) {
  return watched.expectRefusal(
    loadModel(watched.scene, source, options),
    new RegExp(`^pump.gl(b|tf): .*${cause.source}`),
  );
}

/** A file with something of everything. */
function everything() {
  const { writer, upper } = skinnedSquare();
  const material = writer.poster(
    { source: writer.image(quarteredPng()), sampler: writer.add("samplers", { wrapS: 33071 }) },
    { extensions: { KHR_texture_transform: { rotation: 1 } } },
  );
  const common = writer.add("materials", {
    extensions: { KHR_materials_common: { values: { diffuse: [1, 0, 0, 1] } } },
  });
  const indices = { bufferView: writer.view(Uint8Array.of(1)), componentType: 5121 };
  const sparse = { count: 1, indices, values: { bufferView: writer.view(Float32Array.of(1, 2, 3)) } };
  const targets = [{ POSITION: writer.add("accessors", { componentType: 5126, count: 4, type: "VEC3", sparse }) }];
  const extensions = { KHR_materials_variants: { mappings: [{ material: common, variants: [0] }] } };
  const morphed = writer.root({ mesh: writer.mesh(writer.square({ material, targets, extensions })), weights: [1] });
  const instancing = { attributes: { SCALE: writer.accessor([1, 1, 1, 2, 2, 2], "VEC3") } };
  writer.root({ mesh: writer.mesh(writer.triangle({ mode: 5 })), extensions: { EXT_mesh_gpu_instancing: instancing } });
  const camera = writer.add("cameras", { perspective: { yfov: 1, znear: 1 } });
  writer.root({ camera, scale: [1, 2, 3], extensions: { KHR_lights_punctual: { light: 0 } } });
  writer.json.extensions = {
    KHR_lights_punctual: { lights: [{ type: "spot", intensity: 2 }] },
    KHR_materials_variants: { variants: [{ name: "red" }] },
  };
  writer.animate(upper, "rotation", [0, 1], [0, 0, 0, 1, 1, 0, 0, 0]);
  writer.animate(morphed, "weights", [0, 1], [0, 0, 0, 0, 1, 0], "CUBICSPLINE");
  return writer;
}

describe("a fault is refused with its place", () => {
  const lastOf = (list) => list.at(-1);
  test.each([
    [/nodes\[0\].translation must be 3 numbers/, (json) => (json.nodes[0].translation = [1, "2", 3])],
    [/nodes\[1\].children\[0\] is 99, which is out of range/, (json) => (json.nodes[1].children = [99])],
    [
      /meshes\[0\].primitives\[0\].attributes.NORMAL is 99/,
      (json) => (json.meshes[0].primitives[0].attributes.NORMAL = 99),
    ],
    [/cycle: nodes\[0\]/, (json) => (json.nodes[0].children = [1])],
    [/accessors\[0\] has no count/, (json) => delete json.accessors[0].count],
    [/accessors\[4\] is out of range/, (json) => (json.accessors[4].count = 2 ** 40)],
    [/accessors\[4\] is VEC2, which cannot serve as POSITION/, (json) => (json.accessors[4].type = "VEC2")],
    [/accessors\[6\] holds the index 3, which is out of range/, (json) => (json.accessors[4].count = 3)],
    [/accessors\[2\] \(NORMAL\) has 2 elements for 4/, (json) => (json.accessors[2].count = 2)],
    [/do not fit a stride of 4/, (json) => (json.bufferViews[4].byteStride = 4)],
    [/bufferViews\[0\] is out of range/, (json) => (json.bufferViews[0].byteLength = 1e6)],
    [/accessors\[7\] has a count of 100000000/, (json) => (json.accessors[7].count = 1e8)],
    [/joint 1, out of range for skins\[0\]/, (json) => json.skins[0].joints.pop()],
    [/animations\[1\].channels\[0\] has 5 numbers/, (json) => (lastOf(json.accessors).count = 5)],
    [/needs the extension "ACME_nurbs"/, (json) => (json.extensionsRequired = ["KHR_materials_ior", "ACME_nurbs"])],
    [/glTF 1.0/, (json) => (json.asset.version = "1.0")],
    [/not glTF/, (json) => delete json.asset],
  ])("%s", (cause, damage) => {
    const writer = everything();
    damage(writer.json);
    return refuses(writer.file(), cause);
  });

  test("a position that is not a number", () => {
    const writer = new GltfWriter();
    writer.show({ attributes: { POSITION: writer.accessor([0, NaN, 0], "VEC3") } });
    return refuses(writer.file(), /accessors\[0\] holds a position that is not finite/);
  });

  test("an unknown extension that is optional only warns, once", async () => {
    const writer = oneTriangle();
    writer.json.extensionsUsed = ["ACME_nurbs", "ACME_nurbs"];
    await loadModel(watched.scene, writer.file());
    expect(watched.warnings).toEqual([expect.stringContaining('pump.glb: the extension "ACME_nurbs"')]);
  });
});

describe("damaged files", () => {
  const pump = oneTriangle();
  const gltf = (text) => new File([text], "pump.gltf");

  test("a .glb cut at any length", async () => {
    const bytes = pump.glb();
    for (let length = 4; length < bytes.length; length += 7) {
      await refuses(new File([bytes.subarray(0, length)], "pump.glb"), /truncated/);
    }
  });

  test.each([
    ["is in the file but not in its length", "  "],
    ["is missing", ""],
  ])("but a .glb opens when the padding of its JSON %s", async (_, padding) => {
    const text = Buffer.from(
      JSON.stringify(JSON.parse(pump.gltf()), (key, value) => (key === "uri" ? undefined : value)),
    );
    const json = Buffer.concat([Buffer.alloc((6 - (text.length % 4)) % 4, " "), text]);
    const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
    const chunks = [words(json.length), "JSON", json, padding, words(pump.binary.length), "BIN\0", pump.binary];
    const body = Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)));
    const glb = new File(["glTF", words(2, 12 + body.length), body], "pump.glb");
    expect((await loadModel(watched.scene, glb)).children[0].geometry.positions).toHaveLength(9);
  });

  test("a .gltf cut short", () => refuses(gltf(pump.gltf().slice(0, 200)), /truncated/));

  test("a .gltf in Shift JIS, until its encoding is given", async () => {
    const file = gltf(Buffer.from(pump.gltf().replace('"mesh":', '"name": "\x95\x5c", "mesh":'), "latin1"));
    await refuses(file, /not valid JSON.*set encoding/);
    expect((await loadModel(watched.scene, file, { encoding: "shift_jis" })).children[0].name).toBe("表");
  });
  test("a missing buffer", () => refuses(gltf(pump.gltf("pump.bin")), /buffer "pump.bin" not found; give it together/));

  test("a buffer cut short", () =>
    refuses([gltf(pump.gltf("p.bin")), new File([pump.binary.subarray(4)], "p.bin")], /buffer "p.bin" is truncated/));

  test("a buffer that is not base64", () => refuses(gltf(pump.gltf("data:;base64,@@@@")), /not valid base64/));

  test("a server's HTML page in place of a buffer", () => {
    const fetch = fetchFrom({ "https://models.test/p.bin": `<html>${"Welcome! ".repeat(9)}</html>` });
    return refuses(gltf(pump.gltf("p.bin")), /buffer "p.bin" is an HTML page/, {
      fetch,
      basePath: "https://models.test/",
    });
  });

  test.each([
    ["a factor", { materials: [{ alphaCutoff: 0.5 }] }],
    ["a vector, where it still is valid JSON", { nodes: [{ mesh: 0, translation: [1.5, 0, 0] }] }],
  ])("a decimal comma in %s", (_, more) => {
    const text = JSON.stringify({ ...JSON.parse(pump.gltf()), ...more });
    return refuses(gltf(text.replace(/(\d)\.5/, "$1,5")), /decimal comma/);
  });
});

describe("limits", () => {
  test("a few nodes that unfold into a vast tree are refused before any is built", async () => {
    const writer = oneTriangle();
    for (let i = 0; i < 60; i++) writer.add("nodes", { children: [i, i] });
    writer.json.scenes[0].nodes = [60];
    let built = 0;
    await refuses(writer.file(), /limits.nodes/, { handleNode: () => ++built });
    expect(built).toBe(0);
  });

  test("instances count as nodes", () => {
    const writer = oneTriangle();
    const SCALE = writer.add("accessors", { componentType: 5126, type: "VEC3", count: 5_000_000 });
    writer.json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { SCALE } } };
    return refuses(writer.file(), /limits.nodes/);
  });

  test("each can be set, and a model may reach it", async () => {
    await refuses(manyTriangles(11).file(), /11.*limits.nodes/, { limits: { nodes: 10 } });
    await refuses(everything().file(), /limits.depth/, { limits: { depth: 1 } });
    await refuses(everything().file(), /limits.textureSize/, { limits: { textureSize: 15 } });
    await loadModel(watched.scene, everything().file(), { limits: { nodes: 8, depth: 2, textureSize: 16 } });
  });
});

describe("seeded mutations end in a working model or a clear error", () => {
  async function survives(bytes) {
    const { scene } = watched;
    const loading = loadModel(scene, new File([bytes], "pump.glb"), { limits: { bytes: 1e7, nodes: 1e4 } });
    const outcome = await loading.catch((error) => error);
    if (outcome instanceof Error) {
      // Any other class of error is the engine's own, and says nothing about the file.
      expect(outcome.cause).not.toBeInstanceOf(TypeError);
      expect(outcome.cause).not.toBeInstanceOf(RangeError);
      await watched.expectRefusal(loading, /^pump.glb: \S/);
    } else {
      for (const animation of outcome.animations) animation.seek(0.5);
      for (const variant of outcome.variants) outcome.variant = variant;
      for (const camera of outcome.cameras) camera.apply();
      outcome.destroy();
    }
    expect(watched.errors.splice(0)).toEqual([]);
  }

  function placesIn(holder) {
    return Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(typeof value === "object" ? placesIn(value) : []),
    ]);
  }

  test("of the JSON", () => {
    const odd = fc.constantFrom(
      undefined,
      null,
      -1,
      0,
      1,
      2,
      3,
      7,
      0.5,
      5121,
      2 ** 32,
      1e300,
      "",
      "VEC4",
      "__proto__",
      true,
      [],
      [0],
      {},
      [[]],
    );
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), odd), { minLength: 1, maxLength: 2 });
    const mutate = async (list) => {
      const writer = everything();
      const places = placesIn(writer.json);
      for (const [at, value] of list) Reflect.set(...places[at % places.length], structuredClone(value));
      await survives(writer.glb());
    };
    return fc.assert(fc.asyncProperty(edits, mutate), { seed: 1, numRuns: 1000 });
  });

  const square = new GltfWriter();
  square.show(square.square());

  test.each([
    ["a plain file", () => everything().glb(), 500],
    ["a Draco file", () => withDraco(square.glb()), 60],
    ["a meshopt file", () => withMeshopt(square.glb()), 200],
  ])("of the bytes of %s", async (_, make, numRuns) => {
    const original = await make();
    const binaryStart = 28 + original.readUInt32LE(12);
    // Most changes to the JSON's text only break its syntax, so the header and the binary part get their own share.
    const ranges = [
      [0, 20],
      [20, binaryStart],
      [binaryStart, original.length],
      [binaryStart, original.length],
    ];
    const place = fc.oneof(...ranges.map(([min, end]) => fc.noBias(fc.integer({ min, max: end - 1 }))));
    const edits = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 2 });
    const mutate = (list) => survives(Object.assign(Buffer.from(original), Object.fromEntries(list)));
    await fc.assert(fc.asyncProperty(edits, mutate), { seed: 1, numRuns });
  });
});
