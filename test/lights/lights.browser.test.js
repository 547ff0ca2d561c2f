import { expect, test } from "vitest";
import { eachBackend, run, serve } from "../harness/index.js";
import { BALL, drawSwatches, expectColor, expectSwatches, solid, toRgb } from "../materials/swatches.js";
import { hdrFile } from "./hdr.js";

const MATT = { type: "LambertMaterial" };
const MIRROR = { type: "MetallicMaterial", roughness: 0 };
const white = (type, cfg) => ({ type, color: [1, 1, 1], space: "world", ...cfg });

eachBackend((backend) => {
  test("each kind of light, in each space", async () => {
    // The eye is at (10, 0, 0) and looks along -X at a white wall through the origin, so view +Z is world +X.
    const above = { pos: [2, 0, 0] };
    const spot = { ...above, innerAngle: 20, outerAngle: 30 };
    const turned = (degrees) => [-1, Math.tan((degrees * Math.PI) / 180), 0];
    const cases = [
      [
        [
          { type: "AmbientLight", color: [1, 1, 1], intensity: 0.2 },
          { type: "AmbientLight", color: [0.4, 0, 0] },
        ],
        [0.6, 0.2, 0.2],
      ],
      [[white("DirLight", { dir: [-3, 0, 4] })], 0.6],
      [[white("DirLight", { dir: [-3, 0, -4], space: "view" })], 0.8],
      [[white("DirLight", { dir: [1, 0, 0] })], 0],
      [[white("PointLight", { pos: [3, 4, 0] })], 0.6],
      [[white("PointLight", { pos: [3, 0, -6], space: "view" })], 0.8],
      [[white("PointLight", { ...above, quadraticAttenuation: 1 })], 0.25],
      [[white("PointLight", { ...above, constantAttenuation: 1, linearAttenuation: 0.5 })], 0.5],
      [[white("PointLight", { ...above, range: 1.9 })], 0],
      [[white("PointLight", { ...above, range: 20 })], 1],
      [[white("SpotLight", { ...spot, dir: turned(17) })], 1],
      [[white("SpotLight", { ...spot, dir: turned(25) })], 0.4, 0.25],
      [[white("SpotLight", { ...spot, dir: turned(33) })], 0],
      [[white("SpotLight", { pos: [0, 0, 0], dir: [0, 0, -1], space: "view", intensity: 0.5 })], 0.5],
      [Array(32).fill(white("DirLight", { dir: [-1, 0, 0], intensity: 1 / 64 })), 0.5],
    ];
    const pictures = await run(
      backend,
      async ({ cutaway, scene, snap }, setUps) => {
        scene.gammaOutput = false;
        scene.camera.eye = [10, 0, 0];
        new cutaway.Mesh(scene, {
          position: [-1, 0, 0],
          scale: [1, 5, 5],
          material: { type: "LambertMaterial", ambient: [1, 1, 1] },
        });
        const snaps = [];
        for (const lights of setUps) {
          scene.clearLights();
          for (const light of lights) scene.create(light);
          snaps.push(await snap());
        }
        return snaps;
      },
      cases.map(([lights]) => lights),
      { width: 33, height: 33 },
    );
    cases.forEach(([[light], color, tolerance], i) =>
      expectColor(toRgb(pictures[i].pixel(16, 16)), color, JSON.stringify(light), tolerance),
    );
  });

  const FACES = [
    [1, 0, 0],
    [0, 1, 1],
    [0, 1, 0],
    [1, 0, 1],
    [0, 0, 1],
    [1, 1, 0],
  ];
  const src = FACES.map((color) => ({
    width: 8,
    height: 8,
    data: Array(64)
      .fill(solid(...color).image.data)
      .flat(),
  }));
  const facing = (normal) => ({ geometry: { normals: Array(4).fill(normal).flat() } });

  test("a LightMap lights by the normal", async () => {
    const phong = { type: "PhongMaterial", specular: [0, 0, 0] };
    await expectSwatches(
      backend,
      {
        "+X": [{ ...phong, tilt: 80 }, [0.5, 0, 0]],
        "+Y": [{ ...MATT, ...facing([0, 1, 0.1]) }, [0, 0.5, 0]],
        "+Z": [{ type: "MetallicMaterial", metallic: 0 }, [0, 0, 0.5], 0.04],
      },
      { components: [{ type: "LightMap", src, intensity: 0.5 }] },
    );
  });

  test("a mirror shows the face of a ReflectionMap that it should", async () => {
    const normals = [
      [1, 0, 1],
      [-1, 0, 1],
      [0, 1, 1],
      [0, -1, 1],
      [0, 0, 1],
      [1, 0, 0.1],
    ];
    const cases = normals.map((normal, i) => [`face ${i}`, [{ ...MIRROR, ...facing(normal) }, FACES[i], 0.06]]);
    await expectSwatches(backend, Object.fromEntries(cases), { components: [{ type: "ReflectionMap", src }] });
  });

  test("an .hdr sky is above, and its middle is towards +X", async () => {
    const sky = serve(
      "/sky.hdr",
      hdrFile(64, 32, (x, y) => [y < 16 ? 4 : 0, x >= 16 && x < 48 ? 4 : 0, 0]),
    );
    const [ball, matt] = await drawSwatches(backend, [{ ...MIRROR, geometry: BALL }, MATT], {
      components: [{ type: "Environment", src: sky, intensity: 0.2 }],
    });
    expectColor(ball(9, 9), [0.8, 0, 0], "top left", 0.04);
    expectColor(ball(23, 23), [0, 0.8, 0], "bottom right", 0.04);
    expectColor(matt(), [0.4, 0.4, 0], "upright");
  });

  test("in the studio, polished metal has bright and dark reflections, and rough metal is even", async () => {
    const balls = await drawSwatches(
      backend,
      [0.05, 1].map((roughness) => ({ ...MIRROR, roughness, geometry: BALL })),
      {
        components: [{ type: "Environment" }],
      },
    );
    const [polished, rough] = balls.map((ball) => {
      const reds = Array.from({ length: 400 }, (_, i) => ball(6 + (i % 20), 6 + Math.floor(i / 20))[0]);
      return [Math.min(...reds), Math.max(...reds)];
    });
    expect([polished[0] < 0.2, polished[1], rough[0] > 0.28]).toEqual([true, 1, true]);
  });
});
