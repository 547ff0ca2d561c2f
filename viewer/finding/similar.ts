import type { Query, SceneObject } from "cutaway";
import type { Command } from "../ui/commands";
import type { Workspace } from "../workspace";
import { listAll } from "./across-models";

/** What makes others like an object: its class and its type, or with no class its name. */
async function likenessOf(object: SceneObject): Promise<Query> {
  const { entityType, name, model } = object;
  if (!entityType) return { where: { Name: name } };
  const type = (await model?.getProperties(object))?.type?.attributes.Name;
  return { where: { Class: entityType, ...(typeof type === "string" && { "Type.Name": type }) } };
}

export function similarCommand(workspace: Workspace): Command {
  const { selection } = workspace;
  const run = async (): Promise<void> => {
    const [object] = selection.objects;
    selection.set([...(await listAll(workspace.models, await likenessOf(object))), object]);
  };
  const isShown = (): boolean => {
    const [object] = selection.size === 1 ? selection.objects : [];
    return Boolean(object?.model && (object.entityType ?? object.name));
  };
  return { label: "Select similar", icon: "search", run, isShown };
}
