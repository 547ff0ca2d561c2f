import { execFile } from "node:child_process";
import { createReadStream, createWriteStream, existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { createGzip } from "node:zlib";
import { root } from "../../scripts/paths.mjs";
import { cacheFolder, cached, digest } from "../models/cache.mjs";
import { makerOf } from "../models/files.mjs";
import { contenders } from "./catalog.mjs";

/** The folders whose code decides what Cutaway's converter writes. */
const CONVERTER = ["core/convert", "core/loaders", "core/query", "core/detail"];

const sum = (values) => values.reduce((total, value) => total + value, 0);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
const sizeOf = (paths) => sum(paths.map((path) => statSync(path).size));

/**
 * Converts a model of the catalog for an entrant, unless that has been done from the same content with the same
 * converter. It resolves to the result's `folder` and `entry` file, its size, and what making it took.
 */
export async function convert(sources, name, entrant, { archive, reconvert, "any-version": takesAnyVersion }) {
  const { kind } = contenders[entrant];
  const isArchive = archive && kind === "tiles";
  const entry = isArchive ? "model.3tz" : contenders[entrant].entry;
  const stem = `${name}-${sources.keyOf(name)}-${isArchive ? "3tz" : kind}`;
  const last = kind === "tiles" && takesAnyVersion && !reconvert && lastConversion(stem);
  const folderName = last || `${stem}-${versionOf(kind)}`;
  let isNew = false;
  const write = async (folder) => {
    isNew = true;
    const inputs = await sources.pathsOf(name, kind);
    console.error(`Converting ${name} for ${entrant}`);
    mkdirSync(folder);
    const cost = await runConverter({ kind, entry }, inputs, folder);
    const sizes = { sourceBytes: sizeOf(inputs), diskBytes: await measureOnDisk({ kind, entry }, folder) };
    writeFileSync(join(folder, "figures.json"), JSON.stringify({ ...cost, ...sizes }));
  };
  const folder = await cached(folderName, write, { replaces: reconvert });
  const { convertMs, ...figures } = JSON.parse(readFileSync(join(folder, "figures.json"), "utf8"));
  // A time by the clock depends on what else the machine was doing, so it is compared only within a run.
  return { folder, entry, ...figures, ...(isNew && { convertMs }) };
}

function versionOf(kind) {
  if (kind !== "tiles") return digest(makerOf(kind));
  const folders = CONVERTER.map((folder) => join(root, folder)).filter(existsSync);
  return digest(...folders.flatMap(filesIn).map((path) => readFileSync(path)));
}

function lastConversion(stem) {
  const madeAt = (name) => statSync(join(cacheFolder, name)).mtimeMs;
  const whole = readdirSync(cacheFolder).filter((name) => name.startsWith(stem) && !name.includes("."));
  return whole.sort((a, b) => madeAt(a) - madeAt(b)).at(-1);
}

/** Each converter has a process of its own, whose start counts too. */
async function runConverter({ kind, entry }, inputs, folder) {
  const command =
    kind === "tiles"
      ? [join(root, "bin/cutaway.js"), "convert", ...inputs, "--out", join(folder, entry.split("/")[0])]
      : [join(root, "bench/models/convert.mjs"), kind, ...inputs, join(folder, entry)];
  const flags = ["--max-old-space-size=12288", "--import", new URL("record-cost.mjs", import.meta.url).href];
  const record = join(folder, "cost");
  const env = { ...process.env, CUTAWAY_BENCH_COST: record };
  const start = performance.now();
  await promisify(execFile)(process.execPath, [...flags, ...command], { env, maxBuffer: Infinity }).catch((error) => {
    throw new Error(`its converter failed: ${error.stderr?.trim().slice(-400) || error.signal || error.message}`);
  });
  const convertMs = performance.now() - start;
  const usages = readFileSync(record, "utf8").trim().split("\n").map(JSON.parse);
  rmSync(record);
  return {
    convertMs,
    convertCpuMs: sum(usages.map((usage) => usage.userCPUTime + usage.systemCPUTime)) / 1000,
    convertPeakBytes: sum(usages.map((usage) => usage.maxRSS)) * 1024,
  };
}

/** An XKT is not compressed, and is meant to be served with gzip. The others are counted, and served, as they are. */
async function measureOnDisk({ kind, entry }, folder) {
  if (kind !== "xkt") return sizeOf(filesIn(folder));
  const path = join(folder, entry);
  await pipeline(createReadStream(path), createGzip(), createWriteStream(`${path}.gz`));
  return sizeOf([`${path}.gz`]);
}
