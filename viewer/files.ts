/** Files from and to the user's computer. */
import { byId, el } from "./ui/dom";
import { showMessage } from "./ui/notices";

export type NamedFile = [path: string, file: File];

/** Asks for any files, for a folder, or for one file with a suffix: ".json", or ".bcf,.bcfzip". */
export function chooseFiles(what: "files" | "folder" | `.${string}`, receive: (files: NamedFile[]) => void): void {
  const kind = what === "files" ? { multiple: true } : what === "folder" ? { webkitdirectory: true } : { accept: what };
  const input = el("input", { type: "file", ...kind });
  input.onchange = () => receive([...(input.files ?? [])].map((file) => [file.webkitRelativePath || file.name, file]));
  input.click();
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function filesBelow(entry: FileSystemEntry): Promise<NamedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: NamedFile[][] = [];
  // A folder comes in batches, and then an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files.flat();
    files.push(...(await Promise.all(batch.map(filesBelow))));
  }
}

async function filesOf({ items }: DataTransfer): Promise<NamedFile[]> {
  // The items must all be taken before the first wait, after which the browser empties the list.
  const reading = [...items].map((item): NamedFile[] | Promise<NamedFile[]> => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesBelow(entry) : file ? [[file.name, file]] : [];
  });
  return (await Promise.all(reading)).flat();
}

/** Takes files and folders that are dropped anywhere on the page. `adds` is whether Shift was held. */
export function listenForDrops(receive: (files: NamedFile[], adds: boolean) => void): void {
  const hint = byId("drop-hint");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    hint.hidden = false;
  });
  addEventListener("dragleave", ({ relatedTarget }) => (hint.hidden ||= !relatedTarget));
  addEventListener("drop", (event) => {
    hint.hidden = true;
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    filesOf(event.dataTransfer).then(
      (files) => (files.length > 0 ? receive(files, event.shiftKey) : showMessage("That folder has no files in it")),
      (error: Error) => showMessage(`What was dropped could not be read: ${error.message}`),
    );
  });
}
