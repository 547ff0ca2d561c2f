import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { findModels } from "cutaway";
import { unzipSync } from "fflate";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { crc32 } from "../../core/loaders/archives/crc32";
import { entriesOf, readDirectory } from "../../core/loaders/archives/zip-directory";
import { LoadContext } from "../../core/loaders/load-context";
import { STALL_TIME } from "../../core/tiles/files/host";
import { directoryOf } from "../../core/tiles/files/write-3tz";
import { tar, zip } from "../loaders/archives/fixtures.js";
import { archiveOf, bytesOf, noise, tile, tileset } from "./plain-tilesets.js";
import { faults, staticHost } from "./static-host.js";

const FILES = {
  "tileset.json": bytesOf(tileset(tile("tiles/0.glb"))),
  "tiles/0.glb": noise(5000, 1),
  "tiles/1.glb": noise(200_000, 2),
  "tiles/größe 2.glb": new Uint8Array(9000).fill(7),
  "objects.parquet": noise(300_000, 3),
  "tiles/3.glb": noise(200_000, 4),
};
const ARCHIVE = await archiveOf(FILES);
const inFolder = (folder) => Object.fromEntries(Object.entries(FILES).map(([path, it]) => [`${folder}/${path}`, it]));
const asBlobs = (files) => Object.entries(files).map(([path, bytes]) => [path, new Blob([bytes])]);
const { signal } = new AbortController();

/** The files of a load that has ended. */
async function open(source, options = {}) {
  const context = new LoadContext({ warn: (message) => expect.fail(message) }, options);
  await context.open(source).finally(context.end);
  expectBytes(context.file.bytes, FILES["tileset.json"]);
  return context.tileFiles;
}

function expectBytes(found, wanted) {
  expect([found.length, Buffer.compare(found, wanted)]).toEqual([wanted.length, 0]);
}

async function expectAll(files) {
  const reads = Object.keys(FILES).map(async (path) => {
    if (path.endsWith(".parquet")) return;
    const bytes = await files.read(encodeURI(path), signal);
    expectBytes(bytes, FILES[path]);
    // As when it goes to a worker.
    expect(structuredClone(bytes.buffer, { transfer: [bytes.buffer] }).byteLength).toBe(FILES[path].length);
  });
  const slices = [0, 150_000, 299_000].map(async (at) =>
    expectBytes(
      await files.slice("objects.parquet", at, at + 1000, signal),
      FILES["objects.parquet"].slice(at, at + 1000),
    ),
  );
  await Promise.all([...reads, ...slices]);
  await expect(files.read("tiles/9.glb", signal)).rejects.toThrow(/^"tiles\/9.glb" (not found|is not in the archive)/);
}

describe("a tileset that is given", () => {
  test.each(
    Object.entries({
      "the bytes of a .3tz": () => ARCHIVE,
      "a .3tz": () => new File([ARCHIVE], "site.3tz"),
      "a Blob with no name": () => new Blob([ARCHIVE]),
      "another tool's .3tz, all deflated": () => new File([zip(FILES)], "site.3tz"),
      "a zipped folder": () => new File([zip(inFolder("site"))], "site.zip"),
      "a .tar.gz": () => gzipSync(tar({ "a/tileset.json": String(Buffer.from(FILES["tileset.json"])) })),
      "a folder": () => asBlobs(inFolder("a/site")),
    }),
  )("as %s", async (name, source) => {
    const files = await open(source());
    if (name === "a .tar.gz") expectBytes(await files.read("tileset.json", signal), FILES["tileset.json"]);
    else await expectAll(files);
  });

  test("as a .3tz is read only where it is needed", async () => {
    const file = new File([ARCHIVE], "site.3tz");
    const slice = vi.spyOn(file, "slice");
    await (await open(file)).read("tiles/0.glb", signal);
    expect(slice.mock.calls.reduce((sum, [start, end]) => sum + end - start, 0)).toBeLessThan(ARCHIVE.length / 2);
  });

  test("as bytes has its files under basePath", async () => {
    const host = await staticHost(inFolder("site"));
    await expectAll(await open(FILES["tileset.json"], { basePath: host.url("site") }));
    await expect((await open(FILES["tileset.json"])).read("tiles/0.glb", signal)).rejects.toThrow("set basePath");
  });

  test("is one model among other files, and its tiles are none", async () => {
    const inner = { "site/part/tileset.json": FILES["tileset.json"], "b/city.json": FILES["tileset.json"] };
    const others = { "b/0.glb": "", "pump.glb": "", "site/plan.ifc": "", "c.3tz": ARCHIVE, "view.json": "{}" };
    const models = ["site/tileset.json", "b/city.json", "site/plan.ifc", "pump.glb", "c.3tz"];
    expect((await findModels(asBlobs({ ...inner, ...inFolder("site"), ...others }))).sort()).toEqual(models.sort());
  });

  test.each([
    [ARCHIVE.subarray(0, 100), /damaged/],
    [zip(inFolder("site")), /has no tileset.json at its top/],
  ])("as a wrong .3tz is refused (%#)", async (bytes, message) => {
    await expect(open(new File([bytes], "site.3tz"))).rejects.toThrow(message);
  });
});

describe.each([
  ["an ordinary host", {}],
  ["a host that hides its headers", { hidesHeaders: true }],
  ["a host that ignores ranges", { ignoresRanges: true }],
  ["a host that stores files compressed", { gzips: true }],
])("on %s", (_, manner) => {
  const hasRanges = !manner.ignoresRanges && !manner.gzips;

  test.each(["site/tileset.json", "site/", "site"])("%s opens, and its token goes with each request", async (path) => {
    const host = await staticHost(inFolder("site"), manner);
    await expectAll(await open(host.url(`${path}?sig=a%2Bb~&v=1`)));
    expect(host.requests.filter(({ url }) => !url.endsWith("?sig=a%2Bb~&v=1"))).toEqual([]);
    const table = host.requests.filter(({ path }) => path.endsWith(".parquet"));
    expect(table.filter(({ length }) => length > 1000)).toHaveLength(hasRanges ? 0 : 1);
  });

  test("a .3tz opens, and is downloaded once at most", async () => {
    const host = await staticHost({ "site.3tz": ARCHIVE }, manner);
    await expectAll(await open(host.url("site.3tz")));
    const wholes = host.requests.filter(({ range, length }) => range !== "bytes=0-" && length > ARCHIVE.length * 0.9);
    expect(wholes).toHaveLength(hasRanges ? 0 : 1);
  });

  if (!hasRanges) return;

  test("a .3tz or a table that is replaced gives errors", async () => {
    const host = await staticHost({ ...FILES, "site.3tz": ARCHIVE }, manner);
    const [archive, folder] = [await open(host.url("site.3tz")), await open(host.url("tileset.json"))];
    for (const files of [archive, folder]) await files.slice("objects.parquet", 0, 10, signal);
    const other = { ...FILES, "objects.parquet": noise(300_000, 9), "tiles/1.glb": noise(200_000, 9) };
    host.files.set("site.3tz", await archiveOf(other)).set("objects.parquet", other["objects.parquet"]);
    await expect(archive.read("tiles/1.glb", signal)).rejects.toThrow("has changed on the host");
    for (const files of [archive, folder]) {
      await expect(files.slice("objects.parquet", 50, 60, signal)).rejects.toThrow("has changed on the host");
    }
  });
});

describe("requests", () => {
  test("the first for a .3tz brings the tileset and the root, and each later tile takes one", async () => {
    const host = await staticHost({ "site.3tz": ARCHIVE });
    const { promise, resolve } = withResolvers();
    host.plan("site.3tz", faults.delay(Promise.resolve()), faults.delay(promise));
    const context = new LoadContext({}, {});
    await context.open(host.url("site.3tz"));
    expectBytes(await context.tileFiles.read("tiles/0.glb", signal), FILES["tiles/0.glb"]);
    resolve();
    await context.tileFiles.read("tiles/3.glb", signal);
    expect(host.requests).toHaveLength(3);
  });

  test("a host that stops serving ranges is downloaded from once", async () => {
    const host = await staticHost({ "site.3tz": ARCHIVE });
    const files = await open(host.url("site.3tz"));
    host.manner.ignoresRanges = true;
    await expectAll(files);
    host.requests.length = 0;
    await expectAll(files);
    expect(host.requests).toEqual([]);
  });

  test.each(["drop", "unavailable", "cutOff", "truncate", "damage"])("%s fails one read of a tile", async (name) => {
    const host = await staticHost({ ...FILES, "site.3tz": ARCHIVE });
    const [archive, folder] = [await open(host.url("site.3tz")), await open(host.url("tileset.json"))];
    await archive.read("tiles/3.glb", signal);
    folder.expect({}, { "tiles/1.glb": crc32(FILES["tiles/1.glb"]) });
    for (const path of ["site.3tz", "tiles/1.glb"]) host.plan(path, faults[name]);
    for (const files of [archive, folder]) {
      await expect(files.read("tiles/1.glb", signal)).rejects.toThrow(/^"tiles\/1.glb" \w+/);
      expectBytes(await files.read("tiles/1.glb", signal), FILES["tiles/1.glb"]);
    }
  });

  test("all go through the application's fetch, and a token stays on its origin", async () => {
    const asked = [];
    const fetch = async (url, { cache }) => (asked.push([url, cache]), new Response(FILES["tileset.json"]));
    const files = await open("https://a.test/x/tileset.json?key=1&v=1", { fetch });
    for (const path of ["../0.glb?v=2", "https://b.test/1.glb"]) await files.read(path, signal);
    files.expect({ "2.glb": 5 }, {});
    for (let i = 0; i < 2; i++) await expect(files.read("2.glb", signal)).rejects.toThrow("has changed");
    expect(asked).toEqual([
      ["https://a.test/x/tileset.json?key=1&v=1", "no-cache"],
      ["https://a.test/0.glb?v=2&key=1", undefined],
      ["https://b.test/1.glb", undefined],
      ["https://a.test/x/2.glb?key=1&v=1", undefined],
      ["https://a.test/x/2.glb?key=1&v=1", "reload"],
    ]);
  });

  test("the limits hold for each, and for what it unpacks to", async () => {
    const files = { ...FILES, "packed.glb": gzipSync(Buffer.alloc(1e6)) };
    const host = await staticHost({ ...files, "site.3tz": await archiveOf(files) });
    const options = { limits: { bytes: 150_000 } };
    for (const source of [host.url("tileset.json"), host.url("site.3tz"), asBlobs(files)]) {
      const opened = await open(source, options);
      for (const path of ["tiles/1.glb", "packed.glb"]) {
        await expect(opened.read(path, signal)).rejects.toThrow(new RegExp(`^"${path}" needs bytes .* limits.bytes`));
      }
    }
    host.manner.ignoresRanges = true;
    await expect(open(host.url("site.3tz"), options)).rejects.toThrow("limits.bytes");
  });

  test.each([
    ["its headers", () => new Promise(() => {})],
    ["its body", async () => new Response(new ReadableStream())],
  ])("one that waits for %s is timed out, or ends with its signal", async (_, stall) => {
    const fetch = (url) => (url.endsWith(".json") ? Promise.resolve(new Response(FILES["tileset.json"])) : stall());
    const files = await open("https://a.test/tileset.json", { fetch });
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const controller = new AbortController();
    const outcomes = [controller.signal, signal].map((it) => files.read("0.glb", it).catch((error) => error));
    controller.abort();
    await vi.advanceTimersByTimeAsync(STALL_TIME);
    expect(await Promise.all(outcomes)).toMatchObject([
      { name: "AbortError" },
      { message: '"0.glb" timed out: nothing came for 20 seconds' },
    ]);
  });
});

describe("a .3tz that is written", () => {
  test("is a ZIP archive that ends with a sorted index of its files", () => {
    const methods = {};
    const { "@3dtilesIndex1@": index, ...files } = unzipSync(ARCHIVE, {
      filter: ({ name, compression }) => ((methods[name] = compression), true),
    });
    for (const path in FILES) expectBytes(files[path], FILES[path]);
    expect(Object.entries(methods).at(-1)).toEqual(["@3dtilesIndex1@", 0]);
    expect(methods).toMatchObject({ "objects.parquet": 0, "tiles/größe 2.glb": 8 });
    const rows = Object.keys(FILES).map((_, i) => Buffer.from(index.slice(i * 24, i * 24 + 24)));
    const keys = rows.map((row) => row.readBigUInt64LE());
    expect(keys).toEqual(keys.toSorted((a, b) => Number(a - b)));
    for (const row of rows) {
      const header = ARCHIVE.subarray(Number(row.readBigUInt64LE(16)));
      const name = header.subarray(30, 30 + header.readUInt16LE(26));
      expect(createHash("md5").update(name).digest()).toEqual(row.subarray(0, 16));
    }
  });

  test("has ZIP64 records past 4 GiB", async () => {
    const description = Uint8Array.from({ length: 22 }, (_, i) => (i === 20 ? 1 : 0));
    const entries = [7, 2 ** 32 + 7].map((offset) => ({ name: Buffer.from("a"), offset, description }));
    const start = 2 ** 33;
    const end = Buffer.concat([Buffer.alloc(70_000), directoryOf(entries, start)]);
    const first = start - 70_000;
    const directory = await readDirectory(first + end.length, async (from, to) =>
      end.subarray(from - first, to - first),
    );
    expect([...entriesOf(directory)].map(({ offset }) => offset)).toEqual([7, 2 ** 32 + 7]);
  });
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}
