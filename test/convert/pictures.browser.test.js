import { convert } from "cutaway/convert";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { chromiumOnly, difference, eachBackend, run, serve } from "../harness/index.js";
import { QUARTERS } from "../loaders/gltf/fixtures.js";
import { hall, sampler } from "./fixtures.js";

const WORKER = `
  import { convert, pack3tz } from "/dist/convert.js";
  onmessage = async ({ data }) => {
    const chunks = [];
    for await (const chunk of pack3tz((await convert([data])).files)) chunks.push(chunk);
    postMessage(new File(chunks, "sampler.3tz"));
  };`;

eachBackend((backend) => {
  test("a model that a worker converted gives the picture and the picks of its source", async () => {
    const paths = [
      serve("/sampler.glb", sampler().glb()),
      serve("/convert-worker.js", WORKER, { "Content-Type": "text/javascript" }),
    ];
    const [source, converted] = await run(
      backend,
      async ({ cutaway, scene, snap }, [file, script]) => {
        const worker = new Worker(script, { type: "module" });
        worker.postMessage(file);
        const archive = await new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => reject(new Error(message));
        });
        worker.terminate();
        Object.assign(scene.camera, { eye: [1, 1, 9], look: [0, 0, 0] });
        const results = [];
        for (const given of [file, archive]) {
          const model = await cutaway.loadModel(scene, given, { edges: true });
          // The ball is squashed, and its creases are found before that in the source, and after it in a tile.
          model.children.find(({ name }) => name === "ball").edges = false;
          const picture = await snap();
          const hits = Array.from({ length: 144 }, (_, i) =>
            scene.pick({ canvasPos: [(i % 12) * 21 + 11.3, Math.floor(i / 12) * 21 + 11.3], pickSurface: true }),
          );
          results.push({
            picture,
            names: hits.map((hit) => hit?.mesh.name),
            points: hits.flatMap((hit) => [...(hit?.worldPos ?? [])]),
          });
          model.destroy();
        }
        return results;
      },
      paths,
      { width: 256, height: 256 },
    );
    expect(new Set(source.names).size).toBeGreaterThan(10);
    expect(converted.names).toEqual(source.names);
    expect(converted.points).toEqual(source.points.map((x) => expect.closeTo(x, 2)));
    expect(converted.picture.count(([r, g, b]) => r === 255 && g === 0 && b === 0)).toBeGreaterThan(200);
    expect(difference(converted.picture, source.picture)).toBeLessThan(0.001);
  });
});

chromiumOnly(() =>
  test("3d-tiles-renderer draws a tileset upright, in its place and in full", async () => {
    const site = [500_000, 300, -5_400_000];
    const behind = hall({ boxes: 200, balls: 16, hasWalls: false }).file();
    const { files, tileCount, triangleCount } = await convert([
      { source: sampler().file(), position: site },
      { source: behind, position: [site[0] - 4, site[1] - 4, site[2] - 30], scale: [0.2, 0.2, 0.2] },
    ]);
    for (const [path, bytes] of files) serve(`/site/${path}`, bytes);
    const entryPoints = [`${import.meta.dirname}/other-reader.js`];
    const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false });
    const reader = serve("/other-reader.js", outputFiles[0].text, { "Content-Type": "text/javascript" });

    const { picture, errors, triangles } = await run(
      "webgl2",
      async ({ canvas, load, readCanvas }, script) => {
        const drawn = await (await load(script)).draw(canvas, "/site/tileset.json", [500_000, 5_400_000, 300], 4);
        return { ...drawn, picture: await readCanvas(canvas) };
      },
      reader,
    );
    expect([errors, tileCount > 1, triangles]).toEqual([[], true, triangleCount]);
    const at = (x, y) => picture.pixel(Math.floor(64 + x * 16), Math.floor(64 - y * 16)).slice(0, 3);
    expect([at(-3.5, 2.5), at(-2.5, 2.5), at(-3.5, 1.5)]).toEqual([QUARTERS.red, QUARTERS.green, QUARTERS.blue]);
    // Every instance is there, the mirrored ones too.
    for (let i = 0; i < 8; i++) expect(at(i - 3.5, -2.2).map((channel) => Math.round(channel / 85))).toEqual([3, 2, 0]);
  }),
);
