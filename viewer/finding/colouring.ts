import type { ObjectList, Query, SceneObject } from "cutaway";
import { ancestorsOf } from "../objects";
import { el } from "../ui/dom";
import { field } from "../ui/fields";
import type { Visibility } from "../visibility";
import type { Workspace } from "../workspace";
import { groupAll } from "./across-models";
import { type Band, toBands } from "./bands";
import { isContainer, ownMeshes } from "./classes";
import { Latest } from "./latest";
import { NEUTRAL, isolateOnClick, swatchRow, toRgb } from "./swatches";

interface Legend {
  property: string;
  bands: Band[];
  /** Those that lack the property. */
  rest: ObjectList | undefined;
}

/** A storey or a site is coloured only in what it draws itself: its properties do not describe what stands in it. */
const drawnBy = (objects: ObjectList): SceneObject[] =>
  [...objects].flatMap((object) => (isContainer(object.entityType) ? ownMeshes(object) : object));

/** Colours the models by a property, with a legend whose rows isolate. */
export class Colouring {
  readonly property = el("select");
  readonly element: HTMLElement;
  private readonly rows = el("div", { id: "legend", className: "list", role: "group", ariaLabel: "Legend" });
  private readonly job = new Latest();
  private legend: Legend | undefined;

  /** @param queryOf Gives the filter, which says what is coloured. */
  constructor(
    private readonly workspace: Workspace,
    private readonly visibility: Visibility,
    private readonly queryOf: () => Query,
  ) {
    this.element = el("div", { className: "block" }, field("Colour by", this.property), this.rows);
    this.property.addEventListener("change", () => this.update());
    workspace.history.track({ save: () => this.legend, restore: (legend) => this.show(legend) });
    workspace.on("cleared", () => this.forget());
    workspace.on("models", () => this.update());
    workspace.on(["visibility", "view"], () => {
      for (const row of this.rows.children) row.ariaPressed = "false";
    });
  }

  /** Colours again, after a change of the property, the filter or the models. */
  update(): void {
    const { value: property } = this.property;
    const { models, history } = this.workspace;
    if (!property && !this.legend) return this.job.abort();
    this.job.run(async (signal) => {
      const groups = property ? await groupAll(models, property, { ...this.queryOf(), signal }) : [];
      if (signal.aborted) return;
      const valued = groups.flatMap(({ value, objects }) =>
        value === null ? [] : { value, objects: drawnBy(objects) },
      );
      const bands = toBands(
        property,
        valued.filter(({ objects }) => objects.length > 0),
      );
      const legend = property
        ? { property, bands, rest: groups.find(({ value }) => value === null)?.objects }
        : undefined;
      this.paint(legend);
      this.show(legend);
      history.commit(property ? `colour by ${property}` : "clear the colours");
    });
  }

  /** Drops the legend, for something else that is about to colour the models. */
  forget(): void {
    this.job.abort();
    this.show(undefined);
  }

  /** A colour passes down the tree, so wholes go before their parts. A part with no value keeps its whole's colour. */
  private paint(legend: Legend | undefined): void {
    const { scene, models } = this.workspace;
    scene.setColor(models, legend ? toRgb(NEUTRAL) : null);
    const strokes = (legend?.bands ?? []).flatMap(({ colour, objects }) => {
      const rgb = toRgb(colour);
      return objects.map((object) => ({ object, rgb, depth: ancestorsOf(object).length }));
    });
    for (const { object, rgb } of strokes.sort((a, b) => a.depth - b.depth)) object.color = rgb;
  }

  private show(legend: Legend | undefined): void {
    this.legend = legend;
    this.property.value = legend?.property ?? "";
    const { bands = [], rest } = legend ?? {};
    const rows = bands.map(({ colour, label, objects }) =>
      swatchRow(colour, label, objects.length.toLocaleString("en")),
    );
    if (rest) rows.push(swatchRow(NEUTRAL, "No value", ""));
    const isolate = (index: number): void => this.visibility.isolate(bands[index]?.objects ?? this.uncoloured());
    isolateOnClick(rows, isolate, () => this.visibility.showAll());
    this.rows.replaceChildren(...rows);
  }

  /** What is drawn in the neutral colour. Rooms and openings stay out of the way. */
  private uncoloured(): SceneObject[] {
    const { bands, rest = [] } = this.legend as Legend;
    const coloured = new Set(bands.flatMap(({ objects }) => objects));
    const isLeft = (object: SceneObject): boolean =>
      !/^Ifc(Space|OpeningElement)$/.test(object.entityType ?? "") &&
      !ancestorsOf(object).some((above) => coloured.has(above));
    return [...rest].filter(isLeft).flatMap(ownMeshes);
  }
}
