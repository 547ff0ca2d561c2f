import { accessSync, constants, statSync } from "node:fs";
import { totalmem } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { checkOutput, writeOutput } from "./convert-output.js";

const help = `Usage: cutaway convert <file...> --out <folder or name.3tz> [options]

Converts models into one that opens at once and streams the rest: 3D Tiles 1.1, with Parquet
tables for its tree and its properties. Several files become one federated model.

  -o, --out PATH        A folder, whose entry is tileset.json, or one .3tz file
  -f, --force           Replace what is there. Other files in a folder are kept
      --tolerance M     How far a vertex may move, in metres (0.0001)
      --instancing HOW  content: store equal shapes once (the default); source: only those
                        that a file shares; none
      --name TEXT       What the model is called (as the first file is)
      --unit UNIT       m, cm, mm, in or ft, for files that do not say
      --up-axis AXIS    y or z, for files that do not say
  -q, --quiet           Print only warnings and errors
  -h, --help            Show this text`;

const options = {
  out: { type: "string", short: "o" },
  force: { type: "boolean", short: "f" },
  tolerance: { type: "string" },
  instancing: { type: "string" },
  name: { type: "string" },
  unit: { type: "string" },
  "up-axis": { type: "string" },
  quiet: { type: "boolean", short: "q" },
  help: { type: "boolean", short: "h" },
};

const CHOICES = {
  instancing: ["content", "source", "none"],
  unit: ["m", "cm", "mm", "in", "ft"],
  "up-axis": ["y", "z"],
};

/** Runs "cutaway convert". */
export async function convertCommand(args) {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return console.log(help);
  checkArguments(values, positionals);
  const paths = [...new Set(positionals.map((path) => resolve(path)))];
  checkOutput(values.out, values.force, paths);

  const started = performance.now();
  const status = new StatusLine(values.quiet);
  try {
    const result = await convertInThread(paths, values, status);
    status.show("Writing", 1);
    const written = await writeOutput(values.out, result.files, values.force);
    status.clear();
    if (!values.quiet) console.log(summarise(values.out, result, written, (performance.now() - started) / 1000));
  } finally {
    status.clear();
  }
}

function checkArguments(values, positionals) {
  if (positionals.length === 0) throw new Error("convert needs a file; see cutaway convert --help");
  if (!values.out) throw new Error("convert needs --out, with a folder or a name that ends in .3tz");
  const { tolerance = 1 } = values;
  if (!(Number(tolerance) > 0 && Number(tolerance) < Infinity)) {
    throw new Error(`--tolerance must be a length in metres above 0, such as 0.001, not "${tolerance}"`);
  }
  for (const [name, choices] of Object.entries(CHOICES)) {
    if (values[name] === undefined || choices.includes(values[name])) continue;
    throw new Error(`--${name} must be one of ${choices.join(", ")}, not "${values[name]}"`);
  }
  for (const path of positionals) {
    accessSync(path, constants.R_OK);
    if (!statSync(path).isFile()) throw new Error(`${path} is not a file; name the model files themselves`);
  }
}

/** A thread can be given a larger heap than Node's own, and running out of that is an error rather than a crash. */
function convertInThread(paths, values, status) {
  const { tolerance, instancing, name, unit, "up-axis": upAxis } = values;
  const settings = { tolerance: tolerance && Number(tolerance), instancing, name };
  const worker = new Worker(new URL("convert-thread.js", import.meta.url), {
    workerData: { paths, settings, fileOptions: { ...(unit && { unit }), ...(upAxis && { upAxis }) } },
    resourceLimits: {
      maxOldGenerationSizeMb: Math.max(4096, (totalmem() / 2 ** 20) * 0.75),
      maxYoungGenerationSizeMb: 192,
    },
  });
  const outcome = new Promise((done, fail) => {
    worker.on("message", ({ progress, warning, result }) => {
      if (result) return done(result);
      if (warning) return status.print(`cutaway: warning: ${warning}`);
      const { phase, file, fraction } = progress;
      status.show({ reading: `Reading ${file}`, tiling: "Making tiles", tables: "Making tables" }[phase], fraction);
    });
    worker.on("error", (error) => {
      const isFull = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      fail(
        isFull ? new Error("there is not enough memory; split the model into several files, and name them all") : error,
      );
    });
    worker.on("exit", () => fail(new Error("the converter stopped before it had finished")));
  });
  return outcome.finally(() => worker.terminate());
}

/** Progress on stderr: one line that changes in a terminal, and elsewhere a line for each step and each tenth. */
class StatusLine {
  #isQuiet;
  #last = "";

  constructor(isQuiet) {
    this.#isQuiet = isQuiet;
  }

  show(step, fraction) {
    const { stderr } = process;
    const line = printable(`${String(Math.floor(fraction * 100)).padStart(3)}% ${step}`);
    const key = stderr.isTTY ? line : `${step} ${Math.floor(fraction * 10)}`;
    if (this.#isQuiet || key === this.#last) return;
    this.#last = key;
    stderr.write(stderr.isTTY ? `\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}` : `${line}\n`);
  }

  print(line) {
    this.clear();
    console.error(printable(line));
  }

  clear() {
    if (!process.stderr.isTTY || !this.#last) return;
    process.stderr.write("\r\x1b[K");
    this.#last = "";
  }
}

/** Names come from files, and must not steer the terminal. */
function printable(text) {
  return text.replace(/\p{Cc}/gu, " ");
}

function formatBytes(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB"][power]}`;
}

function summarise(out, result, written, seconds) {
  const { files, sourceBytes, partCount, triangleCount, tileCount, tolerance } = result;
  const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  const bytesOf = (pattern) =>
    [...files].reduce((sum, [path, bytes]) => sum + (pattern.test(path) ? bytes.length : 0), 0);
  const kinds = { tiles: /^tiles/, textures: /^textures/, objects: /^objects/, properties: /^propert/ };
  const sizes = Object.entries(kinds).filter(([, pattern]) => bytesOf(pattern) > 0);
  return [
    `Wrote ${out}: ${formatBytes(written)} from ${formatBytes(sourceBytes)}, in ${seconds.toFixed(1)} s`,
    `  ${counted(partCount, "part")} and ${counted(triangleCount, "triangle")} in ${counted(tileCount, "tile")}, ` +
      `within ${Number((tolerance * 1000).toPrecision(6))} mm`,
    `  ${/\.3tz$/i.test(out) ? "unpacked: " : ""}${sizes.map(([kind, pattern]) => `${kind} ${formatBytes(bytesOf(pattern))}`).join(", ")}`,
  ].join("\n");
}
