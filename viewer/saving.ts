/** Saved views, as files. */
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

export async function restoreViewFrom(workspace: Workspace, file: File): Promise<void> {
  const { scene, selection, studio } = workspace;
  try {
    const text = await file.text();
    const { missing } = scene.restoreView(text, { sameModel: true });
    studio.stop();
    // Looking for the selection makes every object of a converted model.
    const hasSelection = text.includes('"selected"');
    selection.set(hasSelection ? topmost(workspace.models, ({ selected }) => selected) : []);
    workspace.changed("view");
    workspace.history.commit("restore the view");
    workspace.looks.markSaved();
    announce(missing.length > 0 ? `View restored, without ${missing.join(", ")}` : "View restored");
  } catch (error) {
    showMessage(`${file.name}: ${(error as Error).message}`);
  }
}

export function viewFileCommands(workspace: Workspace): Command[] {
  const isEnabled = (): boolean => workspace.models.length > 0;
  const save = (): void => {
    const json = JSON.stringify(workspace.scene.saveView());
    download(workspace.fileStem + VIEW_SUFFIX, new Blob([json], { type: "application/json" }));
    workspace.looks.markSaved();
  };
  const restore = (): void => chooseFiles(".json", ([chosen]) => chosen && void restoreViewFrom(workspace, chosen[1]));
  return [
    { label: "Save this view", icon: "bookmark", run: save, isEnabled },
    { label: "Restore a view…", icon: "file", run: restore, isEnabled },
  ];
}
