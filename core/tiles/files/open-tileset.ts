/** How a load finds a tileset and the files that go with it. */
import { archiveKindOf } from "../../loaders/archives/signatures";
import { formatOfContent } from "../../loaders/detect-format";
import { OverLimit } from "../../loaders/limits";
import type { LoadContext } from "../../loaders/load-context";
import { absoluteUrl, fileNameOf } from "../../loaders/paths";
import type { Neighbours } from "../../loaders/related-files";
import type { ModelSource } from "../../loaders/source";
import type { ReadRange } from "../../loaders/stored-file";
import type { TileFiles } from "../types";
import { Archive, END_BYTES } from "./archive";
import { CheckedFiles, gunzipIfPacked } from "./checked-files";
import { joinChunks } from "./chunks";
import { archivedFolder, givenFolder, hostedFolder } from "./folders";
import { Host, type OnBytes } from "./host";
import { type ByteSource, RemoteFile } from "./remote-file";

const ENTRY = "tileset.json";

interface Fetched {
  url: string;
  bytes: Uint8Array;
}

const hostOf = ({ options, limits }: LoadContext): Host => new Host(options.fetch, limits);

const sourceOf = (size: number, slice: ReadRange): ByteSource => ({ slice, size: async () => size });

/** Opens a tileset.json or a .3tz on a host. What turns out to be something else is left in the context's `file`. */
export async function openRemote(context: LoadContext, url: string): Promise<void> {
  if (!/\.3tz$/i.test(fileNameOf(url))) return adopt(context, await fetchTileset(context, url, context.downloaded));
  const source = new RemoteFile(hostOf(context), url);
  source.onBytes = context.downloaded;
  if (!(await openArchive(context, source))) {
    const size = await source.size(context.signal);
    context.file.bytes = await source.slice(0, size, context.signal);
  }
  source.onBytes = undefined;
}

/** Opens a ZIP archive that was given, if it is a tileset's. */
export function openStoredArchive(context: LoadContext, size: number, slice: ReadRange): Promise<boolean> {
  return context.wait(openArchive(context, sourceOf(size, slice)));
}

async function openArchive(context: LoadContext, source: ByteSource): Promise<boolean> {
  const { file, signal, limits } = context;
  const head = await source.slice(0, END_BYTES, signal);
  if (archiveKindOf(head) !== "zip") return false;
  const archive = new Archive(source, head, limits);
  // The directory comes while the first tiles do. Whoever needs it will hear of a failure.
  archive.list(signal).catch(() => {});
  if (!(await archive.has(ENTRY, signal))) {
    if (!/\.3tz$/i.test(file.name)) return false;
    throw new Error(`the archive has no ${ENTRY} at its top; pack what the tileset's folder holds, not the folder`);
  }
  const files = new CheckedFiles(hostOf(context), undefined, archivedFolder(archive, ENTRY));
  file.bytes = await files.read(ENTRY, signal);
  context.tileFiles = files;
  return true;
}

/** Opens the tileset in the folder at a URL, if there is one. */
export async function openFolder(context: LoadContext, folder: string): Promise<boolean> {
  try {
    const tileset = await fetchTileset(context, folder.replace(/\/?($|[?#])/, `/${ENTRY}$1`));
    // Some hosts answer every path with their front page, or with the one file that a route serves.
    if (formatOfContent(tileset.bytes) !== "3D Tiles") return false;
    adopt(context, tileset);
    return true;
  } catch (error) {
    if (context.signal.aborted || error instanceof OverLimit) throw error;
    return false;
  }
}

/** A cached copy is checked with the host first, since an old one would not fit the files beside it. */
function fetchTileset(context: LoadContext, asked: string, onBytes?: OnBytes): Promise<Fetched> {
  const host = hostOf(context);
  return host.request(asked, { signal: context.signal, cache: "no-cache" }, async (response, readBody) => ({
    url: withQueryOf(asked, response.url || asked),
    bytes: await gunzipIfPacked(joinChunks(await readBody(onBytes)), host),
  }));
}

function adopt(context: LoadContext, { url, bytes }: Fetched): void {
  const { file, options } = context;
  file.bytes = bytes;
  if (options.basePath === undefined) file.path = url;
  context.tileFiles = new CheckedFiles(hostOf(context), file.path);
}

/** The files that go with the tileset in the context's `file`, which was read as any model is. */
export async function filesBeside(
  context: LoadContext,
  source: ModelSource,
  neighbours: Neighbours | undefined,
): Promise<TileFiles> {
  const { file, options, limits } = context;
  const host = hostOf(context);
  const { path, within } = neighbours ?? { path: file.name, within: new Map() };
  if (within instanceof Uint8Array) {
    if (archiveKindOf(within) === "tar") {
      const { listTar } = await context.wait(import("../../loaders/archives/tar"));
      return new CheckedFiles(host, undefined, givenFolder(await listTar(within, () => context.pace()), path, limits));
    }
    const bytes = sourceOf(within.length, async (start, end) => new Uint8Array(within.subarray(start, end)));
    return new CheckedFiles(host, undefined, archivedFolder(new Archive(bytes, new Uint8Array(0), limits), path));
  }
  const isUrl = typeof source === "string" || source instanceof URL;
  if (isUrl && file.path && !file.path.startsWith("blob:")) {
    return new CheckedFiles(host, withQueryOf(absoluteUrl(String(source)), file.path));
  }
  const isHosted = options.basePath !== undefined && within.size <= 1;
  return new CheckedFiles(
    host,
    undefined,
    isHosted ? hostedFolder(host, file.path) : givenFolder(within, path, limits),
  );
}

/** A redirect within an origin may drop the query that was asked with, which the next request needs again. */
function withQueryOf(asked: string, answered: string): string {
  const [before, after] = [new URL(asked), new URL(answered)];
  if (before.origin === after.origin) after.search ||= before.search;
  return after.href;
}
