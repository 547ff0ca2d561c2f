import { entrants, isCutaway, modes, scenes } from "./catalog.js";

const CHANGES = { hide: "Hide half", color: "Colour half", ghost: "Ghost half", ghostAgain: "Ghost half again" };

/** The rows of a scene of boxes: the figure, its label, and a factor for its unit. */
const SCALE_ROWS = [
  ["frameMs", "Whole frame, ms"],
  ["firstFrameMs", "Arrays to first frame, ms"],
  ["heapBytes", "Heap, MB", 1e-6],
  ["firstPickMs", "First pick, ms"],
  ["pickMs", "Surface pick, ms"],
  ...Object.entries(CHANGES).flatMap(([name, change]) => [
    [`${name}Ms`, `${change}: main thread, ms`],
    [`${name}FrameMs`, `${change}: whole frame, ms`],
  ]),
  ["edgesPauseMs", "First edges: longest pause, ms"],
  ["edgesWholeMs", "First edges: until whole, ms"],
  ["ghostedPauseMs", "First ghosts: longest pause, ms"],
  ["ghostedWholeMs", "First ghosts: until whole, ms"],
  ["hideOneBytes", "Bytes uploaded to hide one part"],
  ["moveTenthBytes", "Bytes uploaded to move a tenth"],
];

const unique = (values) => [...new Set(values)];

/** A run's Results as Markdown. */
export function formatReport(results) {
  const names = unique(results.all.map(({ scene }) => scene));
  const models = names.filter((scene) => !scenes[scene].boxes);
  const sections = [
    ["A whole frame over xeokit's (under 1 is faster)", ratioTable(results, models)],
    ["Times and counters", frameTable(results)],
    ...names
      .filter((scene) => scenes[scene].boxes)
      .map((scene) => [describe(results, scene), scaleTable(results, scene)]),
  ];
  return sections
    .filter(([, table]) => table.rows.length > 1)
    .map(([title, table]) => `### ${title}\n\n${formatTable(table)}`)
    .join("\n\n");
}

/** A line for each fault. `moreFaults` may find others in a result. */
export function listFaults(results, moreFaults = () => []) {
  return results.all.flatMap((result) => {
    const place = [result.scene, result.mode, result.entrant].filter(Boolean).join(", ");
    return [...results.faultsOf(result), ...moreFaults(result)].map((fault) => `FAILED ${place}: ${fault}`);
  });
}

function describe(results, scene) {
  const { parts, modelTriangles } = results.all.find((result) => result.scene === scene && result.parts) ?? {};
  return `${scenes[scene].title}: ${formatNumber(parts)} parts, ${formatNumber(modelTriangles)} triangles`;
}

/** A ratio is marked if either side of it failed a check. */
function formatRatio(results, result) {
  const peer = result && results.find(result.scene, "xeokit", result.mode);
  const ratio = result?.frameMs / peer?.frameMs;
  if (!ratio) return "-";
  return formatNumber(ratio) + ([result, peer].some((each) => results.faultsOf(each).length > 0) ? " (failed)" : "");
}

function ratioTable(results, models) {
  const shown = Object.keys(modes).filter((mode) => results.all.some((result) => result.mode === mode));
  const rows = models
    .filter((scene) => results.find(scene, "xeokit", null))
    .flatMap((scene) =>
      Object.keys(entrants)
        .filter((entrant) => entrant !== "xeokit" && results.find(scene, entrant, null))
        .map((entrant, i) => [
          i === 0 ? describe(results, scene) : "",
          entrants[entrant].title,
          ...shown.map((mode) => formatRatio(results, results.find(scene, entrant, mode))),
        ]),
    );
  return { labels: 2, rows: [["Model", "Drawn by", ...shown.map((mode) => modes[mode].title)], ...rows] };
}

function frameTable(results) {
  const columns = {
    "Frame, ms": ({ frameMs }) => frameMs,
    "Main thread, ms": ({ mainMs }) => mainMs,
    Frames: ({ frames }) => frames,
    Triangles: ({ triangles }) => triangles,
    "Draw calls": ({ drawCalls }) => drawCalls,
    Passes: ({ passes }) => passes,
    "Fragments shaded": ({ shaded }) => shaded,
    Overdraw: ({ rasterized, covered }) => rasterized / covered,
    "Unlike rest, %": ({ motionDifference }) => motionDifference * 100,
  };
  const rows = results.all
    .filter(({ frames }) => frames > 0)
    .map((result) => {
      const { scene, entrant, mode } = result;
      const file = entrant === "xeokit" && results.find(scene, entrant, null)?.file;
      const name = entrants[entrant].title + (file ? ` (.${file})` : "");
      const figures = Object.values(columns).map((figureOf) => formatNumber(figureOf(result)));
      return [scenes[scene].title, modes[mode].title, name, ...figures];
    });
  return { labels: 3, rows: [["Model", "Mode", "Drawn by", ...Object.keys(columns)], ...rows] };
}

function scaleTable(results, scene) {
  const names = Object.keys(entrants).filter((entrant) => results.find(scene, entrant, null));
  const compared = names.includes("xeokit") ? names.filter(isCutaway) : [];
  const titleOf = (entrant) => entrants[entrant].title;
  const rows = SCALE_ROWS.flatMap(([key, label, factor = 1]) => {
    const figureOf = (entrant) => results.find(scene, entrant, key === "frameMs" ? "plain" : null)?.[key] * factor;
    const figures = [...names.map(figureOf), ...compared.map((entrant) => figureOf(entrant) / figureOf("xeokit"))];
    return figures.some(Number.isFinite) ? [[label, ...figures.map(formatNumber)]] : [];
  });
  const head = ["Figure", ...names.map(titleOf), ...compared.map((entrant) => `${titleOf(entrant)} / xeokit`)];
  return { labels: 1, rows: [head, ...rows] };
}

function formatNumber(value) {
  if (!Number.isFinite(value)) return "-";
  return value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });
}

/** The first `labels` columns are text, and the rest numbers. */
/** The first `labels` columns are text, and the rest figures. */
export function formatTable({ labels, rows: [head, ...body] }) {
  const widths = head.map((_, i) => Math.max(3, ...[head, ...body].map((row) => row[i].length)));
  const rule = widths.map((width, i) => (i < labels ? "" : ":").padStart(width, "-"));
  const pad = (cell, i) => (i < labels ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return [head, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}
