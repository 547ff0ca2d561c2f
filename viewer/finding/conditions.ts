/** The rows of the filter builder, and the query that they make. */
import type { Condition, IFCValue, Query } from "cutaway";
import { textOf } from "../panels/facts";
import { el } from "../ui/dom";
import { dropDown } from "../ui/fields";
import { icon } from "../ui/icons";

type Test = (value: IFCValue) => boolean;

const itemsOf = (value: IFCValue): IFCValue[] => (Array.isArray(value) ? [value, ...value] : [value]);

/** A decimal comma will do. */
const numberIn = (text: string): number => Number(text.replace(",", "."));

/** As the value is shown, or as a program would write it: "Yes" or "true". */
const reads =
  (text: string): Test =>
  (value) =>
    itemsOf(value).some(
      (item) => item === numberIn(text) || [textOf(item), String(item)].some((shown) => shown.toLowerCase() === text),
    );

/** Each takes what was typed, in lower case. */
const COMPARISONS: Record<string, (text: string) => Test> = {
  is: reads,
  "is not": (text) => (value) => !reads(text)(value),
  contains: (text) => (value) => textOf(value).toLowerCase().includes(text),
  "is above": (text) => (value) => typeof value === "number" && value > numberIn(text),
  "is below": (text) => (value) => typeof value === "number" && value < numberIn(text),
};
const OPERATORS = [...Object.keys(COMPARISONS), "is set", "is not set"];

/** Fills a drop-down list with the names of properties, each under its set, and keeps its choice if it can. */
export function listProperties(list: HTMLSelectElement, names: readonly string[], none: string): void {
  const { value: chosen } = list;
  const sets = new Map<string, HTMLElement>([["", list]]);
  list.replaceChildren(el("option", { value: "" }, none));
  for (const name of names) {
    const label = name.slice(0, Math.max(0, name.indexOf(".")));
    if (!sets.has(label)) sets.set(label, list.appendChild(el("optgroup", { label })));
    sets
      .get(label)
      ?.append(el("option", { value: name, title: name }, label ? `${name.slice(label.length + 1)} (${label})` : name));
  }
  list.value = names.includes(chosen) ? chosen : "";
}

let rowCount = 0;

export class ConditionRow {
  readonly property = el("select", { ariaLabel: "Property" });
  readonly element: HTMLElement;
  private readonly operator = dropDown(OPERATORS.map((name) => [name, name]));
  private readonly value = el("input", { ariaLabel: "Value", placeholder: "Value", autocomplete: "off" });
  private readonly suggestions = el("datalist", { id: `values-${rowCount++}` });

  constructor(remove: () => void) {
    const { property, operator, value, suggestions } = this;
    operator.ariaLabel = "Comparison";
    operator.addEventListener("change", () => (value.hidden = !Object.hasOwn(COMPARISONS, operator.value)));
    value.setAttribute("list", suggestions.id);
    this.element = el(
      "div",
      { className: "condition" },
      el(
        "div",
        { className: "row" },
        property,
        el("button", { ariaLabel: "Remove the condition", onclick: remove }, icon("close")),
      ),
      el("div", { className: "row" }, operator, value, suggestions),
    );
  }

  /** Null if the property must be missing, and undefined while the row is incomplete. */
  get test(): Test | null | undefined {
    const [operator, text] = [this.operator.value, this.value.value.trim().toLowerCase()];
    if (!this.property.value) return undefined;
    if (operator === "is not set") return null;
    return operator === "is set" ? () => true : text ? COMPARISONS[operator](text) : undefined;
  }

  suggest(values: IFCValue[]): void {
    const texts = new Set(values.flatMap((value) => value ?? []).map((value) => textOf(value)));
    this.suggestions.replaceChildren(...[...texts].slice(0, 200).map((value) => el("option", { value })));
  }
}

/** Several rows may name one property, and must then all hold. */
export function toWhere(rows: readonly ConditionRow[]): NonNullable<Query["where"]> {
  const tests = new Map<string, (Test | null)[]>();
  for (const { property, test } of rows) {
    if (test !== undefined && !tests.get(property.value)?.push(test)) tests.set(property.value, [test]);
  }
  const combine = (all: (Test | null)[]): Condition =>
    all.every((test) => test === null) ? null : (value: IFCValue) => all.every((test) => test?.(value));
  return Object.fromEntries([...tests].map(([name, all]) => [name, combine(all)]));
}
