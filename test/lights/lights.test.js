import { AmbientLight, Clip, DirLight, LightMap, PointLight, ReflectionMap, Shadow, SpotLight } from "cutaway";
import { expect, test } from "vitest";
import { outcomeOf, quietScene } from "../materials/quiet-scene.js";

test("a light is in the store from its making to its end", () => {
  const { scene } = quietScene();
  const light = new SpotLight(scene, { color: [1, 0.5, 0], intensity: 2, innerAngle: 90, quadraticAttenuation: 1 });
  light.space = "world";
  expect(scene.store.lights.get(light)).toMatchObject({
    ...{ kind: "spot", color: [2, 1, 0], space: "world", shadow: null },
    ...{ attenuation: [0, 0, 1], cone: [Math.PI / 4, Math.PI / 4] },
  });
  light.destroy();
  expect(scene.store.lights.has(light)).toBe(false);
});

test("shadow takes a flag, a Shadow, an ID or a config, and follows the Shadow", () => {
  const { scene, errors } = quietScene();
  const shadow = new Shadow(scene, { id: "soft", resolution: [256, 512], intensity: 0.5 });
  const lights = [true, shadow, "soft", { resolution: 64 }].map((given) => new DirLight(scene, { shadow: given }));
  const resolutions = () => lights.map((light) => scene.store.lights.get(light).shadow?.resolution);
  expect(resolutions()).toEqual([1000, 512, 512, 64]);
  shadow.resolution = 128;
  expect(resolutions()).toEqual([1000, 128, 128, 64]);
  lights[2].shadow = true;
  shadow.destroy();
  expect(resolutions()).toEqual([1000, undefined, 1000, 64]);
  expect([lights[1].shadow, errors]).toEqual([false, []]);
});

test.each([
  ["lights", PointLight, /32 lights at most/],
  ["clips", Clip, /32 clips at most/],
])("one more than the most %s is an error", (name, Class, message) => {
  const { scene, errors } = quietScene();
  scene.clearLights();
  for (let i = 0; i < 32; i++) new Class(scene);
  expect(errors).toEqual([]);
  new Class(scene);
  expect([scene.store[name].size, errors]).toEqual([32, [expect.stringMatching(message)]]);
});

test("a direction of zero and a colour with a NaN are refused", () => {
  const { scene, errors } = quietScene();
  expect([...new Clip(scene, { dir: [0, 0, 0] }).dir]).toEqual([0, 0, -1]);
  expect([...new AmbientLight(scene, { color: [1, NaN, 1] }).color]).toEqual([0.7, 0.7, 0.8]);
  expect(errors).toHaveLength(2);
});

const faces = (width, height = width) =>
  Array.from({ length: 6 }, () => ({ width, height, data: new Uint8Array(width * height * 4).map((_, i) => i) }));

test("the newest cube of each kind counts, and the one before comes back when it goes", async () => {
  const { scene } = quietScene();
  const { settings } = scene.store;
  const cubes = [new LightMap(scene, { src: faces(1) }), new LightMap(scene, { src: faces(2), flipY: true })];
  await Promise.all([...cubes, new ReflectionMap(scene, { src: faces(1), encoding: "sRGB" })].map(outcomeOf));
  cubes[0].intensity = 3;
  expect(settings.lightMap.texture.levels[0][0].data[0]).toBe(8);
  cubes[1].destroy();
  expect(settings).toMatchObject({ lightMap: { intensity: 3, encoded: false }, reflectionMap: { encoded: true } });
  expect(Object.values(scene.lightMaps)).toEqual([cubes[0]]);
});

test("a cube needs six squares", async () => {
  const { scene, errors } = quietScene();
  new LightMap(scene, { src: ["a.png"] });
  expect(errors).toEqual([expect.stringMatching(/src must be six URLs or images/)]);
  const outcome = await outcomeOf(new LightMap(scene, { src: faces(2, 1) }));
  expect([outcome, scene.store.settings.lightMap]).toEqual([["error", expect.stringMatching(/six squares/)], null]);
});
