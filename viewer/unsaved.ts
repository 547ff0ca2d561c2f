/** Things of one kind that the user has made, and that opening another model would lose. */
export interface Work {
  /** Such as "3 notes", or nothing while there are none that are not saved. */
  describe(): string | false | undefined;
  /** Whether closing the tab asks too. */
  guardsTab?: boolean;
}

/** Knows what the user has made and not saved, so that they can be asked before it is lost. */
export class Unsaved {
  private readonly kinds: Work[] = [];

  constructor() {
    addEventListener("beforeunload", (event) => {
      if (this.kinds.some((work) => work.guardsTab && work.describe())) event.preventDefault();
    });
  }

  /** A sentence that says what closing the models would lose. Empty if nothing. */
  get losses(): string {
    const losses = this.kinds.flatMap((work) => work.describe() || []).reverse();
    return losses.length > 0 ? `You would lose ${new Intl.ListFormat("en-GB").format(losses)}.` : "";
  }

  add(work: Work): void {
    this.kinds.push(work);
  }
}
