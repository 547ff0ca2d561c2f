/** The places where a tileset's folder may lie. Their errors give the cause, and leave the file to be named. */
import { type Limits, checkLimit } from "../../loaders/limits";
import { segmentsOf, unescapePath } from "../../loaders/paths";
import type { StoredFile } from "../../loaders/stored-file";
import { NotFound } from "../../loaders/transfer";
import type { Archive } from "./archive";
import { joinChunks } from "./chunks";
import type { Host } from "./host";
import { RemoteFile } from "./remote-file";

export interface Folder {
  /** @param isSuspect Whether the copy that was read before, and may be in a cache, was not the right one. */
  read(reference: string, signal: AbortSignal, isSuspect: boolean): Promise<Uint8Array>;
  /** @param size What the whole file must have, if that is known. */
  slice(reference: string, start: number, end: number, signal: AbortSignal, size?: number): Promise<Uint8Array>;
}

/** @param base The URL of the tileset's own file. Its query goes to the other files on its origin, as a token must. */
export function hostedFolder(host: Host, base: string | undefined): Folder {
  const home = base === undefined ? undefined : new URL(base);
  const sliced = new Map<string, RemoteFile>();
  const urlOf = (reference: string): string => {
    const url = new URL(reference, home);
    if (url.origin !== home?.origin) return url.href;
    // Kept as they are spelled, which a signature may cover.
    const carried = home.search.slice(1).split("&");
    const lacking = carried.filter((pair) => !url.searchParams.has(unescapePath(pair.split("=")[0])));
    url.search = [url.search.slice(1), ...lacking].filter(Boolean).join("&");
    return url.href;
  };
  return {
    read: (reference, signal, isSuspect) =>
      host.request(urlOf(reference), { signal, cache: isSuspect ? "reload" : undefined }, async (_, readBody) =>
        joinChunks(await readBody()),
      ),
    slice(reference, start, end, signal, size) {
      const file = sliced.get(reference) ?? new RemoteFile(host, urlOf(reference), size);
      sliced.set(reference, file);
      return file.slice(start, end, signal);
    },
  };
}

/** The path of the stored file that the file at `from` means by a URI. */
function storedPath(reference: string, from: string): string {
  return segmentsOf(`${from}/../${unescapePath(reference.split(/[?#]/)[0])}`).join("/");
}

/** @param from The path of the tileset's own file in the archive. */
export function archivedFolder(archive: Archive, from: string): Folder {
  return {
    read: (reference, signal) => archive.read(storedPath(reference, from), signal),
    slice: (reference, start, end, signal) => archive.slice(storedPath(reference, from), start, end, signal),
  };
}

/** Paths must match exactly, unlike those of other formats: tiles of the same name lie in many folders. */
export function givenFolder(files: Map<string, StoredFile>, from: string, limits: Limits): Folder {
  const byPath = new Map([...files].map(([path, file]) => [segmentsOf(path).join("/"), file]));
  const find = (reference: string): StoredFile => {
    const file = byPath.get(storedPath(reference, from));
    if (!file) throw new NotFound("not found; give the tileset's whole folder, or set basePath");
    return file;
  };
  const read = async (reference: string): Promise<Uint8Array> => {
    const file = find(reference);
    checkLimit(limits, "bytes", file.size, "it");
    // A file in a tar archive is a view of the archive's bytes, which a caller must not give away to a worker.
    return file.slice ? file.read() : (await file.read()).slice();
  };
  return {
    read,
    async slice(reference, start, end) {
      checkLimit(limits, "bytes", end - start, "it");
      return find(reference).slice?.(start, end) ?? (await read(reference)).slice(start, end);
    },
  };
}
