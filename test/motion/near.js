import { expect } from "vitest";

/** Compares lists of numbers to so many decimal places. */
export function expectNear(actual, expected, digits = 6) {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, digits)));
}
