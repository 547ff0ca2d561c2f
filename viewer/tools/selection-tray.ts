import { nameOf } from "../objects";
import { type Command, button } from "../ui/commands";
import { counted } from "../ui/dom";
import { menus } from "../ui/menus";
import { sidebars } from "../ui/sidebars";
import { addTray, readout } from "../ui/trays";
import type { Workspace } from "../workspace";

/** Names what is selected while the sidebar that would is closed, as on a phone, and offers what to do with it. */
export function addSelectionTray(workspace: Workspace, commands: Command[]): void {
  const { selection } = workspace;
  const name = readout(() => (selection.size === 1 ? nameOf(selection.objects[0]) : counted(selection.size, "object")));
  name.className = "selection-name";
  const isShown = (): boolean => selection.size > 0 && workspace.tool === "select" && !sidebars.right.isShown;
  const shortcuts = commands.map((command) => button(command, "cramped"));
  addTray("Selected", isShown, name, ...shortcuts, menus.context.button("more"));
}
