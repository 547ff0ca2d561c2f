import { expect } from "vitest";

const flat = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(flat) : [value]);

/** Compares numbers, at any depth. The tolerance is relative for those beyond 1. */
export function expectNear(actual, wanted, tolerance = 1e-9, label = "") {
  const [got, want] = [flat(actual), flat(wanted)];
  const isNear = (value, i) =>
    value === want[i] || Math.abs(value - want[i]) <= tolerance * Math.max(1, Math.abs(want[i]));
  const snapped = got.map((value, i) => (typeof value === "number" && isNear(value, i) ? want[i] : value));
  expect(snapped, label).toEqual(want);
}

/** Park and Miller's generator. The result gives a number in min..max, and its `list` an array of them. */
export function seeded(seed) {
  const random = (min = -1, max = 1) => min + ((seed = (seed * 48271) % 2147483647) / 2147483647) * (max - min);
  random.list = (length, min, max) => Array.from({ length }, () => random(min, max));
  return random;
}
