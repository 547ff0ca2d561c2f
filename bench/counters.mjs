// limits.json has a line for each result of `--ci`: the most that each of its counters may be.
import { readFileSync, writeFileSync } from "node:fs";

const file = new URL("limits.json", import.meta.url);

/** What a limit allows above the counter that it was set from: culling depends a little on when its reports arrive. */
const HEADROOM = {
  triangles: (count) => count * 1.15,
  shaded: (count) => count * 1.15,
  drawCalls: (count) => count * 1.15 + 1,
  passes: (count) => count,
  uploadedBytes: (bytes) => bytes * 1.5 + 512,
  hideOneBytes: (bytes) => bytes * 1.5 + 512,
  moveTenthBytes: (bytes) => bytes * 1.15,
};

const keyOf = ({ scene, mode, entrant }) => [scene, mode, entrant.replace("cutaway-", "")].filter(Boolean).join(" ");
const countersOf = (result) => Object.keys(HEADROOM).filter((name) => Number.isFinite(result[name]));

export const readLimits = () => JSON.parse(readFileSync(file, "utf8"));

/** As sentences: the counters of a result that are over their limit, or missing, or have none. */
export function counterFaults(result, limits) {
  const own = limits[keyOf(result)] ?? {};
  return [...new Set([...Object.keys(own), ...countersOf(result)])].flatMap((name) => {
    if (!(name in own)) return `${name} has no limit; set one with --set-limits`;
    return result[name] <= own[name] ? [] : `${name} is ${result[name]}, and its limit is ${own[name]}`;
  });
}

/** Sets the limits of these results, and keeps the others. */
export function writeLimits(results) {
  const limits = readLimits();
  for (const result of results.filter((each) => countersOf(each).length > 0)) {
    const allowed = countersOf(result).map((name) => [name, Math.ceil(HEADROOM[name](result[name]))]);
    limits[keyOf(result)] = Object.fromEntries(allowed);
  }
  const inOneLine = (value) => JSON.stringify(value, null, 1).replace(/\s+/g, " ");
  const lines = Object.entries(limits).map(([key, own]) => `  "${key}": ${inOneLine(own)}`);
  writeFileSync(file, `{\n${lines.join(",\n")}\n}\n`);
}
