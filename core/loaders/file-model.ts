import { callSafely } from "../component/events";
import { describeValue } from "../component/kinds";
import { configKeys } from "../component/options";
import type { Draft } from "../component/write-json";
import { Model, type ModelConfig } from "../objects/model";
import { detectFormat } from "./detect-format";
import { FILE_OPTIONS } from "./file-options";
import type { Format } from "./formats";
import { Load } from "./load";
import type { LoadContext, LoadOptions } from "./load-context";
import type { ModelSource } from "./source";

export interface FileModelConfig extends ModelConfig, LoadOptions {
  /** The file to load. */
  src?: ModelSource | null;
}

/** Builds `context.file` into an empty model, which must own all that is made. */
export type Reader<Options = never> = (model: Model, context: LoadContext, options: Options) => Promise<void>;

/** What a subclass of FileModel says about its format. */
export interface FileFormat {
  name: Format;
  /** Fetches the format's code, so that only those who load such a file pay for it. */
  importReader(): Promise<Reader>;
}

/** What a config may hold beside properties and the options that say how to read the file. */
const NOT_LOAD_OPTIONS = ["signal", "inheritStates", "after", "version"];

/**
 * The base of the models that come from a file. It fires "loading" when a load starts, and then "loaded", or "error"
 * with a message. A failed load leaves the model empty. Clearing or destroying it aborts the load, with no event.
 */
@configKeys(...FILE_OPTIONS)
export abstract class FileModel<Config extends FileModelConfig = FileModelConfig> extends Model<Config> {
  /** @internal Each subclass sets it. */
  declare static readonly _format: FileFormat;

  /** @internal */
  declare _src: ModelSource | null;
  declare private _config: Config;
  declare private _outcome: Promise<void> | undefined;

  /**
   * Loads a file of this class's format into any Model, in place of what that holds.
   *
   * @returns A promise of the same outcome that the callbacks and events give. It may be ignored.
   */
  static load(
    model: Model,
    source: ModelSource,
    options?: LoadOptions | (() => void) | null,
    ok?: () => void,
    error?: (message: string) => void,
  ): Promise<void> {
    if (typeof options === "function") return this.load(model, source, null, options);
    const { name, importReader } = this._format;
    const work = async (context: LoadContext): Promise<void> => {
      // Those who subscribe just after making the model must not miss it.
      queueMicrotask(() => context.signal.aborted || model.fire("loading", true, true));
      const [read] = await context.wait(Promise.all([importReader(), context.open(source)]));
      const found = detectFormat(context.file.name, context.file.bytes, name);
      if (found !== name) throw new Error(`this is ${found}, not ${name}; open it with loadModel`);
      await read(model, context, (options ?? {}) as never);
    };
    const undo = ({ message }: Error): void => {
      model.clear();
      model.error(message);
      model.fire("error", message, true);
      if (error) callSafely(error, model, message);
    };
    model.clear();
    const outcome = new Load(model, { options: options ?? {} }).run(work, undo).then(() => {
      model.fire("loaded", true, true);
      if (ok) callSafely(ok, model, undefined);
    });
    outcome.catch(() => {});
    if (model instanceof FileModel) model._outcome = outcome;
    return outcome;
  }

  /** Like `load`, given the file's content: its text, its bytes or its parsed JSON. */
  static parse(
    model: Model,
    content: string | ArrayBuffer | ArrayBufferView | object,
    options?: LoadOptions | null,
    ok?: () => void,
    error?: (message: string) => void,
  ): Promise<void> {
    const isBytes = content instanceof ArrayBuffer || ArrayBuffer.isView(content);
    const encode = (): Uint8Array =>
      new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content));
    return this.load(model, isBytes ? content : encode(), { basePath: "", ...options }, ok, error);
  }

  override init(cfg: Config): void {
    super.init(cfg);
    this._config = cfg;
    this._src = null;
    this.src = cfg.src;
  }

  /** The file that it shows. Setting another replaces what the model holds, and null empties it. */
  get src(): ModelSource | null {
    return this._src;
  }

  set src(source: ModelSource | null | undefined) {
    if (this.destroyed || (!source && !this._src)) return;
    if (source && typeof source !== "string" && typeof source !== "object") {
      this.error(`src must be a URL, bytes or files, not ${describeValue(source)}`);
    } else if (source === this._src && (this._isLoading || this.children.length > 0)) {
      if (!this._isLoading) this.fire("loaded", true, true);
    } else {
      this._src = source || null;
      this._reload();
      this._announce("src");
    }
  }

  /** Settles as the latest load does, so at once if that is over. */
  whenLoaded(): Promise<void> {
    return this._outcome ?? Promise.resolve();
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    // With no URL to load again, it is saved as the meshes that it holds.
    if (this._makesAllItOwns) {
      const isOption = (name: string): boolean => !(name in this) && !NOT_LOAD_OPTIONS.includes(name);
      const options = Object.entries(this._config).filter(([name]) => isOption(name));
      Object.assign(draft, Object.fromEntries(options), { src: this._src });
    } else {
      draft.type = "xeogl.Model";
    }
    super._writeJson(draft);
  }

  /** @internal */
  override get _makesAllItOwns(): boolean {
    return typeof this._src === "string";
  }

  /** @internal */
  _reload(): void {
    if (this._src) (this.constructor as typeof FileModel).load(this, this._src, this._config);
    else this.clear();
  }

  private get _isLoading(): boolean {
    return this._owned?.values().next().value instanceof Load;
  }
}
