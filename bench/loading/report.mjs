import { likeness } from "../page/pictures.js";
import { formatTable } from "../page/report.js";
import { LEAST_OVERLAP } from "../page/results.js";
import { SLOW_LINK, WALK_BUDGET, contenders, models } from "./catalog.mjs";

const [SECONDS, MEGABYTES] = [1e-3, 1e-6];
const PEERS = ["xeokit", "fragments"];

const better = { name: "the better peer's", of: (values) => Math.min(...values), peers: PEERS };
const larger = { name: "the larger peer's", of: (values) => Math.max(...values), peers: PEERS };
const fragments = { ...better, name: "Fragments'", peers: ["fragments"] };

/** A table each: the name that `--figures` takes, the key in a result, and what Cutaway's figure is divided by. */
const COMPARISONS = [
  ["settled", "settledMs", "From the request to the settled, fitted view, s", SECONDS, better, 0.5],
  [
    "first-picture",
    "firstPictureMs",
    `To the first picture of the whole at ${SLOW_LINK.bitsPerSecond / 1e6} Mbit/s, s`,
    SECONDS,
    better,
    0.2,
  ],
  ["memory", "tabBytes", "The tab's memory once settled, MB", MEGABYTES, better, 0.75],
  ["memory", "tabPeakBytes", "The tab's peak memory while loading, MB", MEGABYTES, better],
  ["memory", "gpuBytes", "The GPU process's memory once settled, MB", MEGABYTES, better],
  ["bytes", "diskBytes", "Bytes on disk, with XKT gzipped, MB", MEGABYTES, larger, 1],
  ["converting", "convertCpuMs", "Converting: processor time, s", SECONDS, fragments, 1.5],
  ["converting", "convertMs", "Converting: time by the clock, s", SECONDS, fragments, 1.5],
];

const GAINS = [
  ["settled", "settledMs", "Settled view"],
  ["first-picture", "firstPictureMs", "First picture"],
  ["memory", "tabBytes", "Tab's memory"],
  ["bytes", "diskBytes", "Bytes on disk"],
  ["converting", "convertCpuMs", "Converting"],
];

const unique = (values) => [...new Set(values)];
const isSite = (scene) => models[scene].format === "site";
const format = (x) =>
  Number.isFinite(x) ? (x >= 100 ? Math.round(x).toLocaleString("en") : x.toPrecision(x < 1 ? 2 : 3)) : "";
const verdict = (value, target) => (Number.isFinite(value) ? (value <= target ? "met" : "missed") : "");

/** The results of a run as Markdown, with a table for each of the chosen figures that has a row. */
export function formatReport(results, figures) {
  const run = {
    scenes: unique(results.map(({ scene }) => scene)),
    entrants: Object.keys(contenders).filter((name) => results.some(({ entrant }) => entrant === name)),
    valueOf: (scene, entrant, key) => results.find((each) => each.scene === scene && each.entrant === entrant)?.[key],
  };
  const isChosen = ([figure]) => figures.includes(figure);
  const sections = [
    ...COMPARISONS.filter(isChosen).map((comparison) => compare(run, comparison)),
    ...(figures.includes("converting") ? [linearity(run)] : []),
    equalShapes(run, GAINS.filter(isChosen)),
    ...run.scenes.filter(isSite).map((scene) => describeSite(run, scene)),
  ];
  return sections
    .filter(({ labels, rows }) => rows.slice(1).some((row) => row.slice(labels).some(Boolean)))
    .map((table) => `### ${table.title}\n\n${formatTable(table)}`)
    .join("\n\n");
}

function compare({ scenes, entrants, valueOf }, [, key, title, unit, base, target]) {
  const rowOf = (scene) => {
    const peers = base.peers.map((peer) => valueOf(scene, peer, key)).filter(Number.isFinite);
    const ratio = peers.length > 0 ? valueOf(scene, "cutaway", key) / base.of(peers) : NaN;
    const values = entrants.map((entrant) => format(valueOf(scene, entrant, key) * unit));
    return [models[scene].title, ...values, format(ratio), ...(target ? [verdict(ratio, target)] : [])];
  };
  const head = ["Model", ...titlesOf(entrants), `Over ${base.name}`, ...(target ? [`Target: ${target}`] : [])];
  return { title, labels: 1, rows: [head, ...scenes.filter((scene) => !isSite(scene)).map(rowOf)] };
}

function linearity({ scenes, entrants, valueOf }) {
  const rowOf = (scene) => {
    const bytes = entrants.map((entrant) => valueOf(scene, entrant, "sourceBytes")).find(Boolean);
    const rates = entrants.map((entrant) => format(valueOf(scene, entrant, "convertCpuMs") / (bytes * MEGABYTES)));
    return [models[scene].title, format(bytes * MEGABYTES), ...rates];
  };
  const rows = scenes.filter((scene) => models[scene].format === "ifc").map(rowOf);
  const title = "Converting: processor time for each MB of IFC, ms";
  return { title, labels: 1, rows: [["Model", "IFC, MB", ...titlesOf(entrants)], ...rows] };
}

function equalShapes({ scenes, entrants, valueOf }, gains) {
  const rows = scenes
    .filter((scene) => scenes.includes(models[scene].equalTwin))
    .flatMap((scene) => {
      const { equalTwin } = models[scene];
      const gainOf = (entrant, key) => format(valueOf(scene, entrant, key) / valueOf(equalTwin, entrant, key));
      return gains.map(([, key, name]) => [models[scene].title, name, ...entrants.map((each) => gainOf(each, key))]);
    });
  const title = "The gain from equal shapes: distinct copies over equal ones";
  return { title, labels: 2, rows: [["Model", "Figure", ...titlesOf(entrants)], ...rows] };
}

function describeSite({ valueOf }, scene) {
  const own = (key) => valueOf(scene, "cutaway", key);
  const overClinic = own("firstPictureMs") / valueOf("clinic", "cutaway", "firstPictureMs");
  const walk = `Walk with a \`memoryBudget\` of ${WALK_BUDGET * MEGABYTES} MB`;
  const rows = [
    ["Bytes on disk, MB", own("diskBytes") * MEGABYTES],
    ["Converting: processor time, s", own("convertCpuMs") * SECONDS],
    ["Converting: peak memory, MB", own("convertPeakBytes") * MEGABYTES],
    ["To the first picture, s", own("firstPictureMs") * SECONDS],
    ["The same over the clinic's", overClinic, 2],
    ["To the settled, fitted view, s", own("settledMs") * SECONDS],
    ["The tab's memory once settled, MB", own("tabBytes") * MEGABYTES],
    [`${walk}: the tab's peak over an empty scene's, MB`, own("walkTabPeakBytes") * MEGABYTES, WALK_BUDGET * MEGABYTES],
    ["Walk: the same at its end, after a garbage collection, MB", own("walkTabEndBytes") * MEGABYTES],
    ["Walk: the GPU process's peak over an empty scene's, MB", own("walkGpuPeakBytes") * MEGABYTES],
    ["Walk: the longest wait for a stop's detail, s", own("walkLongestWaitMs") * SECONDS],
  ]
    .filter(([, value]) => Number.isFinite(value))
    .map(([name, value, target]) => [name, format(value), target ? `${target}: ${verdict(value, target)}` : ""]);
  const title = `${models[scene].title}: ${format(own("parts"))} parts, ${format(own("triangles"))} triangles`;
  return { title, labels: 1, rows: [["Figure", "Cutaway", "Target"], ...rows] };
}

const titlesOf = (entrants) => entrants.map((entrant) => contenders[entrant].title);

/** A line for each entrant that failed, or that settled on another picture than the first peer. */
export function listFaults(results) {
  return results.flatMap((result) => {
    const { scene, entrant, outline, error } = result;
    const place = `FAILED ${scene}, ${entrant}`;
    if (error) return `${place}: ${error}`;
    if (outline && !outline.coverage.some(Boolean)) return `${place}: its picture is empty`;
    const peer = results.find((each) => each.scene === scene && each.outline && PEERS.includes(each.entrant));
    const overlap = outline && peer ? likeness(outline, peer.outline).overlap : 1;
    return overlap < LEAST_OVERLAP
      ? `${place}: it shares ${Math.round(overlap * 100)}% of its area with ${peer.entrant}`
      : [];
  });
}
