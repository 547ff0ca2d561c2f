import { BoxGeometry, CylinderGeometry, Mesh, Scene, SphereGeometry, scenes } from "cutaway";
import * as CubicVR from "cutaway/cubicvr";
import { afterEach, describe, expect, test, vi } from "vitest";
import { expectNear } from "./near.js";

afterEach(() => {
  for (const scene of Object.values(scenes)) scene.destroy();
  vi.restoreAllMocks();
});

const { enums } = CubicVR;

/** What a ray meets that comes from a point, by default towards the origin. */
function pickFrom(scene, origin, direction = origin.map((value) => -value)) {
  return scene.pick({ origin, direction, pickSurface: true });
}

test("a landscape is made and mapped before its scene, and shows once it is bound", () => {
  const material = new CubicVR.Material({ color: [0.2, 0.8, 0.2] });
  const landscape = new CubicVR.Landscape(200, 92, 92, material);
  landscape.mapGen((x, z) => 2 * Math.sin(x / 4) + 2 * Math.cos(z / 5) - 4);
  const options = { projectionMode: enums.uv.projection.PLANAR, projectionAxis: enums.uv.axis.Y, scale: [2, 1, 4] };
  new CubicVR.UVMapper(options).apply(landscape.getMesh(), material);
  landscape.getMesh().calcNormals().compile();
  const scene = new CubicVR.Scene(640, 480, 80);
  expect(pickFrom(scene, [3, 50, 8], [0, -1, 0])).toBeNull();

  scene.bindSceneObject(landscape);
  const hit = pickFrom(scene, [3, 50, 8], [0, -1, 0]);
  expect([hit.mesh.material === material, scene instanceof Scene]).toEqual([true, true]);
  expectNear([hit.worldPos[1], ...hit.uv], [landscape.getHeightValue(3, 8), -1, 2.5], 4);
  const [width, , , , , height] = scene.camera.projMatrix;
  expectNear([height, height / width], [1 / Math.tan((40 * Math.PI) / 180), 640 / 480]);
  scene.removeSceneObject(landscape);
  expect(pickFrom(scene, [3, 50, 8], [0, -1, 0])).toBeNull();
});

test("a second scene is another, and init gives it content of its own", () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const early = new CubicVR.Landscape(4, 2, 2);
  const first = new CubicVR.Scene();
  const second = new CubicVR.Scene();
  second.bindSceneObject(early);
  expect(logged.mock.calls[0][0]).toMatch(/call CubicVR.init\(\)/);
  CubicVR.init();
  const late = new CubicVR.Landscape(4, 2, 2);
  expect(new Set([first, second, new CubicVR.Scene(), late.scene]).size).toBe(3);
});

test("the enums drive motions and events", () => {
  const scene = new CubicVR.Scene(100, 100);
  const motion = new CubicVR.Motion(
    { out_behavior: enums.envelope.behavior.LINEAR },
    { shape: enums.envelope.shape.LINE },
  );
  motion.setKey(enums.motion.POS, enums.motion.Y, 0, 0);
  motion.setKey(enums.motion.POS, enums.motion.Y, 1, 2);
  const object = scene.bindSceneObject(new CubicVR.SceneObject({ motion }));
  const action = vi.fn();
  object.addEvent(new CubicVR.Event({ id: enums.event.MOVE, action }));
  scene.camera.position = [4, 0, 0];
  scene.camera.motion = motion;
  scene.evaluate(3);
  scene.runEvents(3);
  expectNear([...scene.camera.position, motion.evaluate(3)[enums.motion.POS][enums.motion.Y]], [4, 6, 0, 6]);
  expect(action).toHaveBeenCalledTimes(1);
});

test("MainLoop gives the time, and ends when it is replaced", async () => {
  const replaced = vi.fn();
  const frames = [];
  CubicVR.MainLoop(replaced);
  await new Promise((resolve) =>
    CubicVR.MainLoop((timer) => frames.push([timer.getSeconds(), timer.getLastUpdateSeconds()]) === 3 && resolve()),
  );
  expect(frames[0]).toEqual([0, 0]);
  expect(frames[2][1]).toBeGreaterThan(0);
  expect(frames[2][0]).toBeCloseTo(frames[1][1] + frames[2][1], 6);
  expect(replaced).not.toHaveBeenCalled();
});

test("get reads text, passes objects on, and makes instances", () => {
  const motion = CubicVR.get('{ "fov": { "0": 30 } }', CubicVR.Motion);
  expect(motion.evaluate(0)[enums.motion.FOV][enums.motion.V]).toBe(30);
  expect(CubicVR.get(motion, CubicVR.Motion)).toBe(motion);
  expect(CubicVR.get("void main() {\n}")).toBe("void main() {\n}");
});

test("a Material takes CubicVR's options, and names a texture that it cannot show", () => {
  const warned = vi.spyOn(console, "warn").mockImplementation(() => {});
  const texture = new CubicVR.Texture({ width: 1, height: 1, data: new Uint8Array(4) });
  const textures = { color: texture, bump: texture };
  const material = new CubicVR.Material({ color: [1, 0.5, 0], diffuse: [0.5, 0.5, 1], opacity: 0.5, textures });
  expectNear(material.diffuse, [0.5, 0.25, 0]);
  expect([material.alphaMode, material.diffuseMap === texture]).toEqual(["blend", true]);
  expect(warned.mock.calls[0][0]).toMatch(/leaves out the "bump" texture/);
});

describe("UVMapper", () => {
  function mapped(GeometryClass, options) {
    const scene = CubicVR.init();
    const mesh = new Mesh(scene, { geometry: new GeometryClass(scene, { heightSegments: 32, widthSegments: 32 }) });
    new CubicVR.UVMapper(options).apply(mesh);
    return { mesh, uvFrom: (...ray) => pickFrom(scene, ...ray).uv };
  }

  test("planar follows its centre and rotation", () => {
    const { uvFrom } = mapped(BoxGeometry, { projectionAxis: "z", center: [0.25, 0, 0], rotation: [0, 0, 90] });
    expectNear(uvFrom([0.5, 0.125, 5], [0, 0, -1]), [0.375, 0.25]);
  });

  test("cubic puts the image upright and unmirrored on each side", () => {
    const { uvFrom } = mapped(BoxGeometry, { projectionMode: "cubic", scale: [2, 2, 2] });
    for (const [x, z] of [
      [0, 1],
      [1, 0],
      [0, -1],
      [-1, 0],
    ]) {
      expectNear(uvFrom([5 * x + 0.5 * z, 0.8, 5 * z - 0.5 * x], [-x, 0, -z]), [0.75, 0.9]);
    }
  });

  test("cylindrical goes round as often as wrapW says", () => {
    const { uvFrom } = mapped(CylinderGeometry, { projectionMode: "cylindrical", projectionAxis: "y", wrapW: 2 });
    expectNear(uvFrom([5, 0.25, 0], [-1, 0, 0]), [1.5, 0.25], 2);
  });

  test.each(["x", "y", "z"])("spherical about %s squeezes no triangle across its seam", (projectionAxis) => {
    const { uv, indices } = mapped(SphereGeometry, { projectionMode: "spherical", projectionAxis }).mesh.geometry;
    for (let at = 0; at < indices.length; at += 3) {
      const us = [0, 1, 2].map((corner) => uv[indices[at + corner] * 2]);
      expect(Math.max(...us) - Math.min(...us)).toBeLessThanOrEqual(0.5);
    }
  });

  test("spherical gives longitude and latitude", () => {
    const { uvFrom } = mapped(SphereGeometry, { projectionMode: "spherical", projectionAxis: "y" });
    expectNear(uvFrom([5, 5, 0]), [1.25, 0.75], 2);
  });

  test("a landscape can still be edited after a mapping has split its vertices", () => {
    const landscape = new CubicVR.Landscape(8, 8, 8);
    const scene = new CubicVR.Scene();
    scene.bindSceneObject(landscape).setIndexedHeight(4, 4, 6);
    new CubicVR.UVMapper({ projectionMode: "cubic" }).apply(landscape.getMesh());
    expect(landscape.children[0].geometry.positions.length).toBeGreaterThan(81 * 3);
    landscape.setIndexedHeight(4, 4, 2);
    expect(pickFrom(scene, [0.25, 9, 0.25], [0, -1, 0]).worldPos[1]).toBeCloseTo(1);
    expect(landscape.aabb[4]).toBe(2);
  });

  test("it leaves meshes of other materials alone, and refuses wrong options", () => {
    const mesh = new Mesh({});
    const before = [...mesh.geometry.uv];
    new CubicVR.UVMapper().apply(mesh, new CubicVR.Material());
    expect([...mesh.geometry.uv]).toEqual(before);
    expect(() => new CubicVR.UVMapper({ projectionMode: "sky" })).toThrow(/projectionMode must be one of/);
  });
});
