import { decodeDataUri } from "./data-uri";
import { isWebPage } from "./detect-format";
import { filesByPath, findModels } from "./file-set";
import { FORMAT_NAMES } from "./formats";
import type { LoadContext } from "./load-context";
import { fileNameOf } from "./paths";
import { PathIndex, candidateUrls, isRemote } from "./references";
import { type FileSet, type LoadedFile, toBytes } from "./source";
import { NotFound } from "./transfer";

/** How bytes get into a load, so that they count towards its limits and its progress. */
export interface Transport {
  fetch(url: string): Promise<LoadedFile>;
  received(count: number): void;
}

/** Some exporters write a file for each part, and a browser fails requests when thousands are open. */
const PARALLEL_READS = 32;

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

/** Finds the files of a load: among those given, in data URIs, or by URL. A lone file needs none of this. */
export class RelatedFiles {
  private readonly files: Map<string, Blob>;
  private readonly paths: PathIndex;
  private readonly inTurn = takeTurns(PARALLEL_READS);

  constructor(
    private readonly context: LoadContext,
    private readonly transport: Transport,
    given: FileSet,
  ) {
    this.files = filesByPath(given);
    this.paths = new PathIndex(this.files.keys());
  }

  /** Reads the model among the given files into the context's `file`. */
  async openGiven(main: string | undefined): Promise<void> {
    const { file } = this.context;
    const path = await this.chooseMain(main);
    file.name = path.split(/[\\/]/).pop() as string;
    file.path ||= path;
    file.bytes = (await this.readGiven(path)).bytes;
  }

  /** Reads what the file at the path `from` means by `reference`. */
  async read(reference: string, from: string): Promise<LoadedFile> {
    const file = await this.inTurn(() => this.find(reference, from));
    if (isWebPage(file.bytes)) throw new Error("is an HTML page; check its URL, and whether it needs a login");
    return file;
  }

  private async chooseMain(main: string | undefined): Promise<string> {
    const paths = [...this.files.keys()];
    const { context } = this;
    if (paths.length === 1) return paths[0];
    const models = main ? [this.paths.match(main, "")] : await context.wait(findModels(this.files));
    if (!models[0]) {
      context.file.name = main ?? (paths.slice(0, 3).join(", ") || "model");
      throw new Error(main ? "not among the files given" : `there is no ${FORMAT_NAMES} file among those given`);
    }
    context.file.name = models[0];
    if (models[1]) context.warn(`it is opened, and other models such as "${models[1]}" are not; choose one with main`);
    return models[0];
  }

  async find(reference: string, from: string): Promise<LoadedFile> {
    if (/^data:/i.test(reference)) {
      return { name: "data URI", path: "", bytes: await decodeDataUri(reference, () => this.context.pace()) };
    }
    const isFetched = /^(?!blob:)[a-z][a-z\d+.-]+:/i.test(from);
    const given = this.paths.match(reference, isFetched ? "" : from);
    if (given) return this.readGiven(given);
    if (!isFetched && !isRemote(reference)) {
      throw new Error(`not found; give it together with ${this.context.file.name}, or set basePath`);
    }
    let failure: unknown;
    for (const url of candidateUrls(reference, from)) {
      try {
        return await this.transport.fetch(url);
      } catch (error) {
        failure ??= error;
        if (!(error instanceof NotFound)) break;
      }
    }
    throw failure;
  }

  private async readGiven(path: string): Promise<LoadedFile> {
    const blob = this.files.get(path) as Blob;
    this.transport.received(blob.size);
    return { name: fileNameOf(path), path, bytes: toBytes(await this.context.wait(blob.arrayBuffer())) };
  }
}
