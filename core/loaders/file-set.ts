/** Telling the models among some files from the files that go with them. */
import { ARCHIVE_NAME, archiveKindOf, is3mfPackage } from "./archives/signatures";
import { formatOfContent, formatOfName } from "./detect-format";
import { segmentsOf } from "./paths";
import type { FileSet } from "./source";
import { type StoredFile, storedBlob } from "./stored-file";

const HEAD_BYTES = 65_536;

/** Each is a fraction of a millisecond on disk, but may be 8 MB of unpacking in an archive. */
const MOST_SNIFFED_IN_ARCHIVE = 100;

/** Of all the STEP files that are searched for the names of others. An assembly that only refers to its parts is small. */
const MOST_SEARCHED_BYTES = 1 << 26;

/** macOS puts a "._" twin of each file into archives. */
const COMPANION = /(^|[\\/])\._|\.(bin|mtl|png|jpe?g|webp|ktx2|bcf(zip)?)(\.gz)?$/i;
const TILESET_PART = /\.(glb|gltf|json|parquet|subtree|b3dm|i3dm|pnts|cmpt)$/i;
const STEP_FILE = /\.(ste?p|p21)$/i;
/** The entities that name another file, with their parameters. */
const STEP_DOCUMENT = /(?:DOCUMENT(?:_FILE)?|EXTERNAL_SOURCE|IDENTIFICATION_ASSIGNMENT)\s*\(([^;]{0,2000})/gi;

export function filesByPath(files: FileSet): Map<string, StoredFile> {
  const byPath = new Map<string, StoredFile>();
  for (const entry of files) {
    if (entry instanceof Blob) byPath.set(entry.webkitRelativePath || entry.name || "model", storedBlob(entry));
    else if (entry?.[1] instanceof Blob) byPath.set(entry[0], storedBlob(entry[1]));
    else throw new Error("a list of files must hold Files, or pairs of a path and a Blob");
  }
  return byPath;
}

/**
 * The paths of the models among some files, leaving out their buffers, materials, textures and parts. Those of a ZIP
 * archive that holds several are listed as "site.zip/walls.ifc". To open them all, call `loadModel` with the same
 * files and each path as its `main`.
 */
export async function findModels(files: FileSet): Promise<string[]> {
  return modelsAmong(filesByPath(files));
}

export async function modelsAmong(files: Map<string, StoredFile>): Promise<string[]> {
  const { tilesets, others } = await splitOffTilesets(files);
  const models: string[][] = [tilesets];
  for (const path of others) {
    const file = files.get(path) as StoredFile;
    models.push(formatOfName(path) ? [path] : await modelsByContent(path, file));
  }
  return withoutStepParts(models.flat(), files);
}

/** Goes by names, and by content only if no name is a model's. */
export async function modelsInArchive(files: Map<string, StoredFile>): Promise<string[]> {
  const { tilesets, others: paths } = await splitOffTilesets(files);
  const named = [...tilesets, ...paths.filter((path) => formatOfName(path) || /\.(ifczip|stpz)$/i.test(path))];
  if (named.length > 0) return withoutStepParts(named, files);
  const models: string[] = [];
  for (const path of paths.slice(0, MOST_SNIFFED_IN_ARCHIVE)) {
    const file = files.get(path) as StoredFile;
    if (ARCHIVE_NAME.test(path) || formatOfContent(await file.read(HEAD_BYTES), file.size)) models.push(path);
  }
  return models;
}

/** The tiles, tables and further tilesets in and below a tileset's folder are no models by themselves. */
async function splitOffTilesets(files: Map<string, StoredFile>): Promise<{ tilesets: string[]; others: string[] }> {
  const paths = [...files.keys()].filter((path) => !COMPANION.test(path));
  const tilesets: string[] = [];
  const folderOf = (path: string): string => path.replace(/[^\\/]*$/, "");
  const isPart = (path: string): boolean =>
    TILESET_PART.test(path) && tilesets.some((tileset) => path.startsWith(folderOf(tileset)));
  // From the top down, and in each folder the usual name first.
  const rankOf = (path: string): number => segmentsOf(path).length * 2 + (formatOfName(path) ? 0 : 1);
  let sniffed = 0;
  for (const path of paths.filter((path) => /\.json$/i.test(path)).sort((a, b) => rankOf(a) - rankOf(b))) {
    if (isPart(path)) continue;
    const head = async (): Promise<Uint8Array> => (files.get(path) as StoredFile).read(HEAD_BYTES);
    const format = formatOfName(path) ?? (sniffed++ < MOST_SNIFFED_IN_ARCHIVE && formatOfContent(await head()));
    if (format === "3D Tiles") tilesets.push(path);
  }
  return { tilesets, others: paths.filter((path) => !isPart(path)) };
}

async function modelsByContent(path: string, file: StoredFile): Promise<string[]> {
  const head = await file.read(HEAD_BYTES);
  const kind = archiveKindOf(head);
  if (kind === "tar") return [path];
  if (!kind) return formatOfContent(head, file.size) ? [path] : [];
  const { gunzipStart, listZip } = await import("./archives/open-archive");
  if (kind === "gzip") {
    const start = gunzipStart(head);
    // A binary STL is told by its size, which ends the file.
    const [a, b, c, d] = (await file.slice?.(file.size - 4, file.size)) ?? [];
    return archiveKindOf(start) || formatOfContent(start, a + b * 2 ** 8 + c * 2 ** 16 + d * 2 ** 24) ? [path] : [];
  }
  try {
    const inner = file.slice && (await listZip(file.size, file.slice));
    if (!inner || is3mfPackage([...inner.keys()])) return [path];
    const models = await modelsInArchive(inner);
    return models.length === 1 ? [path] : models.map((model) => `${path}/${model}`);
  } catch {
    // Opening it will say what is wrong.
    return [path];
  }
}

/** A STEP assembly may keep each part in a file of its own, which then is no model by itself. */
async function withoutStepParts(models: string[], files: Map<string, StoredFile>): Promise<string[]> {
  const nameOf = (path: string): string | undefined => segmentsOf(path).pop()?.toLowerCase();
  const steps = models.flatMap((path) => {
    const file = files.get(path);
    return file && STEP_FILE.test(path) ? [{ path, file }] : [];
  });
  if (steps.length < 2) return models;
  const parts = new Set<string | undefined>();
  let searched = 0;
  for (const { path, file } of steps.sort((a, b) => a.file.size - b.file.size)) {
    if ((searched += file.size) > MOST_SEARCHED_BYTES) break;
    // Writers break long lines anywhere, even within a name.
    const text = new TextDecoder().decode(await file.read()).replace(/[\r\n]/g, "");
    for (const [, parameters] of text.matchAll(STEP_DOCUMENT)) {
      for (const name of parameters.split("'").map(nameOf)) if (name !== nameOf(path)) parts.add(name);
    }
  }
  const roots = models.filter((path) => !parts.has(nameOf(path)));
  return roots.length > 0 ? roots : models;
}
