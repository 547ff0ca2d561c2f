import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { launchChromium } from "../scripts/browsers.mjs";
import { root } from "../scripts/paths.mjs";
import { ciSettings, counterFaults } from "./counters.mjs";
import { defaults, entrants, isCutaway, planTrials, scenes } from "./page/catalog.js";
import { checkResults, formatReport, mergeRounds } from "./page/report.js";
import { serveBench } from "./server.mjs";

const help = `Usage: npm run bench -- [options]

  --entrants a,b   ${Object.keys(entrants).join(", ")}
                   "cutaway" and "three" mean both of theirs. All by default.
  --scenes a,b     ${Object.keys(scenes).join(", ")}. All that are at hand by default.
  --parts N        Of a generated scene (${defaults.parts})
  --frames N       Frames and picks to time (${defaults.frames})...
  --seconds N      ...or as many as fit into this time, but at least two (${defaults.seconds})
  --rounds N       Repeats each scene's trials in turn, and reports the median of each figure (${defaults.rounds})
  --width N, --height N   Of the canvas (${defaults.width}x${defaults.height})
  --skip NAME      Leaves out "picks" or "changes" (hiding, ghosting and colouring half the parts)
  --timeout N      Seconds after which a trial fails (240)
  --models FOLDER  Holds the real models ($CUTAWAY_SHARED/models)
  --json FILE      Where the figures go, with the pictures beside them (.cache/bench/results.json)
  --gpu            Use this machine's GPU, in a window, rather than software rendering
  --serve          Only serve the page, to open in any browser; --port N picks the port
  --ci             A small run of Cutaway alone that fails on its counters`;

const numbers = { ...defaults, timeout: 240, port: 0 };
const typed = (type, names) => names.map((name) => [name, { type }]);
const options = Object.fromEntries([
  ...typed("string", ["entrants", "scenes", "models", "json", "skip", ...Object.keys(numbers)]),
  ...typed("boolean", ["gpu", "serve", "ci", "help"]),
]);

try {
  const { values } = parseArgs({ options });
  if (values.help) console.log(help);
  else await main(values.ci ? { ...values, ...ciSettings } : values);
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}

async function main(values) {
  const settings = readSettings(values);
  const script = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
  if (!settings.entrants.every(isCutaway)) script("scripts/install.mjs", "bench");
  script("scripts/build.mjs", "--bundles");
  const server = await serveBench(settings);
  if (values.serve) return console.log(`The benchmark is at ${server.origin}/`);

  const inPage = (action) => withPage(`${server.origin}/trial.html`, settings, values.gpu, action);
  try {
    const hardware = await inPage((page) =>
      page.evaluate(async () => (await import("./hardware.js")).describeHardware()),
    );
    const trials = [];
    for (const trial of planTrials(settings.scenes, settings.entrants, settings.rounds)) {
      const start = Date.now();
      const run = inPage((page) => page.evaluate((given) => window.runTrial(given), { ...settings, ...trial }));
      trials.push(await run.catch((error) => ({ ...trial, error: error.message })));
      console.error(`${trial.entrant} on ${trial.scene}: ${Math.round((Date.now() - start) / 1000)} s`);
    }
    const results = mergeRounds(checkResults(trials));
    if (values.ci) for (const result of results) result.faults.push(...counterFaults(result));

    const json = resolve(values.json ?? join(root, ".cache/bench/results.json"));
    const { models, port, ...recorded } = settings;
    save(json, { hardware, settings: recorded, results }, trials);
    console.log(`\n${formatReport(results)}\n\n${settings.width}x${settings.height}, 4x MSAA, ${hardware.cores} cores`);
    console.log(`WebGL2: ${hardware.webgl2}\nWebGPU: ${hardware.webgpu}\nFigures and pictures: ${json}`);
    if (results.some(({ faults }) => faults.length > 0)) process.exitCode = 1;
  } finally {
    await server.close();
  }
}

function readSettings(values) {
  const models = values.models ?? (process.env.CUTAWAY_SHARED && join(process.env.CUTAWAY_SHARED, "models"));
  const settings = { models, entrants: choose(values.entrants, entrants), scenes: choose(values.scenes, scenes) };
  if (values.skip && !["picks", "changes"].includes(values.skip))
    throw new Error(`--skip takes picks or changes, not "${values.skip}"`);
  settings.skip = values.skip;
  for (const [name, fallback] of Object.entries(numbers)) {
    if (values[name] !== undefined && !/^[1-9]\d*$/.test(values[name])) {
      throw new Error(`--${name} must be a whole number above 0, not "${values[name]}"`);
    }
    settings[name] = Number(values[name] ?? fallback);
  }
  if (settings.parts < 500) throw new Error("--parts must be at least 500, to wall the tower in");
  settings.scenes = settings.scenes.filter((name) => {
    const { model } = scenes[name];
    if (!model || (models && existsSync(join(models, model)))) return true;
    const message = `the scene "${name}" needs ${model} in the folder given by --models`;
    if (values.scenes) throw new Error(message);
    console.error(`Left out: ${message}`);
    return false;
  });
  return settings;
}

function choose(list, catalog) {
  const names = Object.keys(catalog);
  return (list?.split(",") ?? names).flatMap((wanted) => {
    const found = names.filter((name) => name === wanted || name.startsWith(`${wanted}-`));
    if (found.length === 0) throw new Error(`"${wanted}" is none of ${names.join(", ")}`);
    return found;
  });
}

/** A new browser each time, so that no trial inherits a heap, a shader cache or a busy GPU. */
async function withPage(url, { width, height, timeout }, gpu, action) {
  const browser = await launchChromium({
    graphics: gpu ? "hardware" : "both",
    headless: !gpu,
    defaultViewport: { width, height },
    protocolTimeout: timeout * 1000,
    // A slow peer's frame can outlast the watchdog's patience.
    args: ["--disable-gpu-watchdog"],
  });
  try {
    const page = await browser.newPage();
    page.on("console", (message) => message.type() === "error" && console.error(message.text()));
    await page.goto(url);
    const failure = new Promise((_resolve, reject) => page.on("pageerror", reject).on("error", reject));
    return await Promise.race([action(page), failure]);
  } finally {
    await browser.close();
  }
}

function save(path, figures, trials) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${JSON.stringify(figures, null, 2)}\n`);
  for (const { scene, entrant, pictures = {} } of trials) {
    for (const [name, { png }] of Object.entries(pictures)) {
      writeFileSync(path.replace(/(\.json)?$/, `-${scene}-${name}-${entrant}.png`), png.split(",")[1], "base64");
    }
  }
}
