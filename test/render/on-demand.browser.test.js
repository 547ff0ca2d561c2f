import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dist } from "../../scripts/paths.mjs";
import { allowProblem, expectProblem, openPage, openStage, requests, serve } from "../harness/index.js";

const file = readdirSync(join(dist, "chunks")).find((name) => name.startsWith("occlusion-"));
const path = `/dist/chunks/${file}`;
const ALL = (14 ** 3 + 6) * 12;

async function openWalledGrid() {
  const stage = await openStage("webgl2", { page: await openPage("/") });
  requests.length = 0;
  await stage.run(async ({ cutaway, scene, load }) => {
    const { boxGrid, seeded, wallIn } = await load("/test/render/scenes.js");
    scene.ticksPerRender = 1e9;
    scene.camera.eye = [-14, 9, 26];
    wallIn(cutaway, scene, 14);
    await scene.whenRendered();
    boxGrid(cutaway, scene, 14, seeded(1));
  });
  expect(requests).not.toContain(path);
  return stage;
}

test("a large scene is drawn whole until the culling code is in, and whenRendered waits for that", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  serve(path, async (_, response) => {
    await released;
    response.writeHead(200, { "Content-Type": "text/javascript", "Cache-Control": "no-store" });
    response.end(readFileSync(join(dist, "chunks", file)));
  });
  const stage = await openWalledGrid();
  const early = await stage.run(async ({ scene, state }) => {
    scene.render(true);
    state.rendered = scene.whenRendered().then(() => scene.describeFrame());
    await scene.whenIdle();
    return scene.stats.triangles;
  });
  expect(early).toBe(ALL);
  release();
  expect(await stage.run(({ state }) => state.rendered)).toContain("pyramid");
});

test("where the culling code cannot be fetched, the scene says so and is drawn whole", async () => {
  serve(path, (_, response) => response.writeHead(404).end());
  allowProblem(/404/);
  // Firefox reports the failed import too.
  allowProblem(/Loading (failed for the )?module/);
  expectProblem(/Occlusion culling could not be loaded/);
  const stage = await openWalledGrid();
  expect(await stage.run(({ scene }) => scene.whenRendered().then(() => scene.stats.triangles))).toBe(ALL);
});

test("where the effects cannot be fetched, the scene says so, and draws and picks its opaque triangles", async () => {
  const effects = readdirSync(join(dist, "chunks")).find((name) => name.startsWith("effects-"));
  serve(`/dist/chunks/${effects}`, (_, response) => response.writeHead(404).end());
  allowProblem(/404|Loading (failed for the )?module/);
  expectProblem(/effects could not be loaded/);
  const stage = await openStage("webgl2", { page: await openPage("/") });
  const drawn = await stage.run(async ({ cutaway, scene }) => {
    new cutaway.DirLight(scene, { dir: [0, -1, 0], shadow: true });
    new cutaway.Mesh(scene, { edges: true, highlighted: true });
    new cutaway.Mesh(scene, { geometry: new cutaway.BoxGeometry(scene, { primitive: "points" }), position: [3, 0, 0] });
    await scene.whenRendered();
    const { triangles, strokes } = scene.stats;
    return { triangles, strokes, picked: (await scene.pickRect([0, 0, 128, 128])).length };
  });
  expect(drawn).toEqual({ triangles: 12, strokes: 0, picked: 1 });
});
