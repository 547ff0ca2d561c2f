import type { SavedView } from "cutaway";

/** Each step holds two saved views, which for a large model with many colours run to a megabyte. */
const MOST_STEPS = 50;

/** State that a saved view does not hold, such as a legend. `save` gives a value that is never changed in place. */
export interface Tracked<State> {
  save(): State;
  restore(state: State): void;
}

/** The scene, as the history sees it. */
export interface Subject {
  saveView(): SavedView;
  restoreView(view: SavedView): void;
  /** Called once a step has been added. */
  committed(): void;
  /** Called once a step has been undone or redone. */
  restored(): void;
}

interface Snapshot {
  view: Omit<SavedView, "camera">;
  extras: Map<Tracked<unknown>, unknown>;
}

interface Step {
  label: string;
  before: Snapshot;
  after: Snapshot;
  /** Whether it hides, shows or colours something, in a way that no saved file holds. */
  isUnsavedLook: boolean;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Undo and redo, of all that a saved view holds but the camera. Whatever changes that calls `commit` afterwards. */
export class History {
  private readonly tracked: Tracked<unknown>[] = [];
  private done: Step[] = [];
  private undone: Step[] = [];
  private latest: Snapshot | undefined;
  private isRestoring = false;

  constructor(private readonly subject: Subject) {}

  /** Whether something has been hidden or coloured since the view was last saved. */
  get hasUnsavedLook(): boolean {
    return this.done.some(({ isUnsavedLook }) => isUnsavedLook);
  }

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
    if (hasSameExtras && isSame(before.view, after.view)) return;
    const isUnsavedLook = !isSame(before.view.objects, after.view.objects);
    this.done = [...this.done, { label, before, after, isUnsavedLook }].slice(-MOST_STEPS);
    this.undone = [];
    this.subject.committed();
  }

  /** Takes the scene as it now is for the start of the next step. */
  rebase(): void {
    this.latest = this.snapshot();
  }

  clear(): void {
    [this.done, this.undone] = [[], []];
    this.rebase();
  }

  markSaved(): void {
    for (const step of this.done) step.isUnsavedLook = false;
  }

  /** These two give the label of the step, if there was one. */
  undo(): string | undefined {
    return this.move(this.done, this.undone, "before");
  }

  redo(): string | undefined {
    return this.move(this.undone, this.done, "after");
  }

  private move(from: Step[], to: Step[], side: "before" | "after"): string | undefined {
    const step = from.pop();
    if (!step) return undefined;
    to.push(step);
    this.restore(step[side]);
    return step.label;
  }

  private snapshot(): Snapshot {
    const { camera, ...view } = this.subject.saveView();
    return { view, extras: new Map(this.tracked.map((tracked) => [tracked, tracked.save()])) };
  }

  private restore({ view, extras }: Snapshot): void {
    this.isRestoring = true;
    try {
      this.subject.restoreView({ ...view, camera: this.subject.saveView().camera });
      for (const [tracked, state] of extras) if (tracked.save() !== state) tracked.restore(state);
      this.subject.restored();
    } finally {
      this.isRestoring = false;
    }
    this.rebase();
  }
}
