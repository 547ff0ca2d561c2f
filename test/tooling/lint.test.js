import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ["backends/webgl2/a.ts", 'export type { A } from "../../core/store/types";', false],
  ["backends/webgl2/a.ts", "export const a = navigator.gpu;", true],
  ["core/render/passes/a.ts", 'export type { Mesh } from "../../objects/mesh";', false],
  ["core/render/passes/a.ts", 'export { a } from "../lights";', true],
  ["core/store/a.ts", 'export { a } from "../lights/light";', false],
  ["core/raycast/a.ts", 'export { a } from "../store/store";', true],
  ["core/scene/a.ts", 'export const a = import("../compat/xeogl");', false],
  ["core/scene/a.ts", 'import "./b";', false],
  ["core/scene/a.ts", "export const a = navigator.gpu;", false],
  ["core/scene/a.ts", 'export const a = (canvas: HTMLCanvasElement) => canvas.getContext("webgl2");', false],
  ["core/scene/a.ts", 'export const a = (canvas: HTMLCanvasElement, _b: 0) => canvas.getContext("2d");', true],
  ["viewer/a.ts", 'export { a } from "../core/index";', false],
  ["viewer/a.ts", 'export { a } from "cutaway";', true],
])("in %s, %s is allowed: %s", async (filePath, code, isAllowed) => {
  const rules = await brokenRules(filePath, code);
  if (isAllowed) expect(rules).toEqual([]);
  else expect(rules).toContain("no-restricted-syntax");
});

test.each([
  ["core/lights/a.ts", 'export { check } from "../component/property";', []],
  ["core/component/a.ts", 'export type { Light } from "../lights/light";', []],
  ["core/math/a.ts", 'export { a } from "../store/a";', ["cutaway/layers"]],
  ["core/lights/environment/a.ts", 'export const a = import("../../scene/a");', ["cutaway/layers"]],
  ["core/geometry/a.ts", 'export { a } from "../materials/a";', ["cutaway/layers"]],
  ["core/unheard-of/a.ts", "export const a = 1;", ["cutaway/layers"]],
  ["core/component/kinds.ts", 'export { check } from "./property";', ["import-x/no-cycle"]],
  ["core/component/kinds.ts", 'export type { Given } from "./property";', []],
  [
    "core/component/kinds.ts",
    'import { type Given } from "./property"; export type A = Given<never>;',
    ["@typescript-eslint/no-import-type-side-effects"],
  ],
])("in %s, %s breaks %j", async (filePath, code, rules) => {
  expect(await brokenRules(filePath, code)).toEqual(rules);
});
