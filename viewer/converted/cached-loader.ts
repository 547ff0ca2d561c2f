import { GLTFModel, type LoadModelOptions, type Model, TiledModel } from "cutaway";
import type { NamedFile } from "../files";
import { type Load, type Loader, READING } from "../opening";
import type { Workspace } from "../workspace";
import { LEAST_CACHED_BYTES, filesOfModel, isStreamed, keyOf } from "./cache-key";
import { convertInWorker } from "./conversion";
import { type CachedModel, ModelCache } from "./model-cache";

/** A model's files, with their key in the cache and what that has for them. */
interface Lookup {
  files: NamedFile[];
  main: string | undefined;
  key: string;
  cached: CachedModel | undefined;
}

const nameOf = ({ files }: Lookup): string => files[0][1].name;

/** Opens a large model from the cache if it is there, and otherwise puts it there once it is on screen. */
export class CachedLoader {
  /** What the open models have been converted to, or opened from. */
  readonly conversions = new WeakMap<Model, CachedModel>();
  private readonly cache = new ModelCache();
  /** One conversion at a time, since each takes as much memory as a load. */
  private queue: Promise<void> = Promise.resolve();
  private untilCleared = new AbortController();
  private readonly unshown = new Map<Model, () => Promise<void>>();

  constructor(workspace: Workspace) {
    workspace.on("models", () => {
      for (const model of workspace.models) {
        const keep = this.unshown.get(model);
        const shown = (): Promise<void> => workspace.scene.whenRendered();
        if (keep)
          this.queue = this.queue
            .then(shown)
            .then(keep)
            .catch(() => {});
      }
      this.unshown.clear();
    });
  }

  readonly loader: Loader = async ({ source, main }, options, load) => {
    let lookup: Lookup | undefined;
    let requests = 0;
    // A file at a URL is known by its content only when it has come, which is before the loader starts on it.
    const fetchAndLookUp: LoadModelOptions["fetch"] = async (url, init) => {
      const isFirst = requests++ === 0 && typeof source === "string" && !isStreamed(url.split(/[?#]/)[0]);
      const response = await fetch(url, init);
      if (!isFirst || response.status !== 200) return response;
      return watchBody(response, async (content) => {
        const name = decodeURIComponent(new URL(url).pathname.replace(/.*\//, "")) || "model";
        lookup = await this.lookUp(async () => [[name, new File([content], name)]], undefined);
        return !lookup?.cached;
      });
    };
    if (typeof source !== "string" && !isStreamed(main ?? "")) {
      lookup = await this.lookUp(() => filesOfModel(source, main), main);
    }

    const read = lookup?.cached
      ? undefined
      : await load(source, { ...options, fetch: fetchAndLookUp }).catch((error: unknown) => {
          if (!lookup?.cached) throw error;
        });
    if (!lookup) return read as Model;
    const cached = read ? undefined : await this.openCached(lookup, options, load);
    if (cached) return cached;
    const model = read ?? (await load(lookup.files, { ...options, main: lookup.main }));
    // Files that were fetched from elsewhere are not in the key.
    if (requests <= (typeof source === "string" ? 1 : 0)) this.keepOnceShown(model, lookup);
    return model;
  };

  /** Resolves to the number of bytes that it has freed. */
  clear(): Promise<number> {
    this.untilCleared.abort();
    this.untilCleared = new AbortController();
    return this.cache.clear();
  }

  /** Gives nothing for a small model, and where the browser has no storage or no hashing for this page. */
  private async lookUp(list: () => Promise<NamedFile[]>, main: string | undefined): Promise<Lookup | undefined> {
    try {
      const files = await list();
      if (files.reduce((sum, [, { size }]) => sum + size, 0) < LEAST_CACHED_BYTES) return undefined;
      const key = await keyOf(files, main);
      return { files, main, key, cached: await this.cache.get(key).catch(() => undefined) };
    } catch {
      return undefined;
    }
  }

  private async openCached(lookup: Lookup, options: LoadModelOptions, load: Load): Promise<Model | undefined> {
    const { archive, warnings, hasFileName } = lookup.cached as CachedModel;
    const name = nameOf(lookup);
    const model = await load(new File([archive], name), { ...options, main: undefined }).catch(() => undefined);
    if (!model) return undefined;
    if (hasFileName) model.name = name;
    for (const warning of warnings) model.warn(warning);
    this.conversions.set(model, lookup.cached as CachedModel);
    return model;
  }

  private keepOnceShown(model: Model, lookup: Lookup): void {
    if (!isWorthConverting(model)) return;
    const { signal } = this.untilCleared;
    const hasFileName = model.name === nameOf(lookup);
    const inputs = [{ source: lookup.files, main: lookup.main, ...READING }];
    this.unshown.set(model, async () => {
      const { archive, warnings, lost } = await convertInWorker(inputs, signal);
      if (lost.length > 0) return;
      const conversion = { archive, warnings, hasFileName };
      this.conversions.set(model, conversion);
      await this.cache.put(lookup.key, conversion, signal);
    });
  }
}

/** The converter says what it loses, but this spares the work where that can be told beforehand. */
function isWorthConverting(model: Model): boolean {
  return !(model instanceof TiledModel || (model instanceof GLTFModel && model.animations.length > 0));
}

/** Passes a response on, and hands its whole body to `mayEnd` before the reader hears of the end, or of a refusal. */
function watchBody(response: Response, mayEnd: (content: Blob) => Promise<boolean>): Response {
  const chunks: BlobPart[] = [];
  const watcher = new TransformStream<Uint8Array<ArrayBuffer>>({
    transform(chunk, controller) {
      chunks.push(chunk);
      controller.enqueue(chunk);
    },
    async flush() {
      if (!(await mayEnd(new Blob(chunks.splice(0))).catch(() => true))) throw new Error("it is in the cache");
    },
  });
  const watched = new Response(response.body?.pipeThrough(watcher), response);
  // Related files are looked for beside the place that a redirect has led to.
  return Object.defineProperties(watched, { url: { value: response.url }, type: { value: response.type } });
}
