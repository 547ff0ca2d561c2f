/** Rewrites the XML of BCF 2.0 and 1.0 in the shape of 2.1. */
import type { BCFElement } from "../types";
import { flag } from "./scalars";
import { REMARK } from "./write-record";
import { COMMENT, append, element, obtain, select, textOf } from "./xml";

function rename(parent: BCFElement, path: string, name: string): void {
  for (const found of select(parent, path)) found.name = name;
}

/** Takes the children of a name out of an element. */
function take(parent: BCFElement, name: string): BCFElement[] {
  const taken = select(parent, name);
  parent.children = parent.children.filter((child) => typeof child === "string" || child.name !== name);
  return taken;
}

export function upgradeMarkup(markup: BCFElement): void {
  rename(markup, "Topic/DocumentReferences", "DocumentReference");
  rename(markup, "Topic/RelatedTopics", "RelatedTopic");
  const latest: Record<string, string> = {};
  for (const comment of select(markup, "Comment")) {
    // It only repeats the topic's GUID.
    take(comment, "Topic");
    const [status] = take(comment, "Status").map(textOf);
    const [verbalStatus] = take(comment, "VerbalStatus").map(textOf);
    const [replyTo] = take(comment, "ReplyToComment").map(({ attributes }) => attributes.Guid);
    const kept = Object.entries({ status, verbalStatus, replyTo }).filter(([, value]) => value?.trim());
    const remark = Object.fromEntries(kept.map(([key, value]) => [key, [value.trim()]]));
    comment.children.push(element(COMMENT, {}, REMARK + JSON.stringify(remark)));
    if (status) latest.TopicType = status;
    if (verbalStatus) latest.TopicStatus = verbalStatus;
  }
  // Where the topic does not say, its last comment does.
  for (const topic of select(markup, "Topic")) topic.attributes = { ...latest, ...topic.attributes };
}

/**
 * 2.0 has one list of components, with flags, and does not say whether the others show. They do not if the list has
 * none that is hidden, and some that are not there for being selected.
 */
export function upgradeVisualization(info: BCFElement): void {
  rename(info, "Bitmaps", "Bitmap");
  const [components] = select(info, "Components");
  const listed = (components ? take(components, "Component") : []).map((component) => {
    const { Selected = "false", Visible = "true", Color, ...attributes } = component.attributes;
    const [isSelected, isHidden] = [flag.parse(Selected) === true, flag.parse(Visible) === false];
    return { component: { ...component, attributes }, isSelected, isHidden, color: Color };
  });
  if (listed.length === 0) return;
  const showsRest = listed.some(({ isHidden }) => isHidden) || listed.every(({ isSelected }) => isSelected);
  const [selection, visibility] = ["Selection", "Visibility"].map((name) => obtain(components, name));
  visibility.attributes.DefaultVisibility = String(showsRest);
  const exceptions = append(visibility, "Exceptions");
  const colors = new Map<string, BCFElement>();
  for (const { component, isSelected, isHidden, color } of listed) {
    if (isSelected) selection.children.push(component);
    if (isHidden || !showsRest) exceptions.children.push(component);
    if (!color) continue;
    const group = colors.get(color) ?? append(components, "Coloring/Color");
    colors.set(color, group);
    group.attributes.Color = color;
    group.children.push(component);
  }
}
