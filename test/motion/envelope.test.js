import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Envelope } from "cutaway";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";

function envelopeOf(points, options = {}, behavior = "constant") {
  const envelope = new Envelope({ behavior });
  for (const [time, value] of points) envelope.addKey(time, value, options);
  return envelope;
}

function expectValues(envelope, samples) {
  for (const [time, value] of samples) expect(envelope.evaluate(time), `at ${time}`).toBeCloseTo(value, 6);
}

const slopeAt = (envelope, time, step) => (envelope.evaluate(time + step) - envelope.evaluate(time)) / step;

// prettier-ignore
describe("shapes", () => {
  const ramp = [[0, 0], [2, 4]];
  const peak = [[0, 0], [1, 1], [2, 0]];

  test("line and step", () => {
    expectValues(envelopeOf(peak, { shape: "line" }), [[0.25, 0.25], [1, 1], [1.5, 0.5]]);
    expectValues(envelopeOf(peak, { shape: "step" }), [[0.99, 0], [1, 1], [1.99, 1], [2, 0]]);
  });

  test("tcb leaves along the chord and is level at a peak", () => {
    // Hermite with tangents 1 and 0, half way: 1/2 + 1/8.
    expectValues(envelopeOf(peak), [[0.5, 0.625], [1.5, 0.625]]);
  });

  test("tension 1 eases, continuity -1 makes corners, and bias 1 overshoots", () => {
    expectValues(envelopeOf(ramp, { tension: 1 }), [[0.5, 4 * (3 / 16 - 2 / 64)]]);
    const envelope = envelopeOf(peak);
    envelope.keys[1].continuity = -1;
    expectValues(envelope, [[0.5, 0.5], [1.75, 0.25]]);
    Object.assign(envelope.keys[1], { continuity: 0, bias: 1 });
    expect(slopeAt(envelope, 1, 1e-7)).toBeCloseTo(1, 5);
  });

  test("herm has the slopes of its handles", () => {
    const envelope = envelopeOf(ramp, { shape: "herm", param: [-1, 3, 0.5, 2] });
    expect(slopeAt(envelope, 0, 1e-7)).toBeCloseTo(4, 5);
    expect(slopeAt(envelope, 2, -1e-7)).toBeCloseTo(-3, 5);
  });

  test("bezi eases, unless it is given tangents", () => {
    expectValues(envelopeOf(ramp, { shape: "bezi" }), [[0.5, 0.625], [1, 2]]);
    expectValues(envelopeOf(ramp, { shape: "bezi", param: [0, 8] }), [[1, 3]]);
  });

  test("bez2 follows its handles in time and in value", () => {
    // The control points are (0, 0), (1, 0), (2, 2) and (2, 4), whose middle is (11/8, 10/8).
    expectValues(envelopeOf(ramp, { shape: "bez2", param: [0, -2, 1, 0] }), [[11 / 8, 10 / 8]]);
  });

  test("a span has the shape of the key that ends it", () => {
    const envelope = envelopeOf(peak, { shape: "line" });
    envelope.keys[2].shape = "step";
    expectValues(envelope, [[0.5, 0.5], [1.5, 1]]);
  });
});

// prettier-ignore
describe("behaviours, with keys from time 3 to 5", () => {
  test.each([
    ["constant", [[0, 10], [9, 14]]],
    ["reset", [[2.99, 0], [3, 10], [5, 14], [5.01, 0]]],
    ["repeat", [[5.5, 11], [8, 12], [2.5, 13], [-0.5, 11]]],
    ["oscillate", [[5.5, 13], [7, 10], [7.5, 11], [9, 14], [2.5, 11], [1, 14], [0.5, 13]]],
    ["offset", [[5.5, 15], [9.5, 23], [2.5, 9], [-0.5, 3]]],
    ["linear", [[100, 204], [-7, -10]]],
  ])("%s", (behavior, samples) => {
    expectValues(envelopeOf([[3, 10], [5, 14]], { shape: "line" }, behavior), samples);
  });

  test("each side has its own, which CubicVR's numbers name too", () => {
    const envelope = envelopeOf([[3, 10], [5, 14]]);
    envelope.setBehavior(0, 5);
    expect([envelope.in_behavior, envelope.out_behavior]).toEqual(["reset", "linear"]);
    expectValues(envelope, [[2, 0], [6, 16]]);
  });

  test("one key is a constant, and none is 0", () => {
    expectValues(envelopeOf([[1, 7]], {}, "offset"), [[-3, 7], [1, 7], [9, 7]]);
    expectValues(envelopeOf([[1, 7]], {}, "reset"), [[0, 0], [1, 7]]);
    expectValues(new Envelope(), [[1, 0]]);
  });
});

test("a curve of any shape passes through its keys, in whatever order they came", () => {
  const key = fc.record({
    time: fc.integer({ min: -50, max: 50 }),
    value: fc.integer({ min: -9, max: 9 }),
    shape: fc.constantFrom("tcb", "herm", "bezi", "line", "step", "bez2"),
  });
  const passes = (keys) => {
    const envelope = new Envelope();
    for (const each of keys) envelope.addKey(each);
    return keys.every(
      ({ time, value }) => envelope.evaluate(time) === value && isFinite(envelope.evaluate(time + 0.5)),
    );
  };
  fc.assert(fc.property(fc.uniqueArray(key, { selector: ({ time }) => time }), passes), { seed: 5 });
});

test("a key replaces one at its time, and can be moved and removed", () => {
  const envelope = new Envelope();
  const [first, old] = [envelope.addKey(0, 1), envelope.addKey(1, 2)];
  envelope.addKey(1, 3);
  first.time = 2;
  expect(envelope.keys.map(({ value }) => value)).toEqual([3, 1]);
  expect([envelope.removeKey(old), envelope.removeKey(first), envelope.keys.length]).toEqual([false, true, 1]);
});

test("a lookup reads a number of keys that grows with their logarithm", () => {
  const mostReads = (count) => {
    const envelope = envelopeOf(Array.from({ length: count }, (_, i) => [i, i % 7]));
    const read = vi.spyOn(Object.getPrototypeOf(envelope.keys[0]), "time", "get");
    const reads = [0.9, 0.1, 0.5, 0.99, 0.3].map((share) => {
      read.mockClear();
      envelope.evaluate(Math.floor(count * share) + 0.5);
      return read.mock.calls.length;
    });
    read.mockRestore();
    return Math.max(...reads);
  };
  const growth = mostReads(2 ** 16) - mostReads(2 ** 8);
  expect(growth).toBeGreaterThan(0);
  expect(growth).toBeLessThanOrEqual(9);
});

test("wrong values are refused by name, and change nothing", () => {
  const envelope = new Envelope();
  const key = envelope.addKey(0, 1);
  expect(() => envelope.addKey(NaN, 1)).toThrow("A key's time must be a finite number, not NaN");
  expect(() => envelope.addKey(0, 2, { shape: "wavy" })).toThrow(/shape must be one of tcb, .* not "wavy"/);
  expect(() => envelope.setBehavior("loop")).toThrow(/behavior must be one of/);
  expect(() => (key.time = "soon")).toThrow(/time/);
  expect(envelope.keys).toEqual([key]);
});

if (process.env.CUTAWAY_SHARED) {
  test("values match those that CubicVR computes", () => {
    const cases = JSON.parse(readFileSync(join(process.env.CUTAWAY_SHARED, "reference/envelopes.json"), "utf8"));
    expect(cases.length).toBeGreaterThan(0);
    for (const { behavior, keys, samples } of cases) {
      const envelope = new Envelope({ behavior });
      for (const key of keys) envelope.addKey(key);
      for (const [time, value] of samples) expect(Math.abs(envelope.evaluate(time) - value)).toBeLessThan(1e-3);
    }
  });
}
