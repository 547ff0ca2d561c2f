import { expect, test } from "vitest";
import { difference, eachBackend, run } from "../harness/index.js";

eachBackend((backend) => {
  test("after 2,000 random edits the picture is a fresh scene's", async () => {
    const { edited, fresh } = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { editAtRandom } = await load("/test/reliability/random-edits.js");
      await scene.ready;
      const editor = editAtRandom(cutaway, scene, 4);
      for (let i = 0; i < 2000; i++) {
        editor.edit();
        if (i % 100 === 0 || (i > 1900 && i % 10 === 0)) scene.render(true);
      }
      const picture = await snap();
      scene.clear();
      editor.buildInto(scene);
      return { edited: picture, fresh: await snap() };
    });
    expect(edited.count(([red, green, blue]) => red + green + blue > 60)).toBeGreaterThan(500);
    expect(difference(edited, fresh, 12)).toBeLessThan(0.002);
  });

  test("a model at site coordinates gives the picture that it gives at the origin", async () => {
    const draw = async ({ cutaway, scene, snap, load }, center) => {
      const { scatter, seeded } = await load("/test/render/scenes.js");
      const moved = (point) => point.map((x, i) => x + center[i]);
      scene.ambientOcclusion = 1;
      scatter(cutaway, scene, seeded(3), 40, center).forEach((mesh, i) => (mesh.edges = i % 4 === 0));
      // The floor has its site coordinates in its own vertices, as exported files often do.
      const positions = [
        [-5, -4, -5],
        [-5, -4, 5],
        [5, -4, 5],
        [5, -4, -5],
      ].flatMap(moved);
      new cutaway.Mesh(scene, {
        geometry: new cutaway.Geometry(scene, { primitive: "triangle-fan", positions }),
        colorize: [0.3, 0.3, 0.3],
      });
      new cutaway.DirLight(scene, { dir: [0.3, -1, 0.2], space: "world", shadow: { resolution: [256, 256] } });
      new cutaway.Clip(scene, { pos: moved([0, 0, 2]), dir: [0.2, 0.3, 1], cap: true });
      Object.assign(scene.camera, { eye: moved([3, 4, 10]), look: center });
      return snap();
    };
    const home = await run(backend, draw, [0, 0, 0]);
    const site = await run(backend, draw, [1842022, 10, -5173301]);
    expect(home.count(([red]) => red > 30)).toBeGreaterThan(3000);
    expect(difference(home, site)).toBeLessThan(0.003);
  });

  test("a model of a few millimetres looks in a parallel view as a large one does", async () => {
    const [large, tiny] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { scatter, seeded } = await load("/test/render/scenes.js");
      const group = new cutaway.Group(scene, { children: scatter(cutaway, scene, seeded(3), 40) });
      const pictures = [];
      for (const size of [1, 0.0005]) {
        group.scale = [size, size, size];
        Object.assign(scene.camera, { eye: [3, 4, 10], projection: "ortho" }).ortho.scale = 10 * size;
        pictures.push(await snap());
      }
      return pictures;
    });
    expect(large.count(([red]) => red > 30)).toBeGreaterThan(2000);
    expect(difference(large, tiny)).toBeLessThan(0.003);
  });

  test("a gap of 1 mm in a scene of 1 km does not fight, from 10 m", async () => {
    const picture = await run(backend, ({ cutaway, scene, snap }) => {
      const plane = (size, y, diffuse, layer) =>
        new cutaway.Mesh(scene, {
          geometry: new cutaway.PlaneGeometry(scene, { xSize: size, zSize: size }),
          material: new cutaway.PhongMaterial(scene, { diffuse, unlit: true }),
          position: [0, y, 0],
          layer,
        });
      // The lower one is drawn last, so it would win every tie.
      plane(1000, 0.001, [0, 1, 0], 0);
      plane(999, 0, [1, 0, 0], 1);
      // Nearly head on: on a canvas this small, the rasteriser's snapping moves a slanting plane by over 1 mm.
      Object.assign(scene.camera, { eye: [400, 10, 300.5], look: [400, 0, 300] });
      return snap();
    });
    expect(picture.count(([red, green]) => green === 255 && red === 0)).toBe(128 * 128);
  });
});
