import { joinChunks } from "./chunks";
import { BrokenTransfer, type Host, type OnBytes, type ReadBody } from "./host";

export const CHANGED = "has changed on the host since the model was opened; load the model again";

/** Bytes that can be read in any order. */
export interface ByteSource {
  /** Gives fewer bytes than were asked for only where the file ends. */
  slice(start: number, end: number, signal: AbortSignal): Promise<Uint8Array>;
  size(signal: AbortSignal): Promise<number>;
}

/** Ranges that break so often before any has worked never will, as on a host that stores its files compressed. */
const MOST_BROKEN_RANGES = 2;

/**
 * A file on a host, read by range requests. If the host has no ranges it is downloaded once, and kept.
 *
 * Every range has a start, since one from the end needs a preflight across origins and some object stores ignore it.
 */
export class RemoteFile implements ByteSource {
  /** Told of the download of the whole file. */
  onBytes: OnBytes | undefined;
  private hasRanges = false;
  private whole: Blob | undefined;
  /** A request that may turn out to bring the whole file, or does. Others wait for it. */
  private pioneer: Promise<unknown> | undefined;
  private readonly version = new Map<string, string>();

  /** @param length The size that it must have, if that is known. */
  constructor(
    private readonly host: Host,
    private readonly url: string,
    private length?: number,
  ) {}

  async slice(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    if (Math.min(end, this.length ?? end) <= start) return new Uint8Array(0);
    while (this.pioneer) await this.pioneer;
    signal.throwIfAborted();
    const part = this.whole
      ? undefined
      : await (this.hasRanges ? this.readRange(start, end, signal) : this.lead(this.explore(start, end, signal)));
    return (
      part ??
      (this.whole ? new Uint8Array(await this.whole.slice(start, end).arrayBuffer()) : this.slice(start, end, signal))
    );
  }

  /** Call it after a first `slice`. Another origin may hide Content-Range, but never the length of an open range. */
  async size(signal: AbortSignal): Promise<number> {
    if (this.length === undefined) {
      await this.host.request(this.url, { signal, range: "0-" }, async (response, readBody) => {
        this.checkVersion(response);
        const length = Number(response.headers.get("content-length"));
        if (response.status === 206 && length > 0) this.length = length;
        else await this.lead(this.keep(readBody));
      });
    }
    return this.length as number;
  }

  private lead<T>(work: Promise<T>): Promise<T> {
    const pioneer = (this.pioneer = work
      .catch(() => {})
      .then(() => {
        if (this.pioneer === pioneer) this.pioneer = undefined;
      }));
    return work;
  }

  /** Finds out whether the host has ranges. */
  private async explore(start: number, end: number, signal: AbortSignal): Promise<Uint8Array | undefined> {
    for (let tries = 0; tries < MOST_BROKEN_RANGES; tries++) {
      try {
        return await this.readRange(start, end, signal);
      } catch (error) {
        if (!(error instanceof BrokenTransfer)) throw error;
      }
    }
    await this.host.request(this.url, { signal }, (_, readBody) => this.keep(readBody));
  }

  /** Gives nothing if the host answers with the whole file. */
  private readRange(start: number, end: number, signal: AbortSignal): Promise<Uint8Array | undefined> {
    return this.host.request(this.url, { signal, range: `${start}-${end - 1}` }, async (response, readBody) => {
      const { status, headers } = response;
      if (status === 416) throw this.hasRanges ? new Error(CHANGED) : new BrokenTransfer("has no such range");
      this.checkVersion(response);
      if (status !== 206) {
        // A cache may have ranges of a file at one time and not at another.
        if (!this.hasRanges) await this.keep(readBody);
        else if (!this.pioneer && !this.whole) await this.lead(this.keep(readBody));
        return undefined;
      }
      const [, first = start, total] = /(\d+)-\d+\/(\d+)?/.exec(headers.get("content-range") ?? "") ?? [];
      const bytes = joinChunks(await readBody());
      const endsEarly = bytes.length < end - start && bytes.length === Number(headers.get("content-length"));
      const length = total ? Number(total) : (this.length ?? (endsEarly ? start + bytes.length : undefined));
      const wanted = Math.min(end, length ?? end) - start;
      if (Number(first) !== start || bytes.length !== wanted) {
        throw new BrokenTransfer(`came as ${bytes.length} bytes from ${first}, and not as ${wanted} from ${start}`);
      }
      if (length !== undefined) this.checkLength(length);
      this.hasRanges = true;
      return bytes;
    });
  }

  /** As a Blob, which a browser may keep on disk. */
  private async keep(readBody: ReadBody): Promise<void> {
    const whole = new Blob(await readBody(this.onBytes));
    this.checkLength(whole.size);
    this.whole = whole;
  }

  private checkLength(length: number): void {
    if (length !== (this.length ??= length)) throw new Error(CHANGED);
  }

  /** If-Range would have the host check this, but needs a preflight across origins. */
  private checkVersion({ headers }: Response): void {
    // Copies of a file on several servers may have different dates, so the date counts only where there is no tag.
    const name = headers.has("etag") ? "etag" : "last-modified";
    const value = headers.get(name)?.replace(/^W\/|-(gzip|br)(?="$)/g, "");
    if (!value) return;
    if (this.hasRanges && value !== (this.version.get(name) ?? value)) throw new Error(CHANGED);
    this.version.set(name, value);
  }
}
