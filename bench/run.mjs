import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeRun, openTrialPage, probeHardware } from "./browser.mjs";
import { counterFaults, readLimits, writeLimits } from "./counters.mjs";
import { SceneFiles } from "./models/files.mjs";
import { entrants, isCutaway, scenes } from "./page/catalog.js";
import { Contest } from "./page/contest.js";
import { formatReport, listFaults } from "./page/report.js";
import { Results } from "./page/results.js";
import { runScript } from "./script.mjs";
import { serveBench } from "./server.mjs";

try {
  const { help, readCommandLine } = await import(
    process.argv.includes("--loading") ? "./loading/settings.mjs" : "./settings.mjs"
  );
  const command = readCommandLine(process.argv.slice(2));
  if (command.help) console.log(help);
  else if (command.loading) await (await import("./loading/run.mjs")).main(command);
  else await main(command);
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}

async function main(command) {
  const { settings } = command;
  if (!settings.entrants.every(isCutaway)) runScript("scripts/install.mjs", "bench");
  const files = new SceneFiles(command.models);
  await prepareFiles(files, settings);
  if (command.prepare) return;
  runScript("scripts/build.mjs", "--bundles");
  const server = await serveBench(settings, files, command.port);
  if (command.serve) return console.log(`The benchmark is at ${server.origin}/`);
  try {
    await measure(command, files, () => openTrialPage(server.origin, settings, command));
  } finally {
    await server.close();
  }
}

/** All at the start, so that no conversion runs beside a timed frame. */
async function prepareFiles(files, settings) {
  for (const scene of settings.scenes.filter((name) => !scenes[name].boxes)) {
    const kinds = settings.entrants.flatMap((name) => entrants[name].reads[scenes[scene].format] ?? []);
    for (const kind of ["survey", ...kinds]) await files.pathOf(scene, kind);
  }
}

async function measure(command, files, openPage) {
  const { settings, out } = command;
  const hardware = await probeHardware(openPage);
  const results = new Results();
  const limits = command.ci && readLimits();
  const faults = () => listFaults(results, (result) => (limits ? counterFaults(result, limits) : []));
  const report = () => [formatReport(results), describeRun(settings, hardware), ...faults()].join("\n\n");
  const start = Date.now();

  mkdirSync(out, { recursive: true });
  const host = {
    openPage,
    record(figures) {
      results.record(figures);
      const json = JSON.stringify({ hardware, settings, results: results.all }, null, 2);
      writeFileSync(join(out, "results.json"), `${json}\n`);
      writeFileSync(join(out, "report.md"), `${report()}\n`);
      const { scene, mode, entrant, frames, frameMs, error } = figures;
      const news = error ?? (frames && `${Math.round(frameMs)} ms a frame, over ${frames}`);
      const elapsed = Math.round((Date.now() - start) / 1000);
      if (news) console.error(`[${elapsed} s] ${scene}, ${mode ?? "loading"}, ${entrant}: ${news}`);
    },
    keepPicture: (name, png) => writeFileSync(join(out, `${name}.png`), png.split(",")[1], "base64"),
    async recall(scene) {
      const path = await files.verdictPath(scene, hardware);
      return !command.race && existsSync(path) ? readFileSync(path, "utf8") : null;
    },
    remember: async (scene, file) => writeFileSync(await files.verdictPath(scene, hardware), file),
  };
  for (const scene of settings.scenes) await new Contest(scene, settings, host).run();

  console.log(`\n${report()}\n\nThe figures and pictures are in ${out}`);
  if (command["set-limits"]) writeLimits(results.all);
  if (faults().length > 0) process.exitCode = 1;
}
