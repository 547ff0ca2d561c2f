import { Mesh, type Model, type SceneObject, partOf } from "cutaway";
import { walk } from "./objects";
import type { Command } from "./ui/commands";
import type { Workspace } from "./workspace";

/** Hides, isolates and ghosts. What a file starts with hidden, such as its rooms, shows only when asked for itself. */
export class Visibility {
  private readonly known = new WeakSet<Model>();
  private readonly startsHidden = new WeakSet<SceneObject>();
  private shownCache = new Map<SceneObject, boolean>();

  constructor(private readonly workspace: Workspace) {
    workspace.on("models", () => {
      const fresh = workspace.models.filter((model) => !this.known.has(model));
      for (const model of fresh) this.known.add(model);
      walk(fresh, (object) => void (object.visible || this.startsHidden.add(object)));
    });
    workspace.on(["models", "view", "visibility"], () => (this.shownCache = new Map()));
  }

  /** Whether any of it is drawn. A group's own switch does not tell, once something below it has been isolated. */
  isShown(object: SceneObject): boolean {
    if (object.numChildren === 0) return object.visible;
    let isShown = this.shownCache.get(object);
    if (isShown === undefined) {
      walk([object], (below) => !(isShown ||= below instanceof Mesh && below.visible));
      this.shownCache.set(object, (isShown ??= false));
    }
    return isShown;
  }

  toggle(object: SceneObject): void {
    if (this.isShown(object)) object.visible = false;
    else this.show([object]);
    this.changed("hide or show");
  }

  hide(objects: SceneObject[]): void {
    this.workspace.scene.setVisible(objects, false);
    this.changed("hide");
  }

  isolate(objects: SceneObject[]): void {
    this.workspace.scene.setVisible(this.workspace.models, false);
    this.show(objects);
    this.changed("isolate");
  }

  ghostOthers(objects: SceneObject[]): void {
    this.ghost(this.workspace.models, true);
    this.ghost(objects, false);
    this.show(objects);
    this.changed("ghost the rest");
  }

  showAll(): void {
    this.show(this.workspace.models);
    this.ghost(this.workspace.models, false);
    this.changed("show all");
  }

  commands(): Command[] {
    const { workspace } = this;
    const { selection } = workspace;
    const hasSelection = (): boolean => selection.size > 0;
    const isGhosting = (): boolean => workspace.models.some((model) => model.ghosted);
    /** The selection has done its job, and its tint would be in the way of the look that the user wants. */
    const withSelection = (act: (objects: SceneObject[]) => void) => (): void => {
      const { objects } = selection;
      selection.set([]);
      act(objects);
    };
    const hide = withSelection((objects) => this.hide(objects));
    const isolate = withSelection((objects) => this.isolate(objects));
    const ghost = withSelection((objects) => this.ghostOthers(objects));
    const unghost = (): void => {
      this.ghost(workspace.models, false);
      this.changed("end ghosting");
    };
    return [
      { label: "Hide", icon: "eyeOff", key: "H", run: hide, isEnabled: hasSelection },
      { label: "Isolate", icon: "isolate", key: "I", run: isolate, isEnabled: hasSelection },
      {
        label: "Ghost the rest",
        icon: "ghost",
        key: "G",
        run: () => (isGhosting() ? unghost() : ghost()),
        isOn: isGhosting,
        isEnabled: () => hasSelection() || isGhosting(),
      },
      { label: "Show all", icon: "eye", key: "Shift+H", run: () => this.showAll() },
    ];
  }

  private show(objects: SceneObject[]): void {
    const asked = new Set(objects);
    // Setting the switch sets all below, so parents go first and their children are then put right.
    walk(objects, (object) => {
      const visible = asked.has(partOf(object)) || !this.startsHidden.has(object);
      if (object.visible !== visible) object.visible = visible;
    });
  }

  /** Clicks go through ghosts, to reach what they surround. */
  private ghost(objects: SceneObject[], ghosted: boolean): void {
    for (const object of objects) Object.assign(object, { ghosted, pickable: !ghosted });
  }

  private changed(step: string): void {
    this.workspace.changed("visibility");
    this.workspace.history.commit(step);
  }
}
