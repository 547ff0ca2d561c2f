/** Turns the values of a property into the rows of a legend. */
import type { IFCValue, SceneObject } from "cutaway";
import { textOf } from "../panels/facts";
import { classLabel } from "./classes";
import type { Colour } from "./swatches";

export interface Band {
  label: string;
  colour: Colour;
  objects: SceneObject[];
}

export interface Valued {
  value: IFCValue;
  objects: SceneObject[];
}

const DISTINCT: Colour[] = [
  "#2f7ed8",
  "#f28b24",
  "#36a852",
  "#de3f43",
  "#9059c8",
  "#1fb9c9",
  "#e8c51c",
  "#e36db3",
  "#8a5a3b",
  "#a4c639",
  "#27437a",
  "#0f7566",
];

/** From low to high, and dark to light. */
const RAMP: Colour[] = ["#4a2a85", "#3462b0", "#1f9a9a", "#55bd62", "#bcd62f", "#fbd723"];

const OTHERS: Colour = "#7d8590";

/** With more values than this, the rarest share one row. */
const MOST_BANDS = 40;

/** After the first few, hues a golden angle apart. */
function colourAt(index: number): Colour {
  const [hue, light] = [(index * 137.508) % 360, [0.45, 0.62, 0.35][index % 3]];
  const channel = (phase: number): string => {
    const level = light + 0.3 * Math.cos(((hue - phase) * Math.PI) / 180);
    return Math.round(255 * level)
      .toString(16)
      .padStart(2, "0");
  };
  return DISTINCT[index] ?? `#${[0, 120, 240].map(channel).join("")}`;
}

/** Ranges that each hold about as many different values. */
function toRanges(groups: Valued[]): Band[] {
  return RAMP.map((colour, index) => {
    const [start, end] = [index, index + 1].map((step) => Math.round((step * groups.length) / RAMP.length));
    const members = groups.slice(start, end);
    const [low, high] = [members[0], members[members.length - 1]].map(({ value }) =>
      Number((value as number).toPrecision(4)),
    );
    return {
      label: low === high ? String(low) : `${low} to ${high}`,
      colour,
      objects: members.flatMap(({ objects }) => objects),
    };
  });
}

/** @param groups In the order of their values, none of which is null. */
export function toBands(property: string, groups: Valued[]): Band[] {
  if (groups.length > DISTINCT.length && groups.every(({ value }) => typeof value === "number"))
    return toRanges(groups);
  const commonest = new Set(groups.toSorted((a, b) => b.objects.length - a.objects.length).slice(0, MOST_BANDS));
  const labelOf = (value: IFCValue): string =>
    property === "Class" ? classLabel(textOf(value)) : textOf(value) || "Empty";
  const bands = groups
    .filter((group) => commonest.has(group))
    .map(({ value, objects }, index) => ({ label: labelOf(value), colour: colourAt(index), objects }));
  const rest = groups.filter((group) => !commonest.has(group));
  const others = {
    label: `Other values (${rest.length})`,
    colour: OTHERS,
    objects: rest.flatMap(({ objects }) => objects),
  };
  return rest.length > 0 ? [...bands, others] : bands;
}
