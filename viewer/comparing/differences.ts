/** A comparison as the viewer lists and colours it. */
import type { Change, Comparison, SceneObject } from "cutaway";
import type { Colour } from "../finding/swatches";
import { textOf } from "../panels/facts";
import { el } from "../ui/dom";

export interface Difference {
  /** In the later model, unless it was removed. */
  object: SceneObject;
  change?: Change;
}

export interface Kind {
  label: string;
  colour: Colour;
  differences: Difference[];
}

/** Each difference is of one kind: a part that has moved counts as moved, whatever its properties do. */
export function sortByKind({ added, removed, changed }: Comparison): Kind[] {
  const whole = (objects: SceneObject[]): Difference[] => objects.map((object) => ({ object }));
  const where = (test: (change: Change) => boolean): Difference[] =>
    changed.filter(test).map((change) => ({ object: change.after, change }));
  return [
    { label: "Added", colour: "#1fa855", differences: whole(added) },
    { label: "Removed", colour: "#e03131", differences: whole(removed) },
    { label: "Moved", colour: "#2f7ed8", differences: where(({ moved }) => moved) },
    { label: "Reshaped", colour: "#f5a01a", differences: where(({ reshaped }) => reshaped) },
    {
      label: "Properties changed",
      colour: "#a355d6",
      differences: where(({ moved, reshaped }) => !moved && !reshaped),
    },
  ];
}

const MOST_PROPERTIES = 100;

/** Each changed property, with its value before and after. */
export function describeChange(change: Change | undefined): HTMLElement | undefined {
  if (!change?.properties.length) return undefined;
  const { properties } = change;
  const shown = (value: unknown): string => (value === null ? "None" : textOf(value));
  const rows = properties
    .slice(0, MOST_PROPERTIES)
    .flatMap(({ name, before, after }) => [el("dt", {}, name), el("dd", {}, `${shown(before)} → ${shown(after)}`)]);
  const more = properties.length - MOST_PROPERTIES;
  if (more > 0) rows.push(el("dt", {}, "…"), el("dd", {}, `${more} more`));
  return el("dl", {}, ...rows);
}
