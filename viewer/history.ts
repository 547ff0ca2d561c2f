const MOST_STEPS = 50;

/** Something that undo brings back. `save` gives the very same value for as long as nothing has changed. */
export interface Tracked<State> {
  save(): State;
  restore(state: State): void;
}

type Snapshot = Map<Tracked<unknown>, unknown>;

interface Step {
  label: string;
  before: Snapshot;
  after: Snapshot;
}

/** Undo and redo. Whatever changes something that is tracked calls `commit` afterwards. */
export class History {
  private readonly tracked: Tracked<unknown>[] = [];
  private done: Step[] = [];
  private undone: Step[] = [];
  private latest: Snapshot | undefined;
  private isRestoring = false;

  constructor(private readonly listeners: { committed(): void; restored(): void }) {}

  get nextUndo(): string | undefined {
    return this.done.at(-1)?.label;
  }

  get nextRedo(): string | undefined {
    return this.undone.at(-1)?.label;
  }

  /** Things are restored in the order in which they were given. */
  track<State>(tracked: Tracked<State>): void {
    this.tracked.push(tracked);
  }

  /** Makes one step of all that has changed since the last. The label follows "Undo": "hide", "move the section". */
  commit(label: string): void {
    const before = this.latest;
    if (this.isRestoring || !before) return;
    const after = (this.latest = this.snapshot());
    if ([...after].every(([tracked, state]) => before.get(tracked) === state)) return;
    this.done = [...this.done, { label, before, after }].slice(-MOST_STEPS);
    this.undone = [];
    this.listeners.committed();
  }

  /** Takes things as they now are for the start of the next step. */
  rebase(): void {
    this.latest = this.snapshot();
  }

  clear(): void {
    [this.done, this.undone] = [[], []];
    this.rebase();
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
    this.isRestoring = true;
    try {
      // What the step did not change is left alone: it may have changed since by other means, as by adding a model.
      for (const [tracked, state] of step[side]) {
        if (step.before.get(tracked) !== step.after.get(tracked)) tracked.restore(state);
      }
      this.listeners.restored();
    } finally {
      this.isRestoring = false;
    }
    this.rebase();
    return step.label;
  }

  private snapshot(): Snapshot {
    return new Map(this.tracked.map((tracked) => [tracked, tracked.save()]));
  }
}
