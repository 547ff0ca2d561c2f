import { fileURLToPath } from "node:url";
import { buildLibraries } from "../../glsl/library.mjs";
import { run, serve } from "../harness/index.js";

const directory = fileURLToPath(new URL("shaders", import.meta.url));
serve("/test-shaders.json", JSON.stringify(await buildLibraries({ directory })));

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const WHITE = [255, 255, 255, 255];
export const BLACK = [0, 0, 0, 255];

/**
 * Calls `action(rig, argument)` in the page, with the Rig of rig.js on a 16 x 16 canvas. `hide` lists GL extensions
 * to do without, and `open: false` leaves opening the device to the action.
 */
export function onDevice(backend, action, argument, { page, strict, ...options } = {}) {
  const inPage = `async (context, argument) =>
    (await context.load("/test/backends/rig.js")).withRig(context, ${action}, argument, ${JSON.stringify(options)})`;
  return run(backend, inPage, argument, { page, strict, width: 16, height: 16 });
}

/** The pixels in the middle of the quarters: top left, top right, bottom left, bottom right. */
export function quarters(picture) {
  return [0, 1, 2, 3].map((i) =>
    picture.pixel(picture.width * (i & 1 ? 0.75 : 0.25), picture.height * (i & 2 ? 0.75 : 0.25)),
  );
}

/** Matches a colour to within the rounding that the APIs allow. */
export function near(expected, tolerance = 1) {
  return {
    asymmetricMatch: (actual) => expected.every((value, i) => Math.abs(actual[i] - value) <= tolerance),
    toString: () => `near(${expected})`,
  };
}
