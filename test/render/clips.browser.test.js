import { expect, test } from "vitest";
import { eachBackend, run } from "../harness/index.js";
import { BLACK, BLUE, GREEN, RED, at } from "./scenes.js";

eachBackend((backend) => {
  test("16 clips cut every pass, and move or toggle without a new pipeline", async () => {
    const { pictures, compiled } = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const looks = [
        {},
        { opacity: 0.5 },
        { edges: true, opacity: 0 },
        { ghosted: true },
        { highlighted: true },
        { outlined: true },
      ];
      scene.edgeMaterial.edgeColor = [1, 1, 1];
      looks.forEach((look, i) => box([1, 1, 1], { scale: [3.5, 0.2, 0.2], position: [0, i - 2.5, 0], ...look }));
      box([0, 0, 1], { scale: [3.5, 0.2, 0.2], position: [0, 3.6, 0], clippable: false });
      const clips = Array.from(
        { length: 16 },
        () => new cutaway.Clip(scene, { pos: [50, 0, 0], dir: [1, 0, 0], cap: true, active: false }),
      );
      const shots = [await snap()];
      const before = scene._device.counters.pipelines;
      for (const clip of clips) clip.active = true;
      clips[15].pos = [0, 0, 0];
      shots.push(await snap());
      return { pictures: shots, compiled: scene._device.counters.pipelines - before };
    });
    const lit = (picture, from, to, row) =>
      picture.count((pixel, x, y) => x >= from && x < to && Math.abs(y - (104 - row * 16)) < 8 && pixel[0] > 20);
    for (let row = 0; row < 6; row++) {
      expect(lit(pictures[0], 70, 128, row)).toBeGreaterThan(40);
      expect(lit(pictures[1], 70, 128, row)).toBe(0);
      expect(lit(pictures[1], 0, 58, row)).toBe(lit(pictures[0], 0, 58, row));
    }
    expect(at(pictures[1], 3, 3.6)).toEqual(BLUE);
    expect(compiled).toBe(0);
  });

  test("a cut tube shows a ring with an open bore", async () => {
    const [open, own, colored, halved, slanted] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { flatStage, tubeArrays } = await load("/test/render/scenes.js");
      const { box } = flatStage(cutaway, scene);
      box([1, 0, 0], { geometry: new cutaway.Geometry(scene, tubeArrays()), scale: [-1, 1, 1] });
      box([0, 0, 1], { position: [0, 0, -4], scale: [0.5, 0.5, 0.5] });
      box([1, 1, 1], {
        geometry: new cutaway.CylinderGeometry(scene, { openEnded: true }),
        position: [2.8, 2.8, 0],
        rotation: [90, 0, 0],
      });
      const clip = new cutaway.Clip(scene, { dir: [0, 0, 1] });
      const shots = [await snap()];
      clip.cap = true;
      shots.push(await snap());
      clip.capColor = [0, 1, 0];
      shots.push(await snap());
      const second = new cutaway.Clip(scene, { dir: [-1, 0, 0] });
      shots.push(await snap());
      second.active = false;
      Object.assign(scene.camera, { eye: [0, -4, 10], projection: "perspective" });
      return [...shots, await snap()];
    });
    expect(at(open, 1.5, 0)).toEqual(BLACK);
    expect([at(own, 1.5, 0), at(own, 0, -1.5), at(own, 0.75, 0), at(own, 0, 0), at(own, 2.5, 0)]).toEqual([
      RED,
      RED,
      BLACK,
      BLUE,
      BLACK,
    ]);
    expect(at(own, 2.8, 2.8)).toEqual(BLACK);
    expect([at(colored, 1.5, 0), at(halved, 1.5, 0), at(halved, -1.5, 0)]).toEqual([GREEN, GREEN, BLACK]);
    // From aslant, the wall of the bore shows within the ring.
    expect([slanted.pixel(79, 64).slice(0, 3), slanted.pixel(64, 58).slice(0, 3)]).toEqual([GREEN, RED]);
  });
});
