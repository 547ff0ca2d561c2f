import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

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
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ["no-restricted-syntax"]);
});
