import { metresPerUnit } from "cutaway";
import { onRefresh } from "../ui/commands";
import { el } from "../ui/dom";
import { shownUnit } from "./units";

/** A length that can be read and typed. `sign` takes it from the world to what is shown. */
export interface Position {
  name: string;
  sign: number;
  get(): number;
  set(value: number): void;
}

export function positionField(current: () => Position | null, onChange: () => void): HTMLElement {
  const input = el("input", { type: "number", step: "any", ariaLabel: "Position of the cut" });
  const [name, unit] = [el("span"), el("span")];
  const field = el("div", { className: "row position" }, name, input, unit);
  let written = "";
  input.addEventListener("change", () => {
    const position = current();
    const metres = input.valueAsNumber * metresPerUnit[shownUnit()];
    if (position && Number.isFinite(metres)) position.set(metres * position.sign);
    written = "";
    onChange();
  });
  onRefresh(() => {
    const position = current();
    field.hidden = !position;
    if (!position) return;
    const text = String(Number(((position.get() * position.sign) / metresPerUnit[shownUnit()]).toFixed(3)));
    // What is being typed stays, unless the cut itself has moved.
    if (text !== written) input.value = written = text;
    [name.textContent, unit.textContent] = [position.name, shownUnit()];
  });
  return field;
}
