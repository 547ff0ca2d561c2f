import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mat4d, vec3d } from "wgpu-matrix";
import { writeBuilding } from "../../bench/models/buildings.mjs";
import { readParts } from "../../bench/models/read.mjs";
import { surveyParts } from "../../bench/models/survey.mjs";
import { field, tower } from "../../bench/page/boxes.js";
import { FOV, cameraAt, staysSolid } from "../../bench/page/stage.js";

test.each([tower, field])("no array of a box in %o equals that of another", (make) => {
  const { parts } = make(1234);
  for (const name of ["positions", "normals", "indices"]) {
    expect(new Set(parts.map(({ geometry }) => String(geometry[name]))).size).toBe(1234);
  }
});

test("an x-ray leaves one element in sixteen, whatever makes its name unique", () => {
  const names = Array.from({ length: 8000 }, (_, i) => `Part ${i}`);
  expect(names.filter(staysSolid).length / names.length).toBeCloseTo(1 / 16, 2);
  expect(names.map((name) => staysSolid(`${name}~7`))).toEqual(names.map(staysSolid));
});

test("the office fills the view from outside, and has a place to stand in", async ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), "cutaway-bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "office.glb"), await writeBuilding("office"));
  const survey = surveyParts(await readParts(join(folder, "office.glb")));

  const { eye, look, near, far } = cameraAt(survey, "outside", 0, 16 / 9);
  const clipFromView = mat4d.perspective((FOV * Math.PI) / 180, 16 / 9, near, far);
  const clipFromWorld = mat4d.multiply(clipFromView, mat4d.lookAt(eye, look, [0, 1, 0]));
  const onScreen = survey.extremes.flatMap((point) => [...vec3d.transformMat4(point, clipFromWorld)].slice(0, 2));
  expect(Math.max(...onScreen)).toBeCloseTo(0.9);
  expect(Math.min(...onScreen)).toBeCloseTo(-0.9);

  const [x, y, z] = cameraAt(survey, "inside", 0, 16 / 9).eye;
  expect([x > 0, x < 30, z > 0, z < 15]).toEqual([true, true, true, true]);
  expect(y % 3.2).toBeGreaterThan(1);
  expect(y % 3.2).toBeLessThan(2);
});
