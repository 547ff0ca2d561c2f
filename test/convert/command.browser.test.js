// It opens no page, but runs the command on the bundles, which are built only for the tests that have this name.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { cutaway, folderWith } from "../bin/command.js";
import { chromiumOnly } from "../harness/index.js";
import { GltfWriter, oneTriangle, quarteredPng } from "../loaders/gltf/fixtures.js";

function poster() {
  const writer = new GltfWriter();
  writer.show(writer.square({ material: writer.poster({ source: writer.image("maps/poster.png") }) }));
  writer.animate(0, "translation", [0, 1], [0, 0, 0, 1, 0, 0]);
  return { "poster.gltf": writer.gltf(), "maps/poster.png": quarteredPng() };
}

function workshop(files) {
  const cwd = folderWith({ "a.glb": oneTriangle().glb(), ...files });
  return {
    convert: (...args) => cutaway(["convert", ...args], { cwd }),
    read: (path) => readFileSync(join(cwd, path)),
    list: (folder = ".") =>
      readdirSync(join(cwd, folder), { recursive: true })
        .filter((path) => statSync(join(cwd, folder, path)).isFile() || path.includes(".cutaway"))
        .map((path) => path.replaceAll("\\", "/"))
        .sort(),
  };
}

const infoOf = (bytes) => JSON.parse(Buffer.from(bytes)).extensions.CUTAWAY_model;

chromiumOnly(() => {
  test("writes a folder, and replaces only the model in it, and only when forced", async () => {
    const { convert, read, list } = workshop({ ...poster(), "site/notes.txt": "mine" });
    const refused = await convert("poster.gltf", "--out", "site");
    expect([refused.status, refused.stderr, list("site")]).toEqual([
      1,
      expect.stringContaining("add --force"),
      ["notes.txt"],
    ]);

    const { status, stdout, stderr } = await convert("poster.gltf", "--out", "site", "--force", "--tolerance", "0.001");
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^Wrote site: [\d.]+ kB from [\d.]+ kB.*\n {2}1 part and 2 triangles in 1 tile, within 1 mm\n.*textures/,
    );
    expect(stderr).toMatch(/% Reading poster.gltf[^]*warning: poster.gltf: its animations are left out[^]*100%/);
    expect(read("site/textures/0.png").equals(quarteredPng())).toBe(true);

    expect(await convert("a.glb", "-o", "site", "-fq")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(list("site")).toEqual(["notes.txt", "objects.parquet", "tiles/0.glb", "tileset.json"]);
  });

  test("writes several files, and the models of an archive, as one .3tz", async () => {
    const { convert, read } = workshop({
      "two.zip": zipSync({ "b.glb": oneTriangle().glb(), "c.glb": oneTriangle().glb() }),
    });
    expect((await convert("a.glb", "two.zip", "--out", "new/all.3tz", "--name", "All", "--unit", "ft")).status).toBe(0);
    const { name, sources, box } = infoOf(unzipSync(read("new/all.3tz"))["tileset.json"]);
    expect([name, sources.map((source) => source.name), box[3]]).toEqual(["All", ["a.glb", "b.glb", "c.glb"], 0.3048]);
  });

  test("changes nothing when it fails", async () => {
    const old = { "old.3tz": "old", "site/tileset.json": "old", "site/tiles/0.glb/in the way": "" };
    const { convert, read, list } = workshop({ "cut.glb": oneTriangle().glb().subarray(0, 60), ...old });
    const before = list();
    const failures = [
      [["a.glb", "cut.glb", "--out", "old.3tz", "--force"], /cut.glb: the file is truncated/],
      [["a.glb", "--out", "site", "--force"], /site was not written, and is as it was: tiles\/0.glb is a folder/],
      [["a.glb", "--out", "old.3tz"], /old.3tz exists; add --force/],
      [["a.glb", "--out", "a.glb", "--force"], /is one of the files to convert/],
      [["gone.ifc", "--out", "x"], /gone.ifc: no such file/],
      [["a.glb"], /convert needs --out/],
      [["a.glb", "--out", "x", "--tolerance", "0,1"], /--tolerance must be a length/],
    ];
    for (const [args, message] of failures) {
      expect(await convert(...args)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
    }
    expect([list(), String(read("old.3tz")), String(read("site/tileset.json"))]).toEqual([before, "old", "old"]);
  });
});
