import { SLICE, nextTurn } from "../../backends/turns";
import type { Component } from "../component/component";
import { callSafely } from "../component/events";
import type { TileFiles } from "../tiles/types";
import { ARCHIVE_NAME, archiveKindOf } from "./archives/signatures";
import { detectFormat, formatOfContent, formatOfName } from "./detect-format";
import { DEFAULT_LIMITS, type Limits, OverLimit, checkLimit } from "./limits";
import { absoluteUrl, fileNameOf } from "./paths";
import type { RelatedFiles } from "./related-files";
import { type FileSet, type LoadedFile, type ModelSource, toBytes } from "./source";
import { headOf } from "./text";
import { type Fetch, download, messageOf } from "./transfer";

export interface LoadProgress {
  /** The name of the model's file. */
  file: string;
  phase: "reading" | "building";
  /** Of the whole load, from 0 to 1. It never falls. */
  fraction: number;
  /** How many have been read so far. */
  bytes: number;
}

/** What a load of any format takes. */
export interface LoadOptions {
  /** Aborts the load, which then fails with an error whose `name` is "AbortError". */
  signal?: AbortSignal;
  onProgress?: (progress: LoadProgress) => void;
  /** Gets every URL of the model in place of the global `fetch`: add credentials here, or throw to forbid one. */
  fetch?: Fetch;
  limits?: Partial<Limits>;
  /** The code page of text that is neither UTF-8 nor UTF-16, such as "shift_jis". It is guessed if left out. */
  encoding?: string;
  /** The URL of the folder that holds the related files of a model that is given as bytes. */
  basePath?: string;
  /** Among several files or in an archive, the path of the one to open. For bytes, the name to call them by. */
  main?: string;
}

/**
 * One load, as a format's reader sees it: its files, its limits and its share of the page's time.
 *
 * A reader throws plain Errors that give the cause; the file's name is put in front for it. After an abort, `pace`,
 * `wait`, `read` and `progress` throw, so a reader that awaits nothing else never touches its model again.
 */
export class LoadContext {
  /** The model's own file, once `open` has read it. */
  readonly file: LoadedFile = { name: "model", path: "", bytes: new Uint8Array(0) };
  /** If `file` is a tileset, the files that go with it. They can still be read when the load has ended. */
  tileFiles: TileFiles | undefined;
  readonly limits: Limits;
  private readonly controller = new AbortController();
  /** Aborted when the load ends for any reason: stop workers on it. */
  readonly signal: AbortSignal = this.controller.signal;
  private readonly ended = new Promise<void>((resolve) => this.signal.addEventListener("abort", () => resolve()));
  private readonly warnings = new Set<string>();
  private related: Promise<RelatedFiles> | undefined;
  private deadline = performance.now() + SLICE;
  private turn: Promise<void> | undefined;
  /** The same as `signal.aborted`, which costs a call into the browser. */
  private hasEnded = false;
  private bytesRead = 0;
  private bytesAnnounced = 0;
  private bytesUnpacked = 0;
  private bytesReserved = 0;
  private fraction = 0;

  /** @param reporter Warnings go out in its name. */
  constructor(
    public reporter: Component,
    readonly options: LoadOptions,
  ) {
    const limits = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
    this.limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(limits) };
    if (options.signal?.aborted) this.end();
    options.signal?.addEventListener("abort", this.end);
  }

  /** Aborts whatever is still under way. */
  readonly end = (): void => {
    this.options.signal?.removeEventListener("abort", this.end);
    this.hasEnded = true;
    this.controller.abort();
  };

  /** Reads the model's own file into `file`, out of its archive if it is in one. */
  async open(source: ModelSource): Promise<void> {
    const { file } = this;
    const { main, basePath } = this.options;
    if (basePath !== undefined) file.path = absoluteUrl(basePath.replace(/[^/]$/, "$&/"));
    if (main) file.name = fileNameOf(main);
    if (typeof source === "string" || source instanceof URL) {
      file.name = fileNameOf(main ?? String(source));
      await this.openUrl(String(source));
    } else if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
      file.bytes = toBytes(source);
      this.received(file.bytes.length);
    } else if (source instanceof Blob || Symbol.iterator in Object(source)) {
      // Copied now, since the list of a file input is emptied along with it.
      const given = source instanceof Blob ? [source as File] : [...source];
      if (given.length === 1) file.name = (given[0] as File | undefined)?.name || file.name;
      await (await this.relate(given)).openGiven(main);
    } else {
      throw new Error("the source must be a URL, bytes, a File or several Files");
    }
    if (archiveKindOf(file.bytes)) await (await this.relate()).unpack(main);
    if (
      !this.tileFiles &&
      /^\s*\{/.test(headOf(file.bytes, 256)) &&
      detectFormat(file.name, file.bytes) === "3D Tiles"
    ) {
      this.tileFiles = await (await this.importTiles()).filesBeside(this, source, (await this.related)?.neighbours);
    }
    this.report("reading", 0.3);
  }

  /**
   * Reads a file that another refers to, by a path, a URL or a data URI.
   *
   * @param kind What the file is, for the message of a failure: "buffer", "texture".
   * @param from The file that holds the reference.
   */
  async read(reference: string, kind: string, from: LoadedFile = this.file): Promise<LoadedFile> {
    try {
      return await (await this.relate()).read(reference, from.path);
    } catch (cause) {
      if (cause instanceof OverLimit) throw cause;
      const shown = reference.length > 200 ? `${reference.slice(0, 40)}...` : reference;
      throw new Error(`${kind} "${shown}" ${messageOf(cause)}`, { cause });
    }
  }

  /** Like `read`, for a file that the model can do without: a failure warns, and gives null. */
  readOptional(reference: string, kind: string, from?: LoadedFile): Promise<LoadedFile | null> {
    return this.read(reference, kind, from).catch((error: unknown) => {
      if (this.signal.aborted || error instanceof OverLimit) throw error;
      this.warn(messageOf(error));
      return null;
    });
  }

  /** Await this between steps of work. Now and then it gives the page a turn; otherwise it costs a look at the clock. */
  pace(): Promise<void> | undefined {
    if (this.hasEnded) throw this.signal.reason;
    if (performance.now() < this.deadline) return undefined;
    return (this.turn ??= nextTurn().then(() => {
      this.signal.throwIfAborted();
      this.turn = undefined;
      this.deadline = performance.now() + SLICE;
    }));
  }

  /** Awaits something that knows nothing of aborts. */
  async wait<T>(promise: Promise<T>): Promise<T> {
    const result = await Promise.race([promise, this.ended]);
    this.signal.throwIfAborted();
    return result as T;
  }

  /** Says how far the building has got, in any unit. It can be called for every part. */
  progress(done: number, total: number): void {
    this.report("building", total > done ? 0.5 + (0.5 * done) / total : 1);
  }

  /** Warns once, however often the same is said. */
  warn(message: string): void {
    if (this.hasEnded || this.warnings.has(message)) return;
    this.warnings.add(message);
    this.reporter.warn(`${this.file.name}: ${message}`);
  }

  /** Throws when `amount` is past a limit. `what` is the subject of the message. */
  limit(name: keyof Limits, amount: number, what = "the model"): void {
    checkLimit(this.limits, name, amount, what);
  }

  /** Call this before allocating more than the file's own bytes account for, as a decompressor does. */
  reserve(bytes: number, what: string): void {
    this.bytesReserved += bytes;
    if (!(this.bytesReserved <= this.limits.bytes)) this.limit("bytes", this.bytesReserved, what);
  }

  /** Reserves what a Geometry takes. */
  reserveGeometry(vertexCount: number, indexCount: number): void {
    this.reserve(vertexCount * 32 + indexCount * 4, "the geometry");
  }

  /** Throws if there is no room for so many more bytes out of archives. */
  limitUnpacked(bytes: number): void {
    this.limit("bytes", this.bytesUnpacked + bytes, "unpacking it");
  }

  countUnpacked(bytes: number): void {
    this.limitUnpacked(bytes);
    this.bytesUnpacked += bytes;
  }

  /** The error that the application gets for a failure. */
  describe(cause: unknown): Error {
    const { name } = this.file;
    if (!this.signal.aborted) return new Error(`${name}: ${messageOf(cause)}`, { cause });
    const error = new Error(`${name}: loading was aborted`, { cause: this.options.signal?.reason });
    return Object.assign(error, { name: "AbortError" });
  }

  /** Counts bytes of a download as they come. It starts with none, and the size that was announced or 0. */
  readonly downloaded = (count: number, size: number): Promise<void> | undefined => {
    if (count === 0) this.limit("bytes", (this.bytesAnnounced += size));
    this.received(count);
    return this.pace();
  };

  /** Fetches the code that finds a tileset's files. */
  importTiles(): Promise<typeof import("../tiles/files/open-tileset")> {
    return this.wait(import("../tiles/files/open-tileset"));
  }

  private async openUrl(given: string): Promise<void> {
    const url = /^data:/i.test(given) ? given : absoluteUrl(given);
    const name = fileNameOf(url);
    if (formatOfName(name) === "3D Tiles") return (await this.importTiles()).openRemote(this, url);
    if (formatOfName(name) || ARCHIVE_NAME.test(name) || /^(data|blob):/i.test(url)) return this.readUrl(url);

    // With no name to go by it may be a tileset's folder, and after a slash that is the likelier.
    const openFolder = async (): Promise<boolean> => (await this.importTiles()).openFolder(this, url);
    if (/^[^?#]*\/($|[?#])/.test(url)) return (await openFolder()) ? undefined : this.readUrl(url);
    try {
      await this.readUrl(url);
    } catch (error) {
      if (error instanceof OverLimit || !(await openFolder())) throw error;
    }
    if (!archiveKindOf(this.file.bytes) && !formatOfContent(this.file.bytes)) await openFolder();
  }

  private async readUrl(url: string): Promise<void> {
    const { bytes, path } = await (/^data:/i.test(url) ? (await this.relate()).find(url, "") : this.fetch(url));
    this.file.bytes = bytes;
    if (this.options.basePath === undefined) this.file.path = path;
  }

  private relate(given: FileSet = []): Promise<RelatedFiles> {
    const transport = { fetch: this.fetch.bind(this), received: this.received.bind(this) };
    return (this.related ??= this.wait(import("./related-files")).then(
      ({ RelatedFiles }) => new RelatedFiles(this, transport, given),
    ));
  }

  private async fetch(address: string): Promise<LoadedFile> {
    this.signal.throwIfAborted();
    const { url, chunks, length } = await this.wait(
      download(address, this.options.fetch ?? fetch, this.signal, this.downloaded),
    );
    const bytes = new Uint8Array(length);
    let at = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
      await this.pace();
    }
    return { name: fileNameOf(url), path: url, bytes };
  }

  /** The model's own file takes the progress up to 0.3, and the files that it refers to on to 0.5. */
  private received(count: number): void {
    this.limit("bytes", (this.bytesRead += count));
    const share = Math.min(1, this.bytesRead / (this.bytesAnnounced || Infinity));
    this.report("reading", this.fraction < 0.3 ? 0.3 * share : 0.3 + 0.2 * share);
  }

  private report(phase: LoadProgress["phase"], fraction: number): void {
    const { onProgress } = this.options;
    const isNews = phase === "reading" || fraction >= Math.min(1, this.fraction + 0.005);
    if (isNews && this.fraction < 1 && !this.hasEnded) {
      this.fraction = Math.max(this.fraction, fraction);
      const progress = { file: this.file.name, phase, fraction: this.fraction, bytes: this.bytesRead };
      if (onProgress) callSafely(onProgress, undefined, progress);
    }
    if (this.hasEnded) throw this.signal.reason;
  }
}
