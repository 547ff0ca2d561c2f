import { type SceneObject, toCSV } from "cutaway";
import { download } from "../files";
import { isListed, walk } from "../objects";
import type { Command } from "../ui/commands";
import { ask } from "../ui/dialogs";
import { counted, el } from "../ui/dom";
import { field } from "../ui/fields";
import type { Workspace } from "../workspace";
import { listAll } from "./across-models";

/** Asks which columns are wanted, and saves a line for each object. */
export async function saveTable(
  workspace: Workspace,
  objects: Iterable<SceneObject> & { length: number },
): Promise<void> {
  const withAll = el("input", { type: "checkbox" });
  const text = `${counted(objects.length, "object")}, each with its class, storey, material and quantities.`;
  if (
    !(await ask({
      title: "Save a table",
      text,
      fields: [field("With all properties", withAll)],
      confirm: "Save the table",
    }))
  )
    return;
  const table = await toCSV(objects, { columns: withAll.checked ? "all" : undefined });
  download(`${workspace.fileStem}.csv`, new Blob([table], { type: "text/csv" }));
}

/** Saves the selection with all that is below it, or else everything. */
export function tableCommand(workspace: Workspace): Command {
  const run = async (): Promise<void> => {
    const { selection, models } = workspace;
    const chosen = new Set<SceneObject>();
    walk(selection.objects, (object, depth) => void ((depth === 0 || isListed(object)) && chosen.add(object)));
    for (const model of models) chosen.delete(model);
    return saveTable(workspace, selection.size > 0 ? [...chosen] : await listAll(models, {}));
  };
  return { label: "Save a table (CSV)", icon: "table", run, isEnabled: () => workspace.models.length > 0 };
}
