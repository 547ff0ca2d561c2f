import { type LoadModelOptions, type Model, type ModelSource, findModels, loadModel, modelFormats } from "cutaway";
import { buildOffice } from "./building/office";
import { type NamedFile, chooseFiles, listenForDrops } from "./files";
import { isViewFile, restoreViewFrom } from "./saving";
import { type Command, button } from "./ui/commands";
import { byId } from "./ui/dom";
import { announce, clearMessages, showMessage, showProgress } from "./ui/notices";
import type { Workspace } from "./workspace";

interface Request {
  source: ModelSource;
  main?: string;
}

/** The camera's direction for a model that has just been opened. */
export const FIRST_VIEW = [0.85, 0.6, 1.2];

/** A load changes the scene on every tick, and none of that shows yet. */
const TICKS_PER_RENDER_WHILE_LOADING = 15;

/** Opens models. What is open stays until something has loaded in its place, so a bad file costs nothing. */
export class Opener {
  private loading: AbortController | undefined;

  constructor(private readonly workspace: Workspace) {
    listenForDrops((files, adds) => void this.openFiles(files, adds));
    const dialog = byId<HTMLDialogElement>("url-dialog");
    dialog.addEventListener("submit", ({ submitter }) => {
      const url = dialog.querySelector("input")?.value.trim();
      if (url && (submitter as HTMLButtonElement).value) void this.openUrls([url]);
    });
    byId("formats").textContent = modelFormats.map(({ name }) => name).join(", ");
    byId("empty").append(button({ label: "Choose files", run: () => this.choose("files") }, "primary"));
  }

  commands(): Command[][] {
    const askForUrl = (): void => byId<HTMLDialogElement>("url-dialog").showModal();
    return [
      [
        { label: "Open files…", icon: "file", key: "Ctrl+O", run: () => this.choose("files") },
        { label: "Open a folder…", icon: "folder", run: () => this.choose("folder") },
        { label: "Open a URL…", icon: "link", run: askForUrl },
        { label: "Add files…", icon: "plus", run: () => this.choose("files", true) },
      ],
      [{ label: "Sample building", icon: "cube", run: () => void this.openSample() }],
    ];
  }

  async openUrls(urls: string[]): Promise<void> {
    const requests = urls.map((source) => ({ source }));
    await this.open(requests, false);
  }

  openSample(): Promise<void> {
    return this.run(false, async () => [buildOffice(this.workspace.scene)]);
  }

  private choose(what: "files" | "folder", adds = false): void {
    chooseFiles(what, (files) => void this.openFiles(files, adds));
  }

  private async openFiles(files: NamedFile[], adds: boolean): Promise<void> {
    const view = files.find(([path]) => isViewFile(path));
    const rest = files.filter((file) => file !== view);
    if (rest.length === 0) clearMessages();
    const mains = await findModels(rest).catch(() => []);
    const requests: Request[] = mains.map((main) => ({ source: rest, main }));
    // With no model among them, the loader says best what is wrong.
    if (rest.length > 0) await this.open(requests.length > 0 ? requests : [{ source: rest }], adds);
    if (view) await restoreViewFrom(this.workspace, view[1]);
  }

  private open(requests: Request[], adds: boolean): Promise<void> {
    return this.run(adds, async (controller) => {
      const { signal } = controller;
      const progress = showProgress(() => controller.abort());
      const models: Model[] = [];
      for (const [index, { source, main }] of requests.entries()) {
        const onProgress: LoadModelOptions["onProgress"] = ({ file, phase, fraction }) =>
          progress.update(
            `${phase === "reading" ? "Reading" : "Building"} ${file}`,
            (index + fraction) / requests.length,
          );
        const options = { main, signal, onProgress, culled: true, ignoreLights: true, edgeThreshold: 40 };
        try {
          models.push(await loadModel(this.workspace.scene, source, options));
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
  private async run(adds: boolean, make: (controller: AbortController) => Promise<Model[]>): Promise<void> {
    const { scene } = this.workspace;
    this.loading?.abort();
    const controller = (this.loading = new AbortController());
    clearMessages();
    byId("stage").ariaBusy = "true";
    scene.ticksPerRender = TICKS_PER_RENDER_WHILE_LOADING;
    const models = await make(controller);
    if (controller.signal.aborted) for (const model of models) model.destroy();
    else if (models.length > 0) this.show(models, adds);
    if (this.loading !== controller) return;
    scene.ticksPerRender = 1;
    byId("empty").hidden = this.workspace.models.length > 0;
    // A scene with no device has reported that itself.
    await scene.whenRendered().catch(() => {});
    if (this.loading === controller) byId("stage").ariaBusy = "false";
  }

  private show(models: Model[], adds: boolean): void {
    const { workspace } = this;
    workspace.selection.set([]);
    if (!adds) for (const model of workspace.models.splice(0)) model.destroy();
    for (const model of models) model.culled = false;
    workspace.models.push(...models);
    workspace.changed("models");
    workspace.use("select");
    workspace.studio.show(workspace.models, { from: FIRST_VIEW, duration: 0 });
    const title = workspace.models.map(({ name }) => name).join(", ");
    byId("title").textContent = title;
    document.title = `${title} · Cutaway`;
    announce(`Opened ${title}`);
  }
}
