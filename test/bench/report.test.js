import { expect, test } from "vitest";
import { counterFaults } from "../../bench/counters.mjs";
import { checkResults, formatReport, mergeRounds } from "../../bench/page/report.js";
import { field, tower } from "../../bench/page/scenes.js";

const [red, dimRed, green, empty] = [
  [0.9, 0.2, 0.2, 1],
  [0.4, 0.1, 0.1, 1],
  [0.2, 0.9, 0.2, 1],
  [0, 0, 0, 0],
];

function trial(entrant, block, figures) {
  return {
    scene: "tower",
    entrant,
    radius: 50,
    pickedPoint: [1, 2, 3],
    pictures: { whole: { blocks: [block] } },
    ...figures,
  };
}

test.each([
  ["a dimmer picture", trial("xeogl", dimRed), 0],
  ["another hue", trial("xeogl", green), 1],
  ["an empty picture", trial("xeogl", empty), 1],
  ["a missed pick", trial("xeogl", red, { pickedPoint: null }), 1],
  ["a pick elsewhere", trial("xeogl", red, { pickedPoint: [1, 2, 9] }), 1],
  ["an error", { scene: "tower", entrant: "xeogl", error: "out of memory" }, 1],
])("judges %s", (_name, other, faults) => {
  expect(checkResults([other, trial("three-mesh", red)]).map((result) => result.faults.length)).toEqual([faults, 0]);
});

test("notices that a sparse model is missing", () => {
  const [missing] = checkResults([trial("xeogl", empty), trial("three-mesh", [0.1, 0.1, 0.1, 0.1])]);
  expect(missing.difference).toBe(1);
});

test("merges rounds into medians, and keeps a fault of any round", () => {
  const rounds = [9, 1, 4].map((frameMs) => trial("three-mesh", red, { frameMs }));
  const others = [trial("xeogl", red, { frameMs: 2 }), trial("xeogl", green, { frameMs: 4 })];
  const merged = mergeRounds(checkResults([...rounds, ...others]));
  expect(merged.map(({ frameMs, faults }) => [frameMs, faults.length])).toEqual([
    [4, 0],
    [3, 1],
  ]);
});

test("compares Cutaway with the best peer that drew the right picture", () => {
  const results = checkResults([
    trial("cutaway-webgpu", red, { frameMs: 10 }),
    trial("three-mesh", red, { frameMs: 80 }),
    trial("xeokit", red, { frameMs: 40 }),
    trial("babylon", empty, { frameMs: 1 }),
  ]);
  const report = formatReport(results).replace(/ +/g, " ");
  expect(report).toContain("| Whole frame, ms | 10 | 80 | 40 | 1 | 0.25 |");
  expect(report).toContain("babylon FAILED");
});

test("fails a counter that is over its limit, or missing", () => {
  const faults = counterFaults({ scene: "field", entrant: "cutaway-webgpu", drawCalls: 5000, uploadedBytes: 0 });
  expect(faults).toEqual([
    expect.stringMatching(/^drawCalls is 5000/),
    expect.stringMatching(/^triangles is undefined/),
  ]);
});

test.each([tower, field])("%o has as many distinct boxes as asked for", (make) => {
  expect(new Set(make(1234).parts.map(({ geometry }) => String(geometry.positions))).size).toBe(1234);
});
