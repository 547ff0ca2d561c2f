import { el } from "../ui/dom";

/** As CSS writes it: "#1f77b4". */
export type Colour = string;

/** For what has no value, or has not changed. */
export const NEUTRAL: Colour = "#d3d6db";

/** As `object.color` takes it. */
export function toRgb(colour: Colour): number[] {
  const toLinear = (c: number): number => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
  return [1, 3, 5].map((at) => toLinear(parseInt(colour.slice(at, at + 2), 16) / 255));
}

/** A row of a list that begins with a colour. */
export function swatchRow(colour: Colour, label: string, detail: string): HTMLButtonElement {
  const swatch = el("span", { className: "swatch" });
  swatch.style.background = colour;
  const texts = [el("span", { className: "label", title: label }, label), el("span", { className: "detail" }, detail)];
  return el("button", { className: "item" }, swatch, ...texts);
}

/** Makes the rows of a legend isolate what they stand for. A second click on one shows all again. */
export function isolateOnClick(rows: HTMLElement[], isolate: (index: number) => void, showAll: () => void): void {
  for (const [index, row] of rows.entries()) {
    row.ariaPressed = "false";
    row.onclick = () => {
      const wasPressed = row.ariaPressed === "true";
      if (wasPressed) showAll();
      else isolate(index);
      for (const other of rows) other.ariaPressed = String(other === row && !wasPressed);
    };
  }
}
