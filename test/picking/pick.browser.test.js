import { expect, test } from "vitest";
import { eachBackend, run } from "../harness/index.js";

eachBackend((backend) => {
  test("the pick pass and the ray agree on random scenes with clips, caps and masks", async () => {
    const results = await run(backend, async ({ cutaway, scene, load }) => {
      const { scatter, seeded } = await load("/test/render/scenes.js");
      const outcomes = [];
      for (let seed = 0; seed < 4; seed++) {
        const random = seeded(seed);
        scene.clear();
        const meshes = scatter(cutaway, scene, random, 60);
        meshes[0].billboard = "spherical";
        meshes[1].pickable = meshes[2].clippable = false;
        new cutaway.Mesh(scene, {
          geometry: new cutaway.Geometry(scene, {
            primitive: "line-strip",
            positions: [0, 1, 2, 3].flatMap(() => random.vector(-4, 4)),
          }),
        });
        for (const cap of [true, false])
          new cutaway.Clip(scene, {
            pos: random.vector(0.5, 2),
            dir: [random.between(-1, 1), random.between(-1, 1), 1],
            cap,
          });
        scene.camera.projection = seed % 2 ? "ortho" : "perspective";
        scene.camera.ortho.scale = 9;
        for (let i = 0; i < 25; i++) {
          const [x, y] = [0, 1].map(() => Math.floor(random.between(30, 98)));
          const mask = i % 5 === 0 ? { excludeMeshes: meshes.filter(() => random() < 0.5) } : {};
          const aim =
            i % 6 === 0 ? { origin: [0, 0, 9], direction: [x - 64, y - 64, -128] } : { canvasPos: [x + 0.5, y + 0.5] };
          const params = { ...aim, ...mask, pickSurface: true };
          const describe = (hit) => hit && [hit.mesh.id, hit.primitive, ...hit.worldPos].join();
          const cast = scene.pick(params);
          // A rectangle of one pixel is the pick pass alone, with no ray to fall back on.
          const drawn = aim.canvasPos && (await scene.pickRect([x, y, x + 1, y + 1], mask));
          outcomes.push({
            sync: describe(cast),
            async: describe(await scene.pickAsync(params)),
            drawnAgrees: !drawn || drawn[0] === cast?.mesh,
          });
        }
      }
      return outcomes;
    });
    expect(results.map((result) => result.async)).toEqual(results.map((result) => result.sync));
    expect(results.filter((result) => result.sync).length).toBeGreaterThan(35);
    expect(results.filter((result) => result.sync?.includes("cap")).length).toBeGreaterThan(1);
    // Where two caps overlap, the pass names neither.
    expect(results.filter((result) => !result.drawnAgrees).length).toBeLessThanOrEqual(2);
  });

  test("pickRect gives the meshes that show in a rectangle, and picks work before the device does", async () => {
    const found = await run(backend, async ({ cutaway, scene, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const places = { left: [-2, 0, 0], right: [2, 0, 0], hidden: [2, 0, -5], top: [0, 3, 0] };
      for (const [id, position] of Object.entries(places))
        box([1, 1, 1], { id, position, scale: id === "hidden" ? [0.5, 0.5, 0.5] : [1, 1, 1] });
      const early = scene.pickAsync({ canvasPos: [32, 64] });
      const ids = async (...args) => (await scene.pickRect(...args)).map((mesh) => mesh.id).sort();
      return {
        early: (await early).mesh.id,
        all: await ids([-50, -50, 500, 500]),
        backwards: await ids([128, 100, 60, 40]),
        masked: await ids([64, 40, 128, 100], { excludeMeshes: ["right"] }),
        none: await ids([0, 100, 128, 128]),
        outside: await ids([200, 200, 300, 300]),
      };
    });
    expect(found).toEqual({
      early: "left",
      all: ["left", "right", "top"],
      backwards: ["right"],
      masked: ["hidden"],
      none: [],
      outside: [],
    });
  });
});
