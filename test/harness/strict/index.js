// The strict device: the page's WebGPU and WebGL2 with the least that their specifications promise, and with the
// faults of real devices that docs/browser-support.md lists. A broken rule is a console error, which fails the test.
import { state } from "./rules.js";
import { wrapWebGl2 } from "./webgl2.js";
import { wrapWebGpu } from "./webgpu.js";

let isWrapped = false;

export function setStrict(isOn) {
  Object.assign(state, { isOn, reported: new Set() });
  if (!isOn || isWrapped) return;
  isWrapped = true;
  if (globalThis.GPUDevice) wrapWebGpu();
  if (globalThis.WebGL2RenderingContext) wrapWebGl2();
}
