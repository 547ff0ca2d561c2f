/** Screenshots and saved views, as files. */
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
    scene.restoreView(await file.text());
    studio.stop();
    selection.set(topmost(workspace.models, ({ selected }) => selected));
    workspace.changed("view");
    workspace.history.commit("restore the view");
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
  };
  const restore = (): void => chooseFiles(".json", ([chosen]) => chosen && void restoreViewFrom(workspace, chosen[1]));
  return [
    { label: "Save this view", icon: "bookmark", run: save, isEnabled },
    { label: "Restore a view…", icon: "file", run: restore, isEnabled },
  ];
}

export function screenshotCommand(workspace: Workspace): Command {
  const save = async (dataUrl: string | null): Promise<void> => {
    if (dataUrl) download(`${workspace.fileStem}.png`, await (await fetch(dataUrl)).blob());
  };
  const run = (): void => void workspace.scene.canvas.getSnapshot({ format: "png" }, save);
  return { label: "Save a screenshot", icon: "camera", key: "P", run };
}
