import { expect } from "vitest";
import { allowProblem, run } from "../harness/index.js";

export const SIDE = 32;

export const HEADLIGHT = { type: "DirLight", dir: [0, 0, -1], color: [1, 1, 1] };
export const BALL = { type: "SphereGeometry", radius: 0.95, widthSegments: 48, heightSegments: 32 };

/** Refraction reads the opaque picture, so the transparent pass has to load it again. */
export function allowSplitForGlass() {
  allowProblem(/\(reload\): "transparent/);
}

/** A texture of one colour, from 0 to 1, that is read as it is. */
export function solid(...rgba) {
  return {
    image: { width: 1, height: 1, data: [...rgba, 1].slice(0, 4).map((x) => Math.round(x * 255)) },
    encoding: "linear",
  };
}

/**
 * Draws materials in a row, with no gamma and no light but that of `components`. A swatch is a material's config, with
 * a `geometry` in place of the square or a `tilt` of the square's normals towards +X, in degrees.
 *
 * Gives a function for each, from pixel coordinates within it to RGB from 0 to 1.
 */
export async function drawSwatches(backend, swatches, rest = {}) {
  const picture = await run(
    backend,
    async (context, plan) => {
      (await context.load("/test/materials/swatch-page.js")).layOut(context, plan);
      return context.snap();
    },
    { swatches, ...rest },
    { width: SIDE * swatches.length, height: SIDE },
  );
  return swatches.map(
    (_, i) =>
      (x = SIDE / 2, y = SIDE / 2) =>
        toRgb(picture.pixel(i * SIDE + x, y)),
  );
}

export function toRgb(pixel) {
  return [...pixel].slice(0, 3).map((value) => value / 255);
}

export function colorGap(a, b) {
  return Math.max(...a.map((value, i) => Math.abs(value - (b[i] ?? b))));
}

/** `expected` is RGB, or one number for a grey. */
export function expectColor(actual, expected, label = "", tolerance = 0.02) {
  const message = `${label}: ${actual.map((x) => x.toFixed(3))} should be ${expected}`;
  expect.soft(colorGap(actual, expected), message).toBeLessThanOrEqual(tolerance);
}

/** Draws `{ label: [swatch, colour] }` and checks the middle of each. */
export async function expectSwatches(backend, cases, rest) {
  const entries = Object.entries(cases);
  const drawn = await drawSwatches(
    backend,
    entries.map(([, [swatch]]) => swatch),
    rest,
  );
  entries.forEach(([label, [, color, tolerance]], i) => expectColor(drawn[i](), color, label, tolerance));
}
