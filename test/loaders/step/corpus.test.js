import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { expectClose } from "../parts/measure.js";
import { watchScene } from "../watch.js";
import { massOf, meshesOf } from "./inspect.js";

const watched = watchScene();
const folder = process.env.CUTAWAY_SHARED && join(process.env.CUTAWAY_SHARED, "models/step");

function open(path) {
  const beside = join(folder, dirname(path));
  const names = readdirSync(beside).filter((name) => name.includes("."));
  const files = names.map((name) => new File([readFileSync(join(beside, name))], name));
  return loadModel(watched.scene, files, { main: basename(path) });
}

describe.runIf(folder)("public files", () => {
  // Volumes and boundaries are those of Open CASCADE reading each file whole.
  test.each([
    ["Cube 10x10.igs", 1, 1, 1e-6, [-0.005, -0.005, -0.01, 0.005, 0.005, 0]],
    ["Cube 10x10.stp", 1, 1, 1e-6, [-0.005, -0.005, -0.01, 0.005, 0.005, 0]],
    ["as1-oc-214.stp", 18, 5, 7.6447e-4, [-0.01, -0.004, -0.15, 0.19, 0.08, 0]],
    ["as1_pe_203.stp", 18, 5, 12.55, [-3.81, -1.905, -1.524, 1.27, 1.905, 0.6858]],
    ["dm1-id-214.stp", 7, 3, 1.0914e-4, [0, 0, -0.06, 0.05, 0.1, 0.027]],
    ["io1-cm-214.stp", 1, 1, 7.817e-5, [0, -0.044, -0.044, 0.031, 0.044, 0.044]],
    ["sg1-c5-214.stp", 1, 1, 3.5498e-4, [-0.03996, -0.07, -0.04, 0.03996, 0.08403, 0.04]],
  ])("%s", async (path, parts, geometries, volume, aabb) => {
    const model = await open(path);
    const meshes = meshesOf(model);
    expect([meshes.length, new Set(meshes.map(({ geometry }) => geometry)).size]).toEqual([parts, geometries]);
    expect(massOf(model).volume / volume).toBeCloseTo(1, 3);
    expectClose(model.aabb, aabb, 1e-4);
    expect(watched.warnings).toEqual([]);
  });

  test("the parts of s1_pe_214 have the volumes and the places that its validation properties give", async () => {
    const [top] = (await open("s1_pe_214/s1_pe_214.stp")).children;
    const stated = [
      ["MAINBODY_ASM", 139.222, [-1.378, 0, 0]],
      ["HEAD_ASM", 45.022, [-19.6528, 0, 0]],
      ["TAIL_ASM", 603.946, [12.4659, 0, 0]],
      ["FOOT_ASM", 4.762, [-3.0071, -4.113, 7.2556]],
      ["FOOT_ASM", 4.762, [-3.0071, 4.113, 7.2556]],
    ];
    expect(top.children.map(({ name }) => name)).toEqual(stated.map(([name]) => name));
    for (const [index, [, cubicCentimetres, [x, y, z]]] of stated.entries()) {
      const { volume, centroid } = massOf(top.children[index]);
      expect((volume * 1e6) / cubicCentimetres).toBeCloseTo(1, 1);
      expectClose(centroid, [x / 100, z / 100, -y / 100], 2e-4);
    }
    expect(watched.warnings).toEqual([]);
  });
});
