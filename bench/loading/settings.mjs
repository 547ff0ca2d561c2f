import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { root } from "../../scripts/paths.mjs";
import { defaults } from "../page/catalog.js";
import { Flags, typed } from "../flags.mjs";
import { contenders, defaultModels, figures, models } from "./catalog.mjs";

export const help = `Usage: npm run bench -- --loading [options]

  --scenes a,b     ${Object.keys(models).join(", ")}
                   All but ifc-500-distinct and small-site by default. A site is compared with the clinic.
  --entrants a,b   ${Object.keys(contenders).join(", ")}
  --figures a,b    ${figures.join(", ")}
  --backend NAME   Cutaway's: webgpu or webgl2 (webgpu)
  --runs N         Loads of which each figure is the median (3)
  --stops N        Places on the walk through a site (8)
  --archive        Convert for Cutaway to a .3tz, which is deflated, in place of a folder
  --prepare        Only make and convert the models
  --reconvert      Convert again, to time the converters in this run
  --any-version    Take Cutaway's last conversion of a model, even if the converter has changed since
  --models FOLDER  Holds the real models ($CUTAWAY_SHARED/models, or ../shared/models)
  --tiler FILE     The script that repeats an IFC file (../tools/tile-ifc.mjs from that folder)
  --out FOLDER     For results.json, report.md and the pictures (.cache/bench/loading)
  --width N, --height N, --timeout N, --gpu   As without --loading`;

const options = Object.fromEntries([
  ...typed("string", ["scenes", "entrants", "figures", "backend", "runs", "stops", "models", "tiler", "out"]),
  ...typed("string", ["width", "height", "timeout"]),
  ...typed("boolean", ["loading", "archive", "prepare", "reconvert", "any-version", "gpu", "help"]),
]);

/** The command line as `settings`, which say what is measured, and the rest, which say how it is run. */
export function readCommandLine(args) {
  const { values } = parseArgs({ args, options });
  const flags = new Flags(values);
  const backends = flags.list("backend", ["webgpu", "webgl2"], ["webgpu"]);
  if (backends.length > 1) throw new Error("--backend takes one name: run once for each");
  const settings = {
    scenes: flags.list("scenes", Object.keys(models), defaultModels),
    entrants: flags.list("entrants", Object.keys(contenders)),
    figures: flags.list("figures", figures),
    backend: backends[0],
    runs: flags.number("runs", 3),
    stops: flags.number("stops", 8),
    width: flags.number("width", defaults.width),
    height: flags.number("height", defaults.height),
  };
  return {
    ...values,
    settings,
    models: flags.modelsFolder,
    tiler: resolve(values.tiler ?? join(flags.modelsFolder, "../tools/tile-ifc.mjs")),
    out: resolve(values.out ?? join(root, ".cache/bench/loading")),
    timeout: flags.number("timeout", 600),
  };
}
