import type { Model } from "cutaway";
import { nameOf } from "./objects";
import type { Command } from "./ui/commands";
import { ask } from "./ui/dialogs";
import { dropDown, field } from "./ui/fields";
import { announce } from "./ui/notices";
import type { Workspace } from "./workspace";

/** Asks which model to remove, starting from that of the selection, and removes it. */
export function removeModelCommand(workspace: Workspace): Command {
  const run = async (): Promise<void> => {
    const models = [...workspace.models];
    const [first] = workspace.selection.objects;
    const suggested = models.findLastIndex((model) => !first || model === first || model === first.model);
    const choices = models.map((model, i): [string, string] => [String(i), nameOf(model)]);
    const list = dropDown(choices, String(suggested));
    const losses = models.length === 1 ? workspace.unsaved.losses : "Measurements on it go with it.";
    const text = `${losses} This cannot be undone. The file itself is not changed.`;
    if (!(await ask({ title: "Remove a model", fields: [field("Model", list)], text, confirm: "Remove" }))) return;
    const model: Model = models[list.selectedIndex];
    announce(`Removed ${nameOf(model)}`);
    workspace.setModels(workspace.models.filter((other) => other !== model));
  };
  return { label: "Remove a model…", icon: "trash", run, isEnabled: () => workspace.models.length > 0 };
}
