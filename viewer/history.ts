import type { SavedView, Scene } from "cutaway";

/** Each step holds two saved views, which for a large model with many colours run to a megabyte. */
const MOST_STEPS = 50;

/** State that a saved view does not hold, such as a legend. `save` gives a value that is never changed in place. */
export interface Tracked<State> {
  save(): State;
  restore(state: State): void;
}

interface Snapshot {
  view: Omit<SavedView, "camera">;
  extras: Map<Tracked<unknown>, unknown>;
}

interface Step {
  label: string;
  before: Snapshot;
  after: Snapshot;
}

/** Undo and redo, of all that a saved view holds but the camera. Whatever changes that calls `commit` afterwards. */
export class History {
  private readonly tracked: Tracked<unknown>[] = [];
  private done: Step[] = [];
  private undone: Step[] = [];
  private latest: Snapshot | undefined;
  private isRestoring = false;

  constructor(
    private readonly scene: Scene,
    private readonly listeners: { committed(): void; restored(): void },
  ) {}

  get nextUndo(): string | undefined {
    return this.done.at(-1)?.label;
  }

  get nextRedo(): string | undefined {
    return this.undone.at(-1)?.label;
  }

  track<State>(tracked: Tracked<State>): void {
    this.tracked.push(tracked);
  }

  /** Makes one step of all that has changed since the last. The label follows "Undo": "hide", "move the section". */
  commit(label: string): void {
    const before = this.latest;
    if (this.isRestoring || !before) return;
    const after = (this.latest = this.snapshot());
    const hasSameExtras = [...after.extras].every(([tracked, state]) => before.extras.get(tracked) === state);
    if (hasSameExtras && JSON.stringify(before.view) === JSON.stringify(after.view)) return;
    this.done = [...this.done, { label, before, after }].slice(-MOST_STEPS);
    this.undone = [];
    this.listeners.committed();
  }

  /** Takes the scene as it now is for the start of the next step. */
  rebase(): void {
    this.latest = this.snapshot();
  }

  clear(): void {
    [this.done, this.undone] = [[], []];
    this.rebase();
  }

  undo(): void {
    const step = this.done.pop();
    if (!step) return;
    this.undone.push(step);
    this.restore(step.before);
  }

  redo(): void {
    const step = this.undone.pop();
    if (!step) return;
    this.done.push(step);
    this.restore(step.after);
  }

  private snapshot(): Snapshot {
    const { camera, ...view } = this.scene.saveView();
    return { view, extras: new Map(this.tracked.map((tracked) => [tracked, tracked.save()])) };
  }

  private restore({ view, extras }: Snapshot): void {
    this.isRestoring = true;
    try {
      this.scene.restoreView({ ...view, camera: this.scene.saveView().camera });
      for (const [tracked, state] of extras) if (tracked.save() !== state) tracked.restore(state);
      this.listeners.restored();
    } finally {
      this.isRestoring = false;
    }
    this.rebase();
  }
}
