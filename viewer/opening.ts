import { type LoadModelOptions, type Model, type ModelSource, findModels, loadModel, modelFormats } from "cutaway";
import { buildOffice } from "./building/office";
import { type NamedFile, chooseFiles, listenForDrops } from "./files";
import { type Command, button } from "./ui/commands";
import { choose } from "./ui/dialogs";
import { byId } from "./ui/dom";
import { announce, clearMessages, showMessage, showProgress } from "./ui/notices";
import type { Workspace } from "./workspace";

/** Where a model comes from: a URL, or files and the path of the model among them. */
export interface ModelRequest {
  source: string | NamedFile[];
  main?: string;
}

export type Load = (source: ModelSource, options: LoadModelOptions) => Promise<Model>;

/** Stands between the viewer and `loadModel`, which it reaches by `load`. */
export type Loader = (request: ModelRequest, options: LoadModelOptions, load: Load) => Promise<Model>;

/** A kind of file that is not a model. One that comes with models is opened after them. */
export interface FileKind {
  matches(path: string): boolean;
  open(file: File): Promise<void>;
}

/** The camera's direction for a model that has just been opened. */
export const FIRST_VIEW = [0.85, 0.6, 1.2];

/** How every file is read, also to be converted. */
export const READING = { ignoreLights: true, edgeThreshold: 40 };

/** A load changes the scene on every tick, and none of that shows yet. */
const TICKS_PER_RENDER_WHILE_LOADING = 15;

/** Opens models. What is open stays until something has loaded in its place, so a bad file costs nothing. */
export class Opener {
  loader: Loader = ({ source }, options, load) => load(source, options);
  private readonly kinds: FileKind[] = [];
  private readonly requests = new WeakMap<Model, ModelRequest>();
  private loading: AbortController | undefined;

  constructor(private readonly workspace: Workspace) {
    listenForDrops((files, adds) => void this.openFiles(files, adds));
    const dialog = byId<HTMLDialogElement>("url-dialog");
    dialog.addEventListener("submit", ({ submitter }) => {
      const url = dialog.querySelector("input")?.value.trim();
      if (url && (submitter as HTMLButtonElement).value) void this.openUrls([url]);
    });
    workspace.on("models", () => (byId("empty").hidden = workspace.models.length > 0));
    byId("formats").textContent = modelFormats.map(({ name }) => name).join(", ");
    byId("empty").append(button({ label: "Choose files", run: () => this.pick("files") }, "primary"));
  }

  commands(): Command[][] {
    const askForUrl = (): void => byId<HTMLDialogElement>("url-dialog").showModal();
    return [
      [
        { label: "Open files…", icon: "file", key: "Ctrl+O", run: () => this.pick("files") },
        { label: "Open a folder…", icon: "folder", run: () => this.pick("folder") },
        { label: "Open a URL…", icon: "link", run: askForUrl },
        { label: "Add files…", icon: "plus", run: () => this.pick("files", true) },
      ],
      [{ label: "Sample building", icon: "cube", run: () => void this.openSample() }],
    ];
  }

  addFileKind(kind: FileKind): void {
    this.kinds.push(kind);
  }

  /** Undefined for the sample building. */
  requestOf(model: Model): ModelRequest | undefined {
    return this.requests.get(model);
  }

  /** These three resolve to the models that have opened, once those are framed and drawn. They show their own errors. */
  openUrls(urls: string[]): Promise<Model[]> {
    const requests = urls.map((source) => ({ source }));
    return this.open(requests, false);
  }

  openSample(): Promise<Model[]> {
    return this.run(false, async () => [buildOffice(this.workspace.scene)]);
  }

  async openFiles(files: NamedFile[], adds: boolean): Promise<Model[]> {
    const kindOf = ([path]: NamedFile): FileKind | undefined => this.kinds.find((kind) => kind.matches(path));
    const rest = files.filter((file) => !kindOf(file));
    if (rest.length === 0) clearMessages();
    const mains = await findModels(rest).catch(() => []);
    // With no model among them, the loader says best what is wrong.
    const requests = mains.length > 0 ? mains.map((main) => ({ source: rest, main })) : [{ source: rest }];
    const models = rest.length > 0 ? await this.open(requests, adds) : [];
    if (rest.length > 0 && models.length === 0) return models;
    for (const named of files) {
      const opening = kindOf(named)?.open(named[1]);
      await opening?.catch((error: Error) => showMessage(`${named[1].name}: ${error.message}`));
    }
    return models;
  }

  private pick(what: "files" | "folder", adds = false): void {
    chooseFiles(what, (files) => void this.openFiles(files, adds));
  }

  private open(requests: ModelRequest[], adds: boolean): Promise<Model[]> {
    const load: Load = (source, options) => loadModel(this.workspace.scene, source, options);
    return this.run(adds, async (controller) => {
      const { signal } = controller;
      const progress = showProgress(() => controller.abort());
      const models: Model[] = [];
      for (const [index, request] of requests.entries()) {
        const onProgress: LoadModelOptions["onProgress"] = ({ file, phase, fraction }) =>
          progress.update(
            `${phase === "reading" ? "Reading" : "Building"} ${file}`,
            (index + fraction) / requests.length,
          );
        const options = { main: request.main, signal, onProgress, culled: true, ...READING };
        try {
          const model = await this.loader(request, options, load);
          this.requests.set(model, request);
          models.push(model);
        } catch (error) {
          if (signal.aborted) break;
          showMessage((error as Error).message);
        }
      }
      progress.close();
      return models;
    });
  }

  /** Ends any load under way, makes models, and shows them. */
  private async run(adds: boolean, make: (controller: AbortController) => Promise<Model[]>): Promise<Model[]> {
    const { scene, unsaved } = this.workspace;
    if (!adds && unsaved.losses) {
      const question = { title: "Replace what is open?", text: unsaved.losses };
      const way = await choose(question, "Discard and open", "Add to it");
      if (!way) return [];
      adds = way === "Add to it";
    }
    this.loading?.abort();
    const controller = (this.loading = new AbortController());
    clearMessages();
    byId("stage").ariaBusy = "true";
    scene.ticksPerRender = TICKS_PER_RENDER_WHILE_LOADING;
    const models = await make(controller);
    if (controller.signal.aborted) for (const model of models.splice(0)) model.destroy();
    else if (models.length > 0) this.show(models, adds && this.workspace.models.length > 0);
    if (this.loading !== controller) return models;
    scene.ticksPerRender = 1;
    byId("empty").hidden = this.workspace.models.length > 0;
    // A scene with no device has reported that itself.
    await scene.whenRendered().catch(() => {});
    if (this.loading === controller) byId("stage").ariaBusy = "false";
    return models;
  }

  private show(models: Model[], adds: boolean): void {
    const { workspace } = this;
    for (const model of models) model.culled = false;
    workspace.setModels(adds ? [...workspace.models, ...models] : models);
    if (!adds) workspace.studio.show(models, { from: FIRST_VIEW, duration: 0 });
    announce(`${adds ? "Added" : "Opened"} ${models.map(({ name }) => name).join(", ")}`);
  }
}
