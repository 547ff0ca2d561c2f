/** Notes from and to BCF files. */
import { type BCFTopic, readBCF, writeBCF } from "cutaway";
import { download } from "../files";
import { ask } from "../ui/dialogs";
import { counted } from "../ui/dom";
import { dropDown, field } from "../ui/fields";
import { announce, showMessage } from "../ui/notices";
import type { Notebook } from "./notebook";

export function isNotesFile(path: string): boolean {
  return /\.bcf(zip)?$/i.test(path);
}

/** One message for all, since the viewer shows only a few. */
function showWarnings(name: string, [first, ...more]: string[]): void {
  if (first) showMessage(`${name}: ${first}${more.length > 0 ? ` (and ${counted(more.length, "more warning")})` : ""}`);
}

export async function openNotes(notebook: Notebook, file: File): Promise<BCFTopic[]> {
  const warnings: string[] = [];
  const topics = await readBCF(file, { onWarning: (message) => warnings.push(message) });
  showWarnings(file.name, warnings);
  if (topics.length === 0) throw new Error("it holds no notes");
  notebook.merge(topics);
  notebook.turnTo();
  announce(`Opened ${counted(topics.length, "note")}`);
  return topics;
}

export async function saveNotes(notebook: Notebook, stem: string): Promise<void> {
  const { notes } = notebook;
  const choices = dropDown(
    [
      ["2.1", "BCF 2.1, which most programs read"],
      ["3.0", "BCF 3.0"],
    ],
    notes.some(({ project }) => project?.version === "3.0") ? "3.0" : "2.1",
  );
  const question = {
    title: `Save ${counted(notes.length, "note")}`,
    fields: [field("Format", choices)],
    confirm: "Save",
  };
  if (!(await ask(question))) return;
  const [name, warnings] = [`${stem}.bcf`, [] as string[]];
  const version = choices.value as "2.1" | "3.0";
  download(name, new Blob([await writeBCF(notes, { version, onWarning: (message) => warnings.push(message) })]));
  showWarnings(name, warnings);
  notebook.markSaved(notes);
}
