import { ARCHIVE_NAME, archiveKindOf, is3mfPackage } from "./archives/signatures";
import { decodeDataUri } from "./data-uri";
import { isWebPage } from "./detect-format";
import { filesByPath, modelsAmong, modelsInArchive } from "./file-set";
import { FORMAT_NAMES } from "./formats";
import type { LoadContext } from "./load-context";
import { fileNameOf } from "./paths";
import { PathIndex, candidateUrls, isRemote } from "./references";
import type { FileSet, LoadedFile } from "./source";
import type { StoredFile } from "./stored-file";
import { NotFound } from "./transfer";

/** How bytes get into a load, so that they count towards its limits and its progress. */
export interface Transport {
  fetch(url: string): Promise<LoadedFile>;
  received(count: number): void;
}

/** What lies beside a model's file, and that file's own path there. */
export interface Neighbours {
  path: string;
  /** The files that were given, or the bytes of the archive that holds it. */
  within: Map<string, StoredFile> | Uint8Array;
}

/** Some exporters write a file for each part, and a browser fails requests when thousands are open. */
const PARALLEL_READS = 32;

/** Enough for a .ifczip in a .tar.gz. An archive can be made to hold itself. */
const MOST_NESTED_ARCHIVES = 4;

/** Gives a function that runs tasks in the order that they come, no more than `limit` at once. */
function takeTurns(limit: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task) => {
    if (running < limit) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}

/** Finds the files of a load: among those given, in archives, in data URIs, or by URL. A lone file needs none of this. */
export class RelatedFiles {
  /** Undefined for a file that came alone, from a URL or as bytes. */
  neighbours: Neighbours | undefined;
  private readonly given: Map<string, StoredFile>;
  /** By the archive's path and then their own, as if it were a folder. */
  private readonly archived = new Map<string, StoredFile>();
  private paths: PathIndex;
  private readonly inTurn = takeTurns(PARALLEL_READS);
  /** Where the model's file is among those given or archived. */
  private mainPath: string | undefined;
  /** Then the files beside it may be too. */
  private isGzipped = false;

  constructor(
    private readonly context: LoadContext,
    private readonly transport: Transport,
    given: FileSet,
  ) {
    this.given = filesByPath(given);
    this.paths = new PathIndex(this.given.keys());
  }

  /** Reads the model among the given files into the context's `file`. */
  async openGiven(main: string | undefined): Promise<void> {
    const { file } = this.context;
    const path = (this.mainPath = await this.chooseGiven(main));
    file.name = path.split(/[\\/]/).pop() as string;
    file.path ||= path;
    this.neighbours = { path, within: this.given };
    const { size, slice } = this.given.get(path) as StoredFile;
    // A .3tz is never read whole, and a Blob has no name to tell it by.
    if (slice && (/\.3tz$/i.test(path) || archiveKindOf(await this.context.wait(slice(0, 4))) === "zip")) {
      if (await (await this.context.importTiles()).openStoredArchive(this.context, size, slice)) return;
    }
    file.bytes = (await this.readStored(path)).bytes;
  }

  /** Replaces the context's `file`, which is an archive, with the model in it. A 3MF file is left as it is. */
  async unpack(main: string | undefined): Promise<void> {
    const { context } = this;
    const { file } = context;
    const { gunzip, openArchive } = await context.wait(import("./archives/open-archive"));
    for (let depth = 0; archiveKindOf(file.bytes); depth++) {
      if (depth === MOST_NESTED_ARCHIVES) throw new Error(`it is packed more than ${depth} times; unpack it first`);
      if (archiveKindOf(file.bytes) === "gzip") {
        file.bytes = await gunzip(context, file.bytes);
        file.name = file.name.replace(/\.gz$/i, "");
        this.isGzipped = true;
        continue;
      }
      const files = await openArchive(context, file.bytes);
      if (is3mfPackage([...files.keys()])) return;
      const folder = this.mainPath ?? file.name;
      for (const [path, stored] of files) this.archived.set(`${folder}/${path}`, stored);
      this.paths = new PathIndex([...this.archived.keys(), ...this.given.keys()]);
      const path = await this.chooseArchived(folder, files, main);
      this.mainPath = `${folder}/${path}`;
      this.neighbours = { path, within: file.bytes };
      file.bytes = (await this.readStored(this.mainPath)).bytes;
      file.name = path.split("/").pop() as string;
      if (context.options.basePath === undefined) file.path = this.mainPath;
    }
  }

  /** Reads what the file at the path `from` means by `reference`. */
  async read(reference: string, from: string): Promise<LoadedFile> {
    const file = await this.inTurn(() => this.find(reference, from));
    if (/\.(gz|stpz)$/i.test(file.name) && archiveKindOf(file.bytes) === "gzip") {
      const { gunzip } = await this.context.wait(import("./archives/open-archive"));
      file.bytes = await gunzip(this.context, file.bytes);
    }
    if (isWebPage(file.bytes)) throw new Error("is an HTML page; check its URL, and whether it needs a login");
    return file;
  }

  async find(reference: string, from: string): Promise<LoadedFile> {
    if (/^data:/i.test(reference)) {
      return { name: "data URI", path: "", bytes: await decodeDataUri(reference, () => this.context.pace()) };
    }
    // A path in an archive is never a URL, whatever it looks like.
    const isFetched = !this.archived.has(from) && /^(?!blob:)[a-z][a-z\d+.-]+:/i.test(from);
    const folder = isFetched ? "" : from;
    const stored = this.paths.match(reference, folder) ?? this.paths.match(`${reference}.gz`, folder);
    if (stored) return this.readStored(stored);
    if (!isFetched && !isRemote(reference)) {
      const advice = this.archived.has(from) ? "pack" : "give";
      throw new Error(`not found; ${advice} it together with ${this.context.file.name}, or set basePath`);
    }
    const urls = candidateUrls(reference, from);
    let failure: unknown;
    for (const url of this.isGzipped ? [...urls, `${urls[0]}.gz`] : urls) {
      try {
        return await this.transport.fetch(url);
      } catch (error) {
        failure ??= error;
        if (!(error instanceof NotFound)) break;
      }
    }
    throw failure;
  }

  private async chooseGiven(main: string | undefined): Promise<string> {
    const paths = [...this.given.keys()];
    const { context } = this;
    if (paths.length === 1) return paths[0];
    const orItsArchive = (model: string): string | undefined =>
      paths.find((path) => model.startsWith(`${path}/`)) ?? this.paths.match(model, "");
    if (main) {
      context.file.name = main;
      const path = orItsArchive(main);
      if (!path) throw new Error("not among the files given");
      return path;
    }
    const models = await context.wait(modelsAmong(this.given));
    const path = models[0] && orItsArchive(models[0]);
    context.file.name = path || paths.slice(0, 3).join(", ") || "model";
    if (!path) throw new Error(`there is no ${FORMAT_NAMES} file among those given`);
    const other = models.find((model) => model !== path && !model.startsWith(`${path}/`));
    if (other) context.warn(`it is opened, and other models such as "${other}" are not; choose one with main`);
    return path;
  }

  /** @param main A path in the archive, with or without the archive's own before it; or just the archive's. */
  private async chooseArchived(folder: string, files: Map<string, StoredFile>, main = ""): Promise<string> {
    const { context } = this;
    const isArchiveItself = !main || main === this.mainPath;
    const namesArchive = isArchiveItself || ARCHIVE_NAME.test(main);
    const inner = main.startsWith(`${folder}/`) ? main.slice(folder.length + 1) : main;
    const chosen = isArchiveItself ? undefined : new PathIndex(files.keys()).match(inner, "");
    if (chosen) return chosen;
    const [first, other] = await modelsInArchive(files);
    if (first === undefined) {
      const held = [...files.keys()].slice(0, 3).join(", ");
      throw new Error(`there is no ${FORMAT_NAMES} file in the archive, which ${held ? `holds ${held}` : "is empty"}`);
    }
    if (other === undefined) return first;
    if (!namesArchive) throw new Error(`"${inner}" is not in the archive, which holds models such as "${first}"`);
    context.warn(`"${first}" is opened, and other models such as "${other}" are not; choose one with main`);
    return first;
  }

  private async readStored(path: string): Promise<LoadedFile> {
    const given = this.given.get(path);
    if (given) this.transport.received(given.size);
    const stored = given ?? (this.archived.get(path) as StoredFile);
    return { name: fileNameOf(path), path, bytes: await this.context.wait(stored.read()) };
  }
}
