import { Mesh, type SceneObject } from "cutaway";
import { ancestorsOf, walk } from "./objects";
import type { Command } from "./ui/commands";
import type { Workspace } from "./workspace";

/** How many objects below a group are looked at to tell whether it shows. A converted model makes each on request. */
const MOST_SEARCHED = 2000;

/** Hides, isolates and ghosts. What a file starts with hidden, such as its rooms, shows only when asked for itself. */
export class Visibility {
  /** For a group, the object below it that was last shown. */
  private readonly lastShown = new WeakMap<SceneObject, SceneObject>();
  private shownCache = new Map<SceneObject, boolean>();

  constructor(private readonly workspace: Workspace) {
    workspace.on(["models", "view", "visibility"], () => (this.shownCache = new Map()));
  }

  get isGhosting(): boolean {
    return this.workspace.models.some((model) => model.ghosted);
  }

  /** Whether any of it is drawn. A group's own switch does not tell, once something below it has been isolated. */
  isShown(object: SceneObject): boolean {
    if (object.numChildren === 0) return object.visible;
    const isShown = this.shownCache.get(object) ?? this.holdsShown(object);
    this.shownCache.set(object, isShown);
    return isShown;
  }

  toggle(object: SceneObject): void {
    if (this.isShown(object)) this.hide([object]);
    else this.reveal([object]);
  }

  reveal(objects: SceneObject[]): void {
    this.show(objects);
    this.changed("show");
  }

  hide(objects: SceneObject[]): void {
    this.workspace.scene.setVisible(objects, false);
    this.changed("hide");
  }

  isolate(objects: SceneObject[]): void {
    this.workspace.scene.setVisible(this.workspace.models, false);
    this.show(objects);
    this.ghost(objects, false);
    this.changed("isolate");
  }

  ghostOthers(objects: SceneObject[]): void {
    this.ghost(this.workspace.models, true);
    this.ghost(objects, false);
    this.show(objects.filter(({ visible }) => !visible));
    this.changed("ghost the rest");
  }

  showAll(): void {
    this.show(this.workspace.models);
    this.ghost(this.workspace.models, false);
    this.changed("show all");
  }

  commands(): { onSelection: Command[]; showAll: Command } {
    const { selection } = this.workspace;
    const hasSelection = (): boolean => selection.size > 0;
    /** The selection has done its job, and its tint would be in the way of the look that the user wants. */
    const withSelection = (act: "hide" | "isolate" | "ghostOthers") => (): void => {
      const { objects } = selection;
      selection.set([]);
      this[act](objects);
    };
    const endGhosting = (): void => {
      this.ghost(this.workspace.models, false);
      this.changed("end ghosting");
    };
    const ghost: Command = {
      label: "Ghost the rest",
      icon: "ghost",
      key: "G",
      run: () => (hasSelection() ? withSelection("ghostOthers")() : endGhosting()),
      isOn: () => this.isGhosting,
      isEnabled: () => hasSelection() || this.isGhosting,
    };
    return {
      onSelection: [
        { label: "Hide", icon: "eyeOff", key: "H", run: withSelection("hide"), isEnabled: hasSelection },
        { label: "Isolate", icon: "isolate", key: "I", run: withSelection("isolate"), isEnabled: hasSelection },
        ghost,
      ],
      showAll: { label: "Show all", icon: "eye", key: "Shift+H", run: () => this.showAll() },
    };
  }

  private holdsShown(group: SceneObject): boolean {
    let [isFound, searched] = [false, 0];
    walk([group], (object) => {
      isFound ||= object instanceof Mesh && object.visible;
      return !isFound && (searched += object.numChildren) <= MOST_SEARCHED;
    });
    return isFound || (searched > MOST_SEARCHED && (group.visible || this.lastShown.get(group)?.visible === true));
  }

  private show(objects: SceneObject[]): void {
    this.workspace.looks.show(objects);
    for (const object of objects) for (const above of ancestorsOf(object)) this.lastShown.set(above, object);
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
