import { type Backend, CameraControl, type Model, Scene, Studio } from "cutaway";
import { FrameTimer } from "./frame-timer";
import { Selection } from "./selection";
import { refresh } from "./ui/commands";
import { byId } from "./ui/dom";

/** The tool that has the pointer, or whose tray is open. */
export type Tool = "select" | "box" | "measure" | "section" | "explode";

/** "models" follows a change of what is open, "view" a restored view, and "visibility" hiding or showing. */
type Change = "models" | "view" | "visibility" | "selection" | "tool";

/** What the viewer's parts share: the scene, what is open and selected in it, and word of changes to those. */
export class Workspace {
  readonly scene: Scene;
  readonly studio: Studio;
  readonly control: CameraControl;
  readonly frameTimer: FrameTimer;
  readonly selection = new Selection(() => this.changed("selection"));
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
    this.studio = new Studio(this.scene);
    this.control = new CameraControl(this.scene, { pivoting: true, panToPointer: true, doublePickFlyTo: false });
  }

  on(changes: Change | Change[], listener: () => void): void {
    for (const change of [changes].flat()) this.changes.addEventListener(change, listener);
  }

  changed(change: Change): void {
    this.changes.dispatchEvent(new Event(change));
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
}
