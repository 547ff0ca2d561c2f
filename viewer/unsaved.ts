import { ask } from "./ui/dialogs";

/** Things of one kind that the user has made, and that opening another model would lose. */
export interface Work {
  /** Such as "3 notes", or nothing while there are none that are not saved. */
  describe(): string | false | undefined;
  /** Whether closing the tab asks too. */
  guardsTab?: boolean;
}

/** Asks before anything that the user made is lost. */
export class Unsaved {
  private readonly kinds: Work[] = [];

  constructor() {
    addEventListener("beforeunload", (event) => {
      if (this.kinds.some((work) => work.guardsTab && work.describe())) event.preventDefault();
    });
  }

  add(work: Work): void {
    this.kinds.push(work);
  }

  /** Resolves to whether there is nothing to lose, or the user agrees to lose it. */
  async mayDiscard(title: string, confirm: string): Promise<boolean> {
    const losses = this.kinds.flatMap((work) => work.describe() || []);
    const text = `You would lose ${new Intl.ListFormat("en-GB").format(losses)}.`;
    return losses.length === 0 || ask({ title, text, confirm });
  }
}
