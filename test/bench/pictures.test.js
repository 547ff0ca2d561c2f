import { expect, test } from "vitest";
import {
  colorOfPart,
  effectStrength,
  findMissingParts,
  likeness,
  outlineOf,
  shareThatDiffers,
} from "../../bench/page/pictures.js";
import { Results } from "../../bench/page/results.js";
import { BACKGROUND } from "../../bench/page/stage.js";

const SIDE = 60;
const grey = (level) => [level, level, level];

/** Rectangles of `[x, y, width, height, colour]` over the background. */
function draw(...rectangles) {
  const data = new Uint8ClampedArray(SIDE * SIDE * 4);
  for (const [left, top, width, height, color] of [[0, 0, SIDE, SIDE, BACKGROUND.map((x) => x * 255)], ...rectangles]) {
    for (let i = 0; i < width * height; i++)
      data.set(color, ((top + Math.floor(i / width)) * SIDE + left + (i % width)) * 4);
  }
  return { width: SIDE, height: SIDE, data };
}

const wall = [0, 0, SIDE, SIDE, grey(200)];

test("counts the pixels that differ by over 40 levels", () => {
  const changed = draw(wall, [0, 0, 6, 60, [200, 159, 200]], [30, 0, 6, 60, grey(160)]);
  expect(shareThatDiffers(draw(wall), changed)).toBe(0.1);
});

test.each([
  ["an equal line", [[20, 0, 1, 60, grey(0)]], 1],
  ["a line that is a pixel aside", [[21, 0, 1, 60, grey(0)]], 1],
  ["a faint line", [[20, 0, 1, 60, grey(150)]], 0.25],
  ["no line", [], 0],
])("measures an effect in %s", (_name, lines, strength) => {
  const resting = draw(wall, [20, 0, 1, 60, grey(0)]);
  expect(effectStrength(draw(wall, ...lines), resting, draw(wall))).toBeCloseTo(strength);
});

test("tells an effect that does not show at rest", () => {
  expect(effectStrength(draw(wall), draw(wall), draw(wall))).toBeNull();
});

test("gives each of 200,000 parts its own colour", () => {
  expect(new Set(Array.from({ length: 200_000 }, (_, i) => String(colorOfPart(i)))).size).toBe(200_000);
});

test("finds the missing parts that are over 4 pixels across", () => {
  const [speck, pipe, shifted, shiftedTo] = [
    [2, 2, 4, 4, colorOfPart(0)],
    [10, 20, 5, 2, colorOfPart(1)],
    [30, 30, 8, 8, colorOfPart(2)],
    [31, 31, 7, 7, colorOfPart(2)],
  ];
  expect(findMissingParts(draw(shiftedTo), draw(speck, pipe, shifted), 3)).toEqual({ shown: 2, missing: [[10, 20]] });
});

const house = (x, color) => [
  [x, 10, 30, 30, color],
  [x + 10, 20, 6, 20, grey(0)],
];

test.each([
  ["other colours", house(10, [250, 90, 90]), house(10, grey(200)), 0],
  ["another place", house(25, grey(200)), house(10, grey(200)), 1],
  ["nothing", [], house(10, grey(200)), 1],
  ["nothing, as has the other", [], [], 1],
  ["another room", [wall, [5, 5, 10, 10, grey(0)]], [wall, [35, 35, 10, 10, grey(0)]], 1],
])("judges a picture with %s", (_name, ours, theirs, faults) => {
  const figures = likeness(outlineOf(draw(...ours)), outlineOf(draw(...theirs)));
  expect(new Results().faultsOf(figures)).toHaveLength(faults);
});
