import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { root } from "../scripts/paths.mjs";
import { Flags, typed } from "./flags.mjs";
import { defaults, entrants, modes, scenes } from "./page/catalog.js";

const engines = [...new Set(Object.values(entrants).map(({ engine }) => engine))];
const backends = ["webgpu", "webgl2"];
const steps = ["audit", "picks", "changes", "pauses"];
const namesOf = (test) => Object.keys(scenes).filter((name) => test(scenes[name]));
const sceneGroups = { models: namesOf(({ model }) => model), scale: namesOf(({ boxes }) => boxes) };

export const help = `Usage: npm run bench -- [options]

  --loading        Time the opening of converted models, not frames: see --loading --help
  --scenes a,b     ${Object.keys(scenes).join(", ")}
                   "models" is the real ones, and "scale" the tower and the field. Both by default.
  --modes a,b      ${Object.keys(modes).join(", ")}
  --entrants a,b   ${engines.join(", ")}
  --backends a,b   Cutaway's: ${backends.join(", ")}
  --frames N       Frames to time for each entrant in each mode (${defaults.frames})...
  --seconds N      ...or fewer, once they have taken this long (${defaults.seconds})
  --skip a,b       "audit": the checks for effects and missing parts. "picks", "changes", "pauses": those figures.
  --parts N        Of the tower and the field (${defaults.parts})
  --width N, --height N   Of the canvas (${defaults.width}x${defaults.height})
  --models FOLDER  Holds the real models ($CUTAWAY_SHARED/models, or ../shared/models)
  --out FOLDER     For results.json, report.md and the pictures (.cache/bench/results)
  --timeout N      Seconds after which one step of an entrant fails (600)
  --race           Find out again whether xeokit draws its XKT or the glTF faster
  --prepare        Only convert the models for the peers
  --gpu            Use this machine's GPU, in windows, rather than software rendering
  --serve          Only serve the page, to open in any browser; --port N picks the port
  --ci             A small run of Cutaway alone that fails on the counters in limits.json
  --set-limits     The same run, which writes limits.json from its counters`;

/** Times vary from machine to machine, so every frame is drawn, and the run is judged by its counters. */
const ciValues = {
  scenes: "office,plant,tower",
  entrants: "cutaway",
  skip: "pauses",
  parts: "5000",
  frames: "3",
  seconds: "600",
  width: "640",
  height: "360",
};

const options = Object.fromEntries([
  ...typed("string", ["scenes", "modes", "entrants", "backends", "skip", "models", "out", "timeout", "port"]),
  ...typed("string", Object.keys(defaults)),
  ...typed("boolean", ["race", "prepare", "gpu", "serve", "ci", "set-limits", "help"]),
]);

/** The command line as `settings`, which say what is measured, and the rest, which say how it is run. */
export function readCommandLine(args) {
  const given = parseArgs({ args, options }).values;
  const isCi = given.ci || given["set-limits"];
  const values = isCi ? { ...ciValues, ...given } : given;
  const flags = new Flags(values);
  const models = flags.modelsFolder;
  const [chosenEngines, chosenBackends] = [flags.list("entrants", engines), flags.list("backends", backends)];
  const isChosen = ({ engine, backend }) =>
    chosenEngines.includes(engine) && (!backend || chosenBackends.includes(backend));
  const groups = Object.keys(sceneGroups);
  const wanted = flags
    .list("scenes", [...Object.keys(scenes), ...groups], groups)
    .flatMap((name) => sceneGroups[name] ?? name);
  const settings = {
    scenes: [...new Set(wanted)].filter((name) => values.help || isAtHand(name, models, values.scenes)),
    modes: flags.list("modes", Object.keys(modes)),
    entrants: Object.keys(entrants).filter((name) => isChosen(entrants[name])),
    skip: flags.list("skip", steps, []),
    ignoresTimes: Boolean(isCi),
    ...Object.fromEntries(Object.entries(defaults).map(([name, fallback]) => [name, flags.number(name, fallback)])),
  };
  if (settings.parts < 500) throw new Error("--parts must be at least 500, to wall the tower in");
  const out = resolve(values.out ?? join(root, ".cache/bench/results"));
  return { ...values, settings, models, out, timeout: flags.number("timeout", 600), port: flags.number("port", 0) };
}

function isAtHand(name, folder, isRequired) {
  const { model } = scenes[name];
  if (!model || existsSync(join(folder, model))) return true;
  const message = `the scene "${name}" needs ${model} in the folder given by --models`;
  if (isRequired) throw new Error(message);
  console.error(`Left out: ${message}`);
  return false;
}
