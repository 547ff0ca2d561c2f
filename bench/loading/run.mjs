import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileBeneath } from "../../bin/http.js";
import { describeRun, openTrialPage, probeHardware } from "../browser.mjs";
import { cameraAt } from "../page/stage.js";
import { runScript } from "../script.mjs";
import { serveTrials } from "../server.mjs";
import { SLOW_LINK, contenders, models } from "./catalog.mjs";
import { convert } from "./conversions.mjs";
import { Link, sendModelFile } from "./host.mjs";
import { loadFirstPicture, loadFully, routeThrough, walkThrough } from "./loads.mjs";
import { formatReport, listFaults } from "./report.mjs";
import { Sources } from "./sources.mjs";

/** Runs the loading benchmark. A result is `{ scene, entrant }` with that entrant's figures for that model. */
export async function main(command) {
  const { settings, out } = command;
  if (settings.entrants.some((entrant) => entrant !== "cutaway")) runScript("scripts/install.mjs", "bench");
  if (settings.entrants.includes("cutaway")) runScript("scripts/build.mjs", "--bundles");
  const sources = new Sources(command.models, command.tiler);
  const results = await convertAll(sources, command);

  let hardware;
  const report = () =>
    [formatReport(results, settings.figures), hardware && describeRun(settings, hardware), ...listFaults(results)]
      .filter(Boolean)
      .join("\n\n");
  const save = () => {
    mkdirSync(out, { recursive: true });
    const figures = results.map(({ outline: _outline, ...result }) => result);
    writeFileSync(join(out, "results.json"), `${JSON.stringify({ hardware, settings, results: figures }, null, 2)}\n`);
    writeFileSync(join(out, "report.md"), `${report()}\n`);
  };
  save();

  if (!command.prepare && settings.figures.some((figure) => !["bytes", "converting"].includes(figure))) {
    const server = await serve(results, settings);
    try {
      const openPage = () => openTrialPage(server.origin, settings, command);
      hardware = await probeHardware(openPage);
      for (const scene of settings.scenes) {
        const entries = results.filter((result) => result.scene === scene && !result.error);
        await measureScene(entries, await sources.surveyOf(scene), openPage, command);
        save();
      }
    } finally {
      await server.close();
    }
  }
  console.log(`\n${report()}\n\nThe figures and pictures are in ${out}`);
  if (listFaults(results).length > 0) process.exitCode = 1;
}

/** All at the start, so that no conversion runs beside a timed load. A converter that fails costs only its own figures. */
async function convertAll(sources, command) {
  const { scenes, entrants } = command.settings;
  // A missing file is told before minutes are spent on the others.
  for (const scene of scenes) sources.keyOf(scene);
  const results = [];
  for (const scene of scenes) {
    const { parts, triangles } = await sources.surveyOf(scene);
    for (const entrant of entrants.filter((name) => contenders[name].formats.includes(models[scene].format))) {
      const made = await convert(sources, scene, entrant, command).catch(({ message }) => ({ error: message }));
      results.push({ scene, entrant, parts, triangles, ...made });
    }
  }
  return results;
}

const pageEntrantOf = (entrant, { backend }) => (entrant === "cutaway" ? `cutaway-${backend}` : entrant);
const urlOf = ({ scene, entrant, entry }, speed) => `/models/${speed}/${scene}/${entrant}/${entry}`;

function serve(results, settings) {
  const links = { fast: null, slow: new Link(SLOW_LINK) };
  const entrants = settings.entrants.map((entrant) => pageEntrantOf(entrant, settings));
  return serveTrials(entrants, 0, (path, response, request) => {
    const [, speed, scene, entrant, name] = /^\/models\/(fast|slow)\/([\w-]+)\/(\w+)\/(.+)/.exec(path) ?? [];
    const folder = results.find((result) => result.scene === scene && result.entrant === entrant)?.folder;
    return folder && fileBeneath(folder, name).then((file) => sendModelFile(request, response, file, links[speed]));
  });
}

/** The entrants take turns, so that a slow spell of the machine falls on all alike. Each figure is a median. */
async function measureScene(results, survey, openPage, command) {
  const runs = new Map(results.map((result) => [result, []]));
  for (let run = 0; run < command.settings.runs; run++) {
    for (const result of results.filter(({ error }) => !error)) {
      try {
        runs.get(result).push(await measureOnce(result, survey, openPage, command, run === 0));
      } catch (error) {
        result.error = error.message;
      }
      const { settledMs, firstPictureMs } = runs.get(result).at(-1) ?? {};
      const news = result.error ?? JSON.stringify({ settledMs, firstPictureMs }, (_, x) => (x > 0 ? Math.round(x) : x));
      console.error(`[${Math.round(process.uptime())} s] ${result.scene}, ${result.entrant}: ${news}`);
    }
  }
  for (const [result, samples] of runs) {
    for (const figure of Object.keys(samples[0] ?? {})) {
      const values = samples.flatMap((sample) => sample[figure] ?? []).sort((a, b) => a - b);
      result[figure] = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
    }
  }
}

async function measureOnce(result, survey, openPage, { settings, out }, isFirstRun) {
  const wants = (...names) => names.some((name) => settings.figures.includes(name));
  const open = async () => {
    const trial = await openPage();
    try {
      await trial.call("open", { ...settings, entrant: pageEntrantOf(result.entrant, settings) });
      await trial.call("awaitModel", survey);
    } catch (error) {
      await trial.close();
      throw error;
    }
    return trial;
  };
  const figures = {};
  const keep = (name, { png, outline, ...numbers }) => {
    writeFileSync(join(out, `${result.scene}-${result.entrant}-${name}.png`), png.split(",")[1], "base64");
    Object.assign(figures, numbers);
    return outline;
  };

  // The first picture is judged by the settled one.
  if (wants("settled", "memory") || (wants("first-picture") && isFirstRun)) {
    result.outline = keep("settled", await loadFully(open, urlOf(result, "fast"), wants("memory")));
  }
  if (wants("first-picture")) keep("first", await loadFirstPicture(open, urlOf(result, "slow"), result.outline));
  if (wants("walk") && isFirstRun && models[result.scene].format === "site") {
    const route = routeThrough(
      survey,
      cameraAt(survey, "outside", 0, settings.width / settings.height),
      settings.stops,
    );
    const { coverage } = keep("walk", await walkThrough(open, urlOf(result, "fast"), route));
    if (!coverage.some(Boolean)) throw new Error("its walk ended on an empty picture");
  }
  return figures;
}
