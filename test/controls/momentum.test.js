import { expect, test } from "vitest";
import { Momentum, Trail } from "../../core/controls/momentum";
import { expectNear } from "../math/numbers.js";

function glide(inertia, steps) {
  const momentum = new Momentum();
  let distance = 0;
  momentum.launch([1], ([step]) => (distance += step));
  for (const milliseconds of steps) momentum.advance(milliseconds, inertia);
  return distance;
}

test.each([0.5, 0.9, 1])("with an inertia of %d, a glide goes as far at any frame rate", (inertia) => {
  const distances = [Array(40).fill(5), Array(4).fill(50), [1, 0, 150, 49]].map((steps) => glide(inertia, steps));
  expect(distances[0]).toBeGreaterThan(20);
  expectNear(distances, Array(3).fill(distances[0]));
});

test("an inertia of 0 stops at once, 0.5 halves the speed each sixtieth of a second, and 1 never slows", () => {
  const frame = 1000 / 60;
  expect([glide(0, [frame]), glide(1, [5000])]).toEqual([0, 5000]);
  expectNear(glide(0.5, [frame, frame]) / glide(0.5, [frame]), 1.5);
});

test("a throw has the speed of the end of the drag, and none after a rest", () => {
  const trail = new Trail();
  for (let time = 0; time <= 300; time += 10) trail.add(time, [Math.max(0, time - 200) * 2, 0]);
  expect([trail.velocityAt(300), trail.velocityAt(400)]).toEqual([
    [2, 0],
    [0, 0],
  ]);
});
