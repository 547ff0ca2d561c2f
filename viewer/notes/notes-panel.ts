/** The Notes tab: a list of notes, or one note's page. */
import { type BCFTopic, listBCFFiles, math } from "cutaway";
import { chooseFiles } from "../files";
import type { Opener } from "../opening";
import { type Command, button, onRefresh } from "../ui/commands";
import { ask } from "../ui/dialogs";
import { counted, el } from "../ui/dom";
import { field } from "../ui/fields";
import { menus } from "../ui/menus";
import { announce } from "../ui/notices";
import { sidebars } from "../ui/sidebars";
import type { Workspace } from "../workspace";
import { isNotesFile, openNotes, saveNotes } from "./note-files";
import { NotePage } from "./note-page";
import { Notebook, statusesOf } from "./notebook";
import { pictureOf } from "./pictures";
import { showPins } from "./pins";
import { showView, takeView } from "./views";

/** Asks for a note's words. It is on the point that the context menu was opened at, if any. */
async function writeNote(workspace: Workspace, notebook: Notebook): Promise<BCFTopic | undefined> {
  const pin = workspace.contextHit?.worldPos;
  const title = el("input", { required: true, pattern: ".*\\S.*" });
  const description = el("textarea", { rows: 3 });
  const author = el("input", { value: notebook.author, autocomplete: "name" });
  const fields = [field("Title", title), field("Description", description), field("Your name", author)];
  if (!(await ask({ title: "Add a note", text: "It keeps this view, and a picture of it.", fields, confirm: "Add" })))
    return;
  notebook.author = author.value;
  const { project } = notebook;
  const statuses = statusesOf(project);
  const files = await listBCFFiles(workspace.scene);
  return {
    guid: math.createUUID(),
    title: title.value.trim(),
    description: description.value,
    status: statuses.find((each) => /^open$/i.test(each)) ?? statuses[0],
    creationDate: new Date().toISOString(),
    creationAuthor: notebook.author || undefined,
    files,
    project,
    comments: [],
    viewpoints: [await takeView(workspace, files, pin)],
  };
}

function rowOf(note: BCFTopic, index: number, onclick: () => void): HTMLElement {
  const snapshot = note.viewpoints.find((viewpoint) => viewpoint.snapshot)?.snapshot;
  const comments = note.comments.filter(({ text }) => text).length;
  const details = [index + 1, note.status, comments > 0 && counted(comments, "comment")].filter(Boolean);
  const words = [
    el("span", { className: "label" }, note.title || "Untitled"),
    el("span", { className: "detail" }, details.join(" · ")),
  ];
  return el(
    "button",
    { className: "item", onclick },
    el("div", { className: "thumbnail" }, snapshot && pictureOf(snapshot)),
    ...words,
  );
}

export function addNotes(workspace: Workspace, opener: Opener): void {
  const notebook = new Notebook(workspace);
  const list = el("div", { className: "list" });
  const open = (note: BCFTopic): Promise<void> => {
    notebook.turnTo(note);
    page.focus();
    return showView(workspace, note, note.viewpoints[0]);
  };
  const leave = (): void => {
    const index = notebook.notes.findIndex((note) => note === notebook.current);
    notebook.turnTo();
    ((list.children[index] ?? addButton) as HTMLElement).focus();
  };
  const page = new NotePage(workspace, notebook, leave);

  const add: Command = {
    label: "Add a note",
    isEnabled: () => workspace.models.length > 0,
    async run() {
      const note = await writeNote(workspace, notebook);
      if (!note) return;
      notebook.set([...notebook.notes, note], "add a note");
      notebook.turnTo(note);
      panel.show();
      announce("Note added");
    },
  };
  const openFile: Command = {
    label: "Open notes (BCF)…",
    icon: "folder",
    run: () => chooseFiles(".bcf,.bcfzip", (files) => void opener.openFiles(files, true)),
  };
  const save: Command = {
    label: "Save notes (BCF)…",
    icon: "download",
    run: () => saveNotes(notebook, workspace.fileStem),
    isEnabled: () => notebook.notes.length > 0,
  };
  const addButton = button(add, "primary");
  const hint = el("p", { className: "hint" });
  const actions = el("div", { className: "row" }, addButton, button(openFile), button(save));
  const overview = el("div", { className: "note-list" }, el("div", { className: "block" }, actions, hint), list);
  const panel = sidebars.right.add({ label: "Notes" }, overview, page.element);
  menus.context.add({ ...add, icon: "note" });
  menus.save.add({ ...save, icon: "note" });
  showPins(workspace, notebook, () => panel.isOpen, open);

  let listed = notebook.notes;
  onRefresh(() => {
    const { notes, current, unsavedCount } = notebook;
    overview.hidden = current !== undefined;
    hint.textContent =
      notes.length === 0
        ? "Right-click a part to pin a note on it, or drop a BCF file here."
        : `${counted(notes.length, "note")}${unsavedCount > 0 ? `, ${unsavedCount} not saved` : ""}`;
    if (overview.hidden || notes === listed) return;
    list.replaceChildren(...(listed = notes).map((note, i) => rowOf(note, i, () => void open(note))));
  });

  /** Notes that were opened before any model of the user's wait for one. All others go with their models. */
  const waiting = new Set<BCFTopic>();
  opener.addFileKind({
    matches: isNotesFile,
    async open(file) {
      const notes = await openNotes(notebook, file);
      panel.show();
      if (workspace.models.some((model) => opener.requestOf(model))) return;
      for (const note of notes) waiting.add(note);
    },
  });
  workspace.on("cleared", () => {
    notebook.set(notebook.notes.filter((note) => waiting.has(note)));
    waiting.clear();
  });
  const describe = (): string | false => notebook.unsavedCount > 0 && counted(notebook.unsavedCount, "unsaved note");
  workspace.unsaved.add({ describe, guardsTab: true });
}
