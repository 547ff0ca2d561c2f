import { Checkpoint, type Model, type SceneObject } from "cutaway";
import type { Tracked } from "./history";

interface Moments {
  opened: Checkpoint;
  /** When a view was last saved or restored. */
  saved: Checkpoint;
  latest: Checkpoint;
}

/** What is hidden, ghosted and coloured in the open models, at the moments that the viewer goes back to. */
export class Looks implements Tracked<Checkpoint[]> {
  private readonly moments = new Map<Model, Moments>();
  private latest: Checkpoint[] = [];

  /** Whether the user has changed them in a way that no file holds. */
  get isUnsaved(): boolean {
    return [...this.moments.values()].some(({ opened, saved }) => !opened.isCurrent && !saved.isCurrent);
  }

  /** Takes a model to be as its file has it. */
  open(model: Model): void {
    const opened = new Checkpoint(model);
    this.moments.set(model, { opened, saved: opened, latest: opened });
  }

  close(model: Model): void {
    this.moments.delete(model);
  }

  markSaved(): void {
    this.save();
    for (const each of this.moments.values()) each.saved = each.latest;
  }

  /** Shows objects, but for what their file has hidden below them, such as the rooms of a storey. */
  show(objects: SceneObject[]): void {
    for (const { opened } of this.moments.values()) opened.restoreVisible(objects);
    for (const object of objects) if (!object.visible) object.visible = true;
  }

  save(): Checkpoint[] {
    const now = [...this.moments].map(([model, each]) =>
      each.latest.isCurrent ? each.latest : (each.latest = new Checkpoint(model, each.latest)),
    );
    if (now.length !== this.latest.length || now.some((each, i) => each !== this.latest[i])) this.latest = now;
    return this.latest;
  }

  restore(checkpoints: Checkpoint[]): void {
    for (const checkpoint of checkpoints) checkpoint.restore();
  }
}
