import { expect, test } from "vitest";
import { counterFaults } from "../../bench/counters.mjs";
import { Contest } from "../../bench/page/contest.js";
import { formatReport, listFaults } from "../../bench/page/report.js";
import { Results } from "../../bench/page/results.js";
import { readCommandLine } from "../../bench/settings.mjs";

/** Runs the office in pages that only pretend to draw. `frameMs` is by entrant, or by the file that xeokit reads. */
async function runOffice(frameMs, { known = null, audit = {} } = {}) {
  const { settings } = readCommandLine(["--scenes=office", "--modes=plain", "--entrants=cutaway,xeokit"]);
  const run = { results: new Results(), turns: [], openPages: 0 };
  const openPage = () => {
    let name;
    const steps = {
      open: ({ entrant }) => (name = entrant),
      load(file) {
        if (name === "xeokit") name = file;
        return { parts: 1000, modelTriangles: 12_000 };
      },
      enter: () => ({ outline: { coverage: [100], contours: [10] }, png: "" }),
      takeTurn(frames, milliseconds) {
        if (!frameMs[name]) throw new Error("out of memory");
        run.turns.push(name);
        return Array(Math.min(frames, Math.ceil(milliseconds / frameMs[name]))).fill({ frameMs: frameMs[name] });
      },
      auditMotion: () => audit,
      auditParts: () => ({}),
    };
    run.openPages++;
    return { call: async (step, ...args) => steps[step](...args), close: () => run.openPages-- };
  };
  const record = (figures) => run.results.record(figures);
  const remember = (_scene, file) => (run.remembered = file);
  await new Contest("office", settings, { openPage, record, recall: () => known, remember }).run();
  return { ...run, report: formatReport(run.results).replace(/ +/g, " "), faults: listFaults(run.results) };
}

const [webgpu, webgl2] = ["cutaway-webgpu", "cutaway-webgl2"];

test("entrants take turns, and a slow one stops when its time is up", async () => {
  const { turns, results, openPages } = await runOffice({ [webgpu]: 10, [webgl2]: 10, xkt: 1500 }, { known: "xkt" });
  expect(turns).toEqual([webgpu, webgl2, "xkt", webgpu, webgl2, "xkt", webgpu, webgl2]);
  expect([webgpu, "xeokit"].map((entrant) => results.find("office", entrant, "plain").frames)).toEqual([9, 2]);
  expect(openPages).toBe(0);
});

test.each([
  ["xkt", { xkt: 40, glb: 80 }],
  ["glb", { xkt: 80, glb: 40 }],
])("ratios, losses too, are to the faster of xeokit's loaders: %s", async (faster, times) => {
  const { report, remembered } = await runOffice({ [webgpu]: 10, [webgl2]: 60, ...times });
  expect(remembered).toBe(faster);
  expect(report).toContain("| Generated office: 1,000 parts, 12,000 triangles | WebGPU | 0.25 |\n| | WebGL2 | 1.5 |");
  expect(report).toContain(`xeokit (.${faster})`);
});

test("an entrant that fails does not stop the others", async () => {
  const { report, faults, openPages } = await runOffice({ [webgl2]: 20, xkt: 40 }, { known: "xkt" });
  expect(faults).toEqual(["FAILED office, plain, cutaway-webgpu: out of memory"]);
  expect(report).toContain("| WebGPU | - |\n| | WebGL2 | 0.5 |");
  expect(openPages).toBe(0);
});

test.each([
  [{ motionDifference: 0.03 }, "in 3.0% of its pixels"],
  [{ effects: { edges: 1, shadows: 0.2 } }, "20.0% of its shadows"],
  [{ effects: { caps: null } }, "turning off caps does not change"],
  [{ partsShown: 9, partsMissing: [[3, 4]] }, "lacks 1 of 9 parts"],
  [{ partsShown: 0, partsMissing: [] }, "no part could be told"],
])("marks the ratio of a frame with %j", async (audit, fault) => {
  const { report, faults } = await runOffice({ [webgpu]: 10, [webgl2]: 10, xkt: 40 }, { known: "xkt", audit });
  expect(faults).toEqual([expect.stringContaining(fault), expect.stringContaining(fault)]);
  expect(report).toContain("0.25 (failed)");
});

test("fails a pick of the tower that misses, or lands elsewhere", () => {
  const results = new Results();
  const points = { [webgpu]: [1, 2, 3], [webgl2]: [1, 2, 3.1], xeokit: [1, 2, 9], three: null };
  for (const entrant in points) results.record({ scene: "tower", entrant, mode: null, pickedPoint: points[entrant] });
  expect(results.all.map((result) => results.faultsOf(result).length)).toEqual([0, 0, 1, 1]);
});

test("fails a counter that is over its limit, missing or without a limit", () => {
  const limits = { "office cut webgpu": { drawCalls: 10, triangles: 500, passes: 3 } };
  const result = { scene: "office", mode: "cut", entrant: webgpu, drawCalls: 11, passes: 3, shaded: 7 };
  expect(counterFaults(result, limits)).toEqual([
    "drawCalls is 11, and its limit is 10",
    "triangles is undefined, and its limit is 500",
    "shaded has no limit; set one with --set-limits",
  ]);
});

test.each([
  [["--scenes=tower", "--modes=xrays"], '--modes: "xrays" is none of plain'],
  [["--scenes=tower", "--frames=0"], "--frames must be a whole number"],
  [["--scenes=clinic", "--models=nowhere"], "needs buildings/clinic.glb"],
])("refuses %j", (args, message) => {
  expect(() => readCommandLine(args)).toThrow(message);
});
