/** Saved views, as files. */
import type { SavedView } from "cutaway";
import { chooseFiles, download } from "./files";
import { topmost } from "./objects";
import type { Command } from "./ui/commands";
import { announce, showMessage } from "./ui/notices";
import type { Workspace } from "./workspace";

const VIEW_SUFFIX = ".view.json";

export function isViewFile(path: string): boolean {
  // Browsers number a second download: "pump.view (1).json".
  return /\.view[^./]*\.json$/i.test(path);
}

/** The entries of a view that are about models. None for text that is no view, which `restoreView` then explains. */
function modelsIn(text: string): SavedView["objects"] {
  try {
    return (JSON.parse(text) as SavedView).objects.filter(({ model }) => model);
  } catch {
    return [];
  }
}

/** Throws unless one of a view's models is open: under its name, or renamed with the same parts. */
function checkIsOfOpenModel({ scene }: Workspace, saved: SavedView["objects"]): void {
  const open = scene.saveView().objects;
  const isOpen = ({ model, unnamed, checksum }: SavedView["objects"][number]): boolean =>
    open.some((each) => each.model?.name === model?.name || (unnamed > 1 && each.checksum === checksum));
  if (saved.length === 0 || saved.some(isOpen)) return;
  const names = saved.map(({ model }) => model?.name ?? "another model").join(", ");
  throw new Error(`this is a view of ${names}, which is not open. Open that first, or drop the two together.`);
}

export async function restoreViewFrom(workspace: Workspace, file: File): Promise<void> {
  const { scene, selection, studio } = workspace;
  try {
    const text = await file.text();
    checkIsOfOpenModel(workspace, modelsIn(text));
    scene.restoreView(text);
    studio.stop();
    // Looking for the selection makes every object of a converted model.
    const hasSelection = text.includes('"selected"');
    selection.set(hasSelection ? topmost(workspace.models, ({ selected }) => selected) : []);
    workspace.changed("view");
    workspace.history.commit("restore the view");
    workspace.history.markSaved();
    announce("View restored");
  } catch (error) {
    showMessage(`${file.name}: ${(error as Error).message}`);
  }
}

export function viewFileCommands(workspace: Workspace): Command[] {
  const isEnabled = (): boolean => workspace.models.length > 0;
  const save = (): void => {
    const json = JSON.stringify(workspace.scene.saveView());
    download(workspace.fileStem + VIEW_SUFFIX, new Blob([json], { type: "application/json" }));
    workspace.history.markSaved();
  };
  const restore = (): void => chooseFiles(".json", ([chosen]) => chosen && void restoreViewFrom(workspace, chosen[1]));
  return [
    { label: "Save this view", icon: "bookmark", run: save, isEnabled },
    { label: "Restore a view…", icon: "file", run: restore, isEnabled },
  ];
}
