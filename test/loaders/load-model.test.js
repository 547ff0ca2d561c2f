import { GLTFModel, findModels, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { GltfWriter, TRIANGLE, manyTriangles, oneTriangle } from "./gltf/fixtures.js";
import { fetchFrom, watchScene } from "./watch.js";

const watched = watchScene();
const load = (source, options) => loadModel(watched.scene, source, options);
const pump = oneTriangle();
const SITE = "https://models.test/plant/";

async function expectTriangle(loading) {
  const model = await loading;
  expect(model.children.map((mesh) => [...mesh.geometry.positions])).toEqual([TRIANGLE]);
  return model;
}

describe("sources", () => {
  test.each(
    Object.entries({
      "an ArrayBuffer": () => new Uint8Array(pump.glb()).buffer,
      "a view at an odd offset": () => Buffer.concat([Buffer.alloc(1), pump.glb()]).subarray(1),
      "a Blob": () => new Blob([pump.gltf()]),
      "a File with no extension": () => new File([pump.glb()], "pump"),
      "a File with the wrong extension": () => new File([pump.gltf()], "PUMP.STL"),
      "a data URI": () => `data:model/gltf-binary;base64,${pump.glb().toString("base64")}`,
      "an object URL": () => URL.createObjectURL(new Blob([pump.glb()])),
      "several Files": () => [new File([pump.binary], "pump.bin"), new File([pump.gltf("pump.bin")], "pump")],
    }),
  )("%s", async (_, source) => {
    expect(await expectTriangle(load(source()))).toBeInstanceOf(GLTFModel);
    expect(watched.warnings).toEqual([]);
  });

  test("a URL with a query, through the application's fetch", async () => {
    const url = `${SITE}pump.gltf?token=a/b.stl`;
    const fetch = fetchFrom({ [url]: pump.gltf("data/pump.bin?v=2"), [`${SITE}data/pump.bin?v=2`]: pump.binary });
    const model = await expectTriangle(load(url, { fetch }));
    expect([model.name, model.src, fetch.asked.length]).toEqual(["pump.gltf", url, 2]);
  });

  test("bytes find their buffer under basePath", async () => {
    const fetch = fetchFrom({ [`${SITE}pump.bin`]: pump.binary });
    await expectTriangle(load(Buffer.from(pump.gltf("pump.bin")), { fetch, basePath: SITE.slice(0, -1) }));
  });

  test("the options are also the model's config", async () => {
    const model = await load(pump.file(), { id: "pump", position: [5, 0, 0], ghosted: true });
    expect(watched.scene.models.pump).toBe(model);
    expect([model.children[0].ghosted, model.aabb[0]]).toEqual([true, 5]);
  });

  test("of several models, the first opens with a warning, or the one that main names", async () => {
    const files = [pump.file(), new File([manyTriangles(2).glb()], "row"), new File(["a"], "notes.txt")];
    expect(await findModels(files)).toEqual(["pump.glb", "row"]);
    expect((await load(files, { main: "row" })).numChildren).toBe(2);
    expect(watched.warnings).toEqual([]);
    await expectTriangle(load(files));
    expect(watched.warnings).toEqual([expect.stringMatching(/pump.glb: .*"row".*main/)]);
  });
});

describe("related files", () => {
  test.each([
    ["data\\pump.bin", "plant/data/pump.bin"],
    ["DATA/Pump.BIN", "plant/data/pump.bin"],
    ["my%20pump.bin", "plant/my pump.bin"],
    ["my%20pump.bin", "plant/my%20pump.bin"],
    ["100%.bin", "plant/100%.bin"],
    ["pump #1.bin", "plant/pump #1.bin"],
    ["pump.bin?v=2", "plant/pump.bin"],
    ["../shared/pump.bin", "shared/pump.bin"],
    ["data/pump.bin", "pump.bin"],
    ["C:\\Users\\export\\pump.bin", "plant/pump.bin"],
    ["t\u00fcr.bin", "plant/tu\u0308r.bin"],
  ])("%s is the dropped file %s", async (uri, path) => {
    const files = new Map([
      ["plant/pump.gltf", new Blob([pump.gltf(uri)])],
      [path, new Blob([pump.binary])],
      ["other/pump.bin", new Blob(["another model's"])],
    ]);
    await expectTriangle(load(files));
  });

  test("the file at the very place wins over one of the same name", async () => {
    const inFolder = (path, content) =>
      Object.assign(new File([content], path.split("/")[1]), { webkitRelativePath: path });
    const files = [inFolder("a/p.bin", "no"), inFolder("b/P.bin", "no"), inFolder("b/p.bin", pump.binary)];
    await expectTriangle(load([...files, inFolder("b/p.gltf", pump.gltf("p.bin"))]));
  });

  test.each([
    ["data\\pump.bin", "data/pump.bin"],
    ["100%.bin", "100%25.bin"],
    ["pump #1.bin", "pump%20%231.bin"],
    ["a%20b.bin", "a%2520b.bin"],
    ["C:\\export\\pump.bin", "pump.bin"],
  ])("%s is the URL %s", async (uri, path) => {
    const fetch = fetchFrom({ [`${SITE}pump.gltf`]: pump.gltf(uri), [SITE + path]: pump.binary });
    await expectTriangle(load(`${SITE}pump.gltf`, { fetch }));
  });

  test("hundreds are fetched a few dozen at a time", async () => {
    const { bufferViews, ...json } = JSON.parse(pump.gltf());
    json.buffers = Array.from({ length: 300 }, (_, i) => ({ uri: `${i}.bin`, byteLength: pump.length }));
    json.bufferViews = json.buffers.map((_, buffer) => ({ ...bufferViews[0], buffer }));
    const open = [0];
    const fetch = async () => {
      open.push(open.at(-1) + 1);
      await new Promise((resolve) => setTimeout(resolve));
      open.push(open.at(-1) - 1);
      return new Response(pump.binary);
    };
    await expectTriangle(load(Buffer.from(JSON.stringify(json)), { fetch, basePath: SITE }));
    expect([open.length, Math.max(...open)]).toEqual([601, 32]);
  });

  test("fetch can forbid a URL that a dropped file names", async () => {
    const fetch = () => Promise.reject(new Error("not on our server"));
    const file = new File([pump.gltf(`${SITE}pump.bin`)], "pump.gltf");
    await watched.expectRefusal(load(file, { fetch }), /^pump.gltf: buffer ".*pump.bin" .*not on our server/);
  });
});

describe("text", () => {
  const named = oneTriangle();
  named.json.nodes[0].name = "Tür";
  const text = named.gltf();
  const utf16 = (content) => Buffer.from(content, "utf16le");

  test.each(
    Object.entries({
      "UTF-8 with a mark": Buffer.from(`\ufeff${text}`),
      "UTF-16 with a mark": utf16(`\ufeff${text}`),
      "big-endian UTF-16 with a mark": utf16(`\ufeff${text}`).swap16(),
      "UTF-16 with none": utf16(text),
      "big-endian UTF-16 with none": utf16(text).swap16(),
      CRLF: Buffer.from(text.replaceAll("\n", "\r\n")),
    }),
  )("%s", async (_, bytes) => {
    expect((await expectTriangle(load(bytes))).children[0].name).toBe("Tür");
    expect(watched.warnings).toEqual([]);
  });

  test("a stray byte spoils only itself", async () => {
    const bytes = Buffer.from(text.replace("Tür", "Tür für #"));
    bytes[bytes.indexOf("#")] = 0xff;
    expect((await load(bytes)).children[0].name).toBe("Tür für \ufffd");
    expect(watched.warnings).toEqual([expect.stringContaining("not valid UTF-8")]);
  });

  test("a legacy code page is guessed with a warning, or given", async () => {
    const bytes = Buffer.from(text, "latin1");
    expect((await load(bytes, { encoding: "windows-1251" })).children[0].name).toBe("Tьr");
    expect(watched.warnings).toEqual([]);
    expect((await load(bytes)).children[0].name).toBe("Tür");
    expect(watched.warnings).toEqual([expect.stringContaining("windows-1252")]);
  });
});

describe("what is not a model", () => {
  test.each([
    ["", /is empty/],
    ["<!DOCTYPE html><title>Sign in</title>", /an HTML page/],
    ["version https://git-lfs.github.com/spec/v1\n", /Git LFS pointer/],
    ["PK\x03\x04", /ZIP archive is damaged/],
    ["Rar!\x1a\x07", /RAR archive/],
    ["Dear customer", /not a glTF, IFC, .* or OBJ file/],
  ])("%j", async (content, cause) => {
    await watched.expectRefusal(load(new File([content], "pump.dat")), new RegExp(`^pump.dat: .*${cause.source}`));
  });

  test("a missing URL", () =>
    watched.expectRefusal(
      load(`${SITE}my%20pump.glb?a=1`, { fetch: fetchFrom({}) }),
      "my pump.glb: not found (HTTP 404)",
    ));

  test("files with no model among them", () =>
    watched.expectRefusal(
      load([new File(["a"], "a.bin"), new File(["b"], "b.png")]),
      /^a.bin, b.png: there is no glTF/,
    ));

  test("no source", () => watched.expectRefusal(load(undefined), /must be a URL, bytes, a File/));

  test("a download that breaks off", async () => {
    const body = new ReadableStream({ pull: (controller) => controller.error(new Error("reset")) });
    await watched.expectRefusal(
      load(`${SITE}pump.glb`, { fetch: async () => new Response(body) }),
      /pump.glb: was cut off/,
    );
  });

  test("a download stops at the limit, announced or not", async () => {
    for (const headers of [{}, { "content-length": "5000" }]) {
      let pulls = 0;
      const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(++pulls && 100)) });
      const options = { fetch: async () => new Response(endless, { headers }), limits: { bytes: 1000 } };
      await watched.expectRefusal(load(`${SITE}pump.glb`, options), /pump.glb: .*limits.bytes/);
      expect(pulls).toBeLessThan("content-length" in headers ? 3 : 14);
    }
  });
});

describe("a data URI of megabytes", () => {
  const values = Float32Array.from({ length: 360_000 }, (_, i) => i);
  const bytes = Buffer.from(values.buffer);
  const base64 = bytes.toString("base64");

  test.each([
    ["base64", `data:;base64,${base64}`],
    ["base64 in lines", `data:;base64,${base64.replace(/.{75}/g, "$&\r\n")}`],
    ["escaped base64", `data:;base64,${base64.replaceAll("A", "%41")}`],
    ["escaped bytes", `data:,${bytes.toString("hex").replace(/../g, "%$&")}`],
  ])("in %s is read whole", async (_, uri) => {
    const writer = new GltfWriter();
    writer.show({ attributes: { POSITION: writer.accessor(values, "VEC3") } });
    const { positions } = (await load(Buffer.from(writer.gltf(uri)))).children[0].geometry;
    expect(values.findIndex((value, i) => positions[i] !== value)).toBe(-1);
  });
});

describe("a load under way", () => {
  const row = manyTriangles(20_000).file();

  test("reports progress that rises to 1, while the scene counts it", async () => {
    const { scene } = watched;
    const seen = [];
    await load(row, { onProgress: (progress) => seen.push({ ...progress, loading: scene.loading }) });
    const fractions = seen.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(seen.length).toBeGreaterThan(50);
    expect(seen.length).toBeLessThan(200);
    expect(seen[0].phase).toBe("reading");
    expect(seen.at(-1)).toEqual({ file: "pump.glb", phase: "building", fraction: 1, bytes: row.size, loading: 1 });
    expect([scene.loading, scene.canvas.spinner.processes]).toEqual([0, 0]);
  });

  test("gives the page turns, in which the parts so far are in the scene", async () => {
    const counts = [];
    const timer = setInterval(() => counts.push(Object.keys(watched.scene.meshes).length));
    // Work that outlasts a turn, whatever the machine.
    const dawdle = ({ translation }) =>
      translation[0] !== 100 || Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
    await load(manyTriangles(200).file(), { handleNode: dawdle });
    clearInterval(timer);
    expect(counts).toContain(100);
  });

  test.each([0, 0.3, 0.7])("is aborted by its signal at %d", async (at) => {
    const controller = new AbortController();
    if (at === 0) controller.abort();
    const loading = load(row, {
      signal: controller.signal,
      onProgress: ({ fraction }) => fraction >= at && controller.abort(),
    });
    await watched.expectRefusal(loading, "pump.glb: loading was aborted");
    await expect(loading).rejects.toMatchObject({ name: "AbortError" });
  });

  test("is aborted by destroying the model", async () => {
    const onProgress = ({ fraction }) => fraction > 0.7 && watched.scene.models.row.destroy();
    await watched.expectRefusal(load(row, { id: "row", onProgress }), /aborted/);
  });

  test("is aborted by destroying the scene, even if the server never answers", async () => {
    let signal;
    const loading = load(`${SITE}pump.glb`, { fetch: (_, init) => new Promise(() => (signal = init.signal)) });
    watched.scene.destroy();
    await expect(loading).rejects.toThrow(/aborted/);
    expect(signal.aborted).toBe(true);
  });
});
