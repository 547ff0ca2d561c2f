/** Writes a converted model whole or not at all: first beside its place, and then by renaming. */
import { accessSync, constants, existsSync, lstatSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { readdirSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";

const ENTRY = "tileset.json";

/** The paths that a conversion gives its files. No other is ever removed, whatever an old tileset lists. */
const OWN_PATH = /^(tiles\/\d+\.glb|textures\/\d+\.\w+|\w+\.parquet)$/;

const isArchive = (out) => /\.3tz$/i.test(out);

/** The path itself, or the nearest folder above it that there is. */
function nearestExisting(path) {
  while (!existsSync(path)) path = dirname(path);
  return path;
}

/** Throws unless a model can be written to `out`. */
export function checkOutput(out, force, inputs = []) {
  const found = nearestExisting(resolve(out));
  const isFolder = statSync(found).isDirectory();
  if (found !== resolve(out)) {
    if (!isFolder) throw new Error(`${out} cannot be made, since ${found} is a file; choose another --out`);
  } else if (inputs.some((path) => realpathSync(path) === realpathSync(found))) {
    throw new Error(`${out} is one of the files to convert; choose another --out`);
  } else if (isFolder === isArchive(out)) {
    throw new Error(`${out} is ${isFolder ? "a folder" : "a file, and no .3tz"}; choose another --out`);
  } else if (!force && !(isFolder && readdirSync(found).length === 0)) {
    throw new Error(
      `${out} ${isFolder ? "is not empty" : "exists"}; add --force to replace it, or choose another --out`,
    );
  }
  try {
    accessSync(isFolder ? found : dirname(found), constants.W_OK);
  } catch (cause) {
    throw new Error(`${out} cannot be written (${cause.code}); choose another --out`, { cause });
  }
}

/** Resolves to the number of bytes on disk. */
export async function writeOutput(out, files, force) {
  // Something may have come there during the conversion.
  checkOutput(out, force);
  const target = resolve(out);
  const isInPlace = !isArchive(out) && existsSync(target);
  const stage = mkdtempSync(join(isInPlace ? target : nearestExisting(dirname(target)), ".cutaway-"));
  const staged = join(stage, "new");
  const interruption = new AbortController();
  const interrupt = () => interruption.abort();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    const bytes = await (isArchive(out) ? writeArchive : writeFolder)(staged, files, interruption.signal);
    mkdirSync(dirname(target), { recursive: true });
    if (isInPlace) swapFiles(staged, target, join(stage, "old"), [...files.keys()]);
    else renameSync(staged, target);
    return bytes;
  } catch (cause) {
    const reason = interruption.signal.aborted ? "it was interrupted" : cause.message;
    throw new Error(`${out} was not written, and is as it was: ${reason}`, { cause });
  } finally {
    rmSync(stage, { recursive: true, force: true });
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

async function writeArchive(path, files, signal) {
  const { pack3tz } = await import("../dist/convert.js");
  await writeFile(path, pack3tz(files), { signal });
  return statSync(path).size;
}

async function writeFolder(folder, files, signal) {
  for (const [path, bytes] of files) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), bytes, { signal });
  }
  return [...files.values()].reduce((sum, { length }) => sum + length, 0);
}

/** The files of the converted model that is in a folder, if one is. */
function pathsIn(folder) {
  try {
    const { files, checksums } = JSON.parse(readFileSync(join(folder, ENTRY), "utf8")).extensions.CUTAWAY_model;
    return Object.keys({ ...files, ...checksums }).filter((path) => OWN_PATH.test(path));
  } catch {
    return [];
  }
}

/**
 * Replaces a model in a folder that may hold other files too. tileset.json goes first and comes last, so that nobody
 * opens a mixture. After a failure, every move is undone.
 */
function swapFiles(staged, folder, old, paths) {
  const contents = paths.filter((path) => path !== ENTRY);
  const moves = [];
  const move = (path, from, to) => {
    mkdirSync(dirname(join(to, path)), { recursive: true });
    renameSync(join(from, path), join(to, path));
    moves.unshift([join(to, path), join(from, path)]);
  };
  try {
    for (const path of new Set([ENTRY, ...pathsIn(folder), ...contents])) {
      const stats = lstatSync(join(folder, path), { throwIfNoEntry: false });
      if (stats?.isDirectory()) throw new Error(`${path} is a folder`);
      if (stats) move(path, folder, old);
    }
    for (const path of [...contents, ENTRY]) move(path, staged, folder);
  } catch (error) {
    for (const [from, to] of moves) renameSync(from, to);
    throw error;
  }
}
