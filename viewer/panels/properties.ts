import type { SceneObject } from "cutaway";
import { nameOf } from "../objects";
import { byId, counted, el } from "../ui/dom";
import { icon } from "../ui/icons";
import { announce } from "../ui/notices";
import type { Workspace } from "../workspace";
import { type Section, geometryOf, identityOf, metaOf, sectionsOf, textOf } from "./facts";

/** Of sections, and of the facts in each. A file may hold any number. */
const MOST_SHOWN = 300;

/** Keeps the properties panel on the selection, or on all that is open when nothing is selected. */
export function showProperties(workspace: Workspace): void {
  const panel = byId("properties");
  /** Sections that the user has folded stay so from one object to the next. */
  const folded = new Set<string>();

  const append = (sections: Section[]): void => {
    for (const [title, facts] of sections.filter(([, facts]) => facts.length > 0).slice(0, MOST_SHOWN)) {
      const shown = facts.slice(0, MOST_SHOWN);
      if (facts.length > shown.length) shown.push(["…", `${facts.length - shown.length} more`]);
      const rows = shown.flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, textOf(value))]);
      const summary = el("summary", {}, title, icon("chevron"));
      const details = el("details", { open: !folded.has(title) }, summary, el("dl", {}, ...rows));
      details.ontoggle = () => folded[details.open ? "delete" : "add"](title);
      panel.append(details);
    }
  };

  const appendFromFile = async (object: SceneObject, heading: HTMLElement): Promise<void> => {
    if (!object.model || object.meta !== null) return;
    const sections = await object.model
      .getProperties(object)
      .then(sectionsOf, (error: Error): Section[] => [["Properties", [["Not read", error.message]]]]);
    if (heading.isConnected) append(sections);
  };

  const update = (): void => {
    const { selection, models } = workspace;
    const objects = selection.size > 0 ? selection.objects : models;
    const only = objects.length === 1 ? objects[0] : undefined;
    const title = only ? nameOf(only) : counted(objects.length, selection.size > 0 ? "object" : "model");
    const heading = el(
      "hgroup",
      {},
      el("h2", {}, title),
      el("p", {}, selection.size > 0 ? "Selected" : "Nothing selected"),
    );
    panel.replaceChildren(heading);
    append(only ? [identityOf(only), ...metaOf(only), geometryOf(objects)] : [geometryOf(objects)]);
    if (selection.size === 0) return panel.append(el("p", {}, "Click a part to see its properties."));
    announce(`Selected ${title}`);
    if (only) void appendFromFile(only, heading);
  };
  workspace.on(["selection", "models"], update);
  update();
}
