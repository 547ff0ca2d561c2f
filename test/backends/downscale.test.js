import { expect, test } from "vitest";
import { toHalfFloat } from "../../core/math/half-float";
import { downscale } from "../../core/render/mirror/downscale";

const grey = (width, values, Type = Uint8Array) => ({
  width,
  height: values.length / width,
  data: Type.from(values.flatMap((value) => [value, value, value, value])),
});

test("pixels are averaged, and none is left out where the sides do not divide", () => {
  expect(downscale([[grey(4, [0, 10, 20, 40, 30, 40, 60, 80])]], 2)).toEqual([[grey(2, [20, 50])]]);
  expect(downscale([[grey(5, [10, 20, 30, 60, 90])]], 2)).toEqual([[grey(2, [15, 60])]]);
});

test("half floats are averaged as numbers, on every face", () => {
  const floats = (width, values) => grey(width, values.map(toHalfFloat), Uint16Array);
  expect(downscale([[floats(2, [1, 9]), floats(2, [0, 2 ** -20])]], 1)).toEqual([
    [floats(1, [5]), floats(1, [2 ** -21])],
  ]);
});

test("a texture with levels of its own loses those that are too large", () => {
  const levels = [[grey(4, [1, 2, 3, 4])], [grey(2, [7, 8])], [grey(1, [9])]];
  expect(downscale(levels, 3)).toEqual(levels.slice(1));
});
