import { expect, test } from "vitest";
import { cutaway, folderWith } from "./command.js";

async function serve(files, name) {
  const { url } = await cutaway([name, "--no-open"], { cwd: folderWith(files) });
  const source = new URL(url.searchParams.get("src"), url);
  return (path, headers) => fetch(new URL(path, source), { headers });
}

test("a tileset's folder gives the files that the tileset leads to, and no others", async () => {
  const naming = (...uris) => JSON.stringify({ root: { contents: uris.map((uri) => ({ uri })) } });
  const tileset = {
    extensions: { CUTAWAY_model: { files: { "objects.parquet": 1 } } },
    ...JSON.parse(naming("a%20b/inner.json", "t/{level}.{x}.glb", "../outside.glb")),
  };
  const wanted = { "a b/inner.json": naming("0.glb"), "a b/0.glb": naming("../0.png"), "0.png": "", "t/3.12.glb": "" };
  const files = { "tileset.json": JSON.stringify(tileset), "objects.parquet": "", ...wanted };
  const others = { "notes.json": "", "t/3.a.glb": "", "../outside.glb": "" };
  const inSite = Object.entries({ ...files, ...others }).map(([path, content]) => [`site/${path}`, content]);
  const get = await serve(Object.fromEntries(inSite), "site");
  for (const path in files) expect([path, (await get(path)).status]).toEqual([path, 200]);
  for (const path in others) expect([path, (await get(path.replace("../", "..%2F"))).status]).toEqual([path, 404]);
});

test("a file is served by ranges", async () => {
  const get = await serve({ "site.3tz": "0123456789" }, "site.3tz");
  const answers = [];
  for (const range of ["2-4", "8-99", "7-", "-2", "10-", "0-1,4-5"]) {
    const response = await get("", { Range: `bytes=${range}` });
    answers.push([response.status, response.headers.get("content-range"), response.ok && (await response.text())]);
  }
  expect(answers).toEqual([
    [206, "bytes 2-4/10", "234"],
    [206, "bytes 8-9/10", "89"],
    [206, "bytes 7-9/10", "789"],
    [206, "bytes 8-9/10", "89"],
    [416, "bytes */10", false],
    [200, null, "0123456789"],
  ]);
});
