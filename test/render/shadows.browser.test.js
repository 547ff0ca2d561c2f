import { expect, test } from "vitest";
import { difference, eachBackend, run } from "../harness/index.js";
import { BLACK, at } from "./scenes.js";

// A floor in the XY plane, and 2 above it a small plate. Each light throws the plate's shadow to around (1.5, 0).
const LIGHTS = {
  DirLight: { dir: [0.75, 0, -1] },
  PointLight: { pos: [-1.5, 0, 4] },
  SpotLight: { pos: [-1.5, 0, 4], dir: [0.5, 0, -1], innerAngle: 45, outerAngle: 50 },
};

eachBackend((backend) => {
  test.each(Object.keys(LIGHTS))("a %s casts a filtered shadow, as the switches say", async (type) => {
    const pictures = await run(
      backend,
      async ({ cutaway, scene, snap, load }, [name, options]) => {
        (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
        scene.clearLights();
        const light = new cutaway[name](scene, {
          ...options,
          color: [1, 1, 1],
          space: "world",
          shadow: { resolution: [128, 128] },
        });
        const material = new cutaway.LambertMaterial(scene, { color: [0.8, 0.8, 0.8] });
        const floor = new cutaway.Mesh(scene, { material, scale: [4, 4, 0.1], position: [0, 0, -0.1] });
        const plate = new cutaway.Mesh(scene, { material, scale: [0.5, 0.5, 0.02], position: [0, 0, 2] });
        const shots = { shadowed: await snap() };
        const change = async (label, target, changes) => {
          const before = Object.fromEntries(Object.keys(changes).map((key) => [key, target[key]]));
          Object.assign(target, changes);
          shots[label] = await snap();
          Object.assign(target, before);
        };
        await change("notCast", plate, { castShadow: false });
        await change("notReceived", floor, { receiveShadow: false });
        await change("faint", light.shadow, { intensity: 0.5 });
        await change("clipped", new cutaway.Clip(scene, { pos: [0, 0, 1], dir: [0, 0, 1], active: false }), {
          active: true,
        });
        return shots;
      },
      [type, LIGHTS[type]],
    );
    const { shadowed, notCast, notReceived, faint, clipped } = pictures;
    const lit = at(notCast, 1.5, 0)[0];
    expect(at(shadowed, 1.5, 0)).toEqual(BLACK);
    expect(lit).toBeGreaterThan(180);
    expect([at(notReceived, 1.5, 0)[0], at(clipped, 1.5, 0)[0]]).toEqual([lit, lit]);
    expect(at(faint, 1.5, 0)[0]).toBeCloseTo(lit * 0.5 ** (1 / 2.2), -1);
    // No surface shadows itself, and the shadow's edge is soft.
    expect(difference(notCast, notReceived, 2)).toBe(0);
    expect(shadowed.count(([red], x, y) => red > 30 && red < notCast.pixel(x, y)[0] - 30)).toBeGreaterThan(40);
  });

  test("a map is drawn again only when its casters or its light's view change", async () => {
    const passes = await run(backend, async ({ cutaway, scene }) => {
      const light = new cutaway.DirLight(scene, { dir: [1, -2, 0], space: "world", shadow: { resolution: [64, 64] } });
      const caster = new cutaway.Mesh(scene);
      const other = new cutaway.Mesh(scene, { castShadow: false });
      const changes = {
        first: () => {},
        camera: () => scene.camera.orbitYaw(20),
        color: () => (caster.colorize = light.color = [1, 0, 0]),
        highlight: () => (caster.highlighted = true),
        other: () => (other.position = [0, 1, 0]),
        caster: () => (caster.position = [0, 1, 0]),
        light: () => (light.dir = [0, -1, 1]),
      };
      await scene.ready;
      return Object.keys(changes).filter((name) => {
        changes[name]();
        scene.render(true);
        return /^shadow:/m.test(scene.describeFrame());
      });
    });
    expect(passes).toEqual(["first", "caster", "light"]);
  });

  test("cascades keep a near shadow sharp in a large scene", async () => {
    const { picture, maps } = await run(backend, async ({ cutaway, scene, snap }) => {
      scene.clearLights();
      new cutaway.DirLight(scene, {
        dir: [1, -1, 0],
        color: [1, 1, 1],
        space: "world",
        shadow: { resolution: [1024, 1024] },
      });
      const material = new cutaway.LambertMaterial(scene);
      new cutaway.Mesh(scene, { material, scale: [500, 0.1, 500], position: [0, -0.1, 0] });
      new cutaway.Mesh(scene, { material, scale: [0.15, 0.01, 0.15], position: [-5, 5, 0] });
      Object.assign(scene.camera, { eye: [0, 1.5, 1.5] });
      await scene.ready;
      scene.render(true);
      return { maps: scene.describeFrame().match(/^shadow:/gm).length, picture: await snap() };
    });
    // One map of the whole floor would have texels three times the size of the plate.
    expect(maps).toBeGreaterThan(1);
    expect(picture.pixel(64, 64)[0]).toBeLessThan(60);
    expect(picture.pixel(94, 64)[0]).toBeGreaterThan(200);
  });
});
