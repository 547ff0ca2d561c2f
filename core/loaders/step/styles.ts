import type { LoadContext } from "../load-context";
import type { Srgba } from "../parts/surfaces";
import type { Entity } from "./entity";
import type { ExchangeFile } from "./exchange-file";

const NAMED_COLORS = new Map([
  ["black", [0, 0, 0]],
  ["red", [1, 0, 0]],
  ["green", [0, 1, 0]],
  ["blue", [0, 0, 1]],
  ["yellow", [1, 1, 0]],
  ["magenta", [1, 0, 1]],
  ["cyan", [0, 1, 1]],
  ["white", [1, 1, 1]],
]);

/** A colour that holds only where an item is reached through each of some placements. */
export interface ContextStyle {
  item: number;
  color: Srgba;
  placements: number[];
}

/** What a file says of the look of its items, which are known by their entity numbers. */
export interface Styles {
  colors: Map<number, Srgba>;
  inContext: ContextStyle[];
  hidden: Set<number>;
}

const clamp = (value: number | undefined): number => Math.min(1, Math.max(0, value ?? 0));

function rgbOf(color: Entity | undefined): number[] | undefined {
  if (color?.is("COLOUR_RGB")) return [0, 1, 2].map((i) => clamp(color.as("COLOUR_RGB", 1).number(i)));
  return NAMED_COLORS.get(color?.as("PRE_DEFINED_ITEM").text(0).toLowerCase() ?? "");
}

/** The colour of surfaces. That of curves is passed over: it is for a wireframe, and often differs. */
function surfaceColorOf(assignments: Entity[]): Srgba | undefined {
  const usages = assignments.flatMap((assignment) => assignment.entities(0));
  const sides = usages.filter((usage) => usage.is("SURFACE_STYLE_USAGE"));
  const front = sides.find((side) => side.text(0) !== ".NEGATIVE.") ?? sides[0];
  const elements = front?.entity(1)?.entities(1) ?? [];
  const fill = elements.find((element) => element.is("SURFACE_STYLE_FILL_AREA"));
  const rendering = elements.find((element) => element.is(/^SURFACE_STYLE_RENDERING/));
  const rgb = rgbOf(fill?.entity(0)?.entities(1)[0]?.entity(1)) ?? rgbOf(rendering?.entity(1));
  const transparency = rendering?.entities(2).find((property) => property.is("SURFACE_STYLE_TRANSPARENT"));
  return rgb && [rgb[0], rgb[1], rgb[2], 1 - clamp(transparency?.number(0))];
}

/** @param isPlacement Whether an entity stands for an occurrence of a part. */
export async function readStyles(
  context: LoadContext,
  file: ExchangeFile,
  isPlacement: (id: number) => boolean,
): Promise<Styles> {
  const styles: Styles = { colors: new Map(), inContext: [], hidden: new Set() };
  const add = (styled: Entity, contexts: number[] = []): void => {
    const assignments = styled.as("STYLED_ITEM", 1).entities(0);
    const item = styled.as("STYLED_ITEM", 1).entity(1)?.id;
    const color = surfaceColorOf(assignments);
    if (item === undefined || !color) return;
    const own = assignments.flatMap((assignment) => assignment.entity(1)?.id ?? []);
    const placements = [...contexts, ...own, item].filter(isPlacement);
    if (placements.length > 0) styles.inContext.push({ item, color, placements });
    else if (contexts.length === 0) styles.colors.set(item, color);
  };
  await file.each(context, ["STYLED_ITEM"], add);
  await file.each(context, ["OVER_RIDING_STYLED_ITEM"], add);
  await file.each(context, ["CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM"], (styled) => add(styled, styled.ids(4)));

  await file.each(context, ["INVISIBILITY"], (invisibility) => {
    for (const entity of invisibility.entities(0)) {
      const members = entity.is("PRESENTATION_LAYER_ASSIGNMENT") ? entity.entities(2) : [entity];
      for (const member of members) styles.hidden.add((member.is("STYLED_ITEM") && member.entity(2)?.id) || member.id);
    }
  });
  return styles;
}
