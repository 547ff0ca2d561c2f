import type { PackedFile } from "cutaway/convert";
import type { NamedFile } from "../files";
import type { ModelRequest } from "../opening";

type Entry = [path: string, read: () => Promise<Blob>];

/** The .3tz of a model that is 3D Tiles already, whose files are copied as they are. */
export async function repack(
  { source, main = "" }: ModelRequest,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<Blob> {
  const entries = await (typeof source === "string" ? hostedEntries(source, signal) : givenEntries(source, main));
  if (entries instanceof Blob) return entries;
  async function* readAll(all: Entry[]): AsyncGenerator<PackedFile> {
    for (const [index, [path, read]] of all.entries()) {
      signal.throwIfAborted();
      onProgress(index / all.length);
      yield [path, new Uint8Array(await (await read()).arrayBuffer())];
    }
  }
  return packBlob(readAll(entries));
}

export async function packBlob(files: Iterable<PackedFile> | AsyncIterable<PackedFile>): Promise<Blob> {
  const { pack3tz } = await import("cutaway/convert");
  const chunks: Blob[] = [];
  for await (const chunk of pack3tz(files)) chunks.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
  return new Blob(chunks);
}

const isZip = async (file: Blob): Promise<boolean> => (await file.slice(0, 2).text()) === "PK";

/** A converted model lists its files. Of another tool's tileset, all that lies in its folder is taken. */
async function givenEntries(files: NamedFile[], main: string): Promise<Entry[] | Blob> {
  const byPath = new Map(files);
  const own = byPath.get(main);
  if (own && /\.3tz$/i.test(main)) return own;
  if (!own || !/\.json$/i.test(main))
    throw new Error("its tiles lie in another archive; unpack that and open the folder");
  const folder = main.replace(/[^/]*$/, "");
  const below = files.flatMap(([path]) => (path !== main && path.startsWith(folder) ? path.slice(folder.length) : []));
  const read = async (path: string): Promise<Blob> =>
    byPath.get(folder + path) ?? Promise.reject(new Error(`"${path}" is not in its folder`));
  return entriesOf(own, (await listedIn(own)) ?? below, read);
}

async function hostedEntries(url: string, signal: AbortSignal): Promise<Entry[] | Blob> {
  const { pathname, search } = new URL(url);
  const get = async (address: URL): Promise<Blob> => {
    const response = await fetch(address, { signal });
    if (!response.ok) throw new Error(`"${address.pathname}" could not be fetched (HTTP ${response.status})`);
    return response.blob();
  };
  const isFolder = !/\.(json|3tz)$/i.test(pathname);
  const base = new URL(isFolder ? url.replace(/\/?($|[?#])/, "/tileset.json$1") : url);
  const own = await get(base);
  if (await isZip(own)) return own;
  const paths = await listedIn(own);
  if (!paths) throw new Error("another tool's tileset does not list its files; download its folder and open that");
  return entriesOf(own, paths, (path) => get(new URL(path + search, base)));
}

function entriesOf(tileset: Blob, paths: string[], read: (path: string) => Promise<Blob>): Entry[] {
  return [["tileset.json", async () => tileset], ...paths.map((path): Entry => [path, () => read(path)])];
}

/** The paths of a converted model's files, from the root tile on. */
async function listedIn(tileset: Blob): Promise<string[] | undefined> {
  const info = JSON.parse(await tileset.text()).extensions?.CUTAWAY_model;
  return info && Object.keys({ ...info.checksums, ...info.files });
}
