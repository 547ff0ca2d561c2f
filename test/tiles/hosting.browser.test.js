import { convert } from "cutaway/convert";
import { expect, test } from "vitest";
import { allowProblem, difference, eachBackend, openStage, run } from "../harness/index.js";
import { cubes, isRed } from "../viewer/fixtures.js";
import { hills } from "./hills.js";
import { archiveOf, b3dm, boxAt, bytesOf, tile, tileset } from "./plain-tilesets.js";
import { faults, staticHost } from "./static-host.js";

const { files } = await convert([new File([hills(8).glb()], "hills.glb")]);
const archive = await archiveOf(files);
const finer = [...files.keys()].filter((path) => /^tiles\/[1-9]/.test(path));

/** In the page: opens a model in place of the last, and looks at it closely enough to need its finer tiles. */
async function open({ cutaway, scene, state }, url) {
  state.model?.destroy();
  scene.camera.eye = [-2, 3, 5];
  scene.camera.look = [20, -4, 5];
  state.model = await cutaway.loadModel(scene, url);
}

const settled = ({ snap }) => snap();

// The host is another origin than the page's.
eachBackend((backend) => {
  test("a model looks the same from any host, and after any tile has failed once", async () => {
    allowProblem(/Failed to load resource|ERR_|NetworkError|Cross-Origin Request Blocked/);
    const stage = await openStage(backend);
    const host = await staticHost(new Map([...files, ["hills.3tz", archive]]));
    const pictureOf = async (path) => (await stage.run(open, host.url(path)), stage.run(settled));
    const whole = await pictureOf("tileset.json");
    expect(whole.count(isRed)).toBeGreaterThan(2000);
    const needed = finer.filter((path) => host.count(path) > 0);
    expect(needed.length).toBeGreaterThan(0);

    expect(difference(await pictureOf("hills.3tz"), whole)).toBe(0);
    for (const manner of ["ignoresRanges", "gzips"]) {
      Object.assign(host.manner, { ignoresRanges: false, [manner]: true });
      expect(difference(await pictureOf("hills.3tz"), whole)).toBe(0);
    }
    host.manner.gzips = false;
    host.plan("tiles/0.glb", faults.cutOff);
    host.plan("objects.parquet", faults.truncate);
    for (const path of needed) host.plan(path, faults.drop, faults.damage);
    expect(difference(await pictureOf(""), whole)).toBe(0);
  });

  test("the coarser level stays while a tile is slow", async () => {
    const stage = await openStage(backend);
    const host = await staticHost(files);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    for (const path of finer) host.always(path, faults.delay(held));
    await stage.run(open, host.url("tileset.json"));
    await expect.poll(() => finer.some(host.count), { timeout: 60_000 }).toBe(true);
    const coarse = await stage.run(({ scene, canvas, readCanvas }) => (scene.render(true), readCanvas(canvas)));
    release();
    const fine = await stage.run(settled);
    expect(coarse.count(isRed) / fine.count(isRed)).toBeGreaterThan(0.9);
    expect(difference(coarse, fine)).toBeGreaterThan(0);
  });

  test("another tool's tileset on the earth opens upright, and is refined", async () => {
    const onEquator = [0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 6_378_137, 0, 0, 1];
    const boundingVolume = boxAt([0, 0, 0], 6);
    const children = [tile("fine.b3dm", { boundingVolume })];
    const host = await staticHost({
      "tileset.json": bytesOf(tileset(tile("a/inner.json", { boundingVolume, transform: onEquator }))),
      "a/inner.json": bytesOf(tileset(tile("coarse.glb", { boundingVolume, geometricError: 5, children }))),
      "a/coarse.glb": cubes({}).glb(),
      "a/fine.b3dm": b3dm(cubes({}).glb(), { RTC_CENTER: [0, 0, 4] }),
    });
    const [far, near] = await run(
      backend,
      async ({ cutaway, scene, snap }, url) => {
        scene.camera.look = [0, 0, 0];
        scene.camera.eye = [0, 0, 100];
        await cutaway.loadModel(scene, url);
        const far = await snap();
        scene.camera.eye = [0, 0, 14];
        return [far, await snap()];
      },
      host.url("tileset.json"),
    );
    expect([far.pixel(64, 64), near.pixel(64, 64), near.pixel(64, 30)].map(isRed)).toEqual([true, false, true]);
  });
});
