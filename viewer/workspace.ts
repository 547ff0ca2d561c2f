import {
  type Backend,
  CameraControl,
  type Hit,
  type Model,
  Scene,
  type SceneObject,
  Studio,
  TiledModel,
} from "cutaway";
import { FrameTimer } from "./frame-timer";
import { History } from "./history";
import { Looks } from "./looks";
import { Selection } from "./selection";
import { refresh } from "./ui/commands";
import { byId } from "./ui/dom";
import { Unsaved } from "./unsaved";

/** The tool that has the pointer, or whose tray is open. */
export type Tool = "select" | "box" | "measure" | "section" | "explode";

/**
 * - "cleared": the models that were open have gone, and what was made on them goes too. "models" follows.
 * - "models": a model has been opened, added or removed.
 * - "view": a saved view, a viewpoint or an undo has changed anything in the scene.
 * - "undone": a step has been undone or redone. "view" follows.
 * - "visibility": something has been hidden, shown or ghosted.
 */
type Change = "cleared" | "models" | "undone" | "view" | "visibility" | "selection" | "tool";

/** What the viewer's parts share: the scene, what is open and selected in it, and word of changes to those. */
export class Workspace {
  readonly scene: Scene;
  readonly studio: Studio;
  readonly control: CameraControl;
  readonly frameTimer: FrameTimer;
  readonly selection = new Selection(() => this.changed("selection"));
  readonly history: History;
  readonly looks = new Looks();
  readonly unsaved = new Unsaved();
  /** The surface on which the context menu was opened, if on any. */
  contextHit: Hit | null = null;
  models: Model[] = [];
  tool: Tool = "select";
  private readonly changes = new EventTarget();

  constructor(backend: string | null) {
    this.scene = new Scene({
      id: "viewer",
      canvas: byId<HTMLCanvasElement>("view"),
      backend: backend as Backend,
      transparent: true,
      frameBudget: 50,
    });
    this.frameTimer = new FrameTimer(this.scene);
    this.history = new History({
      committed: refresh,
      restored: () => {
        this.changed("undone");
        this.changed("view");
      },
    });
    this.history.track(this.looks);
    this.history.track({
      save: () =>
        JSON.stringify(this.scene.saveView(["models", "clips", "explosions", "sectionBoxes", "measurements"])),
      restore: (view) => this.scene.restoreView(view),
    });
    this.unsaved.add({ describe: () => this.looks.isUnsaved && "what you have hidden or coloured" });
    this.studio = new Studio(this.scene);
    this.control = new CameraControl(this.scene, { pivoting: true, panToPointer: true, doublePickFlyTo: false });
  }

  /** What to call a file that is saved from it, before the suffix. */
  get fileStem(): string {
    return this.models[0]?.name?.replace(/\.\w+$/, "") || "model";
  }

  on(changes: Change | Change[], listener: () => void): void {
    for (const change of [changes].flat()) this.changes.addEventListener(change, listener);
  }

  changed(change: Change): void {
    this.changes.dispatchEvent(new Event(change));
    refresh();
  }

  /** Makes these the open models, and destroys any others. What was made on those that stay is kept. */
  setModels(models: Model[]): void {
    const leaving = this.models.filter((model) => !models.includes(model));
    const isFreshStart = leaving.length === this.models.length;
    const stays = (object: SceneObject): boolean =>
      !leaving.some((model) => model === object || model === object.model);
    if (leaving.length > 0) this.selection.set(this.selection.objects.filter(stays));
    if (isFreshStart) this.use("select");
    this.models = this.models.filter(stays);
    for (const model of leaving) {
      this.looks.close(model);
      model.destroy();
    }
    if (isFreshStart) this.changed("cleared");
    for (const model of models) if (!this.models.includes(model)) this.admit(model);
    this.models = models;
    this.changed("models");
    // Its steps could not be taken again without the models that they were about.
    if (leaving.length > 0 || isFreshStart) this.history.clear();
    else this.history.rebase();
    refresh();
  }

  use(tool: Tool): void {
    this.tool = tool;
    this.changed("tool");
  }

  /** The members of a Command that turns a tool on and off. */
  switchFor(tool: Tool) {
    return {
      run: () => this.use(this.tool === tool ? "select" : tool),
      isOn: () => this.tool === tool,
      isEnabled: () => this.models.length > 0,
    };
  }

  private admit(model: Model): void {
    this.looks.open(model);
    // A very large one lists its objects after its first picture. It reports a failure to do so itself.
    if (!(model instanceof TiledModel) || model.objectCount === 0 || model.numChildren > 0) return;
    const listed = (): void => {
      if (!this.models.includes(model)) return;
      this.looks.open(model);
      this.history.rebase();
    };
    model.whenLoaded().then(listed, () => {});
  }
}
