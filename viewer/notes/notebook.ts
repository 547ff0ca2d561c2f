import type { BCFProject, BCFTopic } from "cutaway";
import { refresh } from "../ui/commands";
import type { Workspace } from "../workspace";

const AUTHOR_KEY = "cutaway.author";

const STATUSES = ["Open", "In progress", "Resolved", "Closed"];

/** That of notes which join no file's. A file lists its statuses, so that they are all on offer when it is opened. */
const OWN_PROJECT: BCFProject = { extensions: { statuses: STATUSES } };

/** A list of one is no project's choice: it is what a file's topics happened to use. */
export function statusesOf(project: BCFProject | undefined): string[] {
  const listed = project?.extensions?.statuses ?? [];
  return listed.length > 1 ? listed : STATUSES;
}

/** Those of `mine` that are not among `theirs` come after those. */
function united<T extends { guid?: string }>(theirs: T[], mine: T[]): T[] {
  return [...theirs, ...mine.filter(({ guid }) => !theirs.some((other) => other.guid === guid))];
}

/** The notes, as BCF topics. Neither the list nor a note is changed in place, so the history can hold on to them. */
export class Notebook {
  notes: readonly BCFTopic[] = [];
  /** The GUID of the note whose page is open. */
  private openGuid: string | undefined;
  /** Those that a file holds as they are. */
  private readonly saved = new WeakSet<BCFTopic>();
  private name = "";

  constructor(private readonly workspace: Workspace) {
    workspace.history.track({ save: () => this.notes, restore: (notes) => (this.notes = notes) });
    try {
      this.name = localStorage.getItem(AUTHOR_KEY) ?? "";
    } catch {
      // A browser that keeps no site data asks for the name again.
    }
  }

  /** Who signs new notes and comments. */
  get author(): string {
    return this.name;
  }

  set author(name: string) {
    this.name = name.trim();
    try {
      localStorage.setItem(AUTHOR_KEY, this.name);
    } catch {
      // It lasts as long as the page.
    }
  }

  get current(): BCFTopic | undefined {
    return this.notes.find(({ guid }) => guid === this.openGuid);
  }

  /** The project that a new note joins. */
  get project(): BCFProject {
    return this.notes[0]?.project ?? OWN_PROJECT;
  }

  get unsavedCount(): number {
    return this.notes.filter((note) => !this.saved.has(note)).length;
  }

  /** Opens a note's page, or with none the list. */
  turnTo(note?: BCFTopic): void {
    this.openGuid = note?.guid;
    refresh();
  }

  markSaved(notes: readonly BCFTopic[]): void {
    for (const note of notes) this.saved.add(note);
    refresh();
  }

  /** @param step What undo calls it. Without one, it becomes part of the next step. */
  set(notes: readonly BCFTopic[], step?: string): void {
    this.notes = notes;
    if (step) this.workspace.history.commit(step);
    refresh();
  }

  edit({ guid }: BCFTopic, changes: Partial<BCFTopic>, step?: string): void {
    const signature = { modifiedDate: new Date().toISOString(), modifiedAuthor: this.author || undefined };
    this.set(
      this.notes.map((note) => (note.guid === guid ? { ...note, ...changes, ...signature } : note)),
      step,
    );
  }

  /** Takes in a file's notes. Where one is here already and has unsaved changes, it only gains comments and views. */
  merge(incoming: BCFTopic[]): void {
    const fresh = new Set(incoming);
    const kept = this.notes.map((mine) => {
      const theirs = incoming.find(({ guid }) => guid.toLowerCase() === mine.guid.toLowerCase());
      if (!theirs) return mine;
      fresh.delete(theirs);
      if (this.saved.has(mine)) return theirs;
      const attachments = new Map([...(mine.attachments ?? []), ...(theirs.attachments ?? [])]);
      const comments = united(theirs.comments, mine.comments);
      return { ...theirs, ...mine, comments, viewpoints: united(theirs.viewpoints, mine.viewpoints), attachments };
    });
    this.markSaved(incoming);
    this.set([...kept, ...fresh], "open the notes");
  }
}
