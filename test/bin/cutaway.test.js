import { chmodSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { cutaway, folderWith } from "./command.js";

const gltf = (...uris) =>
  JSON.stringify({ buffers: [{ uri: uris[0] }], images: uris.slice(1).map((uri) => ({ uri })) });

function glb(json) {
  const header = Buffer.from(new Uint32Array([0x46546c67, 2, 20 + json.length, json.length, 0x4e4f534a]).buffer);
  return Buffer.concat([header, Buffer.from(json)]);
}

/** Serves the named files of a new folder. `read` fetches relative to the first: its text, or the status of a failure. */
async function serve(files, ...names) {
  const folder = folderWith(files);
  const { url } = await cutaway([...names, "--no-open"], { cwd: folder });
  const sources = url.searchParams.getAll("src").map((src) => new URL(src, url));
  const read = async (path) => {
    const response = await fetch(new URL(path, sources[0] ?? url));
    return response.ok ? response.text() : response.status;
  };
  return { folder, url, sources, read };
}

/** Unlike `fetch`, it sends the path and the Host as given. */
function statusOf(url, options) {
  return new Promise((resolve) => get(url, options, (response) => resolve(response.resume().statusCode)));
}

describe("the command line", () => {
  test("has help and a version", async () => {
    expect(await cutaway(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--port N") });
    expect((await cutaway(["--version"])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  test.each([
    [["absent.glb"], "absent.glb: no such file"],
    [["."], ". is not a file"],
    [["--port", "http"], '--port must be a whole number up to 65535, not "http"'],
    [["--port", "70000"], "--port must be"],
    [["--colour"], "'--colour'; see cutaway --help"],
  ])("refuses %j", async (args, message) => {
    const { status, stderr } = await cutaway(args, { cwd: folderWith({}) });
    expect(status).toBe(1);
    expect(stderr).toContain(message);
    expect(stderr.trim()).not.toContain("\n");
  });

  test("names a busy port", async () => {
    const { url } = await serve({});
    expect((await cutaway(["--port", url.port])).stderr).toContain(`port ${url.port} is in use`);
  });

  test("passes no source when given no file", async () => {
    expect((await serve({})).url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/viewer\/$/);
  });

  test("hands its URL to the desktop", async () => {
    const folder = folderWith({ "xdg-open": '#!/bin/sh\necho "$1" > opened\n' });
    chmodSync(join(folder, "xdg-open"), 0o755);
    symlinkSync("xdg-open", join(folder, "open"));
    const { url } = await cutaway([], { cwd: folder, env: { PATH: folder, DISPLAY: "unused" } });
    const opened = join(folder, "opened");
    await expect.poll(() => existsSync(opened) && readFileSync(opened, "utf8"), { timeout: 20_000 }).toBe(`${url}\n`);
  });
});

describe("named files", () => {
  test("are served whatever their names, and never as pages", async () => {
    const files = { "a/pump #2 & 50%.stl": "first", "b/pump #2 & 50%.stl": "second", "größe?.html": "third" };
    const { sources, read } = await serve(files, ...Object.keys(files));
    expect(await Promise.all(sources.map(read))).toEqual(["first", "second", "third"]);
    expect((await fetch(sources[2])).headers.get("content-type")).toBe("application/octet-stream");
  });

  test("are opened by the server's root too", async () => {
    const { url } = await serve({ "a.stl": "" }, "a.stl");
    expect((await fetch(url.origin, { redirect: "manual" })).headers.get("location")).toBe(url.pathname + url.search);
  });

  test("are not opened when another refers to them", async () => {
    const { sources } = await serve({ "a.bin": "", "a.gltf": gltf("a.bin"), "b.stl": "" }, "a.bin", "a.gltf", "b.stl");
    expect(sources.map((source) => source.pathname)).toEqual(["/files/0/a.gltf", "/files/1/b.stl"]);
  });

  test("are read again on a reload", async () => {
    const { folder, read } = await serve({ "m.gltf": gltf("a.bin"), "a.bin": "a", "b.bin": "b" }, "m.gltf");
    expect(await read("b.bin")).toBe(404);
    writeFileSync(join(folder, "m.gltf"), gltf("b.bin"));
    await read("m.gltf");
    expect([await read("a.bin"), await read("b.bin")]).toEqual([404, "b"]);
  });
});

describe("references", () => {
  const json = gltf("my%20data.bin", "maps\\Wood.PNG", "C:\\art\\steel.png", "100%.png");
  const related = { "my data.bin": "data", "Maps/wood.png": "wood", "steel.png": "steel", "100%.png": "full" };

  test.each([
    ["m.gltf", json],
    ["m.glb", glb(json)],
    ["no-extension", `\ufeff${json}`],
    ["wide.GLTF", Buffer.from(`\ufeff${json}`, "utf16le")],
  ])("of %s are served, and its other neighbours are not", async (name, content) => {
    const { read } = await serve({ [name]: content, ...related, "notes.txt": "private" }, name);
    const paths = ["my%20data.bin", "maps/Wood.PNG", "steel.png", "100%25.png", "notes.txt", "./"];
    expect(await Promise.all(paths.map(read))).toEqual(["data", "wood", "steel", "full", 404, 404]);
  });

  test("of an OBJ file lead on through its libraries", async () => {
    // The second statement straddles the first block that is read.
    const obj = `mtllib one.mtl \\\r\n lib/two.mat\r\n`.padEnd(2 ** 20 - 10, "v 0 0 0\r\n") + "\nmtllib my lib.mtl";
    const files = {
      "one.mtl": Buffer.from("newmtl a\n\tmap_Kd -s 1 1 1 .\\gr\xfcn holz.jpg\n# map_Ks unused.png", "latin1"),
      "lib/two.mat": "bump -bm 2 bumps.png",
      "my lib.mtl": "third",
      "grün holz.jpg": "wood",
      "lib/bumps.png": "bumps",
      "unused.png": "",
    };
    const { read } = await serve({ "m.obj": obj, ...files }, "m.obj");
    const paths = ["my lib.mtl", "grün holz.jpg", "lib/bumps.png", "unused.png"];
    expect(await Promise.all(paths.map(read))).toEqual(["third", "wood", "bumps", 404]);
  });

  test("that leave the model's folder are not served", async () => {
    const files = { "model/m.gltf": gltf("../outside.bin", "link.png"), "outside.bin": "private" };
    const { folder, url, read } = await serve(files, "model/m.gltf");
    symlinkSync("../outside.bin", join(folder, "model/link.png"));
    expect(await read("link.png")).toBe(404);
    for (const path of ["/files/0/../outside.bin", "/files/0/..%2Foutside.bin", "/files/outside.bin"]) {
      expect(await statusOf(url, { path })).toBe(404);
    }
  });

  test("of a broken file are none, and the file is still served", async () => {
    const { read } = await serve({ "m.gltf": '{"buffers": [{"uri": "a.bin"', "a.bin": "" }, "m.gltf");
    expect([await read("a.bin"), await read("m.gltf")]).toEqual([404, '{"buffers": [{"uri": "a.bin"']);
  });
});

test("the server refuses other hosts, other methods, bad escapes and the package's other files", async () => {
  const { url, sources } = await serve({ "a.stl": "" }, "a.stl");
  expect(await statusOf(sources[0], { headers: { host: `localhost:${url.port}` } })).toBe(200);
  expect(await statusOf(sources[0], { headers: { host: `localhost.example:${url.port}` } })).toBe(403);
  expect(await statusOf(sources[0], { method: "DELETE" })).toBe(405);
  expect(await statusOf(url, { path: "/%zz" })).toBe(400);
  for (const path of ["/package.json", "/../package.json", "/dist/..%2Fpackage.json", "/files/7/a.stl"]) {
    expect(await statusOf(url, { path })).toBe(404);
  }
});

describe("the files that other formats name", () => {
  test("a PLY's texture", async () => {
    const ply = "ply\r\nformat ascii 1.0\r\ncomment TextureFile old wall.png\r\nend_header\r\n";
    const { read } = await serve({ "a.ply": ply, "old wall.png": "wall", "other.png": "" }, "a.ply");
    expect([await read("old wall.png"), await read("other.png")]).toEqual(["wall", 404]);
  });

  test("a STEP assembly's parts, at any depth", async () => {
    const step = (name) => `ISO-10303-21;\nDATA;\n#1=DOCUMENT_FILE('${name}','',#2);`;
    const files = {
      "a.stp": step("b.stp"),
      "b.stp": step("c.\nstp"),
      "c.stp": step("T\\X2\\00FC\\X0\\r.stp"),
      "Tür.stp": step("a.stp"),
      "e.stp": "",
    };
    const { read } = await serve(files, "a.stp");
    expect([await read("Tür.stp"), await read("e.stp")]).toEqual([files["Tür.stp"], 404]);
  });

  test("those of a .gz, packed or not", async () => {
    const files = { "a.obj.gz": gzipSync("mtllib a.mtl\n"), "a.mtl.gz": gzipSync("map_Kd a.png\n"), "a.png": "image" };
    expect(await (await serve(files, "a.obj.gz")).read("a.png")).toBe("image");
  });

  test("none for a path in a ZIP archive", async () => {
    const zip = zipSync({ "a.obj": Buffer.from("\nmtllib notes.txt\n") }, { level: 0 });
    for (const archive of [zip, gzipSync(zip)]) {
      const { read } = await serve({ "a.zip": archive, "notes.txt": "private", "a.obj": "" }, "a.zip");
      expect([await read("notes.txt"), await read("a.obj")]).toEqual([404, 404]);
    }
  });
});
