import { loadModel } from "cutaway";
import { convert } from "cutaway/convert";
import { expect, test } from "vitest";
import { watchScene } from "../loaders/watch.js";
import { hills } from "./hills.js";
import { faults, staticHost } from "./static-host.js";

const watched = watchScene();

test("a tile that keeps failing is tried three times and reported, and the coarser level stays", async () => {
  const { scene, errors } = watched;
  const { files } = await convert([new File([hills(8).glb()], "hills.glb")]);
  const finer = [...files.keys()].filter((path) => /^tiles\/[1-9]/.test(path));
  const host = await staticHost(files);
  finer.forEach((path, i) => host.always(path, [faults.truncate, faults.damage, faults.unavailable][i % 3]));
  Object.assign(scene.camera, { eye: [-2, 3, 5], look: [20, -4, 5] });
  await loadModel(scene, host.url("tileset.json"));
  for (scene.render(); scene._pending.size > 0; scene.render()) await Promise.all(scene._pending);

  const asked = finer.filter(host.count);
  expect(new Set(asked.map(host.count))).toEqual(new Set([3]));
  const reported = errors.splice(0).map((line) => /hills.glb: "(.*?)" .*; a coarser level is shown/.exec(line)?.[1]);
  expect(reported.sort()).toEqual(asked.sort());
  for (let hill = 0; hill < 8; hill++) {
    expect(scene.pick({ origin: [12 * hill + 5, 9, 5], direction: [0, -1, 0] }).mesh.name).toBe(`hill ${hill}`);
  }
});
