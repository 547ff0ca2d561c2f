/** The header and the toolbar: all that a newcomer sees besides the model. */
import { showHelp } from "./help";
import { type Command, button, fillToolbar, onRefresh, shortcut } from "./ui/commands";
import { byId, el } from "./ui/dom";
import { menus } from "./ui/menus";
import { announce } from "./ui/notices";
import { sidebars } from "./ui/sidebars";
import type { Workspace } from "./workspace";

function historyButtons({ history }: Workspace): HTMLButtonElement[] {
  const undo: Command = {
    label: "Undo",
    icon: "undo",
    key: "Ctrl+Z",
    run: () => announce(`Undone: ${history.undo()}`),
    isEnabled: () => history.nextUndo !== undefined,
  };
  const redo: Command = {
    label: "Redo",
    icon: "redo",
    key: "Ctrl+Shift+Z",
    run: () => announce(`Redone: ${history.redo()}`),
    isEnabled: () => history.nextRedo !== undefined,
  };
  const [back, forth] = [button(undo), button(redo, "redo")];
  shortcut({ ...redo, key: "Ctrl+Y" });
  onRefresh(() => {
    back.dataset.tip = `Undo ${history.nextUndo ?? ""}`;
    forth.dataset.tip = `Redo ${history.nextRedo ?? ""}`;
  });
  return [back, forth];
}

export function fillHeader(workspace: Workspace): void {
  const [open, save] = [menus.open.button("folder"), menus.save.button("download")];
  for (const control of [open, save]) control.append(el("span", { className: "roomy" }, control.ariaLabel));
  open.className = "primary";
  byId("header-actions").append(
    open,
    save,
    ...historyButtons(workspace),
    button({ label: "Help", icon: "help", key: "?", run: showHelp }, "roomy"),
    button({ label: "Model", icon: "panelLeft", key: "[", ...sidebars.left.switch }),
    button({ label: "Details", icon: "panelRight", key: "]", ...sidebars.right.switch }),
  );
  workspace.on("models", () => {
    const title = workspace.models.map(({ name }) => name).join(", ");
    byId("title").textContent = title;
    document.title = title ? `${title} · Cutaway` : "Cutaway";
  });
}

/** A phone has no room for `box` and `onSelection`, which its context menu and selection tray offer. */
export function fillDock(commands: {
  box: Command;
  tools: Command[];
  onSelection: Command[];
  showAll: Command;
  fit: Command;
}): void {
  const { box, tools, onSelection, showAll, fit } = commands;
  fillToolbar(
    [button(box, "roomy"), ...tools.map((tool) => button(tool))],
    [...onSelection.map((command) => button(command, "roomy")), button(showAll)],
    [button(fit), menus.views.button("cube"), menus.display.button("settings")],
  );
}
