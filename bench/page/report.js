import { isCutaway, scenes } from "./catalog.js";
import { pictureDifference } from "./pictures.js";

/** The most of its picture in which an entrant may differ from the others. */
const PICTURE_LIMIT = 0.05;

const CHANGES = { hide: "Hide half", color: "Colour half", ghost: "Ghost half", ghostAgain: "Ghost half again" };

const rows = [
  { key: "firstFrameMs", label: "First frame, ms", compare: true },
  { key: "frameMs", label: "Whole frame, ms", compare: true },
  { key: "mainMs", label: "Main thread, ms", compare: true },
  { key: "heapBytes", label: "Heap, MB", scale: 1e-6, compare: true },
  { key: "firstPickMs", label: "First pick, ms", compare: true },
  { key: "pickMs", label: "Surface pick, ms", compare: true },
  ...Object.entries(CHANGES).flatMap(([name, change]) => [
    { key: `${name}Ms`, label: `${change}, main thread, ms`, compare: true },
    { key: `${name}FrameMs`, label: `${change}, whole frame, ms`, compare: true },
  ]),
  { key: "drawCalls", label: "Draw calls" },
  { key: "triangles", label: "Triangles" },
  { key: "uploadedBytes", label: "Bytes uploaded a frame" },
  { key: "hideOneBytes", label: "Bytes to hide one part" },
  { key: "frames", label: "Frames timed" },
  { key: "difference", label: "Picture differs, %", scale: 100 },
];

/** Compares what the entrants of each scene drew and picked, and gives each result its `difference` and `faults`. */
export function checkResults(results) {
  return results.map(({ pictures, ...result }) => {
    if (result.error) return { ...result, faults: [result.error] };
    const drawn = results.filter((other) => other.scene === result.scene && other.pictures);
    const reference = drawn.find(({ entrant }) => entrant === "three-mesh") ?? drawn[0];
    const differences = Object.keys(pictures).map((name) =>
      pictureDifference(pictures[name], reference.pictures[name]),
    );
    const difference = Math.max(...differences);
    const faults = difference > PICTURE_LIMIT ? [`its picture is empty or unlike that of ${reference.entrant}`] : [];
    // Only the tower is sure to be hit wherever the first pick falls.
    if (result.scene === "tower" && "pickedPoint" in result) {
      const gap = Math.hypot(...(result.pickedPoint ?? [NaN]).map((x, axis) => x - reference.pickedPoint?.[axis]));
      if (!(gap < result.radius / 50)) faults.push(`its pick missed, or is far from that of ${reference.entrant}`);
    }
    return { ...result, difference, faults };
  });
}

/** One result for each scene and entrant, with the median of each figure over its rounds, and all their faults. */
export function mergeRounds(results) {
  const groups = new Map();
  for (const result of results) {
    const key = `${result.scene} ${result.entrant}`;
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  return [...groups.values()].map((rounds) => {
    const merged = { ...rounds[0], faults: [...new Set(rounds.flatMap(({ faults }) => faults))], rounds };
    for (const { key } of rows) {
      const values = rounds.flatMap((round) => round[key] ?? []).sort((a, b) => a - b);
      if (values.length > 0) merged[key] = (values[values.length >> 1] + values[(values.length - 1) >> 1]) / 2;
    }
    return merged;
  });
}

/** A Markdown table for each scene, with Cutaway's ratios to the best peer of each figure. */
export function formatReport(results) {
  const names = [...new Set(results.map(({ scene }) => scene))];
  return names
    .map((name) =>
      formatScene(
        name,
        results.filter(({ scene }) => scene === name),
      ),
    )
    .join("\n\n");
}

function formatScene(name, results) {
  const peers = results.filter(({ entrant, faults }) => !isCutaway(entrant) && faults.length === 0);
  const ours = peers.length > 0 ? results.filter(({ entrant }) => isCutaway(entrant)) : [];
  const table = [
    [
      "",
      ...results.map(({ entrant }) => entrant),
      ...ours.map(({ entrant }) => `${entrant.replace("cutaway-", "")} / best`),
    ],
  ];
  for (const { key, label, scale = 1, compare } of rows) {
    if (results.every((result) => result[key] === undefined)) continue;
    const best = Math.min(...peers.map((peer) => peer[key] ?? Infinity));
    const ratios = ours.map((result) => (compare && best < Infinity ? result[key] / best : NaN));
    table.push([label, ...[...results.map((result) => result[key] * scale), ...ratios].map(formatNumber)]);
  }
  const parts = results.find((result) => result.parts)?.parts;
  return [
    `### ${scenes[name].title}${parts ? ` (${formatNumber(parts)} parts)` : ""}\n`,
    ...formatTable(table),
    ...results.flatMap(({ entrant, faults }) => faults.map((fault) => `\n${entrant} FAILED: ${fault}`)),
  ].join("\n");
}

function formatNumber(value) {
  if (!Number.isFinite(value)) return "-";
  return value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });
}

function formatTable([head, ...body]) {
  const widths = head.map((_, i) => Math.max(3, ...[head, ...body].map((row) => row[i].length)));
  const rule = widths.map((width, i) => (i ? ":" : "").padStart(width, "-"));
  const line = (row) =>
    `| ${row.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(" | ")} |`;
  return [head, rule, ...body].map(line);
}
