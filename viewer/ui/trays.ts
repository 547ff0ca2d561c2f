import { onRefresh, refresh } from "./commands";
import { byId, el } from "./dom";

/** Adds a strip of controls above the toolbar, which shows while `isShown` says so. */
export function addTray(title: string, isShown: () => boolean, ...controls: HTMLElement[]): void {
  const tray = el("section", { className: "card tray", ariaLabel: title }, el("h2", {}, title), ...controls);
  byId("trays").append(tray);
  onRefresh(() => (tray.hidden = !isShown()));
}

/** A slider for a value from 0 to 1. */
export function slider(label: string, get: () => number, set: (value: number) => void): HTMLInputElement {
  const input = el("input", { type: "range", ariaLabel: label, min: "0", max: "1", step: "0.005" });
  input.addEventListener("input", () => {
    set(input.valueAsNumber);
    refresh();
  });
  onRefresh(() => (input.valueAsNumber = get()));
  return input;
}

/** Text that follows the state. */
export function readout(get: () => string): HTMLOutputElement {
  const output = el("output");
  onRefresh(() => output.value === get() || (output.value = get()));
  return output;
}
