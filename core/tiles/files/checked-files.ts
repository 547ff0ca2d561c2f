import { crc32 } from "../../loaders/archives/crc32";
import { archiveKindOf } from "../../loaders/archives/signatures";
import { decodeDataUri } from "../../loaders/data-uri";
import { isWebPage } from "../../loaders/detect-format";
import { OverLimit, checkLimit } from "../../loaders/limits";
import { isRemote } from "../../loaders/references";
import { NotFound, messageOf } from "../../loaders/transfer";
import type { TileFiles } from "../types";
import { pipeBytes } from "./chunks";
import { type Folder, hostedFolder } from "./folders";
import type { Host } from "./host";

/** The files of a tileset in any folder. The bytes that it gives are the caller's own, and fill their buffer. */
export class CheckedFiles implements TileFiles {
  private sizes = new Map<string, number>();
  private checksums = new Map<string, number>();
  /** The paths whose latest read gave the wrong bytes. */
  private readonly suspects = new Set<string>();
  /** For whole URLs. */
  private readonly elsewhere: Folder;

  /** @param folder Left out for one on the host, at `url`. */
  constructor(
    private readonly host: Host,
    url: string | undefined,
    private readonly folder?: Folder,
  ) {
    this.elsewhere = hostedFolder(host, url);
  }

  expect(sizes: Record<string, number>, checksums: Record<string, number>): void {
    this.sizes = new Map(Object.entries(sizes));
    this.checksums = new Map(Object.entries(checksums));
  }

  read(path: string, signal: AbortSignal): Promise<Uint8Array> {
    return naming(path, signal, async () => {
      const raw = await (/^data:/i.test(path)
        ? decodeDataUri(path, () => undefined)
        : this.folderOf(path).read(path, signal, this.suspects.has(path)));
      this.suspects.add(path);
      const bytes = await gunzipIfPacked(raw, this.host);
      if (isWebPage(bytes)) throw new Error("is an HTML page; check its URL, and whether it needs a login");
      const [size, checksum] = [this.sizes.get(path) ?? bytes.length, this.checksums.get(path)];
      if (size !== bytes.length || (checksum !== undefined && checksum !== crc32(bytes))) {
        const fault =
          bytes.length < size ? `has only ${bytes.length} of its ${size} bytes` : "is not as it was written";
        throw new Error(`${fault}: it is damaged, or has changed since the model was opened; load the model again`);
      }
      this.suspects.delete(path);
      return bytes;
    });
  }

  slice(path: string, start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    return naming(path, signal, async () => {
      const size = this.sizes.get(path);
      const last = Math.min(end, size ?? end);
      const bytes = await this.folderOf(path).slice(path, start, last, signal, size);
      if (bytes.length < last - start) throw new Error(`is cut short: it ends before byte ${last}; get it again`);
      return bytes;
    });
  }

  private folderOf(path: string): Folder {
    return (isRemote(path) ? undefined : this.folder) ?? this.elsewhere;
  }
}

/** Some tools write their files gzipped under plain names, and count on a header that the host may not send. */
export async function gunzipIfPacked(bytes: Uint8Array, { limits }: Host): Promise<Uint8Array> {
  if (archiveKindOf(bytes) !== "gzip") return bytes;
  const check = (length: number): void => checkLimit(limits, "bytes", length, "it");
  return pipeBytes(bytes, new DecompressionStream("gzip"), check).catch((cause: unknown) => {
    throw cause instanceof OverLimit ? cause : new Error("is gzipped, and damaged or cut short", { cause });
  });
}

/** Puts the path in front of a failure, which stays of its kind. */
async function naming(path: string, signal: AbortSignal, work: () => Promise<Uint8Array>): Promise<Uint8Array> {
  signal.throwIfAborted();
  try {
    const bytes = await work();
    signal.throwIfAborted();
    return bytes;
  } catch (cause) {
    signal.throwIfAborted();
    const Kind = [OverLimit, NotFound].find((kind) => cause instanceof kind) ?? Error;
    // A query may hold a secret, and a data URI is long.
    const shown = path.split("?")[0].replace(/^(.{40}).{160,}$/s, "$1...");
    throw new Kind(`"${shown}" ${messageOf(cause).replace(/^it /, "")}`, { cause });
  }
}
