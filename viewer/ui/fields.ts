import { el } from "./dom";

/** A control under its label, or for a checkbox beside it. */
export function field(label: string, control: HTMLElement): HTMLLabelElement {
  return el("label", { className: "field" }, el("span", {}, label), control);
}

/** A drop-down list of values, each with its label. */
export function dropDown(choices: [value: string, label: string][], chosen?: string): HTMLSelectElement {
  return el(
    "select",
    {},
    ...choices.map(([value, label]) => el("option", { value, selected: value === chosen }, label)),
  );
}
