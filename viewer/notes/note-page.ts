import { type BCFComment, type BCFTopic, type BCFViewpoint, listBCFFiles, math } from "cutaway";
import { button, onRefresh } from "../ui/commands";
import { ask } from "../ui/dialogs";
import { el } from "../ui/dom";
import { field } from "../ui/fields";
import { announce } from "../ui/notices";
import type { Workspace } from "../workspace";
import { type Notebook, statusesOf } from "./notebook";
import { pictureOf } from "./pictures";
import { showView, takeView } from "./views";

/** "Ann · 3 Feb 2025, 14:05" */
function signatureOf(author: string | undefined, date: string | undefined): string {
  const isIso = date !== undefined && /^\d{4}-/.test(date) && !Number.isNaN(Date.parse(date));
  const when = isIso ? new Date(date).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : date;
  return [author, when].filter(Boolean).join(" · ");
}

function factsOf({ type, priority, stage, labels = [], dueDate }: BCFTopic): string {
  const due = dueDate && `due ${dueDate.replace(/T.*/, "")}`;
  return [type, priority, stage, ...labels, due].filter(Boolean).join(" · ");
}

/** One note: its views, what it says, and its comments. */
export class NotePage {
  readonly element: HTMLElement;
  private readonly texts = {
    title: el("input"),
    assignedTo: el("input"),
    description: el("textarea", { rows: 3 }),
  };
  private readonly status = el("select");
  private readonly heading = el("h2", { tabIndex: -1 });
  private readonly views = el("div", { className: "note-views" });
  private readonly facts = el("p", { className: "hint" });
  private readonly comments = el("ul", { className: "note-comments" });
  private readonly draft = el("textarea", { rows: 2 });
  private readonly author = el("input", { autocomplete: "name" });
  /** Comments that have been typed and not added, by their notes' GUIDs. */
  private readonly drafts = new Map<string, string>();
  private shown: BCFTopic | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly notebook: Notebook,
    leave: () => void,
  ) {
    const { texts, status, draft } = this;
    const hasModels = (): boolean => workspace.models.length > 0;
    const remove = async (): Promise<void> => void ((await this.remove()) && leave());
    this.element = el(
      "div",
      { className: "note-page", hidden: true },
      el(
        "div",
        { className: "block" },
        el(
          "div",
          { className: "row" },
          button({ label: "All notes", icon: "chevron", run: leave }, "back"),
          this.heading,
          button({
            label: "Add this view to the note",
            icon: "camera",
            run: () => this.addView(),
            isEnabled: hasModels,
          }),
          button({ label: "Delete the note", icon: "trash", run: remove }),
        ),
        this.views,
        field("Title", texts.title),
        el("div", { className: "row" }, field("Status", status), field("Assigned to", texts.assignedTo)),
        field("Description", texts.description),
        this.facts,
      ),
      el(
        "div",
        { className: "block" },
        this.comments,
        field("Comment", draft),
        el(
          "div",
          { className: "row signing" },
          field("Your name", this.author),
          button({ label: "Add the comment", run: () => this.comment() }, "outlined"),
        ),
      ),
    );
    for (const [key, control] of Object.entries(texts)) {
      // Each letter counts as unsaved at once, and leaving the field makes one step of them.
      control.oninput = () => this.edit({ [key]: control.value });
      control.onchange = () => workspace.history.commit("edit the note");
    }
    status.onchange = () => this.edit({ status: status.value }, "change the status");
    draft.oninput = () => this.shown && this.drafts.set(this.shown.guid, draft.value);
    this.author.oninput = () => (notebook.author = this.author.value);
    const hasDraft = (): boolean => notebook.notes.some(({ guid }) => this.drafts.get(guid)?.trim());
    workspace.unsaved.add({ describe: () => hasDraft() && "the comment that you began", guardsTab: true });
    onRefresh(() => this.update());
  }

  focus(): void {
    this.heading.focus();
  }

  private edit(changes: Partial<BCFTopic>, step?: string): void {
    if (this.shown) this.notebook.edit(this.shown, changes, step);
  }

  private comment(): void {
    const { shown: note, draft } = this;
    if (!note || !draft.value.trim()) return draft.focus();
    const author = this.notebook.author || undefined;
    const comment = { guid: math.createUUID(), text: draft.value.trim(), date: new Date().toISOString(), author };
    this.drafts.delete(note.guid);
    this.edit({ comments: [...note.comments, comment] }, "add a comment");
    announce("Comment added");
  }

  private async addView(): Promise<void> {
    const { guid, files: named = [] } = this.shown ?? {};
    // A view shows only the models that its note names.
    const open = await listBCFFiles(this.workspace.scene);
    const files = [...named, ...open.filter(({ name }) => !named.some((file) => file.name === name))];
    const viewpoint = await takeView(this.workspace, files);
    // The user may have gone on in the meantime.
    const note = this.notebook.notes.find((each) => each.guid === guid);
    if (note)
      this.notebook.edit(note, { files, viewpoints: [...note.viewpoints, viewpoint] }, "add a view to the note");
  }

  private async remove(): Promise<boolean> {
    const { shown: note, notebook } = this;
    if (!note || !(await ask({ title: "Delete this note?", text: note.title, confirm: "Delete" }))) return false;
    notebook.set(
      notebook.notes.filter(({ guid }) => guid !== note.guid),
      "delete the note",
    );
    return true;
  }

  private update(): void {
    const [before, note] = [this.shown, this.notebook.current];
    this.element.hidden = !note;
    this.shown = note;
    if (!note || note === before) return;
    this.heading.textContent = `Note ${this.notebook.notes.indexOf(note) + 1}`;
    for (const key of ["title", "assignedTo", "description"] as const) this.texts[key].value = note[key] ?? "";
    this.draft.value = this.drafts.get(note.guid) ?? "";
    this.author.value = this.notebook.author;
    const offered = new Set([...statusesOf(note.project), note.status ?? ""]);
    this.status.replaceChildren(...[...offered].map((value) => el("option", { value }, value || "None")));
    this.status.value = note.status ?? "";
    this.facts.textContent = [signatureOf(note.creationAuthor, note.creationDate), factsOf(note)]
      .filter(Boolean)
      .join("\n");
    if (note.viewpoints !== before?.viewpoints) {
      this.views.replaceChildren(...note.viewpoints.map((viewpoint, i) => this.viewButton(viewpoint, i)));
    }
    if (note.comments !== before?.comments) this.comments.replaceChildren(...note.comments.flatMap(commentItem));
  }

  private viewButton(viewpoint: BCFViewpoint, index: number): HTMLElement {
    const label = `Show view ${index + 1}`;
    const onclick = (): unknown => this.shown && showView(this.workspace, this.shown, viewpoint);
    return el(
      "button",
      { className: "outlined", ariaLabel: label, onclick },
      viewpoint.snapshot ? pictureOf(viewpoint.snapshot) : label,
    );
  }
}

/** Programs write a comment with no text for each viewpoint that they add. */
function commentItem({ text, author, date }: BCFComment): HTMLElement[] {
  return text ? [el("li", {}, el("p", { className: "hint" }, signatureOf(author, date)), el("p", {}, text))] : [];
}
